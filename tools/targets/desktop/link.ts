import { NO_PIN } from "../../../drivers/boards/board.js";
import type { Hardware } from "../../models/hardware.js";
import { byteTime } from "../../models/serial-line.js";
import { RING_SIZE } from "./messages.js";

const BUSY_FROM = RING_SIZE * 0.75;
const BUSY_UNTIL = BUSY_FROM - 1024;
/** How many microseconds late a firmware that is awake may see a byte. */
const LATENESS = 1000;

/** What a UART and its DMA do for one boot of the desktop port. Each hand-over costs a round trip, hence bursts. */
export class Link {
  /** When the last reply will have left. */
  replyEnd = 0;
  #open = false;
  #busy = false;
  #received = 0;
  #released = 0;
  #undelivered: number[] = [];
  #deliveries = 0;

  constructor(
    private readonly hardware: Hardware,
    private readonly bursts: readonly number[],
  ) {}

  configure(baud: number): void {
    this.hardware.line.setDeviceBaud(baud);
    this.#open = true;
  }

  release(position: number): void {
    if (position === this.#released) return;
    this.#released = position;
    this.#collect();
  }

  send(bytes: Uint8Array): void {
    const { line, clock } = this.hardware;
    this.replyEnd = Math.max(this.replyEnd, clock.now);
    for (const byte of bytes) line.transmit(byte, (this.replyEnd += byteTime(line.deviceBaud)));
  }

  /** Moves the clock, stopping on the way to raise BUSY at the byte that calls for it. */
  passTime(moment: number): void {
    const { line, clock } = this.hardware;
    do {
      const full = this.#busy ? Infinity : line.nextArrival(BUSY_FROM - this.#backlog);
      clock.advanceTo(Math.min(moment, full));
      this.#collect();
    } while (clock.now < moment);
  }

  /** Whether the firmware has seen every byte that can reach it. */
  get idle(): boolean {
    return this.#undelivered.length === 0 && this.hardware.line.nextArrival() === Infinity;
  }

  /** When a sleeping firmware wakes for the host's bytes. */
  get wakeTime(): number {
    const { line, clock } = this.hardware;
    const wanted = this.bursts[this.#deliveries % this.bursts.length] - this.#undelivered.length;
    if (this.#undelivered.length > 0 && (wanted <= 0 || line.nextArrival() === Infinity)) return clock.now;
    return line.nextArrival(wanted);
  }

  /** When a firmware that is awake must look again. A paused host may go on at any time. */
  get horizon(): number {
    const { line, clock } = this.hardware;
    if (line.pending === 0) return Infinity;
    const next = line.nextArrival();
    return next === Infinity ? clock.now + LATENESS : Math.max(next, Math.min(this.wakeTime, clock.now + LATENESS));
  }

  deliver(): number[] {
    const bytes = this.#undelivered;
    if (bytes.length === 0) return bytes;
    this.#undelivered = [];
    this.#deliveries++;
    return bytes;
  }

  get #backlog(): number {
    return (this.#received - this.#released) | 0;
  }

  #collect(): void {
    const { line, pins, board } = this.hardware;
    const bytes = line.take();
    if (!this.#open) return;
    for (const byte of bytes) this.#undelivered.push(byte);
    this.#received += bytes.length;
    const busy = this.#backlog >= (this.#busy ? BUSY_UNTIL : BUSY_FROM);
    if (busy !== this.#busy && board.host.uart.busy !== NO_PIN) pins.setOutput(board.host.uart.busy, busy);
    this.#busy = busy;
  }
}
