import type { Point } from "../../graphics/canvas.js";
import { delay, now, since } from "../../system/time.js";
import type { CapacitiveWiring, Pin } from "../boards/board.js";
import { INPUT, openI2c, openPin, OUTPUT_LOW, transferI2c, writePin } from "../io.js";
import type { Span, TouchSensor } from "./sensor.js";

// The chip takes one of these, by the level of INT as its reset ends. Not every board lets us choose.
const ADDRESS = 0x5d;
const OTHER_ADDRESS = 0x14;

const REGISTER_PAGE = 0x81;
const RESOLUTION = 0x46;
const STATUS = 0x4e;
const REPORT_READY = 0x80;

/** A finger is reported every 20 ms or sooner, so after this long with no report it has gone. */
const SILENCE = 100;
const ABSENT = "the GT911 touch controller does not answer";

/** Goodix's GT911 capacitive controller. It keeps the configuration that the module's maker stored in it. */
export default class Gt911 implements TouchSensor {
  readonly startUp = 60;
  readonly lag = 20;
  readonly #interrupt: Pin;
  readonly #point: Point = { x: 0, y: 0 };
  readonly #request = Uint8Array.of(REGISTER_PAGE, STATUS);
  readonly #acknowledge = Uint8Array.of(REGISTER_PAGE, STATUS, 0);
  /** The status, then the first finger's ID, X and Y, low bytes first. */
  readonly #report = new Uint8Array(6);
  #address = ADDRESS;
  #touched = false;
  #reportedAt = 0;

  constructor(wiring: CapacitiveWiring) {
    this.#interrupt = wiring.interrupt;
    openI2c(wiring.bus, wiring.data, wiring.clock, wiring.hertz);
    openPin(wiring.reset, OUTPUT_LOW);
    openPin(wiring.interrupt, OUTPUT_LOW);
    delay(10);
    writePin(wiring.reset, true);
  }

  configure(): Span {
    // INT has been low for the 55 ms that the chip needs after reset. From here on the chip drives it.
    openPin(this.#interrupt, INPUT);
    const request = Uint8Array.of(REGISTER_PAGE, RESOLUTION);
    const size = this.#report;
    if (!transferI2c(this.#address, request, size)) {
      this.#address ^= ADDRESS ^ OTHER_ADDRESS;
      if (!transferI2c(this.#address, request, size)) throw new Error(ABSENT);
    }
    const width = size[0] | (size[1] << 8);
    const height = size[2] | (size[3] << 8);
    if (!width || !height) throw new Error("the GT911 touch controller holds no configuration");
    return { origin: 0, width, height };
  }

  sample(): Point | undefined {
    const report = this.#report;
    if (!transferI2c(this.#address, this.#request, report)) throw new Error(ABSENT);
    if (report[0] & REPORT_READY) {
      transferI2c(this.#address, this.#acknowledge);
      this.#reportedAt = now();
      this.#touched = (report[0] & 0x0f) > 0;
      this.#point.x = report[2] | (report[3] << 8);
      this.#point.y = report[4] | (report[5] << 8);
    } else if (this.#touched && since(this.#reportedAt) > SILENCE) {
      this.#touched = false;
    }
    return this.#touched ? this.#point : undefined;
  }
}
