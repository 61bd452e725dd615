import { type CapacitiveWiring, NO_PIN } from "../../../drivers/boards/board.js";
import type { Finger, I2cDevice, Surroundings } from "../bus.js";
import type { Pins } from "../pins.js";
import { COLUMNS, ROWS } from "../st7796s-memory.js";
import { onSensor, type TouchController } from "./controller.js";

interface Traits {
  name: string;
  /** How many bytes a register's number has. */
  pointerBytes: number;
  /** Microseconds that a reset must last, and that the chip then needs. */
  resetPulse: number;
  startUp: number;
}

/** What the capacitive controllers have in common: a reset pin, and registers behind a pointer that steps on. */
export abstract class CapacitiveModel implements I2cDevice, TouchController {
  connected = true;
  abstract address: number;
  resolution: [number, number];
  #finger?: Finger;
  #pointer = 0;
  #pointerBytesDue = 0;
  #resetAt = 0;
  #startedAt = 0;

  constructor(
    private readonly traits: Traits,
    protected readonly wiring: CapacitiveWiring,
    protected readonly pins: Pins,
    protected readonly world: Surroundings,
  ) {
    this.resolution = wiring.swapXY ? [ROWS, COLUMNS] : [COLUMNS, ROWS];
    if (wiring.reset === NO_PIN) return;
    pins.watch(wiring.reset, (high) => {
      if (!high) this.#resetAt = world.now();
      else if (world.now() - this.#resetAt < traits.resetPulse) this.violation("the reset pulse is too short");
      else this.powerCycle();
    });
  }

  protected abstract readRegister(register: number): number;
  protected abstract writeRegister(register: number, value: number): void;

  powerCycle(): void {
    this.#startedAt = this.world.now();
  }

  touch(finger: Finger | undefined): void {
    this.#finger = finger;
  }

  start(address: number, reading: boolean): boolean {
    const { reset } = this.wiring;
    if (!this.connected || address !== this.address || (reset !== NO_PIN && !this.pins.level(reset))) return false;
    if (this.world.now() - this.#startedAt < this.traits.startUp) {
      this.violation(`addressed within ${this.traits.startUp / 1000} ms of reset`);
      return false;
    }
    this.#pointerBytesDue = reading ? 0 : this.traits.pointerBytes;
    if (!reading) this.#pointer = 0;
    return true;
  }

  write(byte: number): boolean {
    if (this.#pointerBytesDue-- > 0) this.#pointer = (this.#pointer << 8) | byte;
    else this.writeRegister(this.#pointer++, byte);
    return true;
  }

  read(): number {
    return this.readRegister(this.#pointer++);
  }

  stop(): void {}

  /** The finger in the chip's own coordinates. */
  protected get position(): number[] | undefined {
    return (
      this.#finger && onSensor(this.#finger, this.wiring).map((part, axis) => Math.floor(part * this.resolution[axis]))
    );
  }

  protected violation(message: string): void {
    this.world.violation(`${this.traits.name}: ${message}`);
  }
}
