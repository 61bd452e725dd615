import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import iconv from "iconv-lite";
import { CODE_PAGES } from "../fonts/code-pages.js";
import { encodeFont } from "../tools/assets/font-format.js";
import { packFont } from "../tools/assets/font.js";
import { assertPixels, type Display, runModule } from "./support/display.js";
import { bdfFont, boxTrueType, glyph, u8glibFont } from "./support/fonts.js";
import { fuzz, SANITIZE } from "./support/fuzz.js";

const L = glyph("L", "#. #. ##");
const J = glyph("j", ".# .# ##", { bottom: -1 });
const WIDE = glyph("z", "#.#.#.#.#");
const SMALL = [L, J, WIDE];
const line = { ascent: 3, descent: 1 };
const u8glib = u8glibFont(0, 3, 1, SMALL);
const patched = (at: number, value: number) => Buffer.from(u8glib).fill(value, at, at + 1);
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");

/** What a line of text, drawn at the top left corner, looks like. */
function snapshot(display: Display, width: number, height: number): string {
  const { rgba } = display.view;
  return Array.from({ length: height }, (_, y) => hex(rgba.subarray(4 * 480 * y, 4 * (480 * y + width)))).join();
}

describe("text", () => {
  const HAN = glyph("中", "..#.. ##### ..#..");
  const ASIAN = ["gb2312", "gbk", "big5", "shift_jis", "euc-kr"];
  let display: Display;

  before(async () => {
    const fonts = [
      encodeFont({ ...line, glyphs: SMALL }, 1),
      u8glib,
      u8glibFont(1, 3, 1, SMALL),
      u8glibFont(2, 3, 1, SMALL),
      encodeFont({ ...line, glyphs: [glyph("g", "#+")] }, 4),
      encodeFont(
        {
          ...line,
          glyphs: [
            L,
            glyph("f", "#### #...", { advance: 2, bottom: 2 }),
            glyph("'", "#", { advance: 0, left: -2, bottom: 2 }),
          ],
        },
        1,
      ),
      encodeFont({ ...line, glyphs: [L, HAN] }, 1, ASIAN),
      await packFont(Buffer.from(bdfFont(SMALL))),
      await packFont(boxTrueType(), { size: 8 }),
      await packFont(Buffer.from(bdfFont([{ ...L, code: 0xf6 }], "KOI8-R"))),
      // Malformed, from 10 on.
      u8glib.subarray(0, -1),
      u8glib.subarray(0, 12),
      patched(0, 3),
      patched(11, 0x20),
      patched(18, 200),
      encodeFont({ ...line, glyphs: SMALL }, 1).subarray(0, -1),
    ];
    const files = new Map(fonts.map((font, number) => [`asset/font/${number}`, font]));
    display = await runModule("host-test/firmware/text-pen.ts", { assets: { files }, settings: { baud: 921600 } });
  });

  beforeEach(() =>
    display.send(`"mode" 00 "colors" ffff 001f 01 "layout" 00 00 00 "turn" 00 0000 0000 "encoding" 00 00
      "margins" 0000 01e0 "scaled" ff 60 c8 "at" 0000 0000 "colors" 0000 0000 01 "draw  " 00
      "colors" ffff 001f 01 "at" 0000 0000 "font" 00`),
  );

  describe("formats", () => {
    const formats = { packed: 0, "u8glib format 0": 1, "u8glib format 1": 2, "u8glib format 2": 3, "a BDF file": 7 };
    for (const [name, number] of Object.entries(formats)) {
      it(`draws ${name}, and skips what the font lacks`, async () => {
        await display.send(`"font" 0${number} "drawLkjz~" 00`);
        assertPixels(
          display,
          `#BBBBBBBBBBBBBBB. #BBB#BBBBBBBBBBB. ##BB#B#B#B#B#B#B. BBB##BBBBBBBBBBB. .................`,
        );
      });
    }

    it("draws a TrueType outline at the size asked for", async () => {
      await display.send(`"font" 08 "drawA" 00`);
      assertPixels(display, `${"BB####BB. ".repeat(6)} BBBBBBBB. BBBBBBBB. .........`);
    });

    it("finds a BDF font's glyphs by the character set that it declares", async () => {
      await display.send(`"font" 09 "encoding" 17 00 "draw" ${hex(Buffer.from("Ж"))} 00`);
      assertPixels(display, "#BB. #BB. ##B.");
    });

    for (const [number, cause] of [
      /cut short/,
      /no font/,
      /no font/,
      /last code/,
      /too few pixels/,
      /no font/,
    ].entries()) {
      it(`refuses malformed font ${number}, and keeps the one before`, async () => {
        const before = display.messages.length;
        await display.send(`"font" 0${(10 + number).toString(16)} "drawL" 00`);
        assert.match(display.messages[before], cause);
        assertPixels(display, "#BB. #BB. ##B.");
      });
    }
  });

  describe("layout", () => {
    it("puts the baseline under the letters, with descenders below it", async () => {
      await display.send(`"layout" 01 00 00 "at" 0001 0004 "drawLj" 00`);
      assertPixels(display, "....... .#BBBBB .#BBB#B .##BB#B .BBB##B .......");
    });

    it("wraps between the margins, with spacing", async () => {
      await display.send(`"layout" 02 01 01 "margins" 0001 0008 "at" 0001 0000 "drawLLL" 00`);
      assertPixels(display, ".#BB.#BB. .#BB.#BB. .##B.##B. .BBB.BBB. ......... .#BB..... .#BB.....");
    });

    it("moves down for LF and back for CR", async () => {
      assert.equal(await display.send(`"layout" 04 00 00 "drawLL\\nL" 00 "where"`), "00090004");
      assert.equal(await display.send(`"draw\\rL" 00 "where"`), "00030004");
      assert.equal(await display.send(`"layout" 0c 00 00 "draw\\n" 00 "where" "back" "where"`), "0000000800000004");
    });

    it("measures the longest line, without the last spacing", async () => {
      assert.equal(await display.send(`"layout" 0c 02 00 "widthL\\nLzL\\nj" 00`), "0014");
    });

    it("draws each character of a stream as it arrives", async () => {
      await display.send(`"drawL"`);
      assertPixels(display, "#BB. #BB. ##B.");
      await display.send("00");
    });

    it("keeps the first row in view when a taller font follows", async () => {
      assert.equal(await display.send(`"layout" 01 00 00 "digole" 06 "cell" 00 00 "digole" 78 "where"`), "00000019");
    });

    it("clips a glyph at the screen's edge", async () => {
      await display.send(`"at" ffff ffff "drawL" 00`);
      assertPixels(display, "BB. #B. BB. ...");
    });

    const turns = ["B###. B#BB. BBBB. .....", "BBB. B##. BB#. BB#. ....", "BBBB. BB#B. ###B. ....."];
    const corners = [
      { x: 6, y: 10 },
      { x: 7, y: 6 },
      { x: 10, y: 7 },
    ];
    for (const [index, art] of turns.entries()) {
      it(`turns by ${90 * (index + 1)} degrees`, async () => {
        await display.send(`"turn" 0${index + 1} 000a 000a "at" 000a 000a "drawL" 00`);
        assertPixels(display, art, corners[index]);
      });
    }
  });

  describe("painting", () => {
    it("sends a line of opaque characters under one window", async () => {
      const before = display.spiBytes;
      await display.send(`"digole" 00 "drawHello, world" 00`);
      assert.ok(display.spiBytes - before <= 12 * 8 * 13 * 2 + 13, `${display.spiBytes - before} bytes`);
    });

    it("leaves the background of transparent text, and the glyph of a stencil", async () => {
      await display.send(`"colors" f800 001f 00 "drawL" 00 "colors" f800 001f 03 "drawL" 00`);
      assertPixels(display, "R...BB. R...BB. RR...B. ...BBB.");
    });

    it("obeys the draw mode", async () => {
      await display.send(`"drawL" 00 "back" "mode" 03 "colors" 07ff 0000 00 "drawL" 00`);
      assertPixels(display, "RBB RBB RRB BBB");
    });

    it("blends grey pixels into the cell, the glass or the strip", async () => {
      const isHalfRed = (x: number) => Math.abs(display.rgb(x, 2)[0] - 136) <= 10;
      await display.send(`"font" 04 "colors" f800 001f 01 "drawg" 00 "colors" f800 001f 02 "drawg" 00`);
      assert.ok(isHalfRed(1) && isHalfRed(4));
      assert.ok(display.rgb(1, 2)[2] > 100 && display.rgb(4, 2)[2] === 0);
      await display.send(`"at" 0000 0000 "strip" 07e0 "g" 00`);
      assert.ok(isHalfRed(1) && display.rgb(1, 2)[1] > 100);
      assertPixels(display, "GGG GGG R?G");
    });

    it("erases smooth transparent text without a trace", async () => {
      await display.send(`"scaled" ff 14 28 "colors" ffff 0000 00 "drawg&" 00`);
      assert.ok(display.count() > 100);
      await display.send(`"at" 0000 0000 "colors" 0000 0000 00 "drawg&" 00`);
      assert.equal(display.count(), 0);
    });

    it("keeps what overhangs a cell, and puts a mark over the character before", async () => {
      await display.send(`"font" 05 "at" 0000 0001 "drawfL'" 00`);
      assertPixels(display, "####.. #B##B. BB#BB. BB##B. BBBBB.");
    });

    it("enlarges a bitmap font into a cell without blurring", async () => {
      await display.send(`"scaled" 00 06 08 "drawL" 00`);
      assertPixels(display, `${"##BBBB. ".repeat(4)} ####BB. ####BB. BBBBBB. BBBBBB. .......`);
    });

    it("loses no stroke on a reduced screen", async () => {
      await display.send(`"screen" 03c0 0280 "colors" ffff 0000 01`);
      for (const x of [0, 1]) {
        await display.send(`"clear" 0000 "at" 000${x} 0000 "drawz" 00`);
        const lit = [0, 1, 2, 3].filter((column) => display.rgb(column, 1)[1] > 50);
        assert.deepEqual(lit, [0, 1, 2, 3]);
      }
      await display.send(`"screen" 01e0 0140`);
    });
  });

  describe("Digole's fonts", () => {
    // The advances are those of u8glib's own fonts.
    const advances: [number, string, number][] = [
      [0, "W", 8],
      [6, "W", 4],
      [10, "W", 6],
      [18, "W", 9],
      [51, "0,./", 15 + 7 + 7 + 12],
      [120, " 0AMaw", 7 + 15 + 19 + 26 + 15 + 23],
      [123, "0,./", 28 + 14 + 14 + 22],
    ];
    for (const [number, text, width] of advances) {
      it(`font ${number} advances as u8glib's does`, async () => {
        assert.equal(parseInt(await display.send(`"digole"`, [number], `"width${text}" 00`), 16), width);
      });
    }

    it("has the row pitches that clients assume", async () => {
      assert.equal(
        await display.send(`"digole" 00 "cell" 02 01 "where" "digole" 12 "cell" 02 01 "where"`),
        "0010000d0012000f",
      );
    });
  });

  describe("encodings", () => {
    const UTF_8 = 23;
    async function drawn(encoding: number, bytes: Uint8Array, country = 0): Promise<string> {
      await display.send(`"at" 0000 0000 "encoding"`, [encoding, country], `"draw" ${hex(bytes)} "    " 00`);
      return snapshot(display, 32, 16);
    }

    const samples = [
      "½╬",
      "Ωλ",
      "Łč",
      "ãÕ",
      "¶Û",
      "øÅ",
      "Жя",
      "กฮ",
      "ｱﾝ",
      "Őş",
      "Ђж",
      "€œ",
      "Ψώ",
      "Ğı",
      "אש",
      "بپ",
      "Ųķ",
      "Ơđ",
    ];
    for (const [index, sample] of samples.entries()) {
      it(`${CODE_PAGES[index]} shows ${sample} with nothing uploaded`, async () => {
        await display.send(`"scaled" ff 08 10`);
        const expected = await drawn(UTF_8, Buffer.from(sample));
        assert.equal(await drawn(index + 1, iconv.encode(sample, CODE_PAGES[index])), expected);
        for (const [first, second] of [
          ["\ufffd", sample[1]],
          [sample[0], "\ufffd"],
        ]) {
          assert.notEqual(await drawn(UTF_8, Buffer.from(first + second)), expected);
        }
      });
    }

    it("replaces ASCII with a country's characters", async () => {
      await display.send(`"scaled" ff 08 10`);
      assert.equal(await drawn(0, Buffer.from("[~a"), 3), await drawn(UTF_8, Buffer.from("Äßa")));
    });

    for (const name of ASIAN) {
      it(`translates ${name} with the table in the font`, async () => {
        await display.send(`"scaled" 06 03 04 "encoding"`, [CODE_PAGES.indexOf(name) + 1, 0]);
        await display.send(`"draw" ${hex(iconv.encode("中L", name))} 00`);
        assertPixels(display, "BB#BBB#BB. #####B#BB. BB#BBB##B.");
      });
    }

    it("gives a double-byte character two cells even with no font for it", async () => {
      assert.equal(await display.send(`"scaled" ff 08 10 "encoding" 14 00 "width" d6 d0 41 00`), "0018");
    });

    it("does not let a broken sequence swallow the next character", async () => {
      await display.send(`"scaled" ff 08 10`);
      const expected = await drawn(UTF_8, Buffer.from("\ufffd1"));
      assert.equal(await drawn(UTF_8, Uint8Array.of(0xe4, 0xb8, 0x31)), expected);
      assert.equal(await drawn(20, Uint8Array.of(0xd6, 0x31)), expected);
    });
  });
});

