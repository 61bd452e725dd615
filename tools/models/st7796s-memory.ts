export const COLUMNS = 320;
export const ROWS = 480;

// MADCTL's bits.
const MY = 0x80;
const MX = 0x40;
export const MV = 0x20;
export const ML = 0x10;
export const BGR = 0x08;

/** Set above the 18 bits of a cell that nothing has written since power-up. */
export const UNWRITTEN = 1 << 18;

export type Range = [first: number, last: number];

/** The chip's frame memory, and the pointer that walks a window of it. */
export class FrameMemory {
  readonly cells = new Uint32Array(COLUMNS * ROWS);
  /** Pixels that the window still holds before the pointer wraps. */
  room = 0;
  #width = 0;
  #height = 0;
  #start = 0;
  #columnStep = 0;
  #rowStep = 0;
  #column = 0;
  #row = 0;

  scramble(): void {
    for (let index = 0; index < this.cells.length; index++) {
      this.cells[index] = (Math.imul(index + 1, 0x9e3779b1) >>> 14) | UNWRITTEN;
    }
  }

  get fullyWritten(): boolean {
    return !this.cells.some((cell) => cell >= UNWRITTEN);
  }

  /** Takes up a window, which must lie within the chip's range. */
  open([left, right]: Range, [top, bottom]: Range, madctl: number): void {
    const across = madctl & MX ? -1 : 1;
    const down = madctl & MY ? -COLUMNS : COLUMNS;
    const corner = (madctl & MX ? COLUMNS - 1 : 0) + (madctl & MY ? (ROWS - 1) * COLUMNS : 0);
    this.#columnStep = madctl & MV ? down : across;
    this.#rowStep = madctl & MV ? across : down;
    this.#start = corner + left * this.#columnStep + top * this.#rowStep;
    this.#width = right - left + 1;
    this.#height = bottom - top + 1;
    this.#column = this.#row = 0;
    this.room = this.#width * this.#height;
  }

  /** The index of the cell under the pointer, which then moves on. */
  next(): number {
    const index = this.#start + this.#column * this.#columnStep + this.#row * this.#rowStep;
    this.#advance(1);
    return index;
  }

  fill(cell: number, count: number): void {
    const { cells } = this;
    const step = this.#columnStep;
    while (count > 0) {
      const run = Math.min(count, this.#width - this.#column);
      let index = this.#start + this.#column * step + this.#row * this.#rowStep;
      for (let left = run; left > 0; left--, index += step) cells[index] = cell;
      this.#advance(run);
      count -= run;
    }
  }

  #advance(run: number): void {
    this.room -= run;
    if ((this.#column += run) < this.#width) return;
    this.#column = 0;
    if (++this.#row === this.#height) this.#row = 0;
  }
}
