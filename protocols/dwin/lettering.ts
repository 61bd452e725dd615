// Sets the text pen up as DWIN's commands need it.
import * as font from "../../graphics/text/font.js";
import * as pen from "../../graphics/text/text.js";
import { FONTS } from "../../storage/names.js";
import { PAYLOAD, SCRATCH, stage } from "../../storage/source.js";
import { fileSize, openFile } from "../../storage/store.js";
import type { Terminal, TextBox } from "./terminal.js";

// The cell for each size code of 0x98, with 8-bit and UTF-16 text. Library 0 holds the first nine.
// prettier-ignore
const WIDTHS = Uint8Array.of(
  8, 6, 8, 12, 16, 20, 24, 28, 32, 12, 16, 24, 32, 40, 48, 56, 64, 40, 48, 56, 64, 80, 96, 112, 128, 6, 8, 8, 100, 200);
// prettier-ignore
const HEIGHTS = Uint8Array.of(
  8, 12, 16, 24, 32, 40, 48, 56, 64, 12, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 80, 96, 112, 128, 8, 10, 12, 200, 200);

export const ASCII_SIZES = 9;
const ASCII_GLYPHS = 128;
const ASCII_LIBRARY_BYTES = 114_176;
const ALL_GLYPHS = 0x10000;

function glyphBytes(size: number): number {
  return ((WIDTHS[size] + 7) >> 3) * HEIGHTS[size];
}

/**
 * Chooses the cell, and the fonts that fill it: what library `id` holds, then library 0 for ASCII, then the built-in
 * font. Returns whether library `id` is stored.
 */
export function chooseFont(id: number, sizeCode: number, encoding: number): boolean {
  const doubleByte = encoding !== font.CP1252 && encoding !== font.UTF_16BE;
  // The double-byte encodings have no 8x8, so their codes start at the second cell.
  const size = doubleByte ? sizeCode + 1 : sizeCode;
  if (size >= (doubleByte ? ASCII_SIZES : WIDTHS.length))
    throw new RangeError(`there is no character size ${sizeCode}`);
  const library = openFile(FONTS, id);
  const packed = library !== undefined && font.isPackedFont(library, 0);
  font.selectScaledFont(packed ? library : font.BUILT_IN, 0, WIDTHS[size], HEIGHTS[size]);
  font.setEncoding(encoding, 0);

  const ascii = id === 0 ? library : doubleByte ? openFile(FONTS, 0) : undefined;
  const hasSizes = ascii !== undefined && fileSize(ascii) >= ASCII_LIBRARY_BYTES && !font.isPackedFont(ascii, 0);
  if (hasSizes && size < ASCII_SIZES) {
    let offset = 0;
    for (let smaller = 0; smaller < size; smaller++) offset += ASCII_GLYPHS * glyphBytes(smaller);
    font.addGlyphLibrary(ascii, offset, ASCII_GLYPHS, false);
  }
  if (library !== undefined && !packed && !(id === 0 && hasSizes)) {
    font.addGlyphLibrary(library, 0, ALL_GLYPHS, doubleByte);
  }
  return library !== undefined;
}

/** Draws the command's text with its first cell's top left corner at (x, y). It wraps within the box, or the screen. */
export function drawHostText(
  { canvas, spacingX, spacingY }: Terminal,
  length: number,
  x: number,
  y: number,
  flags: number,
  turned: boolean,
  box: TextBox | undefined,
): void {
  // Wrapping would bring it back into view.
  if (x >= canvas.width || y >= canvas.height) return;
  const spacing = flags & pen.TIGHT ? 0 : spacingX;
  pen.setTextLayout(pen.WRAP | pen.CONTROLS | pen.LF_RETURNS | flags, spacing, spacingY);
  pen.setTextTurn(turned ? 1 : 0, x, y);
  if (turned) {
    // Lines run down the screen, so the margins are rows.
    pen.setTextMargins(x - y + (box ? box.top : 0), x - y + (box ? box.bottom + 1 : canvas.height));
    pen.moveTextTo(x, y - font.lineHeight());
  } else {
    pen.setTextMargins(box ? box.left : 0, box ? box.right + 1 : canvas.width);
    pen.moveTextTo(x, y);
  }
  if (box) canvas.setClip(box.left, box.top, box.right - box.left + 1, box.bottom - box.top + 1);
  pen.drawText(PAYLOAD, 0, length);
  if (box) canvas.resetWindow();
}

/** Draws one line of our own making, with no spacing. */
export function drawLabel(label: string, x: number, y: number): void {
  pen.setTextLayout(0, 0, 0);
  pen.setTextTurn(0, 0, 0);
  pen.moveTextTo(x, y);
  pen.drawText(SCRATCH, 0, stage(label));
}
