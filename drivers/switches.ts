import type { Scheduler, Timer } from "../system/scheduler.js";
import { delay } from "../system/time.js";
import { NO_PIN, type Pin } from "./boards/board.js";
import { INPUT_PULL_UP, lowPins, openPin } from "./io.js";

/** A change counts once two polls in a row agree, which outlasts a contact's bounce. */
const POLL_INTERVAL = 15;

/** `index` counts from 0. */
export type SwitchListener = (index: number, pressed: boolean) => void;

/** Up to four switches that close to ground. */
export class Switches {
  readonly #pins: Pin[];
  readonly #timer: Timer;
  #listener?: SwitchListener;
  #settled = 0;
  #last = 0;

  constructor(pins: Pin[], scheduler: Scheduler) {
    this.#pins = pins;
    this.#timer = scheduler.timer(() => this.#poll());
    for (let index = 0; index < pins.length; index++) openPin(pins[index], INPUT_PULL_UP);
    // The pull-ups have to charge the wiring, or the first read finds every switch closed.
    delay(1);
  }

  /** Bit n is set while switch n is closed, with no debouncing. */
  read(): number {
    const pins = this.#pins;
    return lowPins(pins[0] ?? NO_PIN, pins[1] ?? NO_PIN, pins[2] ?? NO_PIN, pins[3] ?? NO_PIN);
  }

  /** The switches are polled only from now on. */
  listen(listener: SwitchListener): void {
    this.#listener = listener;
    if (this.#pins.length) this.#timer.every(POLL_INTERVAL);
  }

  #poll(): void {
    const closed = this.read();
    const changed = (closed ^ this.#settled) & ~(closed ^ this.#last);
    this.#last = closed;
    this.#settled ^= changed;
    for (let index = 0; changed >> index; index++) {
      if ((changed >> index) & 1) this.#listener?.(index, ((closed >> index) & 1) === 1);
    }
  }
}
