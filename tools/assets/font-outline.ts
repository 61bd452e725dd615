// Renders outline fonts: fontkit reads the curves, and sharp fills them.
import * as fontkit from "fontkit";
import sharp from "sharp";
import { InputError } from "../input-error.js";
import { type Face, type Glyph, glyphTooLarge, LARGEST_SIDE } from "./font-format.js";

/** A glyph as an SVG path in pixels, with the pen at the origin and y downwards. */
export interface Outline {
  code: number;
  advance: number;
  path: string;
  bounds: { minX: number; minY: number; maxX: number; maxY: number };
}

/** Glyphs are filled many at a time, side by side on a sheet of about this width. */
const SHEET_WIDTH = 8192;

async function fillSheet(outlines: Outline[], boxes: Glyph[]): Promise<void> {
  let width = 1;
  const starts = boxes.map((box) => (width += box.width + 1) - box.width - 1);
  const height = Math.max(1, ...boxes.map((box) => box.height));
  const paths = outlines.map(({ path }, index) => {
    const box = boxes[index];
    return `<path transform="translate(${starts[index] - box.left} ${box.bottom + box.height})" d="${path}"/>`;
  });
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${paths.join("")}</svg>`;
  const sheet = await sharp(Buffer.from(svg)).ensureAlpha().extractChannel("alpha").raw().toBuffer();
  boxes.forEach((box, index) => {
    for (let y = 0; y < box.height; y++) {
      const start = y * width + starts[index];
      box.pixels.set(sheet.subarray(start, start + box.width), y * box.width);
    }
  });
}

function blankGlyph({ code, advance, path, bounds }: Outline): Glyph {
  if (!path) return { code, advance, left: 0, bottom: 0, width: 0, height: 0, pixels: new Uint8Array() };
  const [left, bottom] = [Math.floor(bounds.minX), -Math.ceil(bounds.maxY)];
  const [width, height] = [Math.ceil(bounds.maxX) - left, -Math.floor(bounds.minY) - bottom];
  if (!(width <= LARGEST_SIDE && height <= LARGEST_SIDE)) throw glyphTooLarge(code);
  return { code, advance, left, bottom, width, height, pixels: new Uint8Array(width * height) };
}

export async function fillOutlines(outlines: Outline[]): Promise<Glyph[]> {
  const glyphs = outlines.map(blankGlyph);
  const perSheet = Math.floor(SHEET_WIDTH / glyphs.reduce((widest, { width }) => Math.max(widest, width + 1), 1));
  for (let first = 0; first < glyphs.length; first += perSheet)
    await fillSheet(outlines.slice(first, first + perSheet), glyphs.slice(first, first + perSheet));
  return glyphs;
}

const SPACE = 0x20;
const SMALL_X = 0x78;

/** With no hinting to go by, a scale that puts the tops of small letters on a pixel's edge keeps them sharp. */
function verticalScale(font: fontkit.Font, scale: number): number {
  const xHeight = font.hasGlyphForCodePoint(SMALL_X) ? font.glyphForCodePoint(SMALL_X).bbox.maxY : 0;
  return xHeight * scale >= 5 ? Math.round(xHeight * scale) / xHeight : scale;
}

function readOutlines(
  bytes: Uint8Array,
  lineHeight: number,
  codes: number[],
  column?: number,
): { outlines: Outline[]; ascent: number } {
  const file = fontkit.create(Buffer.from(bytes));
  const font = "fonts" in file ? file.fonts[0] : file;
  const scale = lineHeight / (font.ascent + Math.abs(font.descent));
  const scaleX = column ? column / font.glyphForCodePoint(SPACE).advanceWidth : scale;
  const scaleY = verticalScale(font, scale);
  const outlines = codes
    .filter((code) => font.hasGlyphForCodePoint(code))
    .map((code): Outline => {
      const glyph = font.glyphForCodePoint(code);
      const path = glyph.path.scale(scaleX, -scaleY);
      return { code, advance: Math.round(glyph.advanceWidth * scaleX), path: path.toSVG(), bounds: path.bbox };
    });
  return { outlines, ascent: Math.round(font.ascent * scale) };
}

/** Renders those of `codes` that a TTF, OTF, TTC or WOFF file has, narrowed or widened to a space of `column` pixels. */
export async function readOutlineFont(
  bytes: Uint8Array,
  lineHeight: number,
  codes: number[],
  column?: number,
): Promise<Face> {
  let read;
  try {
    read = readOutlines(bytes, lineHeight, codes, column);
  } catch {
    throw new InputError("not a TTF, OTF or BDF font, or a damaged one");
  }
  return { ascent: read.ascent, descent: lineHeight - read.ascent, glyphs: await fillOutlines(read.outlines) };
}
