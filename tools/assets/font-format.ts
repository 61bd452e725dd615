// Writes the packed font format of docs/fonts.md.
import { CODE_PAGES, doubleByteTable } from "../../fonts/code-pages.js";
import { InputError } from "../input-error.js";
import { bigEndian } from "./big-endian.js";

export interface Glyph {
  code: number;
  advance: number;
  /** Of the pixels, rightwards from the pen and upwards from the baseline. */
  left: number;
  bottom: number;
  width: number;
  height: number;
  /** Coverage from 0 to 255, row by row. */
  pixels: Uint8Array;
}

export interface Face {
  ascent: number;
  descent: number;
  glyphs: Glyph[];
}

export type Depth = 1 | 2 | 4;

const HEADER_SIZE = 16;
const MAP_ENTRY_SIZE = 4;
const INDEX_ENTRY_SIZE = 5;
const LARGEST_FILE = 1 << 24;
const MONOSPACED = 1;

/** Pixels are allocated before a glyph's blank border is cut, so its declared size is bounded too. */
export const LARGEST_SIDE = 1024;

export function glyphTooLarge(code: number): InputError {
  return new InputError(`the glyph for "${String.fromCodePoint(code)}" is too large; choose a smaller size`);
}

/** The glyph's levels at this depth, without their blank border. */
function quantize(glyph: Glyph, depth: Depth): Glyph {
  const levels = glyph.pixels.map((coverage) => Math.round((coverage * ((1 << depth) - 1)) / 255));
  let [left, right, top, bottom] = [glyph.width, 0, glyph.height, 0];
  levels.forEach((level, index) => {
    if (!level) return;
    const [x, y] = [index % glyph.width, Math.floor(index / glyph.width)];
    [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x + 1), Math.min(top, y), y + 1];
  });
  if (!right) return { ...glyph, left: 0, bottom: 0, width: 0, height: 0, pixels: new Uint8Array() };
  const [width, height] = [right - left, bottom - top];
  const pixels = new Uint8Array(width * height).map(
    (_, index) => levels[(top + Math.floor(index / width)) * glyph.width + left + (index % width)],
  );
  return { ...glyph, left: glyph.left + left, bottom: glyph.bottom + glyph.height - bottom, width, height, pixels };
}

function encodeGlyph(source: Glyph, depth: Depth): Buffer {
  const { code, width, height, advance, left, bottom, pixels } = quantize(source, depth);
  const sizesFit = [width, height, advance].every((size) => size >= 0 && size <= 255);
  if (!sizesFit || [left, bottom].some((offset) => !(offset >= -128 && offset <= 127))) throw glyphTooLarge(code);
  const bits = Buffer.alloc(Math.ceil((pixels.length * depth) / 8));
  pixels.forEach((level, index) => (bits[(index * depth) >> 3] |= level << (8 - depth - ((index * depth) & 7))));
  return Buffer.concat([Buffer.from([width, height, advance, left & 0xff, bottom & 0xff]), bits]);
}

function columnOf(glyphs: Glyph[]): number {
  const advanceOf = (character: string): number =>
    glyphs.find(({ code }) => code === character.charCodeAt(0))?.advance ?? 0;
  return advanceOf(" ") || advanceOf("0") || glyphs.reduce((widest, { advance }) => Math.max(widest, advance), 1);
}

/** `encodings` names the double-byte tables to include; other names are passed over. */
export function encodeFont(
  { ascent, descent, glyphs: unsorted }: Face,
  depth: Depth,
  encodings: string[] = [],
): Buffer {
  const glyphs = unsorted.filter(({ code }) => code > 0 && code <= 0xffff).sort((a, b) => a.code - b.code);
  if (!glyphs.length) throw new InputError("the font has none of the characters asked for");
  if (!(ascent >= 0 && descent >= 0 && ascent + descent >= 1 && ascent + descent <= 255))
    throw new InputError(`the font's lines are ${ascent + descent} pixels high; 1 to 255 fit`);
  const records = glyphs.map((glyph) => encodeGlyph(glyph, depth));
  const maps = encodings.flatMap((name) => {
    const table = doubleByteTable(name);
    return table ? [{ encoding: CODE_PAGES.indexOf(name) + 1, table }] : [];
  });

  let length = HEADER_SIZE + maps.length * MAP_ENTRY_SIZE + glyphs.length * INDEX_ENTRY_SIZE;
  const reserve = (part: Buffer): Buffer => {
    if (length + part.length > LARGEST_FILE) throw new InputError("the font is over 16 MB; choose a smaller size");
    return bigEndian((length += part.length) - part.length, 3);
  };
  const index = glyphs.flatMap(({ code }, number) => [bigEndian(code, 2), reserve(records[number])]);
  const directory = maps.flatMap(({ encoding, table }) => [bigEndian(encoding, 1), reserve(table)]);

  const column = columnOf(glyphs);
  const monospaced = glyphs.every(({ advance }) => [0, column, 2 * column].includes(advance));
  return Buffer.concat([
    Buffer.from("PPF\x01", "latin1"),
    bigEndian(length, 4),
    bigEndian(glyphs.length, 2),
    Buffer.from([depth, ascent, descent, column, monospaced ? MONOSPACED : 0, maps.length]),
    ...directory,
    ...index,
    ...records,
    ...maps.map(({ table }) => table),
  ]);
}
