import type { Timer } from "../../system/scheduler.js";
import type { Terminal } from "./terminal.js";

const paint =
  native<(x: number, y: number, width: number, wasShown: boolean, shown: boolean, under: ArrayBufferLike) => void>(
    "xs_dwin_paint_cursor",
  );

const LARGEST = 0x1f;
/** How soon it is back after the host has drawn over it. */
const REPAIR_INTERVAL = 250;

export default class Cursor {
  readonly #timer: Timer;
  #x = 0;
  #y = 0;
  #width = 1;
  #under = new Uint16Array(0);
  #shown = false;

  constructor(terminal: Terminal) {
    this.#timer = terminal.device.scheduler.timer(() => {
      if (!terminal.calibrating) this.#paint(true);
    });
  }

  show(x: number, y: number, width: number, height: number): void {
    if (!width || width > LARGEST || !height || height > LARGEST)
      throw new RangeError("a cursor is 1 to 31 pixels a side");
    this.lift();
    this.#x = x;
    this.#y = y;
    this.#width = width;
    if (this.#under.length !== width * height) this.#under = new Uint16Array(width * height);
    this.#paint(true);
    this.#timer.every(REPAIR_INTERVAL);
  }

  hide(): void {
    this.lift();
    this.#timer.stop();
  }

  /** Takes it off the glass for a moment, so that a command that reads the picture does not see it. */
  lift(): void {
    if (this.#shown) this.#paint(false);
  }

  #paint(shown: boolean): void {
    paint(this.#x, this.#y, this.#width, this.#shown, shown, this.#under.buffer);
    this.#shown = shown;
  }
}