describe("text in damaged fonts", () => {
  fuzz("refuses or draws each, and keeps running", async (_, seed) => {
    const originals = [
      u8glib,
      u8glibFont(1, 3, 1, SMALL),
      u8glibFont(2, 3, 1, SMALL),
      encodeFont({ ...line, glyphs: SMALL }, 2),
    ];
    const damage = fc.array(fc.tuple(fc.nat(99), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const fonts = fc.sample(damage, { seed, numRuns: 200 }).map((changes, number) => {
      const font = Buffer.from(originals[number % originals.length]);
      for (const [at, value] of changes) font[at % font.length] = value;
      return [`asset/font/${number}`, font] as const;
    });
    const display = await runModule("host-test/firmware/text-pen.ts", {
      assets: { files: new Map(fonts) },
      settings: { baud: 921600 },
      sanitize: SANITIZE,
    });
    for (const number of fonts.keys()) {
      const draw = `"at" 0000 0000 "drawLjz" 00`;
      await display.send(
        `"turn"`,
        [number & 3, 0, 99, 0, 99],
        `"font"`,
        [number],
        draw,
        `"scaled"`,
        [number, 7, 9],
        draw,
      );
    }
    assert.ok(display.messages.every((message) => message.includes("font")));
    assert.ok(display.commands > 5 * fonts.length && display.messages.length > 0);
  });
});

describe("the built-in cell fonts", () => {
  it("fill their cells exactly, so that the usual sizes are not resampled", () => {
    const file = readFileSync(new URL("../fonts/data/cells.font", import.meta.url));
    const cells = [];
    for (let at = 0; at < file.length; at += file.readUInt32BE(at + 4)) {
      cells.push(`${file[at + 13]}x${file[at + 11] + file[at + 12]}`);
    }
    assert.deepEqual(cells, ["6x8", "8x8", "6x12", "8x16", "12x24", "16x32", "32x64"]);
  });
});

describe("packFont", () => {
  const bdf = bdfFont(SMALL);

  it("reads a BDF file however it was saved", async () => {
    const expected = await packFont(Buffer.from(bdf));
    const windows = "\ufeff" + bdf.replaceAll("\n", " \r\n").replaceAll("BBX ", "BBX\t");
    assert.deepEqual(await packFont(Buffer.from(windows)), expected);
    assert.deepEqual(await packFont(Buffer.from(windows, "utf16le")), expected);
  });

  it("keeps only ASCII and the characters asked for", async () => {
    const font = await packFont(Buffer.from(bdfFont([L, glyph("é", "#"), glyph("Ж", "#")])), { characters: "Ж" });
    assert.equal(Buffer.from(font).readUInt16BE(8), 2);
  });

  it("names what is wrong with a file", async () => {
    await assert.rejects(packFont(Buffer.from("hello")), /not a TTF, OTF or BDF font/);
    await assert.rejects(packFont(boxTrueType().subarray(0, 150)), /damaged|none of the characters/);
    await assert.rejects(packFont(Buffer.from(bdf.slice(0, -30))), /cut short/);
    await assert.rejects(packFont(Buffer.from(bdf.replace("BBX 2 3", "BBX 2 9"))), /"c76" does not match its BBX/);
  });
});
