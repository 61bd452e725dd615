import "../natives.js";
import { crc32 } from "node:zlib";
import { ESCAPE, ESCAPE_SILENCE } from "../../system/control/escape.js";
import { GAP, GREETING, PATIENCE } from "../../system/control/terms.js";
import type { Requests } from "../../system/control/session.js";
import type { Wire } from "./wire.js";

const USUAL_BAUDS = [115200, 9600];
const OTHER_BAUDS = [
  57600, 38400, 19200, 230400, 460800, 921600, 250000, 500000, 28800, 14400, 4800, 2400, 1200, 600, 300,
];

// Times are in milliseconds.
/** Longer than the firmware waits for a tool or a host that died. */
const LONG_SILENCE = 5000;
/** An answer may wait for the flash to be reclaimed, or for all of it to be checked. */
const ANSWER_PATIENCE = 10_000;
const GREETING_PATIENCE = 300;
const RESTART_TIME = 400;
/** For the display to take up a new rate. */
const BAUD_CHANGE_TIME = 20;

export interface ConnectOptions {
  /** The display's rate, if it is known. */
  baud?: number;
  /** A rate to change to for the session, where the display's is lower. */
  sessionBaud?: number;
  password?: string;
}

/** The display understood a request and would not, or could not, do it. */
export class Refusal extends Error {}

export function frame(message: unknown): Buffer {
  const ascii = JSON.stringify(message).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const bytes = Buffer.alloc(2 + ascii.length + 4);
  bytes.writeUInt16BE(ascii.length);
  bytes.write(ascii, 2);
  bytes.writeUInt32BE(crc32(ascii), 2 + ascii.length);
  return bytes;
}

/** The tool's end of the control channel. */
export class Channel {
  /** The rate at which the display's protocol runs. */
  baud = 0;
  #held = Buffer.alloc(0);
  #broken = false;

  private constructor(readonly wire: Wire) {}

  /** Finds the display's rate, and opens a session. */
  static async open(wire: Wire, { baud, sessionBaud = 0, password }: ConnectOptions = {}): Promise<Channel> {
    const channel = new Channel(wire);
    await channel.#find(baud ? [baud, baud, baud] : [...USUAL_BAUDS, ...USUAL_BAUDS, ...OTHER_BAUDS]);
    if (sessionBaud > channel.baud) await channel.#speedUp(sessionBaud);
    try {
      if (password !== undefined) await channel.ask("unlock", password);
    } catch (error) {
      await channel.close();
      throw error;
    }
    return channel;
  }

  async ask<Name extends keyof Requests>(
    name: Name,
    ...values: Parameters<Requests[Name]>
  ): Promise<ReturnType<Requests[Name]>> {
    return (await this.#exchange(frame([name, ...values]))) as ReturnType<Requests[Name]>;
  }

  /** Sends a piece of the file that is being uploaded. */
  async write(piece: Uint8Array): Promise<void> {
    await this.#exchange(Buffer.concat([frame(["write", piece.length]), piece]));
  }

  /** The content of the next frame. */
  async receive(patience = ANSWER_PATIENCE): Promise<Buffer> {
    const length = (await this.#take(2, patience)).readUInt16BE();
    const bytes = await this.#take(length + 4, Math.min(patience, PATIENCE));
    if (bytes.readUInt32BE(length) === crc32(bytes.subarray(0, length))) return bytes.subarray(0, length);
    throw this.#break("an answer arrived damaged");
  }

  /** Hands the line back to the protocol. A display that cannot be reached ends the session by itself. */
  async close(restart = false): Promise<void> {
    if (this.#broken) return;
    const restarting = await this.ask("close", restart);
    await this.wire.setBaud(this.baud);
    if (restarting) await this.wire.pause(RESTART_TIME);
  }

  #break(what: string): Error {
    this.#broken = true;
    return new Error(`${this.wire.name}: ${what}`);
  }

  async #exchange(bytes: Uint8Array, patience?: number): Promise<unknown> {
    await this.wire.write(bytes);
    const { value, error } = JSON.parse((await this.receive(patience)).toString()) as {
      value: unknown;
      error?: string;
    };
    if (error !== undefined) throw new Refusal(error);
    return value;
  }

  async #fetch(patience: number): Promise<boolean> {
    const bytes = await this.wire.read(patience);
    this.#held = Buffer.concat([this.#held, bytes]);
    return bytes.length > 0;
  }

  async #take(count: number, patience: number): Promise<Buffer> {
    while (this.#held.length < count)
      if (!(await this.#fetch(patience))) throw this.#break("the display stopped answering");
    const bytes = this.#held.subarray(0, count);
    this.#held = this.#held.subarray(count);
    return bytes;
  }

  async #find(bauds: number[]): Promise<void> {
    for (const silence of [0, LONG_SILENCE]) {
      await this.wire.pause(silence);
      for (const baud of bauds) if (await this.#enter(baud)) return;
    }
    const rate = new Set(bauds).size === 1 ? `at ${bauds[0]} baud` : "at any usual baud rate";
    throw this.#break(`no Polypanel answers ${rate}; check the wiring, or hold a switch at power-up for 9600 baud`);
  }

  async #enter(baud: number): Promise<boolean> {
    const { wire } = this;
    // The escape and the greeting take about 40 bytes' time.
    const patience = GREETING_PATIENCE + 400_000 / baud;
    await wire.setBaud(baud);
    await wire.pause(1.5 * ESCAPE_SILENCE);
    await wire.read(0);
    this.#held = Buffer.alloc(0);
    await wire.write(Uint8Array.from(ESCAPE));
    for (const end = wire.now() + patience; !this.#held.includes(GREETING);) {
      if (wire.now() >= end || !(await this.#fetch(end - wire.now()))) return false;
    }
    await this.#take(this.#held.indexOf(GREETING) + GREETING.length, 0);
    try {
      const challenge = Number(String(await this.receive(patience)));
      // The simulator's port answers at any rate, so the display says which is its own.
      this.baud = (await this.#exchange(frame(~challenge), GAP + patience)) as number;
    } catch {
      return false;
    }
    this.#broken = false;
    return true;
  }

  /** If the line cannot carry the higher rate, the display falls back by itself, and so does this. */
  async #speedUp(baud: number): Promise<void> {
    await this.ask("baud", baud);
    try {
      await this.wire.setBaud(baud);
      await this.wire.pause(BAUD_CHANGE_TIME);
      await this.#exchange(frame(["settings"]), GAP);
    } catch {
      await this.wire.pause(PATIENCE + 2 * GAP);
      await this.#find([this.baud]);
    }
  }
}

/** Runs a job in a session of its own. */
export async function inSession<Result>(
  wire: Wire,
  options: ConnectOptions,
  job: (channel: Channel) => Promise<Result>,
): Promise<Result> {
  const channel = await Channel.open(wire, options);
  const result = await job(channel).catch(async (error: unknown) => {
    await channel.close().catch(() => undefined);
    throw error;
  });
  await channel.close();
  return result;
}
