import type { Board, Pin } from "./boards/board.js";
import { FULL_DUTY, openPin, OUTPUT_HIGH, OUTPUT_LOW, setPwm } from "./io.js";

function drive(pin: Pin, high: boolean): void {
  openPin(pin, high ? OUTPUT_HIGH : OUTPUT_LOW);
}

/** The pins that a host controls or watches. Each floats until first used; one that the board lacks is passed over. */
export class Outputs {
  readonly #board: Board;

  constructor(board: Board) {
    this.#board = board;
  }

  /** Puts bit n on the board's nth digital output. */
  write(bits: number): void {
    const pins = this.#board.outputs;
    for (let index = 0; index < pins.length; index++) drive(pins[index], ((bits >> index) & 1) === 1);
  }

  /** The output is high for `duty` parts in `full`. At 0 Hz it stays low. */
  pwm(hertz: number, duty: number, full: number): void {
    setPwm(this.#board.pwm, hertz || 1000, hertz ? Math.round((Math.min(duty, full) * FULL_DUTY) / full) : 0);
  }

  /** PENIRQ is low while the screen is touched. */
  penDown(touched: boolean): void {
    drive(this.#board.host.penDown, !touched);
  }
}
