import { BLOCK_SIZE, Peripheral, type Soc } from "./peripheral.js";
import type { Alarm } from "./timeline.js";

const CON = 0x00;
const TAR = 0x04;
const SAR = 0x08;
const DATA_CMD = 0x10;
const SCL_HCNT = 0x1c;
const SCL_LCNT = 0x20;
const INTR_MASK = 0x30;
const RAW_INTR_STAT = 0x34;
const RX_TL = 0x38;
const TX_TL = 0x3c;
const CLR_INTR = 0x40;
const CLR_RD_REQ = 0x50;
const CLR_TX_ABRT = 0x54;
const ENABLE = 0x6c;
const STATUS = 0x70;
const TXFLR = 0x74;
const RXFLR = 0x78;
const SDA_HOLD = 0x7c;
const DMA_CR = 0x88;
const ACK_GENERAL_CALL = 0x98;
const ENABLE_STATUS = 0x9c;
const SPKLEN = 0xa0;

/** These take a write only while the block is disabled. */
const GUARDED = [CON, TAR, SAR, SCL_HCNT, SCL_LCNT, SDA_HOLD, SPKLEN];
const SETTINGS = [...GUARDED, INTR_MASK, RX_TL, TX_TL, ENABLE, DMA_CR];

const CONTROLLER = 1;
const TARGET_DISABLED = 1 << 6;
const HOLD_WHEN_FULL = 1 << 9;
const READ = 1 << 8;
const STOP = 1 << 9;
const RESTART = 1 << 10;
const READ_REQUESTED = 1 << 5;
const ABORTED = 1 << 6;
const STOPPED = 1 << 9;
const RX_DMA = 1;
const ACTIVE = 0x41;

const CLEARED_BY = new Map([
  [CLR_INTR, -1],
  [CLR_RD_REQ, READ_REQUESTED],
  [CLR_TX_ABRT, ABORTED],
]);
// Of I2C 0; those of I2C 1 follow.
const BASE = 0x40044000;
const RX_REQUEST = 33;
const IRQ = 23;

/** With its acknowledge. A start condition takes one more, and then the address. */
const CLOCKS_PER_BYTE = 9;
const FIFO_DEPTH = 16;
const GENERAL_CALL = 0;

/** An I2C block: the controller of one of the board's buses, or a target for the host. */
export class I2c extends Peripheral {
  readonly #settings = new Map(SETTINGS.map((offset) => [offset, 0])).set(ACK_GENERAL_CALL, 1);
  readonly #request: number;
  readonly #byteEnd: Alarm;
  /** As a controller, the first is on the wire. */
  #commands: number[] = [];
  #received: number[] = [];
  #events = 0;
  /** The direction of the transfer that is under way. */
  #reading?: boolean;
  #awaitingReply = false;

