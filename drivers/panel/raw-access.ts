import { rgb } from "../../graphics/color.js";
import {
  CONTINUE_WRITING,
  DISPLAY_OFF,
  DISPLAY_ON,
  IDLE_OFF,
  IDLE_ON,
  INVERSION_OFF,
  INVERSION_ON,
  LONG_SIDE,
  MIRROR_X,
  MIRROR_Y,
  NO_OPERATION,
  NORMAL_MODE,
  PARTIAL_MODE,
  SET_ADDRESS_MODE,
  SET_COLUMNS,
  SET_NEGATIVE_GAMMA,
  SET_PARTIAL_AREA,
  SET_PIXEL_FORMAT,
  SET_POSITIVE_GAMMA,
  SET_ROWS,
  SET_SCROLL_AREA,
  SET_SCROLL_START,
  SHORT_SIDE,
  SLEEP,
  SOFTWARE_RESET,
  SWAP_AXES,
  TEARING_OFF,
  TEARING_ON,
  WAKE,
  WRITE_MEMORY,
} from "./opcodes.js";
import type { Panel } from "./st7796s.js";

const canvasAddressMode = native<() => number>("xs_panel_madctl");

const STEERING = MIRROR_X | MIRROR_Y | SWAP_AXES;
const REFUSED = -1;

// The part of SET_PIXEL_FORMAT that concerns the bus.
const BUS_FORMAT = 7;
const BITS_16 = 5;
const BITS_18 = 6;

/**
 * Lets a host talk to the chip, but only in whole and valid commands that it can undo. Its window, address mode and
 * pixel format are kept here and apply to its own pixels alone, so drawing commands may come between any two bytes.
 */
export default class RawAccess {
  #opcode = NO_OPERATION;
  readonly #bytes: number[] = [];
  #wanted = 0;
  #steering?: number;
  #bytesPerPixel = 2;
  #columns?: number[];
  #rows?: number[];
  #written = 0;
  #scrollTop = 0;
  #scrollEnd = LONG_SIDE;

  constructor(
    private readonly panel: Panel,
    private readonly send: (opcode: number, ...parameters: number[]) => void,
  ) {}

