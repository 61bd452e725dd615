import { type CapacitiveWiring, NO_PIN } from "../../../drivers/boards/board.js";
import type { Finger, Surroundings } from "../bus.js";
import type { Pins } from "../pins.js";
import { CapacitiveModel } from "./capacitive.js";

/** By the level of INT during the reset. */
const ADDRESSES = { low: 0x5d, high: 0x14 };
const FIRMWARE_VERSION = 0x1060;
const FINGER_SIZE = 30;

const COMMAND = 0x8040;
const PRODUCT_ID = 0x8140;
const STATUS = 0x814e;
const READY = 0x80;
const SCAN_PERIOD = 10_000;

const littleEndian = (words: number[]): number[] => words.flatMap((word) => [word & 0xff, word >> 8]);

/** It reports at each scan while touched and once after, but leaves a report in place until the host clears it. */
export class Gt911Model extends CapacitiveModel {
  address = ADDRESSES.low;
  #report = [0];
  #releaseOwed = false;
  #nextScan = 0;

  constructor(wiring: CapacitiveWiring, pins: Pins, world: Surroundings) {
    super({ name: "GT911", pointerBytes: 2, resetPulse: 100, startUp: 55_000 }, wiring, pins, world);
  }

  override powerCycle(): void {
    super.powerCycle();
    const { interrupt } = this.wiring;
    if (interrupt !== NO_PIN) this.address = this.pins.level(interrupt) ? ADDRESSES.high : ADDRESSES.low;
    this.#report = [0];
    this.#releaseOwed = false;
  }

  override touch(finger: Finger | undefined): void {
    this.#scan();
    super.touch(finger);
  }

  override start(address: number, reading: boolean): boolean {
    if (!super.start(address, reading)) return false;
    const { interrupt } = this.wiring;
    if (interrupt !== NO_PIN && this.pins.isOutput(interrupt)) this.violation("the host still drives INT");
    this.#scan();
    return true;
  }

  protected readRegister(register: number): number {
    if (register >= STATUS) return this.#report[register - STATUS] ?? 0;
    const identity = [...Buffer.from("911\0"), ...littleEndian([FIRMWARE_VERSION, ...this.resolution])];
    return identity[register - PRODUCT_ID] ?? 0;
  }

  protected writeRegister(register: number, value: number): void {
    if (register === STATUS) {
      this.#report[0] = value;
      this.#nextScan = this.world.now() + SCAN_PERIOD;
    } else if (register !== COMMAND) {
      this.violation(`writing register 0x${register.toString(16)} could replace the maker's configuration`);
    }
  }

  #scan(): void {
    if (this.#report[0] & READY || this.world.now() < this.#nextScan) return;
    const { position } = this;
    if (position) this.#report = [READY | 1, 0, ...littleEndian([...position, FINGER_SIZE])];
    else if (this.#releaseOwed) this.#report = [READY];
    this.#releaseOwed = position !== undefined;
  }
}
