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
export const ACTION_TARGET = 4;
export const ACTION_OPERANDS = 8;
export const ACTION_SIZE = 24;
export const MOST_ACTIONS = 256;

// The operations, with their operands. The target is a variable unless it says otherwise, and a text is an offset.
/** The target is the page. */
export const SHOW_PAGE = 1;
export const CLICK = 2;
/** The target is the page. The key's id, and whether it is pressed. */
export const REPORT_KEY = 3;
export const REPORT_VARIABLE = 4;
/** The value. */
export const SET = 5;
/** The amount, the least, the most, and a mask for the old value. */
export const ADD = 6;
export const ADD_WRAPPING = 7;
/** The bits. */
export const XOR = 8;
/** The variable to copy. */
export const COPY = 9;
/** A text and its length. */
export const WRITE = 10;
/** The least, the most, the step, and a track. */
export const SLIDE = 11;
export const TURN = 12;
// The rest are in editing.ts.
/** A text, the one for caps, and the greatest length or 0 for LOCAL_ENTRY_LENGTH. */
export const APPEND = 13;
export const BACKSPACE = 14;
export const NEGATE = 15;
/** The variable to copy, and its size. */
export const COPY_BYTES = 16;
/** The number, its value type and its decimals. */
export const TO_TEXT = 17;
/** The string, and its rules. */
export const FROM_TEXT = 18;

// A slider's track. Its origin is in half pixels.
export const TRACK_X = 0;
export const TRACK_Y = 4;
/** For a bar, the way to its far end in half pixels. For a ring, its start and its sweep in degrees. */
export const TRACK_COURSE = 8;

// The rules for turning a text into a number.
/** In bytes. */
export const RULES_SIZE = 0;
export const RULES_FLOAT = 4;
export const RULES_DECIMALS = 8;
/** The limits are texts, since they can have 64 bits. */
export const RULES_LEAST = 12;
export const RULES_MOST = 16;

// The engine's own variables, to which shapes are bound as they are to VPs. As an action's target, number n is ~n.
// All are cleared when a page opens.
export const LOCAL_PRESSED = 0;
export const LOCAL_POPUP = 1;
export const LOCAL_ENTRY = 2;
export const LOCAL_ENTRY_LENGTH = 3;
export const LOCAL_REFUSED = 4;
export const LOCAL_CAPS = 5;

// The kinds of element, as 0x7E and 0x7F number them.
export const STRING_ELEMENT = 0;
export const NUMBER_ELEMENT = 1;

/** How those commands find a shape. */
export function tagOf(kind: number, page: number, id: number): number {
  return ((kind + 1) << 24) | (page << 8) | id;
}