  command(opcode: number): void {
    this.#opcode = opcode;
    this.#bytes.length = 0;
    this.#wanted = this.#lengthOf(opcode);
    if (opcode === WRITE_MEMORY) this.#written = 0;
    if (this.#wanted === REFUSED) throw new Error(`Panel command 0x${opcode.toString(16)} is not passed on`);
    if (this.#wanted === 0) this.#run();
  }

  data(byte: number): void {
    if (this.#wanted === REFUSED) return;
    if (this.#bytes.length >= this.#wanted) {
      this.#wanted = REFUSED;
      throw new Error("No panel command is waiting for this data");
    }
    if (this.#bytes.push(byte) === this.#wanted) this.#run();
  }

  #lengthOf(opcode: number): number {
    switch (opcode) {
      case NO_OPERATION:
      case SOFTWARE_RESET:
      case SLEEP:
      case WAKE:
      case PARTIAL_MODE:
      case NORMAL_MODE:
      case INVERSION_OFF:
      case INVERSION_ON:
      case DISPLAY_OFF:
      case DISPLAY_ON:
      case IDLE_OFF:
      case IDLE_ON:
      case TEARING_OFF:
        return 0;
      case TEARING_ON:
      case SET_ADDRESS_MODE:
      case SET_PIXEL_FORMAT:
        return 1;
      case SET_SCROLL_START:
        return 2;
      case SET_COLUMNS:
      case SET_ROWS:
      case SET_PARTIAL_AREA:
        return 4;
      case SET_SCROLL_AREA:
        return 6;
      case SET_POSITIVE_GAMMA:
      case SET_NEGATIVE_GAMMA:
        return 14;
      case WRITE_MEMORY:
      case CONTINUE_WRITING:
        return this.#bytesPerPixel;
      default:
        return REFUSED;
    }
  }

  #word(index: number): number {
    return (this.#bytes[2 * index] << 8) | this.#bytes[2 * index + 1];
  }

  #run(): void {
    const opcode = this.#opcode;
    const bytes = this.#bytes;
    const first = this.#word(0);
    const second = this.#word(1);
    switch (opcode) {
      case SOFTWARE_RESET:
        return this.#restore();
      case SLEEP:
      case WAKE:
        return this.panel.setSleeping(opcode === SLEEP);
      case INVERSION_OFF:
      case INVERSION_ON:
        return this.panel.setInverted(opcode === INVERSION_ON);
      case SET_ADDRESS_MODE:
        this.#steering = bytes[0] & STEERING;
        return;
      case SET_PIXEL_FORMAT: {
        const format = bytes[0] & BUS_FORMAT;
        check(format === BITS_16 || format === BITS_18, "pixel format");
        this.#bytesPerPixel = format === BITS_16 ? 2 : 3;
        return;
      }
      case SET_COLUMNS:
      case SET_ROWS:
        check(first <= second, "window");
        if (opcode === SET_COLUMNS) this.#columns = [first, second];
        else this.#rows = [first, second];
        return;
      case WRITE_MEMORY:
      case CONTINUE_WRITING:
        return this.#writePixel();
      case SET_POSITIVE_GAMMA:
      case SET_NEGATIVE_GAMMA:
        this.panel.unlock(true);
        this.send(opcode, ...bytes);
        return this.panel.unlock(false);
      case SET_PARTIAL_AREA:
        check(first < LONG_SIDE && second < LONG_SIDE, "partial area");
        break;
      case SET_SCROLL_AREA:
        check(second > 0 && first + second + this.#word(2) === LONG_SIDE, "scroll area");
        return this.#setScrollArea(first, first + second);
      case SET_SCROLL_START:
        check(first >= this.#scrollTop && first < this.#scrollEnd, "scroll start");
    }
    this.send(opcode, ...bytes);
  }

  /** Also scrolls back to the start, which might otherwise lie outside the new area. */
  #setScrollArea(top: number, end: number): void {
    this.#scrollTop = top;
    this.#scrollEnd = end;
    this.send(SET_SCROLL_AREA, top >> 8, top, (end - top) >> 8, end - top, (LONG_SIDE - end) >> 8, LONG_SIDE - end);
    this.send(SET_SCROLL_START, top >> 8, top);
  }

  #writePixel(): void {
    const bytes = this.#bytes;
    const color = bytes.length === 2 ? this.#word(0) : rgb(bytes[0], bytes[1], bytes[2]);
    bytes.length = 0;

    const own = canvasAddressMode();
    const mode = this.#steering === undefined ? own : (own & ~STEERING) | this.#steering;
    const width = mode & SWAP_AXES ? LONG_SIDE : SHORT_SIDE;
    const height = LONG_SIDE + SHORT_SIDE - width;
    const left = this.#columns?.[0] ?? 0;
    const top = this.#rows?.[0] ?? 0;
    const columns = (this.#columns?.[1] ?? width - 1) - left + 1;
    const rows = (this.#rows?.[1] ?? height - 1) - top + 1;
    const x = left + (this.#written % columns);
    const y = top + (Math.floor(this.#written++ / columns) % rows);
    if (x >= width || y >= height) return;
    this.send(SET_ADDRESS_MODE, mode);
    this.send(SET_COLUMNS, x >> 8, x, x >> 8, x);
    this.send(SET_ROWS, y >> 8, y, y >> 8, y);
    this.send(WRITE_MEMORY, color >> 8, color);
  }

  /** A real reset would leave the glass dark and undo its set-up, so undo only what the host can have done. */
  #restore(): void {
    this.#steering = this.#columns = this.#rows = undefined;
    this.#bytesPerPixel = 2;
    this.#setScrollArea(0, LONG_SIDE);
    this.send(NORMAL_MODE);
    this.send(IDLE_OFF);
    this.panel.setInverted(false);
    this.panel.setSleeping(false);
    this.panel.setDisplayOn(true);
  }
}

function check(valid: boolean, what: string): void {
  if (!valid) throw new Error(`The panel has no such ${what}`);
}
