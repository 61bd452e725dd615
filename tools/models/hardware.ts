import type { Board } from "../../drivers/boards/board.js";
import type { Surroundings } from "./bus.js";
import { I2cBus, SpiBus } from "./buses.js";
import { Clock } from "./clock.js";
import { Pins } from "./pins.js";
import { SerialLine } from "./serial-line.js";

/** Everything on a board but its processor, wired as the board file says. */
export class Hardware implements Surroundings {
  readonly clock = new Clock();
  readonly pins = new Pins();
  readonly line = new SerialLine(this.clock);
  readonly violations: string[] = [];
  readonly #spi: SpiBus[] = [];
  readonly #i2c: I2cBus[] = [];

  constructor(readonly board: Board) {}

  now(): number {
    return this.clock.now;
  }

  violation(message: string): void {
    if (!this.violations.includes(message)) this.violations.push(message);
  }

  spi(bus: number): SpiBus {
    return (this.#spi[bus] ??= new SpiBus((message) => this.violation(message)));
  }

  i2c(bus: number): I2cBus {
    return (this.#i2c[bus] ??= new I2cBus());
  }

  /** The supply goes off and on. A target calls it at each boot, but not when the processor alone restarts. */
  powerCycle(): void {
    this.pins.reset();
  }
}
