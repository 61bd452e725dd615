import assert from "node:assert/strict";
import { assertPixels, assertSamePicture, draw, firmware, hex, latin1, set } from "./support.js";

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

  it("run the manual's example", async () => {
    const example = set(0, "GP\x0a\x10TTHello user\0LN\x00\x12\x30\x12LT\xd0\x01LT\x30\x00\xff");
    const meant = `"GP" 0A 10 "TTHello user\\0" "LN" 00 12 30 12 "LN" 30 12 00 13 "LN" 00 13 30 13`;
    assertSamePicture(await draw(`${example} "FLMCS" 000000`), await draw(meant));
  });

  it("draw every kind of image at the position, which counts from the draw window", async () => {
    const images = ["DIM\x01\x01\x80", "EDIM1\x01\x01\xe0", "EDIM2\x01\x01\x07\xe0", "EDIM3\x01\x01\0\0\x3f"];
    const row = set(0, images.join("ETO\x01\0"));
    for (const version of ["3.2", "4.0"]) {
      const display = await draw(`${row} "DWWIN" 01 00 02 02 "GP" 00 01 "FLMCS" 000000`, firmware(version));
      assertPixels(display, `...... .#RGB.`);
    }
  });

  it("have the host's rectangles and circles on V4.0, and its LT before", async () => {
    const shapes = "FR\x01\x01\x02\x02DR\x05\x01\x08\x04CC\x10\x10\x05\x01";
    assertSamePicture(await draw(`${set(0, shapes)} "FLMCS" 000000`), await draw(hex(latin1(shapes))));
    assertPixels(await draw(`${set(0, "LT\x02\x00")} "GP" 01 00 "FLMCS" 000000`, firmware("3.2")), `.##.`);
  });

  it("have no length unless it leads exactly to erased flash", async () => {
    assertPixels(await draw(`${set(0, "\x00\x07EDIM1\x01\x01\xe0")} "FLMCS" 000000`), `R.`);
  });

  it("have no VIDEO", async () => {
    assertPixels(await draw(`${set(0, "VIDEO\0\0\0\0\x01\x01\0DP\x01\0")} "FLMCS" 000000`), `.#.`);
  });

  it("refuse each command that answers or stores, and skip its data", async () => {
    const answering = ["FLMRD\0\0\0\0\0\x01", "RDEP\0\0\0\x01", "RPNXYW", "RPNXYC", "RPNXYI", "RDAUX", "RDTMP"];
    const storing = ["FLMWR\0\0\0\0\0\x02CL", "SUF\0\0\x02CL", "SSS\0\x02CL", "DSS\0", "DC\0", "TUCHC"];
    const link = ["SB300 ", "SB\0\0\x01\x2c", "SI2CA\x34", "SPIMD\x01"];
    const refused = [...answering, ...storing, ...link];
    const display = await draw(`${set(0, `DP\0\0${refused.join("")}DP\x01\0`)} "FLMCS" 000000`);
    assertPixels(display, `##.`);
    assert.equal(display.reply, "11");
    assert.deepEqual(display.messages, Array(refused.length).fill("a command set cannot read, write or configure"));
  });

  it("nest four deep, and no deeper", async () => {
    const callers = [1, 2, 3, 4].map((next) => set((next - 1) << 8, `FLMCS\0${String.fromCharCode(next)}\0`));
    const chain = `${callers.join(" ")} ${set(0x400, "DP\0\0")}`;
    const [four, five] = [await draw(`${chain} "FLMCS" 000100`), await draw(`${chain} "FLMCS" 000000`)];
    assert.deepEqual([four.count(), four.errors.length, five.count(), five.errors.length], [1, 0, 0, 1]);
  });

  it("may wait, for up to 30 seconds in all", async () => {
    const display = await draw(`${set(0, "DLY\x74DP\0\0DLY\x08DP\x01\0")} "FLMCS" 000000 "DP" 02 00`);
    assertPixels(display, `#.#`);
    assert.equal(display.errors.length, 1);
  });

  it("are stopped after two seconds of work", async () => {
    // A screen takes 39 ms.
    const display = await draw(`${set(0, `${"CL".repeat(55)}DP\0\0`)} "FLMCS" 000000 "DP" 01 00`);
    assertPixels(display, `.#`);
    assert.deepEqual(display.messages, ["a command was stopped after two seconds of work"]);
  });
});
