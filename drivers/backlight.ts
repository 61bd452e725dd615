import type { Pin } from "./boards/board.js";
import { FULL_DUTY, setPwm } from "./io.js";

/** Above hearing, so that no supply sings. */
const PWM_HERTZ = 20_000;

/** Dark until `enable`, so that nobody sees the panel's memory before it is cleared. */
export class Backlight {
  readonly #pin: Pin;
  #duty = FULL_DUTY;
  #enabled = false;

  constructor(pin: Pin) {
    this.#pin = pin;
    this.enable(false);
  }

  /** Sets the brightness on the protocol's own scale of 0 to `full`. */
  set(level: number, full: number): void {
    this.#duty = level >= full ? FULL_DUTY : ((level * FULL_DUTY) / full) | 0;
    this.enable(this.#enabled);
  }

  /** Switches off or on, and keeps the brightness. */
  enable(on: boolean): void {
    this.#enabled = on;
    setPwm(this.#pin, PWM_HERTZ, on ? this.#duty : 0);
  }
}