  constructor(
    soc: Soc,
    private readonly index: number,
  ) {
    super(soc, BASE + index * BLOCK_SIZE, `I2C${index}`);
    this.#request = RX_REQUEST + 2 * index;
    this.#byteEnd = soc.timeline.createAlarm(() => this.#finishCommand());
    soc.dma.connect(this.#request, {
      register: this.base + DATA_CMD,
      isReady: () => this.#received.length > 0 && this.#has(DMA_CR, RX_DMA),
      take: () => this.#received.shift() ?? 0,
    });
  }

  override readUint32(offset: number): number {
    const cleared = CLEARED_BY.get(offset);
    if (cleared !== undefined) {
      this.#raise(0, cleared);
      return 0;
    }
    switch (offset) {
      case DATA_CMD:
        return this.#received.shift() ?? 0;
      case RAW_INTR_STAT:
        return this.#events;
      case STATUS:
        return (this.#reading === undefined ? 0 : ACTIVE) | (Number(this.#received.length > 0) << 3);
      case TXFLR:
        return this.#commands.length;
      case RXFLR:
        return this.#received.length;
      case ENABLE_STATUS:
        return Number(this.#has(ENABLE, 1));
      default:
        return this.#settings.get(offset) ?? super.readUint32(offset);
    }
  }

  override writeUint32(offset: number, value: number): void {
    if (offset === DATA_CMD) return this.#queue(value);
    if (!this.#settings.has(offset)) super.writeUint32(offset, value);
    if (GUARDED.includes(offset) && this.#has(ENABLE, 1)) return this.#violate("was set up while it was enabled");
    this.#settings.set(offset, value);
    if (offset === ENABLE && !(value & 1)) {
      this.#endTransfer();
      this.#received = [];
    }
    this.#raise(0);
    this.soc.dma.serve(this.#request);
  }

  // The host's side, when the block is a target.

  get address(): number {
    return this.readUint32(SAR);
  }

  /** A start condition. Returns whether the block acknowledges the address. */
  hostStarts(address: number, reading: boolean): boolean {
    const listening = this.#has(ENABLE, 1) && !this.#has(CON, CONTROLLER | TARGET_DISABLED);
    const called = address === GENERAL_CALL ? !reading && this.#has(ACK_GENERAL_CALL, 1) : address === this.address;
    if (!listening || !called) return false;
    // A new read throws away what an earlier one left (RP2040 datasheet 4.3.10.1.2).
    if (reading && this.#commands.splice(0).length > 0) this.#raise(ABORTED);
    this.#reading = reading;
    return true;
  }

  /** Returns false while the block holds the clock low. */
  hostWrites(byte: number): boolean {
    if (this.#received.length < FIFO_DEPTH) this.#received.push(byte);
    else if (this.#has(CON, HOLD_WHEN_FULL)) return false;
    else this.#violate("lost a byte to its full FIFO");
    this.soc.dma.serve(this.#request);
    return true;
  }

  /** Returns nothing while the block holds the clock low. */
  hostReads(): number | undefined {
    const byte = this.#commands.shift();
    if (byte === undefined && !this.#awaitingReply) this.#raise(READ_REQUESTED);
    this.#awaitingReply = byte === undefined;
    return byte;
  }

  hostStops(): void {
    this.#reading = undefined;
    this.#awaitingReply = false;
    this.#raise(STOPPED);
  }

  #queue(command: number): void {
    if (!this.#has(ENABLE, 1) || this.#commands.length === FIFO_DEPTH) return this.#violate("was off or full");
    // After an abort the FIFO stays flushed until the firmware has acknowledged it.
    if (this.#events & ABORTED) return;
    if (this.#commands.push(command) === 1 && this.#has(CON, CONTROLLER)) this.#beginCommand();
  }

  #needsStart(command: number): boolean {
    return this.#reading !== ((command & READ) !== 0) || (command & RESTART) !== 0;
  }

  #beginCommand(): void {
    const cycles = this.readUint32(SCL_HCNT) + this.readUint32(SCL_LCNT);
    const clocks = this.#needsStart(this.#commands[0]) ? 1 + 2 * CLOCKS_PER_BYTE : CLOCKS_PER_BYTE;
    this.#byteEnd.schedule((clocks * cycles * 1e9) / this.rp2040.clkSys);
  }

  #finishCommand(): void {
    const bus = this.soc.hardware.i2c(this.index);
    const [command] = this.#commands.splice(0, 1);
    const reading = (command & READ) !== 0;
    let acknowledged = !this.#needsStart(command) || bus.start(this.readUint32(TAR), reading);
    this.#reading = reading;
    if (acknowledged && !reading) acknowledged = bus.write(command & 0xff);
    else if (acknowledged && this.#received.push(bus.read()) > FIFO_DEPTH) this.#violate("overran its FIFO");

    if (acknowledged && !(command & STOP)) {
      if (this.#commands.length > 0) this.#beginCommand();
      return;
    }
    this.#endTransfer();
    this.#raise(acknowledged ? STOPPED : STOPPED | ABORTED);
  }

  #endTransfer(): void {
    if (this.#reading !== undefined && this.#has(CON, CONTROLLER)) this.soc.hardware.i2c(this.index).stop();
    this.#byteEnd.cancel();
    this.#reading = undefined;
    this.#commands = [];
  }

  #raise(events: number, cleared = 0): void {
    this.#events = (this.#events & ~cleared) | events;
    this.rp2040.setInterrupt(IRQ + this.index, this.#has(INTR_MASK, this.#events));
  }

  #has(offset: number, bits: number): boolean {
    return (this.readUint32(offset) & bits) !== 0;
  }

  #violate(what: string): void {
    this.soc.hardware.violation(`${this.name} ${what}`);
  }
}
