// Text is drawn by one pen, which lives in C: a font (font.ts), an encoding, colours, a layout and a position.
// Positions are the canvas's, and text obeys its clip, draw mode and target.
import type { Source } from "../../storage/source.js";

/** Only the glyphs, with hard edges, so that drawing them again in another colour leaves no trace. */
export const TRANSPARENT = 0;
/** Each character's cell is filled with the background colour. */
export const OPAQUE = 1;
/** Only the glyphs, with their edges blended into what is there. Cheap in the strip; reads the panel otherwise. */
export const BLENDED = 2;
/** Only the cells around the glyphs. */
export const STENCIL = 3;
export type Backing = typeof TRANSPARENT | typeof OPAQUE | typeof BLENDED | typeof STENCIL;

/** Colours are RGB565. */
export const setTextColors =
  native<(foreground: number, background: number, backing: Backing) => void>("xs_text_set_colors");
/** The same, with the canvas's foreground and background. */
export const useCanvasColors = native<(backing: Backing) => void>("xs_text_use_pen_colors");

/** y is the baseline. Without it, y is the top of the line. */
export const BASELINE = 1;
/** A character that would cross the right margin starts a new line. */
export const WRAP = 2;
/** CR goes to the left margin and LF one line down. Without it they are characters like any other. */
export const CONTROLS = 4;
/** LF also goes to the left margin. */
export const LF_RETURNS = 8;
/** Characters in cells take only the width of their ink. */
export const TIGHT = 16;

/** `flags` is a sum of the above. Spacing is added after each character and each line. */
export const setTextLayout = native<(flags: number, spacingX: number, spacingY: number) => void>("xs_text_set_layout");

/** Lines start at `left` and end before `right`. */
export const setTextMargins = native<(left: number, right: number) => void>("xs_text_set_margins");

/** Turns all text clockwise about a point, by quarters. Positions and margins are those before the turn. */
export const setTextTurn = native<(quarters: number, x: number, y: number) => void>("xs_text_set_turn");

export const moveTextTo = native<(x: number, y: number) => void>("xs_text_move_to");
export const moveTextBy = native<(dx: number, dy: number) => void>("xs_text_move_by");
/** To a column and row of the current font. Row 0 stays in view if another font is selected before drawing. */
export const moveTextToCell = native<(column: number, row: number) => void>("xs_text_move_to_cell");
/** To where the last character was drawn. */
export const moveTextBack = native<() => void>("xs_text_move_back");
/** To the left margin, one line down. */
export const newTextLine = native<() => void>("xs_text_new_line");
export const textX = native<() => number>("xs_text_x");
export const textY = native<() => number>("xs_text_y");

/** As a length: up to a zero byte. */
export const UNTIL_ZERO = -1;

/**
 * Draws `length` bytes, or fewer if the source ends or a zero character comes first, and moves the pen. Returns the
 * bytes read, a terminator included. Each character is drawn as soon as it is read, so the source may be the stream.
 */
export const drawText = native<(source: Source, offset: number, length: number) => number>("xs_text_draw");

/** The width of the longest line that `drawText` would draw with no wrapping. */
export const measureText = native<(source: Source, offset: number, length: number) => number>("xs_text_measure");
