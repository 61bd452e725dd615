import { repeatedWord, type SpiDevice, type Surroundings } from "./bus.js";
import { Controller } from "./st7796s-controller.js";
import { look, type Glass, type View } from "./st7796s-glass.js";
import type { Registers } from "./st7796s-registers.js";

export { fingerAt, viewSize, type View } from "./st7796s-glass.js";

/** How one module differs from the next. */
export interface PanelModule extends Glass {
  /** SDO is brought out. */
  readable: boolean;
  hasReset: boolean;
  /** How long CS takes to rise: milliseconds on modules with a diode in that line. */
  deselectMicroseconds: number;
  /** Pixels read back as three bytes even at 16 bits a pixel, as the datasheet has it. */
  reads18Bit: boolean;
  maxWriteHertz: number;
  maxReadHertz: number;
}

const COMMON_MODULE: PanelModule = {
  inverted: false,
  bgr: true,
  mirrored: true,
  readable: true,
  hasReset: true,
  deselectMicroseconds: 0,
  reads18Bit: false,
  maxWriteHertz: 80_000_000,
  maxReadHertz: 20_000_000,
};

/** In microseconds. */
const SHORTEST_RESET = 10;

/** A strict ST7796S module, seen from its pins. */
export class St7796s implements SpiDevice {
  /** Bytes heard while selected. */
  bytes = 0;
  /** Changes whenever the view may have. */
  revision = 0;
  readonly #module: PanelModule;
  readonly #controller: Controller;
  readonly #reported = new Set<string>();
  #selectHigh = true;
  #deselectedAt = -Infinity;
  #data = false;
  #pinMovedAt = -Infinity;
  #resetSince?: number;

  constructor(
    private readonly surroundings: Surroundings,
    module: Partial<PanelModule> = {},
  ) {
    const given = Object.entries(module).filter(([, value]) => value !== undefined);
    this.#module = { ...COMMON_MODULE, ...Object.fromEntries(given) };
    this.#controller = new Controller((message) => this.#violation(message), this.#module.reads18Bit);
    this.powerCycle();
  }

  get registers(): Registers {
    return this.#controller.registers;
  }

  powerCycle(): void {
    this.#controller.powerUp();
    this.#selectHigh = true;
    this.#deselectedAt = this.#pinMovedAt = -Infinity;
    this.#resetSince = undefined;
    this.revision++;
  }

  setSelect(high: boolean): void {
    if (high === this.#selectHigh) return;
    this.#pinMovedAt = this.surroundings.now();
    if (high) this.#deselectedAt = this.#pinMovedAt + this.#module.deselectMicroseconds;
    else if (this.#pinMovedAt >= this.#deselectedAt && this.#controller.reading) this.#controller.close();
    this.#selectHigh = high;
  }

  setDataCommand(high: boolean): void {
    if (high !== this.#data && !this.#selectHigh) this.#pinMovedAt = this.surroundings.now();
    this.#data = high;
  }

  setReset(high: boolean): void {
    if (!this.#module.hasReset) return;
    const now = this.surroundings.now();
    if (!high) {
      this.#resetSince ??= now;
      return;
    }
    if (this.#resetSince === undefined) return;
    if (now - this.#resetSince < SHORTEST_RESET) this.#violation(`RESX was low for less than ${SHORTEST_RESET} us`);
    this.#resetSince = undefined;
    this.#controller.abort();
    this.#controller.reset(now, "RESX");
    this.revision++;
  }

  exchange(bytes: Uint8Array, hertz: number): Uint8Array | undefined {
    const start = this.#hear(bytes.length, hertz);
    if (start === undefined) return undefined;
    const controller = this.#controller;
    if (controller.reading) return this.#read(bytes.length, hertz);
    if (this.#data) controller.data(bytes);
    for (let index = 0; !this.#data && index < bytes.length; index++) {
      controller.opcode(bytes[index], start + (index * 8e6) / hertz);
    }
    return undefined;
  }

  /** The same as exchanging one 16-bit word `count` times, but quick. */
  repeat(word: number, count: number, hertz: number): void {
    if (!this.#data || this.#controller.reading) {
      this.exchange(repeatedWord(word, count), hertz);
    } else if (this.#hear(2 * count, hertz) !== undefined) {
      this.#controller.repeat(word, count);
    }
  }

  /** Reports what is left unfinished at the end of a run. */
  finish(): void {
    this.#controller.checkComplete();
  }

  /** What a viewer sees, upright for this `rotation` setting. */
  view(rotation = 0): View {
    return look(this.#controller.memory.cells, this.registers, this.#module, rotation);
  }

  /** Checks a transfer that has just ended. Returns when it began, if the chip was listening. */
  #hear(count: number, hertz: number): number | undefined {
    const bit = 1e6 / hertz;
    const start = this.surroundings.now() - count * 8 * bit;
    if (this.#pinMovedAt > start + bit / 2) {
      this.#violation("CS or D/C moved while bits were shifting");
      if (this.#selectHigh) return undefined;
    }
    if (this.#selectHigh && start + bit / 2 >= this.#deselectedAt) return undefined;
    if (this.#selectHigh) this.#violation("another chip's bytes arrived before CS had risen");
    if (this.#resetSince !== undefined) return void this.#violation("bytes arrived while RESX was low");
    if (hertz > this.#module.maxWriteHertz) this.#violation(`a clock of ${hertz / 1e6} MHz is too fast for writing`);
    this.bytes += count;
    this.revision++;
    return start + bit / 2;
  }

  #read(count: number, hertz: number): Uint8Array | undefined {
    if (!this.#data) return void this.#violation("an opcode followed a read before CS had risen");
    if (hertz > this.#module.maxReadHertz) this.#violation(`a clock of ${hertz / 1e6} MHz is too fast for reading`);
    const reply = new Uint8Array(count);
    for (let index = 0; index < count; index++) reply[index] = this.#controller.output();
    return this.#module.readable ? reply : undefined;
  }

  /** A fault in a loop is reported once. */
  #violation(message: string): void {
    if (this.#reported.has(message)) return;
    this.#reported.add(message);
    this.surroundings.violation(`ST7796S: ${message}`);
  }
}
