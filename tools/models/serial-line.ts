import type { Clock } from "./clock.js";

/** A start bit, eight data bits and a stop bit. */
const FRAME_BITS = 10;
/** Sums of fractional microseconds differ in their last digits. */
const ROUNDING = 1e-4;

export interface ReplyByte {
  /** As the firmware sent it. */
  byte: number;
  /** As the host read it, at its own rate. */
  heard: number;
  /** When its stop bit ended. */
  time: number;
}

export function byteTime(baud: number): number {
  return (FRAME_BITS * 1e6) / baud;
}

/** What a receiver makes of one frame: it samples the middle of each bit, by its own clock. */
function sampleFrame(byte: number, senderBaud: number, receiverBaud: number): number {
  if (senderBaud === receiverBaud) return byte;
  let sampled = 0;
  for (let bit = 0; bit < 8; bit++) {
    const position = Math.floor(((bit + 1.5) * senderBaud) / receiverBaud);
    sampled |= (position > 8 ? 1 : ((byte << 1) >> position) & 1) << bit;
  }
  return sampled;
}

/** The wires between the host and the display. Bytes take their time on them, whatever the firmware is doing. */
export class SerialLine {
  /** Whether the host pauses while BUSY is high. */
  flowControl = false;
  readonly replies: ReplyByte[] = [];
  /** When set, it gets the replies in place of `replies`, which a long-lived session must not fill. */
  onReply?: (reply: ReplyByte) => void;
  /** When the host began its first byte. */
  firstByteTime?: number;
  /** The two rates when the display first misread a byte. */
  mismatch?: { host: number; device: number };

  #hostBaud?: number;
  #deviceBaud = 9600;
  #busy = false;
  readonly #queue: Uint8Array[] = [];
  #offset = 0;
  #pending = 0;
  /** When the byte on the wire ends. */
  #arrival = Infinity;
  #arrived: number[] = [];

  constructor(private readonly clock: Clock) {}

  // The host's side.

  get hostBaud(): number {
    return this.#hostBaud ?? this.#deviceBaud;
  }

  /** Without a rate, the host always uses the firmware's. */
  setHostBaud(baud: number | undefined): void {
    this.#catchUp();
    this.#hostBaud = baud;
  }

  send(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.#catchUp();
    this.#queue.push(bytes);
    this.#pending += bytes.length;
    this.#resume();
  }

  /** Drops what has not been sent, as a host does when the power fails. */
  abort(): void {
    this.#queue.length = this.#offset = this.#pending = 0;
    this.#arrived = [];
    this.#arrival = Infinity;
  }

  /** How many bytes have yet to reach the display. */
  get pending(): number {
    this.#catchUp();
    return this.#pending;
  }

  /** Every byte that the firmware has sent. */
  get reply(): Uint8Array {
    return Uint8Array.from(this.replies, ({ byte }) => byte);
  }

  // The display's side.

  get deviceBaud(): number {
    return this.#deviceBaud;
  }

  setDeviceBaud(baud: number): void {
    this.#catchUp();
    this.#deviceBaud = baud;
  }

  /** `Hardware` calls this from the BUSY pin. A byte that has begun still ends. */
  setBusy(busy: boolean): void {
    this.#catchUp();
    this.#busy = busy;
    this.#resume();
  }

  /** When the next `count` bytes, or as many as are queued, will have arrived. Infinity if none is on its way. */
  nextArrival(count = 1): number {
    this.#catchUp();
    const following = this.#paused ? 0 : Math.max(0, Math.min(count, this.#pending) - 1);
    return this.#arrival + following * byteTime(this.hostBaud);
  }

  /** The bytes that have arrived since the last call, as a UART at the firmware's rate reads them. */
  take(): number[] {
    this.#catchUp();
    const arrived = this.#arrived;
    this.#arrived = [];
    return arrived;
  }

  /** The firmware sends a byte, whose stop bit ends at `time`. */
  transmit(byte: number, time = this.clock.now): void {
    const reply = { byte, heard: sampleFrame(byte, this.#deviceBaud, this.hostBaud), time };
    if (this.onReply) this.onReply(reply);
    else this.replies.push(reply);
  }

  get #paused(): boolean {
    return this.flowControl && this.#busy;
  }

  #resume(): void {
    if (this.#arrival !== Infinity || this.#pending === 0 || this.#paused) return;
    this.firstByteTime ??= this.clock.now;
    this.#arrival = this.clock.now + byteTime(this.hostBaud);
  }

  #catchUp(): void {
    while (this.#arrival <= this.clock.now + ROUNDING) {
      const byte = this.#queue[0][this.#offset++];
      const heard = sampleFrame(byte, this.hostBaud, this.#deviceBaud);
      if (heard !== byte) this.mismatch ??= { host: this.hostBaud, device: this.#deviceBaud };
      this.#arrived.push(heard);
      if (this.#offset === this.#queue[0].length) {
        this.#queue.shift();
        this.#offset = 0;
      }
      this.#arrival = --this.#pending === 0 || this.#paused ? Infinity : this.#arrival + byteTime(this.hostBaud);
    }
  }
}
