import assert from "node:assert/strict";
import { encodeFont } from "../../tools/assets/font-format.js";
import { assertPixels, type Display } from "../support/display.js";
import {
  BLANK,
  BLUE,
  bootDwin,
  complaints,
  frames,
  GREEN,
  KEY,
  picture,
  RED,
  run,
  WHITE,
  words,
} from "../support/dwin.js";
import { glyph } from "../support/fonts.js";

/** A library in which one bitmap, of `size` bytes, starts with a row of F0. */
function library(size: number, index: number, length = size * (index + 1)): Buffer {
  return Buffer.alloc(length).fill(0xf0, size * index, size * index + 1);
}

/** The box around all that is not black: left, top, width, height. */
function extent(display: Display): number[] {
  const { width, rgba } = display.view;
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let at = 0; at < rgba.length; at += 4) {
    if (!(rgba[at] | rgba[at + 1] | rgba[at + 2])) continue;
    const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x + 1), y + 1];
  }
  return [left, top, right - left, bottom - top];
}

function area(display: Display, x: number, y: number, width: number, height: number): number[] {
  return Array.from({ length: width * height }, (_, at) => display.pixel(x + (at % width), y + Math.floor(at / width)));
}

describe("DWIN text", () => {
  let display: Display;
  const draw = (...bodies: string[]) => run(display, ...bodies);
  const text = (x: number, y: number, style: string, string: string) =>
    `98 ${words(x, y)} ${style} ${words(WHITE, BLUE)} ${string}`;

  before(async () => {
    const libraries = {
      // Size 2, 8x16, follows 128 glyphs each of 8 and 12 bytes.
      0: library(16, 160 + "~".charCodeAt(0), 114_176),
      2: library(8, 0x41),
      0x21: library(32, 190 + 64),
      0x24: library(32, 94 + 1),
      0x25: library(32, 157 + 63),
      0x26: library(32, 31 * 188 + 63),
      0x27: library(32, 0x0416),
      0x29: library(16, 0x1100),
      0x28: encodeFont({ ascent: 16, descent: 0, glyphs: [glyph("中", "####", { advance: 16, bottom: 15 })] }, 1, [
        "gb2312",
      ]),
    };
    display = await bootDwin({ libraries });
  });
  beforeEach(() => display.send(BLANK, frames("41 00 00", "45 00")));

  describe("with nothing uploaded", () => {
    let stocked: Display;
    before(async () => ([stocked, display] = [display, await bootDwin()]));
    after(() => (display = stocked));

    const isCell = (x: number, y: number) => area(display, x, y, 8, 8).every((color) => color === BLUE);

    const CELLS = `8x8 6x12 8x16 12x24 16x32 20x40 24x48 28x56 32x64 12x12 16x16 24x24 32x32 40x40 48x48 56x56 64x64
      40x80 48x96 56x112 64x128 80x80 96x96 112x112 128x128 6x8 8x10 8x12 100x200 200x200`.split(/\s+/);
    for (const [size, cell] of CELLS.entries()) {
      it(`98 has cells of ${cell} at size ${size}, with an H in them`, async () => {
        const [width, height] = cell.split("x").map(Number);
        await draw(text(3, 2, `00 C0 ${size.toString(16).padStart(2, "0")}`, `"H "`));
        assert.deepEqual(extent(display), [3, 2, 2 * width, height]);
        const strokes = (y: number) =>
          area(display, 3, y, width, 1)
            .map((color) => Number(color >> 11 > 15))
            .join("")
            .match(/1+/g)?.length ?? 0;
        const profile = Array.from({ length: height }, (_, y) => strokes(2 + y)).join("");
        assert.match(profile, /^0*2+1+2+0*$/);
      });
    }

    for (const [code, width, height] of [
      ["53", 8, 8],
      ["6E", 6, 12],
      ["54", 8, 16],
      ["6F", 12, 24],
      ["55", 16, 32],
    ] as const) {
      it(`${code} draws ASCII of ${width}x${height} in the palette's colours`, async () => {
        await draw(`${code} ${words(10, 20)} "Abc"`);
        assert.deepEqual(extent(display), [10, 20, 3 * width, height]);
        assert.ok(display.count(WHITE) > 15 && display.count(BLUE) > 100);
      });
    }

    it("counts the sizes of double-byte encodings from 6x12", async () => {
      await draw(text(0, 0, "00 C2 00", `"A" d6d0`));
      assert.deepEqual(extent(display), [0, 0, 18, 12]);
    });

    it("spaces, wraps at the screen's edge, and obeys CR and LF", async () => {
      await draw("41 02 03", `53 ${words(464, 0)} "   \\r\\n "`);
      assert.ok(isCell(464, 0) && isCell(0, 11) && isCell(10, 11) && isCell(0, 22));
      assert.equal(display.count(), 4 * 64);
    });

    it("goes to the left edge for CR, to that of the next line for LF, and ends at a zero", async () => {
      await draw(`53 ${words(80, 0)} " \\r "`, `53 ${words(80, 16)} " \\n \\0 "`);
      assert.ok(isCell(80, 0) && isCell(0, 0) && isCell(80, 16) && isCell(0, 24));
      assert.equal(display.count(), 4 * 64);
    });

    it("has the characters of Windows-1252, and an empty box for a Chinese one", async () => {
      await draw(text(0, 0, "00 C0 02", "80 E9"), text(0, 16, "21 C5 02", "20AC 00E9"), `54 ${words(0, 32)} d6d0`);
      assert.deepEqual(area(display, 0, 0, 16, 16), area(display, 0, 16, 16, 16));
      assert.notDeepEqual(area(display, 0, 0, 8, 16), area(display, 8, 0, 8, 16));
      assert.match(
        area(display, 0, 40, 16, 1)
          .map((color) => Number(color === WHITE))
          .join(""),
        /^0*1+0+1+0*$/,
      );
    });

    it("draws nothing of a text that starts off the screen", async () => {
      await draw(`53 ${words(65535, 0)} "A"`, `54 ${words(480, 0)} "A"`, text(50, 320, "00 E0 02", `"A"`));
      assert.equal(display.count(), 0);
    });

    it("wraps and clips in the text box, if the text starts there", async () => {
      await draw(`45 ${words(10, 10, 29, 21)}`, text(12, 10, "00 C0 00", `"         "`));
      assert.deepEqual(extent(display), [10, 10, 18, 12]);
      await display.send(BLANK);
      await draw(text(0, 0, "00 C0 00", `"         "`));
      assert.deepEqual(extent(display), [0, 0, 72, 8]);
    });

    it("45 00 cancels the text box, which 53 never heeds", async () => {
      await draw(`45 ${words(0, 0, 15, 15)}`, `53 ${words(0, 0)} "   "`, "45 00", text(0, 8, "00 C0 00", `"   "`));
      assert.deepEqual([extent(display), display.count()], [[0, 0, 24, 16], 6 * 64]);
    });

    it("shows the foreground, the background or both", async () => {
      const counts = async (style: string) => {
        await display.send(BLANK, frames(text(0, 0, style, `"H"`)));
        return [display.count(WHITE), display.count(BLUE)];
      };
      const [ink, paper] = await counts("00 C0 02");
      assert.ok(ink > 10 && ink + paper === 8 * 16);
      assert.deepEqual(await counts("00 80 02"), [ink, 0]);
      assert.deepEqual(await counts("00 40 02"), [0, paper]);
      // What Klipper and Creality send.
      assert.deepEqual(await counts("00 02 01"), [ink, 0]);
      assert.deepEqual(await counts("00 42 01"), [ink, paper]);
    });

    it("turns text clockwise for mode bit 5", async () => {
      await draw(text(100, 50, "00 C0 02", `"Fj"`));
      const upright = area(display, 100, 50, 16, 16);
      await display.send(BLANK);
      await draw(text(100, 50, "00 E0 02", `"Fj"`));
      assert.deepEqual(
        area(display, 100, 50, 16, 16),
        upright.map((_, at) => upright[(15 - (at % 16)) * 16 + (at >> 4)]),
      );
    });

    it("wraps turned text at the bottom of the text box", async () => {
      await draw(`45 ${words(10, 10, 49, 25)}`, text(30, 10, "00 E0 00", `"   "`));
      assert.ok(isCell(30, 10) && isCell(30, 18) && isCell(22, 10));
      assert.equal(display.count(), 3 * 64);
    });

    it("closes narrow letters up for mode bit 4, whatever the spacing", async () => {
      await draw("41 05 00", text(0, 0, "00 D0 02", `"||||"`));
      assert.deepEqual(extent(display), [0, 0, 8, 16]);
    });

    it("reads UTF-16 ASCII in either byte order, and the swapped one with STONE's sense of bit 5", async () => {
      await draw(
        text(0, 0, "21 C5 02", "0048 0069"),
        text(0, 16, "21 E5 02", "4800 6900"),
        text(0, 32, "21 C0 02", `"Hi"`),
      );
      assert.deepEqual(area(display, 0, 0, 24, 16), area(display, 0, 32, 24, 16));
      assert.deepEqual(area(display, 0, 16, 24, 16), area(display, 0, 32, 24, 16));
    });

    it("refuses a size or an encoding that does not exist", async () => {
      const messages = await complaints(
        display,
        ...["00 C0 1E", "00 C1 08", "00 C6 00"].map((style) => text(0, 0, style, "41")),
      );
      assert.deepEqual(
        messages.map((message) => /size|encoding/.exec(message)?.[0]),
        ["size", "size", "encoding"],
      );
      assert.equal(display.count(), 0);
    });

    it("refuses a spacing above 127, and a cursor, a clock or a number outside the manual's tables", async () => {
      const messages = await complaints(
        display,
        "41 80 00",
        `44 01 ${words(0, 0)} 20 01`,
        `44 01 ${words(0, 0)} 01 00`,
        `9B FF 02 00 ${words(WHITE, 0, 0)}`,
        `9B FF 00 09 ${words(WHITE, 0, 0)}`,
        `C0 ${words(0, 0x100a, 0, 0, WHITE, BLUE, 0, 1)}`,
        "C1 08 0000 01",
      );
      assert.deepEqual(
        messages.map((message) => /spacing|cursor|format|size \d+/.exec(message)?.[0]),
        ["spacing", "cursor", "cursor", "format", "size 9", "size 10"],
      );
      assert.equal(display.count(), 0);
    });

    it("C108 has the manual's ten sizes", async () => {
      for (const [size, cell] of "8x8 6x12 6x12 8x16 12x24 16x32 20x40 24x48 28x56 32x64".split(" ").entries()) {
        const [width, height] = cell.split("x").map(Number);
        await display.send(BLANK);
        await draw(`C0 ${words(0, 0x1000 | size, 10, 20, WHITE, BLUE, 0, 7)}`, "C1 08 0000 01");
        assert.deepEqual(extent(display), [10, 20, 2 * width, height]);
      }
    });

    it("C108 draws a record from every seven words, each in its own colours", async () => {
      const record = (y: number, background: number) => words(0x1000, 0, y, background, background, 0, 1);
      await draw(`C0 0000 ${record(0, RED)} ${record(8, GREEN)}`, "C1 08 0000 02");
      assertPixels(display, "R G", { y: 7 });
    });

    const numbers: [mode: number, value: number, shown: string][] = [
      [0x6003, 12345, "12345  "],
      [0x6303, 123450, "123.450    "],
      [0x6303, -123450, "-123.450   "],
      [0x3183, 3, "000.3 "],
      [0x3103, 3, "0.3   "],
      [0x2103, 12345, "34.5 "],
      [0xa003, -(2 ** 31), "-2147483648"],
    ];
    for (const [mode, value, shown] of numbers) {
      it(`C108 shows ${value} in mode ${mode.toString(16)} as "${shown}"`, async () => {
        await draw(`C0 ${words(7, mode, 0, 0, WHITE, BLUE, value >> 16, value)}`, "C1 08 0007 01");
        await draw(text(0, 16, "00 C0 02", `"${shown}"`));
        assert.deepEqual(area(display, 0, 0, 100, 16), area(display, 0, 16, 100, 16));
      });
    }

    it("9B FF goes up to size 8, 32x64", async () => {
      await draw("52", `E7 ${KEY} 08 11 28 12 57 00`, `9B FF 00 08 ${words(WHITE, 0, 0)}`);
      await draw(text(0, 64, "00 C0 08", `"12:57:00"`));
      const [clock, label] = [area(display, 0, 0, 260, 64), area(display, 0, 64, 260, 64)];
      await draw("9B 00");
      assert.deepEqual(clock, label);
    });

    it("9B FF shows the time each second on what is there, and 9B 00 takes it away", async () => {
      const shows = async (label: string) => {
        await draw(text(0, 16, "00 C0 02", `"${label}"`));
        assert.deepEqual(area(display, 0, 0, 160, 16), area(display, 0, 16, 160, 16));
      };
      await draw("52", `E7 ${KEY} 08 12 31 23 59 58`, `9B FF 01 02 ${words(WHITE, 0, 0)}`);
      await shows("2008-12-31 23:59:58");
      await display.send("wait 2100");
      await shows("2009-01-01 00:00:00");
      await draw(`9B FF 00 02 ${words(WHITE, 0, 0)}`);
      await shows("00:00:00           ");
      await draw("9B 00");
      await display.send("wait 1100");
      await shows("        ");
    });
  });

  const uploaded = {
    "an 8-bit library": ["02 C0 00", `"A"`],
    "library 0, at its third size": ["00 C0 02", `"~"`],
    "library 0, for ASCII among GBK": ["21 C2 01", `"~"`],
    "a GBK library": ["21 C2 01", "8281"],
    "a GB2312 library": ["24 C1 01", "a2a2"],
    "a Big5 library": ["25 C3 01", "a2a1"],
    "a Shift-JIS library": ["26 C4 01", "e080"],
    "a UTF-16 library": ["27 C5 0A", "0416"],
    "a UTF-16 library of narrow cells": ["29 C5 02", "1100"],
    "a packed font, in GB2312": ["28 C1 01", "d6d0"],
    "a packed font, in GBK": ["28 C2 01", "d6d0"],
    "a packed font, in UTF-16": ["28 C5 0A", "4e2d"],
  };
  for (const [name, [style, string]] of Object.entries(uploaded)) {
    it(`98 finds a glyph in ${name}`, async () => {
      await draw(text(0, 0, style, string));
      assertPixels(display, "####BBBB BBBBBBBB");
      assert.equal(display.count(WHITE), 4);
    });
  }

  it("98 scales a packed font to the cell", async () => {
    await draw(text(0, 0, "28 C1 03", "d6d0"));
    assertPixels(display, "########B ########B BBBBBBBBB");
    assert.deepEqual(extent(display), [0, 0, 32, 32]);
  });

  it("takes bit 5 for upright, and UTF-16 low byte first, in STONE's dialect", async () => {
    const stone = await bootDwin({ settings: { "dwin.dialect": "stone" }, libraries: { 2: library(8, 0x0141) } });
    await stone.send(frames(text(0, 0, "02 E5 00", "4101")));
    assertPixels(stone, "####BBBB. BBBBBBBB.");
    await stone.send(frames(text(0, 0, "02 C5 00", "4101")));
    assertPixels(stone, "BBBBBBB#. BBBBBBB#.");
  });

  it("stands the clock on the shown picture, on a panel that cannot be read", async () => {
    const blind = await bootDwin({ panel: { readable: false }, pictures: { 0: picture(80, 20, () => RED) } });
    await blind.send(frames(`9B FF 00 02 ${words(WHITE, 0, 0)}`));
    assert.ok(blind.count(WHITE) > 100);
    assert.equal(blind.count(RED) + blind.count(WHITE), 80 * 20);
  });

  it("stands the clock on a picture that is not all of one colour, and 9B 00 brings that back", async () => {
    const other = await bootDwin({ pictures: { 0: picture(80, 20, (x) => (x % 2 ? RED : GREEN)) } });
    await run(other, `9B FF 00 02 ${words(WHITE, 0, 0)}`);
    assert.ok(other.count(WHITE) > 100);
    await run(other, "9B 00");
    assert.deepEqual([other.count(RED), other.count(GREEN)], [800, 800]);
  });

  // GBK has 190 characters for each first byte, and GB2312 has 94.
  for (const [code, id, side, character, index] of [
    ["6E", 0x20, 12, "8281", 190 + 64],
    ["54", 0x21, 16, "8281", 190 + 64],
    ["6F", 0x22, 24, "a2a2", 94 + 1],
    ["55", 0x23, 32, "a2a2", 94 + 1],
  ] as const) {
    it(`${code} takes characters of ${side}x${side} from library 0x${id.toString(16)}`, async () => {
      const other = await bootDwin({ libraries: { [id]: library(Math.ceil(side / 8) * side, index) } });
      await run(other, `${code} ${words(0, 0)} ${character}`);
      assertPixels(other, "####BBBB BBBBBBBB");
      assert.deepEqual([extent(other), other.count(WHITE)], [[0, 0, side, side], 4]);
    });
  }

  describe("44, the cursor", () => {
    const CURSOR = { legend: { o: 0xffdf, c: 0x07df } };

    it("shows, moves and hides without a trace", async () => {
      await draw(`72 000001 ${words(RED)}`, `44 01 ${words(0, 0)} 03 01`);
      assertPixels(display, "oco. ....", CURSOR);
      await draw(`44 01 ${words(1, 1)} 02 01`);
      assertPixels(display, ".R.. .oo.", CURSOR);
      await draw(`44 00 ${words(0, 0)} 00 00`);
      assertPixels(display, ".R.. ....");
    });

    it("comes back when drawn over, and keeps what was drawn", async () => {
      await draw(`44 01 ${words(0, 0)} 03 01`, `72 000001 ${words(RED)}`);
      await display.send("wait 300");
      assertPixels(display, "oco.", CURSOR);
      await draw(`51 ${words(0, 0)}`, "44 00");
      assertPixels(display, "#R..");
    });

    it("is not seen by commands that read the picture", async () => {
      await draw(`72 000000 ${words(RED)}`, `44 01 ${words(0, 0)} 01 01`, `43 ${words(0, 0)}`, `51 ${words(3, 0)}`);
      await draw(`44 01 ${words(0, 0)} 01 01`, `63 ${words(0, 0, 1, 0)} 01`);
      await draw(`44 01 ${words(2, 0)} 01 01`, `5C ${words(2, 0, 2, 0)}`, "44 00");
      assertPixels(display, "BR#R.");
    });

    it("leaves no trace when the screen is turned under it", async () => {
      const other = await bootDwin();
      await run(other, `44 01 ${words(0, 0)} 03 01`, `E0 ${KEY} 00 07 04`, "44 00");
      assert.equal(other.count(), 0);
    });

    for (const screen of ["800x480", "240x160"]) {
      it(`stays steady, and leaves no trace, on a screen of ${screen}`, async () => {
        const other = await bootDwin({ settings: { screen } });
        await run(other, `44 01 ${words(11, 11)} 10 03`);
        const shown = area(other, 0, 0, 60, 60);
        assert.ok(other.count() > 0);
        await other.send("wait 300");
        assert.deepEqual(area(other, 0, 0, 60, 60), shown);
        await run(other, "44 00");
        assert.equal(other.count(), 0);
      });
    }
  });
});
