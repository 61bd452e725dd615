import assert from "node:assert/strict";
import fc from "fast-check";
import { encodeFont } from "../../tools/assets/font-format.js";
import { assertPixels, assertSamePicture, dwin } from "../support/display.js";
import { bootDwin, bytesOf, frames, KEY, picture, words } from "../support/dwin.js";
import { glyph } from "../support/fonts.js";
import { fuzz, SANITIZE } from "../support/fuzz.js";

const FRAMES = 600;

/** Each command's code, then b for a byte, w for a word, and after * the item of its list. */
const LAYOUTS = `40:ww 41:bb 42:ww 4401:wwbb 45:wwww 53:ww*b 55:ww*b 98:wwbbbww*b 98:wwbbbww*w 51:*ww 56:*ww 74:wwww*ww
  72:bw*w 75:wwb*b 76:wb*w 78:ww*bb 57:*bwwb 5704:wwwww 59:*wwww 5C:wwww 60:wwwwb 63:wwwwb 70:b 71:bwwwwww 9C:bwwwwww
  9D:wwwwwww 99:*www C0:w*w C2:wb C101:ww C102:wb C103:wwwwbbbw C104:wwwwbbwww C106:wwwwbbbbwww C10700:www
  C10701:wwwwwwb*ww C10702:wwwwww C108:wb C110:wb 9A:b 9BFF:bbwww B002:wwww B003:*w 91:wwbb`.split(/\s+/);

const byte = fc.oneof(fc.nat(4), fc.nat(40), fc.nat(255)).map((value) => value.toString(16).padStart(2, "0"));
const word = fc
  .oneof(fc.nat(4), fc.nat(60), fc.nat(500), fc.constantFrom(0x7fff, 0x8000, 0x9fff, 0xffff))
  .map((value) => words(value));
const fields = (kinds: string) =>
  fc.tuple(...Array.from(kinds, (kind) => (kind === "b" ? byte : word))).map((all) => all.join(""));

const frame = fc.constantFrom(...LAYOUTS).chain((layout) => {
  const [code, fixed, item = ""] = layout.split(/[:*]/);
  return fc
    .tuple(fields(fixed), fc.array(fields(item), { maxLength: 6 }))
    .map(([head, list]) => code + head + list.join(""));
});

describe("DWIN under stress", () => {
  fuzz("survives random commands on damaged fonts and files, and runs the next good one", async (_, seed) => {
    const noise = fc.sample(fc.uint8Array({ minLength: 600, maxLength: 600 }), { seed, numRuns: 4 });
    const font = encodeFont(
      { ascent: 3, descent: 1, glyphs: [1, 2, 3, 4, 32].map((code) => glyph(String.fromCharCode(code), "#+ +#")) },
      4,
      ["gbk"],
    );
    const damaged = (from: number) => Buffer.from(font).fill(noise[0], from, 120);
    const display = await bootDwin({
      sanitize: SANITIZE,
      settings: { baud: 921600 },
      flowControl: true,
      pictures: { 1: picture(90, 70, (x, y) => x * y) },
      libraries: { 1: font, 2: damaged(45), 3: damaged(11), 4: noise[1], 0x1c: noise[2], 0x1d: noise[3] },
    });
    await display.send(frames(...fc.sample(frame, { seed, numRuns: FRAMES })), "wait 1100");
    assert.ok(display.commands > FRAMES / 2, `${display.commands} commands ran`);
    assert.deepEqual(
      display.messages.filter((message) => /undefined|cannot coerce|not a function|invalid/i.test(message)),
      [],
    );
    await display.send(frames("9A FF", "9B 00", "44 00", "40 ffff 0000", "52", `51 ${words(1, 0)}`));
    assertPixels(display, ".#.");
  });

  it("stops a command that asks for minutes of drawing, and runs the next", async () => {
    const display = await bootDwin({ settings: { baud: 921600 } });
    const fills = `F9 5B ${words(0, 0, 479, 319).repeat(31)}`;
    await display.send(frames(...Array.from({ length: 60 }, (_, at) => `C0 ${words(0x80 * at)} ${fills}`)));
    await display.send(frames("C110 0000 3C", "40 ffff 0000", "52", `51 ${words(1, 0)}`));
    assert.deepEqual(display.messages, ["a command was stopped after two seconds of work"]);
    assertPixels(display, ".#.");
  });

  for (const screen of ["480x320", "1024x768"]) {
    it(`leaves the emulated RP2040 32 KB with every feature in use, on a screen of ${screen}`, async () => {
      const display = await bootDwin({
        target: "rp2040",
        settings: { screen, baud: 921600, "dwin.mode": 0x21 },
        pictures: { 0: picture(9, 9, () => 1) },
        libraries: { 0x1c: bytesOf("50 02 70 00"), 0x1e: bytesOf(words(0, 0, 0, 99, 99, 0, 0, 5)) },
      });
      await display.send(
        frames(`9C 00 ${words(0, 0, 5, 5, 0, 0)}`, `44 01 ${words(0, 0)} 1F 1F`, `9B FF 00 00 ${words(1, 99, 0)}`),
        frames("9A 00", "C1 08 0000 01", `B0 03 ${"0102".repeat(500)}`),
        "touch 5 5\nrelease\n",
        frames("F2 F2 F2 5A A5 05"),
        "01\nwait 300\n",
        frames(`64 ${words(2, 2, 2)}`, `E4 ${KEY}`),
      );
      assert.deepEqual([display.commands, display.messages], [9, []]);
      const free = display.target.figures!().minFreeRamBytes;
      assert.ok(free >= 32 * 1024, `${free} bytes`);
    });
  }

  it("draws the same on the emulated RP2040", async () => {
    const trace = frames(
      `40 ${words(0xffe0, 0x0010)}`,
      `6F ${words(3, 3)} "Text" b0a1`,
      `98 ${words(90, 3)} 00 B0 05 ${words(0x07e0, 0)} "Turn"`,
      `57 01 ${words(30, 60)} 14`,
      `64 ${words(30, 60, 0xf800)}`,
      `C0 ${words(1, 5, 40, 0x8009, 20, 0x5203, 3, 90, 0xffff, 0x001f, 0xfffe, 0x1dc6)}`,
      `C1 06 ${words(1, 140, 50, 4)} 01 0F 03 02 ${words(0x07ff, 0, 100)}`,
      "C1 08 0005 01",
      `60 ${words(0, 0, 60, 30)} 05`,
      `44 01 ${words(5, 5)} 08 02`,
      `90 ${KEY} 01DE 0001 42`,
      "91 01DE 0000 0003",
      `B0 02 ${words(65535, 65535, 1, 7)}`,
    );
    const [desktop, emulated] = [await dwin(trace), await dwin(trace, { target: "rp2040" })];
    assert.deepEqual([emulated.commands, emulated.messages, emulated.reply], [13, [], desktop.reply]);
    assertSamePicture(emulated, desktop);
  });
});
