import type { Wire } from "../../tools/control/wire.js";
import type { Display } from "./display.js";

const STEP = 2;

/** A serial line to a display under test, in its virtual time. A wrong rate garbles bytes, as on a real one. */
export class VirtualWire implements Wire {
  readonly name = "wire";
  /** Changes, or with an error cuts off, what the tool sends. */
  tamper = (bytes: Uint8Array): Uint8Array => bytes;
  /** The cable's limit. Nothing gets through above it. */
  fastest = Infinity;
  #heard: number;

  constructor(private readonly display: Display) {
    this.#heard = display.hardware.line.replies.length;
  }

  async setBaud(baud: number): Promise<void> {
    this.display.hardware.line.setHostBaud(baud);
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { line } = this.display.hardware;
    if (line.hostBaud <= this.fastest) line.send(this.tamper(bytes));
    await this.display.target.drain();
  }

  async read(patience: number): Promise<Buffer> {
    const { replies } = this.display.hardware.line;
    for (let waited = 0; waited < patience && replies.length === this.#heard; waited += STEP) await this.pause(STEP);
    const arrived = replies.slice(this.#heard);
    this.#heard = replies.length;
    if (arrived.length) await this.pause(Math.max(0, arrived[arrived.length - 1].time / 1000 - this.now()));
    return Buffer.from(arrived.map(({ heard }) => heard));
  }

  pause(milliseconds: number): Promise<void> {
    return this.display.target.run(milliseconds * 1000);
  }

  now(): number {
    return this.display.hardware.clock.now / 1000;
  }

  async close(): Promise<void> {}
}
