import assert from "node:assert/strict";
import { readStore } from "../../tools/provision.js";
import { assertPixels, type Display } from "../support/display.js";
import {
  BLANK,
  bootDwin,
  bytesOf,
  complaints,
  frames,
  GREEN,
  KEY,
  RED,
  replies,
  WHITE,
  words,
} from "../support/dwin.js";

describe("DWIN memory and files", () => {
  let display: Display;
  const ask = (...bodies: string[]) => display.send(frames(...bodies));
  const SAVED = Buffer.from("******One Text Lib Saved OK!******").toString("hex");

  async function download(id: string, hex: string): Promise<void> {
    assert.equal(await ask(`F2 F2 F2 5A A5 ${id}`), Buffer.from("Please Tx Text Lib!").toString("hex"));
    assert.equal(await display.send(hex), SAVED);
  }

  before(async () => (display = await bootDwin()));

  it("90 rewrites the random memory in place, and 91 reads it after a power cut", async () => {
    assert.equal(await ask(`90 ${KEY} 01DE FFFD 010203`, `90 ${KEY} 01DE FFFE 09`), replies("90 4F4B", "90 4F4B"));
    await display.send("reboot");
    assert.equal(await ask("91 01DE FFFC 0004"), replies("91 01DEFFFC 0004 ff010903"));
  });

  it("erases a page of the sequential memory when a write reaches its head, and no other", async () => {
    await ask(`90 ${KEY} 0002 0004 11`, `90 ${KEY} 0003 FFFF 22`, `90 ${KEY} 0004 0001 33`, `90 ${KEY} 0001 FFFE 44`);
    assert.equal(await ask("91 0002 0004 0001"), replies("91 00020004 0001 11"));
    await ask(`90 ${KEY} 0001 FFFF 5566`);
    assert.equal(await ask("91 0001 FFFE 0007"), replies("91 0001FFFE 0007 445566ffffffff"));
    assert.equal(await ask("91 0003 FFFF 0003"), replies("91 0003FFFF 0003 ffff33"));
  });

  it("refuses addresses beyond the memory, and a write without its key", async () => {
    const before = display.reply;
    const bodies = [
      `90 ${KEY} 01DE FFFF 0102`,
      `90 ${KEY} 01DD FFFF 0102`,
      `90 ${KEY} FFFF FFFF 01`,
      "91 01DF 0000 0001",
      "90 00000000 01DE0000 01",
    ];
    assert.equal((await complaints(display, ...bodies)).length, bodies.length);
    assert.equal(display.reply, before);
  });

  it("91 reads 65,535 bytes at once", async () => {
    const fast = await bootDwin({ settings: { baud: 921600 } });
    assert.ok((await fast.send(frames("91 0000 0000 FFFF"))) === replies(`91 0000 0000 FFFF ${"FF".repeat(0xffff)}`));
  });

  it("90 does not answer when the flash is full", async () => {
    const { freeBytes } = await readStore((await bootDwin()).state);
    const full = await bootDwin({ libraries: { 0x20: Buffer.alloc(freeBytes - 200, 1) } });
    assert.equal(await full.send(frames(`90 ${KEY} 01DE 0000 ${"01".repeat(1000)}`)), "");
    assert.match(full.messages.join(), /full/);
  });

  it("F2 stores a library, whatever bytes it holds", async () => {
    await download("05", "00".repeat(8) + "AA 52 CC 33 C3 3C 00 00");
    await display.send("reboot", frames(`98 ${words(0, 0)} 05 80 00 ${words(WHITE, 0)} 01`));
    assertPixels(display, "#.#.#.#.. .#.#..#.. ##..##... ..##..##.");
  });

  it("keeps the old library when none is sent, or one too large", async () => {
    const before = display.messages.length;
    await display.send(frames("F2 F2 F2 5A A5 05"), "wait 5000");
    await display.send(
      frames("F2 F2 F2 5A A5 05"),
      new Uint8Array(128 * 1024 + 1),
      "wait 400",
      frames("F2 F2 F2 5A A5 3C"),
    );
    assert.deepEqual(display.messages.slice(before), [
      "no library was sent",
      "library 5 holds 131072 bytes, not 131073",
      "libraries are 0x00 to 0x3B",
    ]);
    await display.send(BLANK, frames(`98 ${words(0, 0)} 05 80 00 ${words(WHITE, 0)} 01`));
    assertPixels(display, "#.#.#.#..");
  });

  it("F2 waits four seconds for a file to start, and 250 ms within it", async () => {
    await ask("F2 F2 F2 5A A5 06");
    assert.equal(await display.send(`wait 3800 ${"00".repeat(8)} wait 230 F0 ${"00".repeat(7)}`), SAVED);
    await display.send(BLANK, frames(`98 ${words(0, 0)} 06 80 00 ${words(WHITE, 0)} 01`));
    assertPixels(display, "####. .....");
  });

  it("F2 takes more than 128 KB from library 0x20 on", async () => {
    await download("20", "00".repeat(128 * 1024 + 1));
  });

  it("F2 is not run from the RAM", async () => {
    assert.equal(await ask("C0 0000 06 F2 F2 F2 5A A5 05 00", "C1 10 0000 01"), "");
    assert.equal(display.messages.at(-1), "unsupported command 0xF2");
  });

  it("9A plays a group of file 1C round and round, until 9A FF", async () => {
    const step = (delay: number, body: string) =>
      Buffer.from([delay, bytesOf(body).length, ...bytesOf(body)])
        .toString("hex")
        .padEnd(256, "0");
    const paint = (color: number) => `72 000000 ${words(color)}`;
    await download(
      "1C",
      step(0, "9A 00") + "00".repeat(63 * 128) + step(25, paint(RED)) + step(99, "") + step(50, paint(GREEN)),
    );
    const colorAfter = async (milliseconds: number) => (
      await display.send(`wait ${milliseconds}`),
      display.pixel(0, 0)
    );
    await ask("9A 01");
    assert.deepEqual(
      [await colorAfter(150), await colorAfter(100), await colorAfter(300), await colorAfter(100)],
      [RED, GREEN, GREEN, RED],
    );
    await ask("9A FF");
    assert.equal(await colorAfter(300), RED);

    // Group 0 starts itself again at once, for ever.
    assert.equal(await display.send(frames("9A 00"), "wait 50", frames("B0 03", "9A FF")), replies("B0 03"));
    assert.deepEqual(await complaints(display, "9A 02", "9A 10"), [
      "command group 2 is empty",
      "command groups are 0 to 15",
    ]);
  });
});
