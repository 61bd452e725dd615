import assert from "node:assert/strict";
import { assertPixels, type Display } from "../support/display.js";
import { BLANK, bootDwin, complaints, frames, GREEN, RED, replies, run, words } from "../support/dwin.js";

describe("DWIN's RAM", () => {
  let display: Display;
  const draw = (...bodies: string[]) => run(display, ...bodies);
  const ask = (...bodies: string[]) => display.send(frames(...bodies));

  before(async () => (display = await bootDwin()));
  beforeEach(() => display.send(BLANK, frames("D0")));

  it("C0 and C2 reach every word, and D0 clears them", async () => {
    await draw(`C0 ${words(0x9ffe, 0x1234, 0x5678)}`, `C0 ${words(0, 0xaabb)}`, "52");
    assert.equal(await ask("C2 9FFD 0003", "C2 0000 01"), replies("C2 0000 1234 5678", "C2 aabb"));
    assert.equal(await ask("D0", "C2 9FFF 0001"), replies("C2 0000"));
  });

  it("refuses whatever goes beyond the last word", async () => {
    const bodies = [
      "C0 9FFF 0001 0002",
      "C2 9FFF 0002",
      "C1 01 9FFE 0001",
      "C1 02 0000 2001",
      "C1 07 00 0000 FFFF FFFF",
      "C1 08 9FFF 01",
      "C1 10 9F80 02",
      `C1 03 ${words(0x9ff0, 0, 0, 3)} 08 01 10 ffff`,
    ];
    assert.deepEqual(
      await complaints(display, ...bodies),
      bodies.map(() => "the RAM ends at word 0x9FFF"),
    );
    assert.equal(await ask("C2 9FFF 0001"), replies("C2 0000"));
  });

  it("refuses new data when its pages run out, and keeps the old", async () => {
    const messages = await complaints(
      display,
      ...Array.from({ length: 640 }, (_, page) => `C0 ${words(64 * page, page + 1)}`),
    );
    const kept = 640 - messages.length;
    assert.equal(kept, 247);
    assert.match(messages[0], /247/);
    assert.equal(await ask("C2 0000 01", `C2 ${words(64 * (kept - 1))} 01`), replies("C2 0001", `C2 ${words(kept)}`));
  });

  it("C101 draws points and C102 lines, each in its own colour", async () => {
    await draw(
      `C0 ${words(9, 0, 0, RED, 2, 0, GREEN, 0, 1, 2, 1, RED, 3, 0, 3, 1, GREEN)}`,
      "C1 01 0009 0002",
      "C1 02 000F 0002",
    );
    assertPixels(display, "R.GG. RRRG. .....");
  });

  it("C103 joins every nth word, scaled in sixteenths, upwards from y", async () => {
    await draw(`C0 ${words(0, 0, 9, 1, 9, 0, 9, 5)}`, `C1 03 ${words(0, 1, 2, 3)} 02 02 20 ${words(RED)}`);
    assertPixels(display, "...R.... ..R.R... .R...R.. ........");
  });

  it("C103 refuses a step of 0, in the RAM or on the screen", async () => {
    const curves = ["00 01", "01 00"].map((steps) => `C1 03 ${words(0, 0, 9, 2)} ${steps} 10 ffff`);
    assert.deepEqual(await complaints(display, ...curves), Array(2).fill("a curve's steps start at 1"));
  });

  it("C104 replaces a curve and leaves nothing of the old one", async () => {
    const wave = (phase: number) =>
      Array.from({ length: 100 }, (_, n) => Math.round(50 + 45 * Math.sin(n / 3 + phase)));
    const curve = (address: number, old: number) =>
      `C1 04 ${words(address, 5, 120, 100)} 01 02 ${words(GREEN, old, 0)}`;
    await draw(`C0 ${words(0, ...wave(0))}`, `C0 ${words(100, ...wave(0.4))}`, curve(0, 100), curve(100, 0));
    const replaced = display.view.rgba;
    await display.send(BLANK);
    await draw(`C1 03 ${words(100, 5, 120, 100)} 01 02 10 ${words(GREEN)}`);
    assert.ok(display.count(GREEN) > 500);
    assert.ok(Buffer.from(replaced).equals(display.view.rgba));
  });

  it("C104 takes every word, whatever its stride", async () => {
    await draw(`C0 ${words(0, 0, 1, 0)}`, `C1 04 ${words(0, 0, 1, 3)} 02 01 ${words(RED, 9, 0)}`);
    assertPixels(display, ".R.. R.R.");
  });

  it("C105 scales by a fraction, and refuses a zero under it", async () => {
    await draw(`C0 ${words(0, 0, 3)}`, `C1 05 ${words(0, 0, 2, 2)} 01 02 02 03 ${words(RED)}`);
    assertPixels(display, "..R. .R.. R...");
    assert.match((await complaints(display, `C1 05 ${words(0, 0, 2, 2)} 01 02 02 00 ffff`))[0], /zero/);
  });

  it("C106 goes below y for the sign bit, and stays between its limits", async () => {
    await draw(`C0 ${words(0, 100, 0, 0x8001, 0x8100)}`, `C1 06 ${words(0, 0, 2, 4)} 01 01 01 01 ${words(RED, 1, 4)}`);
    assertPixels(display, "..... R.... .R... ..R.. ...R. .....");
  });

  it("C107 keeps points in a buffer, a bit each, and draws them anywhere", async () => {
    const buffer = words(4, 3, 2);
    await draw(`C0 ${words(4, 0xffff, 0xffff)}`, `C1 07 00 ${buffer}`);
    await draw(`C1 07 01 ${buffer} ${words(0, 0, RED)} 01 ${words(0, 0, 2, 1, 3, 0)}`);
    await draw(`C1 07 01 ${buffer} ${words(1, 0, RED)} 11 ${words(1, 0, 0, 1)}`);
    await draw(
      `C1 07 01 ${buffer} ${words(1, 0, GREEN)} 10 ${words(0, 1)}`,
      `C1 07 02 ${buffer} ${words(4, 0, 0xffff)}`,
    );
    assertPixels(display, "..R.##.. .G....#.");
    assert.equal(await ask("C2 0004 02"), replies("C2 c400 ffff"));
  });

  for (const address of [0x0004, 0x0104, 0x0204]) {
    it(`C107 clears a buffer at ${words(address)} in the manual's form, which starts like a longer one`, async () => {
      await draw(`C0 ${words(address, 0xffff, 0xffff)}`, `C1 07 ${words(address, 4, 4)}`);
      await display.send("wait 1500");
      assert.equal(await ask(`C2 ${words(address, 2)}`), replies("C2 0000 ffff"));
    });
  }

  it("C107 takes 0x100 words for 64 by 64 points, as in the manual's example", async () => {
    await draw(`C0 ${words(0xff, 1, 2)}`, `C1 07 00 ${words(0, 64, 64)}`);
    assert.equal(await ask("C2 00FF 02"), replies("C2 0000 0002"));
  });

  it("C107 deletes a point from the buffer alone for mode 00, and knows no mode 02", async () => {
    const point = (mode: string) => `C1 07 01 ${words(0, 4, 4, 0, 0, RED)} ${mode} ${words(1, 0)}`;
    await draw("C0 0000 ffff", point("00"));
    assert.match((await complaints(display, point("02"))).join(), /mode/);
    assert.deepEqual([await ask("C2 0000 01"), display.count()], [replies("C2 bfff"), 0]);
  });

  it("C110 runs a frame from every 0x80 words, and goes on after a bad one", async () => {
    await draw(`C0 0100 05 40 ${words(RED, 0)}`, "C0 0180 01 FE", `C0 0200 05 51 ${words(1, 0)}`);
    assert.deepEqual(await complaints(display, "C1 10 0100 03"), ["unsupported command 0xFE"]);
    assertPixels(display, ".R.");
  });

  it("C110 nests four deep, and no deeper", async () => {
    const calls = [0, 1, 2, 3].map((depth) => `C0 ${words(0x80 * depth)} 05 C1 10 ${words(0x80 * (depth + 1))} 01`);
    await draw(...calls, `C0 0200 05 51 ${words(0, 0)}`);
    assert.equal((await complaints(display, "C1 10 0000 01")).length, 1);
    assertPixels(display, "..");
    await draw("C1 10 0080 01");
    assertPixels(display, "#.");
  });

  it("stops commands that call themselves, and runs the next", async () => {
    await draw("C0 0000 05 C1 10 0000 02", "C0 0080 05 C1 10 0000 02");
    assert.match((await complaints(display, "C1 10 0000 02", `51 ${words(0, 0)}`)).join(), /call themselves/);
    assertPixels(display, "#.");
  });
});
