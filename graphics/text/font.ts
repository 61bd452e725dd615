// Chooses the pen's font and encoding. The formats are in docs/fonts.md.
import { resource, type Source } from "../../storage/source.js";

const setBuiltIns = native<(cellFonts: Source, codePages: Source) => void>("xs_font_set_built_ins");

/** Call once before using cells or code pages. */
export function loadBuiltInFonts(): void {
  setBuiltIns(resource("cells.font"), resource("code-pages.bin"));
}

/**
 * A packed or u8glib font as it is: what it lacks is not drawn. Throws for a malformed one, and keeps the old font.
 * Digole's are the resources `digole-0.font` to `digole-123.font`.
 */
export const selectFont = native<(source: Source, offset: number) => void>("xs_font_select");

/** The monospaced built-in font, which suits cells of any size. */
export const BUILT_IN = -1 as Source;

/**
 * A packed font, or BUILT_IN, scaled into cells; what it lacks comes from the built-in font. East Asian characters
 * take two cells unless the cell is square. A width of 0 keeps the font's proportions, and a height of 0 its size.
 * Throws for a malformed font.
 */
export const selectScaledFont =
  native<(source: Source, offset: number, width: number, height: number) => void>("xs_font_select_scaled");

/**
 * Adds up to `count` raw bitmaps to the scaled font, for its single-byte or its double-byte characters. Each bitmap
 * fills a cell, and they lie in the order of the encoding's codes.
 */
export const addGlyphLibrary =
  native<(source: Source, offset: number, count: number, doubleByte: boolean) => void>("xs_font_add_library");

/** Whether a packed font starts here. */
export const isPackedFont = native<(source: Source, offset: number) => boolean>("xs_font_is_packed");

export const lineHeight = native<() => number>("xs_font_line_height");
/** The width of a space, or of a zero in a font without one. */
export const columnWidth = native<() => number>("xs_font_column_width");

// Encodings 1 to 22 are the code pages of fonts/code-pages.ts, numbered as Topway does.
export const LATIN_1 = 0;
export const SHIFT_JIS = 9;
export const CP1252 = 12;
export const GB2312 = 19;
export const GBK = 20;
export const BIG5 = 22;
export const UTF_16BE = 24;
export const UTF_16LE = 25;

/** `country` is 0 for plain ASCII, or 1 to 11 as Topway numbers the sets that replace twelve of its characters. */
export const setEncoding = native<(encoding: number, country: number) => void>("xs_font_set_encoding");
