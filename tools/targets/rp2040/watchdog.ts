import { Peripheral, type Soc } from "./peripheral.js";
import type { Alarm } from "./timeline.js";

const CTRL = 0x00;
const LOAD = 0x04;
const REASON = 0x08;
const SCRATCH = 0x0c;
const TICK = 0x2c;

const ENABLE = 1 << 30;
const TRIGGER = 1 << 31;
/** The counter falls twice each microsecond (erratum RP2040-E1). */
const NANOS_PER_COUNT = 500;

export type Bite = "timed out" | "forced";

/** The watchdog. Its reason and its scratch registers outlive the restart that it causes. */
export class Watchdog extends Peripheral {
  /** Set once it has restarted the chip. */
  bite?: Bite;

  readonly #reason: number;
  readonly #scratch: Uint32Array;
  readonly #expiry: Alarm;
  #control = 0;
  #load = 0;
  #tick = 0;

  constructor(soc: Soc, before: Watchdog | undefined) {
    super(soc, 0x40058000, "WATCHDOG");
    this.#scratch = before ? before.#scratch : new Uint32Array(8);
    this.#reason = !before ? 0 : before.bite === "forced" ? 2 : 1;
    this.#expiry = soc.timeline.createAlarm(() => (this.bite = "timed out"));
  }

  override readUint32(offset: number): number {
    if (offset === CTRL) return this.#control;
    if (offset === REASON) return this.#reason;
    if (offset === TICK) return this.#tick;
    return this.#scratch[(offset - SCRATCH) / 4] ?? super.readUint32(offset);
  }

  override writeUint32(offset: number, value: number): void {
    if (offset === TICK) this.#tick = value;
    else if (offset >= SCRATCH) this.#scratch[(offset - SCRATCH) / 4] = value;
    else {
      if (offset === LOAD) this.#load = value & 0xffffff;
      else this.#control = value;
      if (this.#control & TRIGGER) this.bite = "forced";
      this.#expiry.schedule(this.#control & ENABLE ? this.#load * NANOS_PER_COUNT : Infinity);
    }
  }
}
