import type { HostWiring } from "../../../drivers/boards/board.js";
import { byteTime } from "../../models/serial-line.js";
import type { Chip } from "./chip.js";
import type { I2c } from "./i2c.js";
import type { Alarm } from "./timeline.js";

/** The far end of the link. It takes its bytes from the board's serial line, and puts the replies there. */
export interface Host {
  /** Whether it has bytes or replies under way. */
  readonly isBusy: boolean;
  /** Due whenever the line may have new bytes, or the firmware new replies. */
  listen(): void;
}

/** A clocked link keeps the pace of a UART at this rate, about that of standard I2C, as on the desktop. */
const PACE = 115200;
/** A host that was held off catches up at this many times the pace. */
const BURST = 4;
/** The cycles by which a pin's change reaches PIO late. */
const INPUT_DELAY = 2;

abstract class ClockedHost implements Host {
  /** Whether it reads replies by itself. A test that does so itself turns this off. */
  collects = true;
  readonly #turn: Alarm;
  readonly #unsent: number[] = [];
  #heldOff = false;

  constructor(protected readonly chip: Chip) {
    chip.hardware.line.setDeviceBaud(PACE);
    this.#turn = chip.timeline.createAlarm(() => this.#takeTurn());
  }

  get isBusy(): boolean {
    return (this.#unsent.length > 0 && !this.#heldOff) || (this.collects && this.hasReply());
  }

  listen(): void {
    const { timeline, hardware } = this.chip;
    const arrival = timeline.justAfter(hardware.line.nextArrival());
    this.#turn.at(Math.min(this.#turn.due, arrival, timeline.nanos + byteTime(PACE) * 1000));
  }

  protected abstract hasReply(): boolean;
  /** Returns false if the byte has to wait. */
  protected abstract send(byte: number): boolean;
  protected abstract collect(): void;

  protected deliver(reply: number): void {
    this.chip.hardware.line.transmit(reply);
    this.chip.noteOutput();
  }

  #takeTurn(): void {
    const { line } = this.chip.hardware;
    this.#unsent.push(...line.take());
    for (let count = 0; count < BURST && this.#unsent.length > 0; count++) {
      this.#heldOff = !this.send(this.#unsent[0]);
      if (!this.#heldOff) this.#unsent.shift();
    }
    if (this.collects && this.hasReply()) this.collect();
    if (this.isBusy || this.#unsent.length > 0 || line.pending > 0) this.listen();
  }
}

/** An I2C controller. Like Digole's library, it makes a transfer of each byte. It follows a change of address. */
export class I2cHost extends ClockedHost {
  #reading = false;

  /** A real host knows from its own commands when a reply is due; this one is told. */
  constructor(
    chip: Chip,
    readonly target: I2c,
    private readonly replyIsQueued: () => boolean,
  ) {
    super(chip);
  }

  protected hasReply(): boolean {
    return this.#reading || this.replyIsQueued();
  }

  protected send(byte: number): boolean {
    const { target } = this;
    if (this.#reading || !target.hostStarts(target.address, false) || !target.hostWrites(byte)) return false;
    target.hostStops();
    return true;
  }

  protected collect(): void {
    const { target } = this;
    this.#reading ||= target.hostStarts(target.address, true);
    const reply = this.#reading ? target.hostReads() : undefined;
    if (reply === undefined) return;
    this.#reading = false;
    target.hostStops();
    this.deliver(reply);
  }
}

/** An SPI controller that moves the pins edge by edge. It selects for each byte, and reads on the ready signal. */
export class SpiHost extends ClockedHost {
  hertz = 4e6;

  constructor(
    chip: Chip,
    private readonly wiring: NonNullable<HostWiring["spi"]>,
    private readonly mode: number,
  ) {
    super(chip);
    chip.hardware.pins.drive(wiring.clock, mode >= 2);
    chip.hardware.pins.drive(wiring.select, true);
  }

  /** Clocks these bytes within one selection, the last of them for `lastBits` only. Returns what came back. */
  transfer(bytes: readonly number[], lastBits = 8): number[] {
    this.#select(true);
    const answers = bytes.map((byte, index) => this.#shift(byte, index === bytes.length - 1 ? lastBits : 8));
    this.#select(false);
    return answers;
  }

  /** Clocks a byte for another chip on the bus. */
  talkPast(byte: number): void {
    this.#shift(byte, 8);
  }

  protected hasReply(): boolean {
    return this.chip.hardware.pins.level(this.wiring.transmit);
  }

  protected send(byte: number): boolean {
    const ready = this.hasReply();
    const [answer] = this.transfer([byte]);
    if (ready) this.deliver(answer);
    return true;
  }

  protected collect(): void {
    if (this.chip.hardware.line.pending === 0) this.send(0);
  }

  #select(selected: boolean): void {
    this.chip.hardware.pins.drive(this.wiring.select, !selected);
    this.chip.linkPio.run(Infinity);
  }

  #shift(byte: number, bits: number): number {
    const { linkPio: pio, hardware, rp2040 } = this.chip;
    const { clock, receive, transmit } = this.wiring;
    const halfPeriod = Math.floor(rp2040.clkSys / this.hertz / 2);
    const samplingLevel = this.mode === 0 || this.mode === 3;
    let answer = 0;
    for (let bit = 7; bit >= 8 - bits; bit--) {
      hardware.pins.drive(clock, !samplingLevel);
      hardware.pins.drive(receive, ((byte >> bit) & 1) === 1);
      pio.run(halfPeriod - INPUT_DELAY);
      answer |= Number(hardware.pins.level(transmit)) << bit;
      pio.run(INPUT_DELAY);
      hardware.pins.drive(clock, samplingLevel);
      pio.run(halfPeriod);
    }
    hardware.pins.drive(clock, this.mode >= 2);
    return answer;
  }
}
