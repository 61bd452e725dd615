// A compiled project, which tools/topway/ writes and docs/asset-formats.md describes. All but the shapes, which only C
// reads (page_shape.h), is made of little-endian 32-bit words. Offsets count from the start of the file.

export const PROJECT_FILE = "project";
/** "TPJ" and the version. */
export const PROJECT_MAGIC = 0x014a5054;

export const LAST_PAGE = 999;

// The header.
export const HEADER_TOUCH_MODE = 4;
export const HEADER_START_PAGE = 8;
export const HEADER_MOST_SHAPES = 12;
/** A count, then pairs of a register and its value. */
export const HEADER_REGISTERS = 16;
/** Actions that set the variables' first values, or 0. */
export const HEADER_STARTUP = 20;
/** A count, then the offset of each page by its id, or 0. */
export const HEADER_PAGES = 24;

// A page.
export const PAGE_SHAPE_COUNT = 0;
/** Milliseconds between animation frames, or 0. */
export const PAGE_FRAME_TIME = 4;
export const PAGE_BACKGROUND = 8;
/** Actions, or 0. */
export const PAGE_ON_SHOW = 12;
/** How much of the background a picture hides: the height in the high half, and the width in the low. */
export const PAGE_COVER = 16;
export const PAGE_SHAPES = 20;

// A key: its box, its number on the page, and lists of actions, each 0 if there is none.
export const KEY_LEFT = 0;
export const KEY_TOP = 4;
export const KEY_RIGHT = 8;
export const KEY_BOTTOM = 12;
export const KEY_NUMBER = 16;
export const KEY_ON_DOWN = 20;
export const KEY_ON_DRAG = 24;
export const KEY_ON_REPEAT = 28;
/** When the finger lifts within the key. */
export const KEY_ON_TAP = 32;
/** Wherever it lifts. */
export const KEY_ON_UP = 36;

// An action is an operation, a target and four operands. A list ends with 0, or at an action that fails.
export const ACTION_SIZE = 24;
export const SHOW_PAGE = 1;
export const CLICK = 2;
export const REPORT_KEY = 3;
export const REPORT_VARIABLE = 4;
export const SET = 5;
export const ADD = 6;
export const ADD_WRAPPING = 7;
export const XOR = 8;
export const COPY = 9;
export const WRITE = 10;
export const SLIDE = 11;
export const TURN = 12;
// These are in editing.ts.
export const APPEND = 13;
export const BACKSPACE = 14;
export const NEGATE = 15;
export const COPY_BYTES = 16;
export const TO_TEXT = 17;
export const FROM_TEXT = 18;

// The engine's own variables, to which shapes are bound as they are to VPs. As an action's target, number n is ~n.
// All are cleared when a page opens.
export const LOCAL_PRESSED = 0;
export const LOCAL_POPUP = 1;
export const LOCAL_ENTRY = 2;
export const LOCAL_ENTRY_LENGTH = 3;
export const LOCAL_REFUSED = 4;
export const LOCAL_CAPS = 5;

/** How a shape is found for 0x7E and 0x7F. `kind` is 0 for strings and 1 for numbers. */
export function tagOf(kind: number, page: number, id: number): number {
  return ((kind + 1) << 24) | (page << 8) | id;
}
