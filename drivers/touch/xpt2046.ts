import type { Point } from "../../graphics/canvas.js";
import { delay } from "../../system/time.js";
import { NO_PIN, type ResistiveWiring } from "../boards/board.js";
import { INPUT, openPin, openSpi, readPin, transferSpi } from "../io.js";
import type { AnalogInput, Span, TouchSensor } from "./sensor.js";

// Control bytes, for 12 bits. The screen is measured differentially, the rest against the reference.
const Y = 0x90;
const Z1 = 0xb0;
const Z2 = 0xc0;
const X = 0xd0;
const TEMPERATURE = 0x84;
const BATTERY = 0xa4;
const AUX = 0xe4;
// With neither of these, the chip powers down after the conversion, and only then drives PENIRQ.
const STAY_ON = 0x01;
const REFERENCE_ON = 0x02;

const FULL_SCALE = 4095;
// What a typical film reads across the picture.
const EDGE = 200;
const SPAN = 3700;

// Places in a scan.
const PRESSURE_BEFORE = 0;
const SETTLED_X = 3;
const SETTLED_Y = 7;
const PRESSURE_AFTER = 10;

/** The XPT2046 and TSC2046 resistive controllers. */
export default class Xpt2046 implements TouchSensor {
  readonly startUp = 0;
  readonly #wiring: ResistiveWiring;
  readonly #point: Point = { x: 0, y: 0 };
  // The first reading of each axis only lets the plates settle. Pressure is taken before and after, because a finger
  // that lands or lifts in between gives a false position.
  readonly #scan = conversions([Z1, Z2, X, X, X, X, Y, Y, Y, Y, Z1, Z2], STAY_ON, 0);
  readonly #answer = new Uint8Array(this.#scan.length);

  constructor(wiring: ResistiveWiring) {
    this.#wiring = wiring;
    openSpi(wiring.bus, wiring.clock, wiring.out, wiring.in, wiring.select, wiring.hertz);
    openPin(wiring.interrupt, INPUT);
  }

  configure(): Span {
    // The chip has no ID, but its temperature diode drops about 600 mV, which an empty bus does not imitate.
    const diode = this.measure("temperature");
    if (diode < 400 || diode > 1800) throw new Error("the XPT2046 touch controller does not answer");
    return { origin: EDGE, width: SPAN, height: SPAN };
  }

  sample(): Point | undefined {
    const { interrupt } = this.#wiring;
    if (interrupt !== NO_PIN && readPin(interrupt)) return;
    transferSpi(this.#scan, this.#answer);
    const x = this.#median(SETTLED_X);
    if (!this.#pressed(PRESSURE_BEFORE, x) || !this.#pressed(PRESSURE_AFTER, x)) return;
    this.#point.x = x;
    this.#point.y = this.#median(SETTLED_Y);
    return this.#point;
  }

  measure(input: AnalogInput): number {
    const channel = input === "battery" ? BATTERY : input === "aux" ? AUX : TEMPERATURE;
    const on = STAY_ON | REFERENCE_ON;
    transferSpi(conversions([channel], on, on), this.#answer);
    delay(1); // The reference has a capacitor to charge.
    transferSpi(conversions([channel, channel, channel, Y], on, 0), this.#answer);
    const millivolts = (this.#median(0) * this.#wiring.referenceMillivolts) / 4096;
    // The battery input is divided by four inside the chip.
    return Math.round(input === "battery" ? 4 * millivolts : Math.min(FULL_SCALE, (millivolts * 4096) / 2500));
  }

  #result(index: number): number {
    return ((this.#answer[2 * index + 1] << 5) | (this.#answer[2 * index + 2] >> 3)) & FULL_SCALE;
  }

  #pressed(index: number, x: number): boolean {
    const z1 = this.#result(index);
    // A bus stuck high or low would otherwise read as the greatest pressure.
    if (z1 === 0 || z1 === FULL_SCALE) return false;
    // The datasheet's touch resistance, as a multiple of the X plate's. Unlike Z2 - Z1, it is the same in every corner.
    const resistance = (Math.max(x, EDGE) / 4096) * (this.#result(index + 1) / z1 - 1);
    return FULL_SCALE / (1 + resistance) >= this.#wiring.threshold;
  }

  #median(index: number): number {
    const a = this.#result(index);
    const b = this.#result(index + 1);
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), this.#result(index + 2)));
  }
}

/** Sixteen clocks a conversion: each control byte goes out under the end of the result before. */
function conversions(channels: number[], power: number, powerAfter: number): Uint8Array {
  const bytes = new Uint8Array(2 * channels.length + 1);
  for (let index = 0; index < channels.length; index++) {
    bytes[2 * index] = channels[index] | (index < channels.length - 1 ? power : powerAfter);
  }
  return bytes;
}
