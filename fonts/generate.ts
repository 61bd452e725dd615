// Makes fonts/data from Debian's fonts. The output is committed, so this runs only to change it:
//
//   apt-get install pcf2bdf otf2bdf xfonts-base xfonts-unifont fonts-oldstandard fonts-sil-gentium-basic fonts-dejavu-core
//   npm run fonts
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { readBdf } from "../tools/assets/font-bdf.js";
import { encodeFont, type Face, type Glyph } from "../tools/assets/font-format.js";
import { readOutlineFont } from "../tools/assets/font-outline.js";
import { builtInRepertoire, builtInTables, codePoints, range } from "./code-pages.js";

const FONTS = "/usr/share/fonts";
const OLD_STANDARD = `${FONTS}/truetype/fonts-oldstandard/OldStandard-Regular.ttf`;
const GENTIUM = `${FONTS}/truetype/gentium-basic/GenBasR.ttf`;
const DEJAVU_MONO = `${FONTS}/truetype/dejavu/DejaVuSansMono.ttf`;

const ASCII = range(0x20, 0x7e);
const LATIN_1 = [...ASCII, ...range(0xa0, 0xff)];
const ARABIC = range(0x600, 0x6ff);
const BOX_DRAWING = range(0x2500, 0x259f);
const UNITS = codePoints("°±µΩ");
const EVERYTHING = [...new Set([...LATIN_1, ...builtInRepertoire(), ...UNITS])];
const REPLACEMENT = 0xfffd;

/** The exit status is no guide: otf2bdf fails whenever the font's last glyph is not among those asked for. */
function bdfFrom(command: string, ...parameters: string[]): string {
  const { stdout, error } = spawnSync(command, parameters, { encoding: "latin1", maxBuffer: 1 << 26 });
  if (error || !stdout) throw new Error(`${command} ${parameters.join(" ")} gave nothing; see the top of this file`);
  return stdout;
}

function bitmapFont(name: string, codes: number[]): Promise<Face> {
  return readBdf(bdfFrom("pcf2bdf", `${FONTS}/X11/misc/${name}.pcf.gz`), new Set(codes));
}

/** u8glib's fonts went through otf2bdf at 72 dpi too, which is why the advances agree. */
function hintedFont(path: string, pixels: number, codes: number[]): Promise<Face> {
  return readBdf(bdfFrom("otf2bdf", "-r", "72", "-p", String(pixels), "-l", "32_255", path), new Set(codes));
}

/** Gives a face the line that u8glib would: as high and as deep as "A", "1", "(" and "g" reach. */
function withU8glibLine(face: Face): Face {
  const inkRows = codePoints("A1(g").flatMap((wanted) => {
    const glyph = face.glyphs.find(({ code }) => code === wanted);
    if (!glyph) return [];
    const inked = (row: number): boolean =>
      glyph.pixels.subarray(row * glyph.width, (row + 1) * glyph.width).some(Boolean);
    return range(0, glyph.height - 1)
      .filter(inked)
      .map((row) => glyph.bottom + glyph.height - 1 - row);
  });
  return { ...face, ascent: Math.max(...inkRows) + 1, descent: Math.max(0, -Math.min(...inkRows)) };
}

/** Makes every glyph one cell wide, and adds the empty box that stands for a missing character. */
function asCells(face: Face, column: number): Face {
  const stroke = Math.max(1, Math.round(column / 10));
  const [width, height] = [column - 2 * stroke, face.ascent - 2 * stroke];
  const pixels = new Uint8Array(width * height).map((_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    return Math.min(x, y, width - 1 - x, height - 1 - y) < stroke ? 255 : 0;
  });
  const box: Glyph = { code: REPLACEMENT, advance: column, left: stroke, bottom: 0, width, height, pixels };
  const glyphs = face.glyphs.map((glyph) =>
    glyph.advance > 0 && glyph.advance < column ? { ...glyph, advance: column } : glyph,
  );
  return { ...face, glyphs: [...glyphs, box] };
}

async function smoothCells(height: number, codes: number[]): Promise<Face> {
  // DejaVu's Arabic letters and box drawing do not fit a cell; Unifont's stand in for them.
  const fitting = codes.filter((code) => !ARABIC.includes(code) && !BOX_DRAWING.includes(code));
  const column = height / 2;
  return asCells(await readOutlineFont(readFileSync(DEJAVU_MONO), height, fitting, column), column);
}

function save(name: string, ...parts: Uint8Array[]): void {
  const bytes = Buffer.concat(parts);
  writeFileSync(new URL(`data/${name}`, import.meta.url), bytes);
  console.log(`${name}: ${bytes.length} bytes`);
}

const digoleFonts = {
  0: await bitmapFont("unifont", LATIN_1),
  6: await bitmapFont("4x6", LATIN_1),
  10: await bitmapFont("6x10", LATIN_1),
  18: await bitmapFont("9x18B", LATIN_1),
  51: await hintedFont(OLD_STANDARD, 26, LATIN_1),
  120: await hintedFont(GENTIUM, 32, LATIN_1),
  123: await hintedFont(OLD_STANDARD, 49, codePoints("*+,-./0123456789")),
};
for (const [number, face] of Object.entries(digoleFonts)) {
  const lined = withU8glibLine(face);
  // Clients count on at most 16 rows of this font in 240 pixels.
  if (number === "18") lined.ascent = 12;
  save(`digole-${number}.font`, encodeFont(lined, 1));
}

save(
  "cells.font",
  encodeFont(asCells(await bitmapFont("5x8", LATIN_1), 6), 1),
  encodeFont(asCells(await bitmapFont("clR8x8", ASCII), 8), 1),
  encodeFont(asCells(await bitmapFont("6x12", EVERYTHING), 6), 1),
  encodeFont(asCells(await bitmapFont("unifont", EVERYTHING), 8), 1),
  encodeFont(await smoothCells(24, [...LATIN_1, ...codePoints("Ω€")]), 4),
  encodeFont(await smoothCells(32, EVERYTHING), 2),
  encodeFont(await smoothCells(64, [...ASCII, ...UNITS]), 2),
);
save("code-pages.bin", builtInTables());
