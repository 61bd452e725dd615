import { COLUMNS, ROWS, type Range } from "./st7796s-memory.js";

/** The chip's registers, as a hardware reset leaves them. */
export class Registers {
  awake = false;
  displayOn = false;
  inverted = false;
  idle = false;
  partial = false;
  scrolling = false;
  tearing = 0;
  madctl = 0x00;
  colmod = 0x06;
  columns: Range = [0, COLUMNS - 1];
  rows: Range = [0, ROWS - 1];
  partialRows: Range = [0, ROWS - 1];
  scrollTop = 0;
  scrollHeight = ROWS;
  scrollStart = 0;
  /** CSCON's two keys, a bit each. */
  keys = 0;
  entryMode = 0x06;
  /** DFC's RM, GS and SS. */
  rgbPort = false;
  rowsReversed = false;
  columnsReversed = false;
}
