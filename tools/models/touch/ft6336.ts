import type { CapacitiveWiring } from "../../../drivers/boards/board.js";
import type { Surroundings } from "../bus.js";
import type { Pins } from "../pins.js";
import { CapacitiveModel } from "./capacitive.js";

const TD_STATUS = 0x02;
const CONTACT = 0x80;
const LIFT_UP = 0x40;

/** The registers that can be written, after reset: device mode, threshold, monitor mode, scan rates, INT mode. */
const SETTINGS = { 0x00: 0, 0x80: 22, 0x86: 1, 0x87: 10, 0x88: 10, 0x89: 40, 0xa4: 1, 0xa5: 0 };
const IDENTITY: Record<number, number> = { 0xa3: 0x64, 0xa8: 0x11 };

export class Ft6336Model extends CapacitiveModel {
  address = 0x38;
  #settings: Record<number, number> = { ...SETTINGS };
  #last?: number[];

  constructor(wiring: CapacitiveWiring, pins: Pins, world: Surroundings) {
    super({ name: "FT6336", pointerBytes: 1, resetPulse: 5000, startUp: 300_000 }, wiring, pins, world);
  }

  override powerCycle(): void {
    super.powerCycle();
    this.#settings = { ...SETTINGS };
    this.#last = undefined;
  }

  protected readRegister(register: number): number {
    return this.#settings[register] ?? IDENTITY[register] ?? this.#report()[register - TD_STATUS] ?? 0xff;
  }

  protected writeRegister(register: number, value: number): void {
    if (register in this.#settings) this.#settings[register] = value;
    else this.violation(`register 0x${register.toString(16)} cannot be written`);
  }

  /** The last position stays after the finger has gone. Before the first touch every bit is set. */
  #report(): number[] {
    const touching = this.position;
    this.#last = touching ?? this.#last;
    if (!this.#last) return [];
    const [x, y] = this.#last;
    return [touching ? 1 : 0, (touching ? CONTACT : LIFT_UP) | (x >> 8), x & 0xff, y >> 8, y & 0xff];
  }
}
