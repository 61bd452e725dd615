import { setTimeout as sleep } from "node:timers/promises";
import { SerialPort } from "serialport";
import { InputError } from "../input-error.js";

/** A serial line to a display. Times are in milliseconds. */
export interface Wire {
  /** For messages. */
  readonly name: string;
  setBaud(baud: number): Promise<void>;
  /** Resolves once the bytes have left. */
  write(bytes: Uint8Array): Promise<void>;
  /** Whatever has arrived. Waits this long for something, and gives nothing after that. */
  read(patience: number): Promise<Buffer>;
  pause(milliseconds: number): Promise<void>;
  /** A clock that runs with the line. */
  now(): number;
  close(): Promise<void>;
}

class SerialWire implements Wire {
  #arrived: Buffer[] = [];
  #failure?: Error;
  #wake?: () => void;

  constructor(private readonly port: SerialPort) {
    const fail = (): void => {
      this.#failure = new Error(`${this.name}: the port was disconnected`);
      this.#wake?.();
    };
    port.on("error", fail).on("close", fail);
    port.on("data", (bytes: Buffer) => {
      this.#arrived.push(bytes);
      this.#wake?.();
    });
  }

  get name(): string {
    return this.port.path;
  }

  async setBaud(baudRate: number): Promise<void> {
    if (baudRate !== this.port.baudRate) await this.#call((done) => this.port.update({ baudRate }, done));
  }

  async write(bytes: Uint8Array): Promise<void> {
    await this.#call((done) => this.port.write(Buffer.from(bytes), done));
    await this.#call((done) => this.port.drain(done));
  }

  async read(patience: number): Promise<Buffer> {
    if (!this.#arrived.length && !this.#failure) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(() => setImmediate(resolve), patience);
        this.#wake = () => (clearTimeout(timer), resolve());
      });
    }
    if (!this.#arrived.length && this.#failure) throw this.#failure;
    return Buffer.concat(this.#arrived.splice(0));
  }

  pause(milliseconds: number): Promise<void> {
    return sleep(milliseconds);
  }

  now(): number {
    return performance.now();
  }

  async close(): Promise<void> {
    if (this.port.isOpen) await new Promise((resolve) => this.port.close(resolve));
  }

  /** A closed port would hold a write back until it is opened again. */
  #call(start: (done: (error?: Error | null) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      start((error) => (error ? reject(new Error(`${this.name}: ${error.message}`)) : resolve()));
    });
  }
}

const CAUSES: [symptom: RegExp, cause: string][] = [
  [/ioctl|is a directory/i, "it is not a serial port"],
  [/lock|busy/i, "another program has it open"],
  [/permission/i, "permission denied; on Linux, join the group that owns it, usually dialout"],
];

function causeOf({ message }: Error): string {
  const said = message.replace(/^Error:? |, cannot open .*/g, "");
  return CAUSES.find(([symptom]) => symptom.test(said))?.[1] ?? said;
}

export function openWire(path: string, flowControl = false): Promise<Wire> {
  return new Promise((resolve, reject) => {
    // Without `hupcl: false`, closing would drop DTR, which resets many boards.
    const port: SerialPort = new SerialPort({ path, baudRate: 115200, rtscts: flowControl, hupcl: false }, (error) => {
      if (!error) return resolve(new SerialWire(port));
      reject(new InputError(`${path}: cannot open the port (${causeOf(error)})`));
    });
  });
}
