import { type Board, NO_PIN, type Pin } from "../../drivers/boards/board.js";
import type { Surroundings } from "./bus.js";
import { I2cBus, SpiBus } from "./buses.js";
import { Clock } from "./clock.js";
import { NorFlash } from "./nor-flash.js";
import { Pins } from "./pins.js";
import { SerialLine } from "./serial-line.js";
import { type PanelModule, St7796s } from "./st7796s.js";
import { attachTouch, type TouchController } from "./touch/index.js";

export interface HardwareOptions {
  /** The store's bytes, which the model changes in place. Blank by default. */
  flash?: Uint8Array;
  /** Where the panel differs from what the board file says. */
  panel?: Partial<PanelModule>;
}

/** Everything on a board but its processor, wired as the board file says. */
export class Hardware implements Surroundings {
  readonly clock = new Clock();
  readonly pins = new Pins();
  readonly line = new SerialLine(this.clock);
  readonly violations: string[] = [];
  readonly panel: St7796s;
  readonly touch?: TouchController;
  readonly flash: NorFlash;
  readonly #spi: SpiBus[] = [];
  readonly #i2c: I2cBus[] = [];

  constructor(
    readonly board: Board,
    options: HardwareOptions = {},
  ) {
    this.flash = new NorFlash(this, options.flash);
    this.panel = this.#attachPanel(options.panel);
    this.touch = board.touch && attachTouch(board.touch, this);
    const { busy } = board.host.uart;
    if (busy !== NO_PIN) this.pins.watch(busy, (high) => this.line.setBusy(high));
  }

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

  /** Switches count from 1, and close to ground. */
  setSwitch(number: number, down: boolean): void {
    this.pins.drive(this.board.switches[number - 1], down ? false : undefined);
  }

  /** The finger and every switch go up. */
  release(): void {
    this.touch?.touch(undefined);
    for (const pin of this.board.switches) this.pins.drive(pin, undefined);
  }

  /** From 0 to 1. A backlight with no pin is wired on. */
  get backlight(): number {
    return this.board.backlight === NO_PIN ? 1 : this.pins.pwm(this.board.backlight).duty;
  }

  /** The supply goes off and on. A target calls it at each boot, but not when the processor alone restarts. */
  powerCycle(): void {
    this.line.abort();
    this.pins.reset();
    this.panel.powerCycle();
    this.touch?.powerCycle();
  }

  #attachPanel(differences?: Partial<PanelModule>): St7796s {
    const wiring = this.board.panel;
    const { inverted, bgr, mirrored, deselectMicroseconds } = wiring;
    const panel = new St7796s(this, {
      ...{ inverted, bgr, mirrored, deselectMicroseconds },
      readable: wiring.in !== NO_PIN,
      hasReset: wiring.reset !== NO_PIN,
      ...differences,
    });
    const follow = (pin: Pin, listener: (high: boolean) => void, pulledUp = true): void => {
      if (pin === NO_PIN) return;
      if (pulledUp) this.pins.drive(pin, true);
      this.pins.watch(pin, listener);
    };
    follow(wiring.select, (high) => panel.setSelect(high));
    follow(wiring.reset, (high) => panel.setReset(high));
    follow(wiring.dataCommand, (high) => panel.setDataCommand(high), false);
    this.spi(wiring.bus).attach(panel);
    return panel;
  }
}
