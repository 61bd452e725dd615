import type { Point } from "../../graphics/canvas.js";
import { delay } from "../../system/time.js";
import type { CapacitiveWiring } from "../boards/board.js";
import { openI2c, openPin, OUTPUT_LOW, transferI2c, writePin } from "../io.js";
import { LONG_SIDE, SHORT_SIDE } from "../panel/opcodes.js";
import type { Span, TouchSensor } from "./sensor.js";

const ADDRESS = 0x38;

const DEVICE_MODE = 0x00;
const TOUCH_COUNT = 0x02;
const AUTO_MONITOR = 0x86;

const LIFT_UP = 1;
const ABSENT = "the FT6336 touch controller does not answer";

/** FocalTech's FT6336 capacitive controller. */
export default class Ft6336 implements TouchSensor {
  readonly startUp = 300;
  readonly #swapped: boolean;
  readonly #point: Point = { x: 0, y: 0 };
  readonly #request = Uint8Array.of(TOUCH_COUNT);
  /** The count, then the first finger's X and Y, each of 12 bits under four of flags. */
  readonly #report = new Uint8Array(5);

  constructor(wiring: CapacitiveWiring) {
    this.#swapped = wiring.swapXY;
    openI2c(wiring.bus, wiring.data, wiring.clock, wiring.hertz);
    openPin(wiring.reset, OUTPUT_LOW);
    delay(5);
    writePin(wiring.reset, true);
  }

  configure(): Span {
    // Left to itself, an idle chip drops to 25 scans a second, and is then slow to see a tap.
    const found =
      transferI2c(ADDRESS, Uint8Array.of(DEVICE_MODE, 0)) && transferI2c(ADDRESS, Uint8Array.of(AUTO_MONITOR, 0));
    if (!found) throw new Error(ABSENT);
    return { origin: 0, width: this.#swapped ? LONG_SIDE : SHORT_SIDE, height: this.#swapped ? SHORT_SIDE : LONG_SIDE };
  }

  sample(): Point | undefined {
    const report = this.#report;
    if (!transferI2c(ADDRESS, this.#request, report)) throw new Error(ABSENT);
    // Until its first touch, the chip may count 15 fingers.
    const fingers = report[0] & 0x0f;
    if (fingers === 0 || fingers > 2 || report[1] >> 6 === LIFT_UP) return;
    this.#point.x = ((report[1] & 0x0f) << 8) | report[2];
    this.#point.y = ((report[3] & 0x0f) << 8) | report[4];
    return this.#point;
  }
}
