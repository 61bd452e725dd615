import assert from "node:assert/strict";
import {
  assertPixels,
  assertSamePicture,
  big,
  cleared,
  digole,
  draw,
  firmware,
  hex,
  latin1,
  writeFlash,
} from "./support.js";

const set = (address: number, commands: string) => writeFlash(address, latin1(commands));

describe("Digole flash and EEPROM", () => {
  it("FLMWR answers 11, and FLMRD finds the bytes after a reboot, with FF around them", async () => {
    const display = await digole(`${writeFlash(0xfffffc, [1, 2, 3])} reboot "FLMRD" FFFFFB 000005`);
    assert.equal(display.reply, "11" + "ff010203ff");
  });

  it("FLMER erases exactly its range", async () => {
    const display = await digole(`${writeFlash(0xffe, [1, 2, 3, 4])} "FLMER" 000FFF 000002 "FLMRD" 000FFE 000004`);
    assert.equal(display.reply, "11" + "01ffff04");
  });

  it("a write past the end or cut off is consumed, unanswered, and changes nothing", async () => {
    const display = await draw(`${writeFlash(0, [7])} "DP" 00 00 ${set(0xffffff, "CL")}
      "FLMWR" 000000 000002 09 wait 4100 "FLMRD" 000000 000002 "FLMRD" FFFFFF 000001`);
    assert.deepEqual([display.reply, display.errors.length, display.count()], ["11" + "07ff" + "ff", 2, 1]);
  });

  it("the EEPROM has 976 bytes of its own, which need no erase", async () => {
    const display = await digole(`"WREP" 03CE 0002 0000 "WREP" 03CF 0001 A5 "WREP" 03CF 0002 1111 reboot
      "RDEP" 03CD 0003 "FLMRD" 0003CE 000001 "RDEP" 03CF 0002`);
    assert.deepEqual([display.reply, display.errors.length], ["ff00a5" + "ff" + "a5ff", 2]);
  });

  it("an upload at 115,200 baud needs no pauses, even over old data", async () => {
    const data = Array.from({ length: 40000 }, (_, index) => (index * 7) ^ (index >> 8));
    const twice = [writeFlash(0x20000, data.toReversed()), writeFlash(0x20000, data)].join(" ");
    const display = await digole(`${twice} "FLMRD" 029C3C 000004`, { settings: { baud: 115200 } });
    assert.equal(display.reply, "1111" + hex(data.slice(-4)));
  });
});

describe("Digole command sets", () => {
  it("draw images at the position and lines by offsets, and end at FF only between commands", async () => {
    const stamp = set(0x800, "SC\xffEDIM1\x02\x01\xff\xe0LT\xff\x02\xffCL");
    assertPixels(await draw(`${stamp} "GP" 01 00 "FLMCS" 000800 "DP" 04 00`), `.#R.# ??... #....`);
  });

  it("before V4.0 have rectangles and circles at the position too", async () => {
    const shapes = set(0, "FR\x01\x01DR\x02\x02CC\x01\x01");
    const display = await draw(`${shapes} "GP" 00 00 "FLMCS" 000000`, firmware("3.2"));
    assertPixels(display, `##... ####. .#?#? .####`);
  });

  it("that start with their length have the host's forms", async () => {
    assertPixels(await draw(`${set(9, "\x00\x0aEDIM1\x01\x00\x01\x01\xe0")} "FLMCS" 000009`), `.R.`);
  });

  it("may call others, and go on after a rejected command", async () => {
    const sets = `${set(0, "FLMCS\x00\x01\x00SF\xc8DP\x01\x00")} ${set(0x100, "DP\x00\x00")}`;
    const display = await draw(`${sets} "FLMCS" 000000`);
    assertPixels(display, `##.`);
    assert.equal(display.errors.length, 1);
  });

  it("cannot write or read", async () => {
    const display = await draw(`${set(0, "FLMER\0\0\0\0\0\x01WREP\0\0\0\x02CLRDBATDP\0\0")} "DP" 01 00 "FLMCS" 000000
      "FLMRD" 000000 000001`);
    assertPixels(display, `##.`);
    assert.deepEqual([display.reply, display.errors.length], ["1146", 3]);
  });

  it("end where the written flash does, even inside a text", async () => {
    const display = await draw(`${set(0, "TTabc")} ${set(0x2000, "\0DP\x50\x50")} "FLMCS" 000000 "TTd\\0"`);
    assertSamePicture(display, await draw(`"TTabcd\\0"`));
  });

  it("read a short gap between two writes as FF", async () => {
    const display = await draw(`${set(0, "EDIM1\x03\x01\xe0")} ${set(9, "\xe0")} "FLMCS" 000000`);
    assertPixels(display, `R#R.`);
  });

  it("are stopped when they call themselves or go on and on", async () => {
    const calls = (address: number) => `FLMCS\0${String.fromCharCode(address >> 8)}\0`.repeat(30);
    const tree = [0x100, 0x200, 0x300].map((address) => set(address, calls(address + 0x100))).join(" ");
    const display = await draw(`${set(0, "FLMCS\0\0\0".repeat(9))} ${tree} ${set(0x400, " ".repeat(200))}
      "FLMCS" 000000 "FLMCS" 000100 "DP" 00 00`);
    assertPixels(display, `#.`);
    assert.deepEqual(display.messages, Array(2).fill("stored commands stopped: they call themselves or do not end"));
  });
});

describe("Digole start screen", () => {
  const save = (screen: string) => `"DC" 00 "SSS" ${big(screen.length, 2)} ${hex(latin1(screen))} reboot`;

  it("is ours at first, above a line about the link; DSS and DC turn them off", async () => {
    const both = (await digole("")).count();
    const ours = (await digole(`"DC" 00 reboot`)).count();
    const line = (await digole(`"DSS" 00 reboot`)).count();
    assert.ok(ours > 500 && line > 50);
    assert.equal(both, ours + line);
    assert.equal((await digole(`"DC" 00 "DSS" 00 reboot`)).count(), 0);
  });

  it("SSS stores a command set, whose settings do not reach the host's commands", async () => {
    assertPixels(await digole(`${save("SC\xe0DP\x01\x00SD2\xff")} "DP" 00 00`), `#R.`);
  });

  it("SSS takes the older form with its inner length, and either byte order", async () => {
    const screen = `0A00 "EDIM1" 01 00 01 01 E0`;
    assertPixels(await digole(`"SSS" 0C00 ${screen} reboot`, firmware("3.0")), `.R.`);
    assertPixels(await digole(`"SSS" 000D ${screen} FF "CL" "DSS" 01`, firmware("3.2")), `.R.`);
  });

  it("SSS takes a monochrome module's bitmap", async () => {
    const bitmap = "\x80\x01".padEnd(128, "\0") + "\0\0\x80".padEnd(896, "\0");
    const display = await digole(save(bitmap));
    assertPixels(display, `#.. ... ... ... ... ... ... .#. ..#`);
    assert.equal(display.count(), 3);
  });

  it("an upload that stops short keeps the old one", async () => {
    const display = await cleared();
    await display.send(`${save("DP\x01\x00")} "SSS" 0009 "DP" wait 4100 reboot`);
    assertPixels(display, `.#.`);
  });
});
