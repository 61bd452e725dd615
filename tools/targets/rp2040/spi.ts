import { NO_PIN } from "../../../drivers/boards/board.js";
import { PIN_FUNCTION } from "./gpio.js";
import { BLOCK_SIZE, Peripheral, type Soc } from "./peripheral.js";
import type { Alarm } from "./timeline.js";

const CR0 = 0x00;
const CR1 = 0x04;
const DR = 0x08;
const SR = 0x0c;
const CPSR = 0x10;
const ICR = 0x20;
const DMACR = 0x24;

const POLARITY = 1 << 6;
const PHASE = 1 << 7;
const ENABLE = 1 << 1;
const TX_DMA = 1 << 1;

// Of SPI 0; those of SPI 1 follow.
const BASE = 0x4003c000;
const TX_REQUEST = 16;

const FIFO_DEPTH = 8;
/** With phase 0 the controller pulses its select line between frames, and the clock rests meanwhile. */
const IDLE_CLOCKS_IN_PHASE_0 = 1.5;
/** DMA reads at most this many frames late, so a buffer that is reused too early still spoils the picture. */
const BATCH = 32;

/** The pins that can carry SPI 0's clock, output and input; SPI 1's are the next eight. */
const CLOCK_PINS = 0x440044;
const OUTPUT_PINS = 0x880088;
const INPUT_PINS = 0x110011;

/** An SPI controller whose frames take their time on the wire. */
export class Spi extends Peripheral {
  readonly #request: number;
  readonly #alarm: Alarm;
  /** The frame that is shifting, then the transmit FIFO. */
  readonly #queue = new Uint16Array(16);
  #first = 0;
  #queued = 0;
  #frameEnd = 0;
  readonly #received: number[] = [];
  readonly #wire = new Uint8Array(4 * BATCH);
  #format = 0;
  #control = 0;
  #prescale = 0;
  #dmaControl = 0;

  constructor(
    soc: Soc,
    private readonly index: number,
  ) {
    super(soc, BASE + index * BLOCK_SIZE, `SPI${index}`);
    this.#request = TX_REQUEST + 2 * index;
    this.#alarm = soc.timeline.createAlarm(() => this.catchUp());
    soc.dma.connect(this.#request, {
      register: this.base + DR,
      isReady: () => this.#queued <= FIFO_DEPTH && (this.#dmaControl & TX_DMA) !== 0,
      put: (frame) => this.#put(frame),
      catchUp: () => this.catchUp(),
    });
  }

  get isBusy(): boolean {
    return this.#queued > 0;
  }

  override readUint32(offset: number): number {
    this.catchUp();
    switch (offset) {
      case CR0:
        return this.#format;
      case CR1:
        return this.#control;
      case DR:
        return this.#received.shift() ?? 0;
      case SR:
        return (
          Number(this.#queued <= 1) |
          (Number(this.#queued <= FIFO_DEPTH) << 1) |
          (Number(this.#received.length > 0) << 2) |
          (Number(this.#received.length === FIFO_DEPTH) << 3) |
          (Number(this.isBusy) << 4)
        );
      case CPSR:
        return this.#prescale;
      case DMACR:
        return this.#dmaControl;
      default:
        return super.readUint32(offset);
    }
  }

  override writeUint32(offset: number, value: number): void {
    this.catchUp();
    if (offset !== DR && this.isBusy) this.#violate("was reconfigured while bits were shifting");
    if (offset === CR0) this.#format = value;
    else if (offset === CR1) this.#control = value;
    else if (offset === CPSR) this.#prescale = value;
    else if (offset === DMACR) this.#dmaControl = value;
    else if (offset === DR) this.#put(value);
    else if (offset !== ICR) super.writeUint32(offset, value);
    this.catchUp();
  }

  /** Hands the board the frames that have ended by now. */
  catchUp(): void {
    if (this.#queued === 0) return;
    const { dma, timeline } = this.soc;
    const wide = this.#bits === 16;
    const frameTime = this.#frameTime;
    let count = 0;
    while (this.#queued > 0 && this.#frameEnd <= timeline.nanos) {
      const frame = this.#queue[this.#first];
      if (wide) this.#wire[count++] = frame >> 8;
      this.#wire[count++] = frame;
      this.#first = (this.#first + 1) & 15;
      if (--this.#queued > 0) this.#frameEnd += frameTime;
      dma.serve(this.#request);
    }
    if (count > 0) this.#deliver(this.#wire.subarray(0, count), wide);
    const frames = Math.min(dma.remaining(this.#request) || this.#queued, BATCH);
    this.#alarm.at(frames ? this.#frameEnd + (frames - 1) * frameTime : Infinity);
  }

  get #bits(): number {
    return (this.#format & 15) + 1;
  }

  get #hertz(): number {
    return this.rp2040.clkPeri / (this.#prescale * (((this.#format >> 8) & 0xff) + 1));
  }

  get #frameTime(): number {
    return ((this.#bits + (this.#format & PHASE ? 0 : IDLE_CLOCKS_IN_PHASE_0)) * 1e9) / this.#hertz;
  }

  #put(frame: number): void {
    if (this.#queued > FIFO_DEPTH) return this.#violate("lost a frame to its full FIFO");
    if (this.#queued === 0) {
      if (!(this.#control & ENABLE) || this.#bits % 8) return this.#violate("is off, or not set to whole bytes");
      if (!(this.#format & POLARITY) !== !(this.#format & PHASE)) this.#violate("changes data on the rising edge");
      this.#frameEnd = this.soc.timeline.nanos + this.#frameTime;
    }
    this.#queue[(this.#first + this.#queued++) & 15] = frame;
  }

  #deliver(bytes: Uint8Array, wide: boolean): void {
    const { hardware } = this.soc;
    if (!this.#reaches(CLOCK_PINS) || !this.#reaches(OUTPUT_PINS)) this.#violate("is not connected to its pins");
    const driven = hardware.spi(this.index).exchange(bytes, this.#hertz);
    const answer = this.#reaches(INPUT_PINS) ? driven : undefined;
    for (let at = 0; at < bytes.length && this.#received.length < FIFO_DEPTH; at += wide ? 2 : 1)
      this.#received.push(!answer ? 0 : wide ? (answer[at] << 8) | answer[at + 1] : answer[at]);
    const { bus, select } = hardware.board.panel;
    if (bus === this.index && (select === NO_PIN || !hardware.pins.level(select))) this.soc.noteOutput();
  }

  #reaches(pins: number): boolean {
    return this.soc.gpio.connects(PIN_FUNCTION.spi, pins << (8 * this.index));
  }

  #violate(what: string): void {
    this.soc.hardware.violation(`${this.name} ${what}`);
  }
}
