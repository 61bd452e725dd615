import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { FirmwareFailure } from "../target.js";
import { decodeMessages, type Message } from "./messages.js";

const KEPT_OUTPUT = 8000;

/** One boot of the firmware's executable. It keeps Node alive only while Node waits for it. */
export class Child {
  readonly #process: ChildProcess;
  readonly #channel: Socket;
  readonly #sockets: Socket[];
  #messages: Message[] = [];
  #index = 0;
  #rest: Buffer = Buffer.alloc(0);
  #output = "";
  #fate?: string;
  #wake?: () => void;

  constructor(executable: string, onOutput?: (text: string) => void) {
    // In a group of its own, so that Ctrl-C reaches only Node, which decides how to stop.
    this.#process = spawn(executable, { stdio: ["ignore", "pipe", "pipe", "pipe"], detached: true });
    this.#sockets = this.#process.stdio.slice(1) as Socket[];
    const [stdout, stderr, channel] = this.#sockets;
    this.#channel = channel;
    for (const stream of [stdout, stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        this.#output = (this.#output + text).slice(-KEPT_OUTPUT);
        onOutput?.(text);
      });
    }
    channel.on("data", (data: Buffer) => {
      this.#rest = decodeMessages(this.#rest.length ? Buffer.concat([this.#rest, data]) : data, this.#messages);
      this.#wake?.();
    });
    // A write fails only when the process has gone, and "close" says why.
    channel.on("error", () => undefined);
    this.#process.on("error", ({ message }) => this.#end(message));
    this.#process.on("close", (status, signal) => this.#end(signal ?? `exit status ${status}`));
    this.#hold(false);
  }

  /** The oldest message not yet dealt with, if it has come. */
  get message(): Message | undefined {
    return this.#messages[this.#index];
  }

  async nextMessage(): Promise<Message> {
    this.#hold(true);
    while (!this.message && !this.#fate) await new Promise<void>((resolve) => (this.#wake = resolve));
    this.#hold(false);
    if (this.message) return this.message;
    throw new FirmwareFailure(`the firmware stopped (${this.#fate})${this.#output && `: ${this.#output.trim()}`}`);
  }

  /** Moves on to the next message. */
  done(answer?: Buffer): void {
    if (++this.#index === this.#messages.length) this.#index = this.#messages.length = 0;
    if (answer) this.#channel.write(answer);
  }

  kill(): void {
    this.#process.kill("SIGKILL");
  }

  #end(fate: string): void {
    this.#fate ??= fate;
    this.#wake?.();
  }

  #hold(held: boolean): void {
    for (const handle of [this.#process, ...this.#sockets]) handle[held ? "ref" : "unref"]();
  }
}
