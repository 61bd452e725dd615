import { Fault, hex } from "./memory.js";
import { Peripheral, type Soc } from "./peripheral.js";

const CHANNELS = 12;
const UNPACED = 0x3f;
const FIRST_IRQ = 11;

const INTR = 0x400;
const INTE = [0x404, 0x414];
const INTS = [0x40c, 0x41c];

const ENABLE = 1;
const INCREMENT_READ = 1 << 4;
const INCREMENT_WRITE = 1 << 5;
const RING_ON_WRITE = 1 << 10;
const BUSY = 1 << 24;

/** Each channel shows its four registers in four orders; writing the last of a row starts it. */
// prettier-ignore
const LAYOUT = [
  "from", "to", "reload", "control",
  "control", "from", "to", "reload",
  "control", "reload", "from", "to",
  "control", "to", "reload", "from",
] as const;

class Channel {
  from = 0;
  to = 0;
  reload = 0;
  control = 0;
  remaining = 0;

  constructor(readonly index: number) {}

  get request(): number {
    return (this.control >> 15) & 0x3f;
  }

  step(address: number, isWrite: boolean, size: number): number {
    const { control } = this;
    if (!(control & (isWrite ? INCREMENT_WRITE : INCREMENT_READ))) return address;
    const ringBits = isWrite === ((control & RING_ON_WRITE) !== 0) ? (control >> 6) & 15 : 0;
    const moving = ringBits ? (1 << ringBits) - 1 : -1;
    return (address & ~moving) | ((address + size) & moving);
  }
}

/** A peripheral's end of a data request. */
export interface Requester {
  /** The address of its data register. */
  register: number;
  isReady(): boolean;
  put?(value: number): void;
  take?(): number;
  /** Brings the peripheral up to the present. Called around every access to a channel that it paces. */
  catchUp?(): void;
}

/** Transfers take no time of their own, and happen when a peripheral asks. rp2040js would spend an alarm on each. */
export class Dma extends Peripheral {
  readonly #channels = Array.from({ length: CHANNELS }, (_, index) => new Channel(index));
  readonly #requesters: (Requester | undefined)[] = new Array<undefined>(64).fill(undefined);
  readonly #waiting: (Channel | undefined)[] = new Array<undefined>(64).fill(undefined);
  readonly #enabled = [0, 0];
  #finished = 0;
  #serving = false;

  constructor(soc: Soc) {
    super(soc, 0x50000000, "DMA");
  }

  connect(request: number, requester: Requester): void {
    this.#requesters[request] = requester;
  }

  /** How many transfers wait for this request. */
  remaining(request: number): number {
    return this.#waiting[request]?.remaining ?? 0;
  }

  /** Makes as many transfers as the peripheral is ready for. */
  serve(request: number): void {
    const requester = this.#requesters[request];
    const wasServing = this.#serving;
    this.#serving = true;
    for (let channel; (channel = this.#waiting[request]) && (request === UNPACED || requester?.isReady());)
      this.#transfer(channel, requester);
    this.#serving = wasServing;
  }

  override readUint32(offset: number): number {
    if (offset === INTR) return this.#finished;
    if (INTE.includes(offset)) return this.#enabled[INTE.indexOf(offset)];
    if (INTS.includes(offset)) return this.#finished & this.#enabled[INTS.indexOf(offset)];
    const channel = this.#channels.at(offset >> 6);
    if (!channel) return super.readUint32(offset);
    this.#requesters[channel.request]?.catchUp?.();
    const register = LAYOUT[(offset >> 2) & 15];
    return register === "reload" ? channel.remaining : channel[register];
  }

  override writeUint32(offset: number, value: number): void {
    if (offset < CHANNELS * 64) return this.#writeChannel(this.#channels[offset >> 6], (offset >> 2) & 15, value);
    if (offset === INTR || INTS.includes(offset)) this.#finished &= ~this.rawWriteValue;
    else if (INTE.includes(offset)) this.#enabled[INTE.indexOf(offset)] = value;
    else super.writeUint32(offset, value);
    this.#signal();
  }

  #writeChannel(channel: Channel, index: number, value: number): void {
    this.#requesters[channel.request]?.catchUp?.();
    if (channel.control & BUSY) this.soc.hardware.violation("A DMA channel was changed while it was running");
    const register = LAYOUT[index];
    channel[register] = register === "control" ? value & 0xffffff : value | 0;
    if (index % 4 !== 3 || value === 0) return;
    this.#start(channel);
    this.#requesters[channel.request]?.catchUp?.();
  }

  #start(channel: Channel): void {
    if (!(channel.control & ENABLE) || channel.reload === 0) return;
    channel.control |= BUSY;
    channel.remaining = channel.reload;
    this.#waiting[channel.request] = channel;
    if (!this.#serving || channel.request === UNPACED) this.serve(channel.request);
  }

  #transfer(channel: Channel, requester: Requester | undefined): void {
    const { from, to } = channel;
    const size = 1 << ((channel.control >> 2) & 3);
    if ((from | to) & (size - 1)) throw new Fault(`unaligned DMA from ${hex(from)} to ${hex(to)}`);
    if (requester && requester.register !== (requester.put ? to : from))
      throw new Fault(`DMA from ${hex(from)} to ${hex(to)} is paced by another peripheral`);

    const { memory, rp2040 } = this.soc;
    const value = requester?.take?.() ?? memory.regionAt(from)?.read(from, size) ?? rp2040.readUint32(from);
    if (requester?.put) requester.put(value);
    else if (memory.ram.holds(to)) memory.ram.write(to, size, value);
    else rp2040.writeUint32(to, value);

    channel.from = channel.step(from, false, size);
    channel.to = channel.step(to, true, size);
    if (--channel.remaining === 0) this.#finish(channel);
  }

  #finish(channel: Channel): void {
    channel.control &= ~BUSY;
    this.#waiting[channel.request] = undefined;
    this.#finished |= 1 << channel.index;
    this.#signal();
    const next = (channel.control >> 11) & 15;
    if (next !== channel.index) this.#start(this.#channels[next]);
  }

  #signal(): void {
    for (let line = 0; line < 2; line++)
      this.rp2040.setInterrupt(FIRST_IRQ + line, (this.#finished & this.#enabled[line]) !== 0);
  }
}
