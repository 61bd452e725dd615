import { PIN_FUNCTION } from "./gpio.js";
import { BLOCK_SIZE, Peripheral, type Soc } from "./peripheral.js";
import type { Alarm } from "./timeline.js";

const DR = 0x00;
const FR = 0x18;
const IBRD = 0x24;
const FBRD = 0x28;
const LCR_H = 0x2c;
const CR = 0x30;
const IMSC = 0x38;
const DMACR = 0x48;

const EIGHT_N_ONE_WITH_FIFO = 0x70;
const RECEIVING = 0x201;
const SENDING = 0x101;
const TX_INTERRUPT = 1 << 5;
const RX_DMA = 1;

// Of UART 0; those of UART 1 follow.
const BASE = 0x40034000;
const RX_REQUEST = 21;
const IRQ = 20;

const FIFO_DEPTH = 32;
const TX_LEVEL = FIFO_DEPTH / 2;

/** The divider only comes near a standard rate, but that is the rate a host would use. */
function nominalRate(baud: number): number {
  const standard = [300, 900].flatMap((lowest) => Array.from({ length: 11 }, (_, power) => lowest << power));
  return standard.find((rate) => Math.abs(rate / baud - 1) < 0.005) ?? Math.round(baud);
}

/** The UART on the host's line, with its FIFOs and its timing. */
export class Uart extends Peripheral {
  /** Bytes that found the receive FIFO full. */
  overruns = 0;

  readonly #request: number;
  readonly #irq: number;
  readonly #arrival: Alarm;
  readonly #departure: Alarm;
  readonly #settings = new Map([IBRD, FBRD, LCR_H, CR, IMSC, DMACR].map((offset) => [offset, 0]));
  readonly #received: number[] = [];
  /** The byte that is shifting, then the transmit FIFO. */
  readonly #sending: number[] = [];
  #drained = false;
  #baud = 0;

  constructor(soc: Soc, index: number) {
    super(soc, BASE + index * BLOCK_SIZE, `UART${index}`);
    this.#request = RX_REQUEST + 2 * index;
    this.#irq = IRQ + index;
    this.#arrival = soc.timeline.createAlarm(() => this.listen());
    this.#departure = soc.timeline.createAlarm(() => this.#finishSending());
    soc.dma.connect(this.#request, {
      register: this.base + DR,
      isReady: () => this.#received.length > 0 && this.#has(DMACR, RX_DMA),
      take: () => this.#received.shift() ?? 0,
    });
  }

  get isBusy(): boolean {
    return this.#sending.length > 0;
  }

  /** Takes what has arrived, and waits for the next byte. Due also whenever the host may have begun to send. */
  listen(): void {
    const { hardware, timeline, dma } = this.soc;
    if (this.soc.host !== this) return;
    for (const byte of hardware.line.take()) {
      if (!this.#has(CR, RECEIVING) || !this.#reaches(hardware.board.host.uart.receive)) continue;
      if (this.#received.length === FIFO_DEPTH) this.overruns++;
      else this.#received.push(byte);
      dma.serve(this.#request);
    }
    this.#arrival.at(timeline.justAfter(hardware.line.nextArrival()));
  }

  override readUint32(offset: number): number {
    if (offset === DR) return this.#received.shift() ?? 0;
    if (offset !== FR) return this.#settings.get(offset) ?? super.readUint32(offset);
    return (
      (Number(this.isBusy) << 3) |
      (Number(this.#received.length === 0) << 4) |
      (Number(this.#sending.length > FIFO_DEPTH) << 5) |
      (Number(this.#received.length === FIFO_DEPTH) << 6) |
      (Number(this.#sending.length <= 1) << 7)
    );
  }

  override writeUint32(offset: number, value: number): void {
    if (offset === DR) this.#send(value & 0xff);
    else if (this.#settings.has(offset)) this.#settings.set(offset, value);
    else super.writeUint32(offset, value);
    if (offset === LCR_H) this.#takeDivisor();
    if (offset === CR && value & 1 && this.readUint32(LCR_H) !== EIGHT_N_ONE_WITH_FIFO)
      this.#violate("is not set to 8N1 with its FIFOs on");
    this.#signal();
  }

  #takeDivisor(): void {
    if (this.isBusy) this.#violate("was reconfigured while it was sending");
    this.#baud = (4 * this.rp2040.clkPeri) / (64 * this.readUint32(IBRD) + this.readUint32(FBRD));
    this.soc.hardware.line.setDeviceBaud(nominalRate(this.#baud));
  }

  #send(byte: number): void {
    if (!this.#has(CR, SENDING) || this.#sending.length > FIFO_DEPTH) return this.#violate("was off or full");
    if (this.#sending.push(byte) === 1) this.#departure.schedule(10e9 / this.#baud);
    if (this.#sending.length - 1 > TX_LEVEL) this.#drained = false;
  }

  #finishSending(): void {
    const { line, board } = this.soc.hardware;
    const [byte] = this.#sending.splice(0, 1);
    if (this.#reaches(board.host.uart.transmit)) line.transmit(byte);
    this.soc.noteOutput();
    if (this.isBusy) this.#departure.schedule(10e9 / this.#baud);
    // The interrupt marks the passing of the level, not the level itself (RP2040 datasheet 4.2.6.3).
    if (this.#sending.length - 1 === TX_LEVEL) this.#drained = true;
    this.#signal();
  }

  #signal(): void {
    this.rp2040.setInterrupt(this.#irq, this.#drained && this.#has(IMSC, TX_INTERRUPT));
  }

  #has(offset: number, bits: number): boolean {
    return (this.readUint32(offset) & bits) === bits;
  }

  #reaches(pin: number): boolean {
    return this.soc.gpio.connects(PIN_FUNCTION.uart, 1 << pin);
  }

  #violate(what: string): void {
    this.soc.hardware.violation(`${this.name} ${what}`);
  }
}
