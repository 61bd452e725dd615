import type { Finger } from "./bus.js";
import { BGR, COLUMNS, ML, ROWS } from "./st7796s-memory.js";
import type { Registers } from "./st7796s-registers.js";

/** Of a cell's three 6-bit channels. */
const ALL_BITS = 0x3ffff;
const TOP_BITS = 0x20820;

/** How a module's glass is made and mounted. */
export interface Glass {
  /** Shows true colours only under INVON. */
  inverted: boolean;
  bgr: boolean;
  /** The viewer sees memory column 319 on the left. */
  mirrored: boolean;
}

export interface View {
  width: number;
  height: number;
  rgba: Uint8Array;
}

/** Of the upright view at this `rotation` setting. */
export function viewSize(rotation: number): [width: number, height: number] {
  return rotation % 180 === 0 ? [ROWS, COLUMNS] : [COLUMNS, ROWS];
}

/** The place on the glass of a pixel in the upright view at this `rotation` setting. */
export function fingerAt(x: number, y: number, rotation: number): Finger {
  if (rotation === 0) return { x: COLUMNS - 1 - y, y: x };
  if (rotation === 90) return { x: COLUMNS - 1 - x, y: ROWS - 1 - y };
  if (rotation === 180) return { x: y, y: ROWS - 1 - x };
  return { x, y };
}

/** The memory row that a line of the glass shows, or -1 for a line that is dark. */
function rowShown(line: number, registers: Registers): number {
  const { scrollTop: top, scrollHeight: height, scrollStart: start, partialRows } = registers;
  const fromEnd = (row: number): number => (registers.madctl & ML ? ROWS - 1 - row : row);
  let row = fromEnd(registers.rowsReversed ? ROWS - 1 - line : line);
  if (registers.partial) {
    const [first, last] = partialRows;
    if (first <= last ? row < first || row > last : row < first && row > last) return -1;
  }
  if (registers.scrolling && row >= top && row < top + height)
    row = top + ((row - top + start - top + ROWS * height) % height);
  return fromEnd(row);
}

export function look(cells: Uint32Array, registers: Registers, glass: Glass, rotation: number): View {
  const [width, height] = viewSize(rotation);
  const rgba = new Uint8Array(width * height * 4);
  const lit = registers.awake && registers.displayOn;
  const rows = Array.from({ length: ROWS }, (_, line) => (lit ? rowShown(line, registers) : -1));
  const mirrored = glass.mirrored !== registers.columnsReversed;
  const negative = glass.inverted !== registers.inverted ? ALL_BITS : 0;
  const redAt = glass.bgr === Boolean(registers.madctl & BGR) ? 0 : 2;

  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      rgba[at + 3] = 255;
      const place = fingerAt(x, y, rotation);
      const row = rows[place.y];
      if (row < 0) continue;
      let cell = cells[row * COLUMNS + (mirrored ? COLUMNS - 1 - place.x : place.x)] ^ negative;
      if (registers.idle) cell = ((cell & TOP_BITS) >> 5) * 63;
      const red = (cell >> 12) & 63;
      const green = (cell >> 6) & 63;
      const blue = cell & 63;
      // The two bits below the glass's six are chosen so that RGB565 comes out as its usual 8-bit expansion.
      rgba[at + redAt] = (red << 2) | ((red >> 3) & 3);
      rgba[at + 1] = (green << 2) | (green >> 4);
      rgba[at + 2 - redAt] = (blue << 2) | ((blue >> 3) & 3);
    }
  }
  return { width, height, rgba };
}
