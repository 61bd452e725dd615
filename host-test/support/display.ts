import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import type { View } from "../../tools/models/st7796s.js";
import { encodePng, openSession, type Session, type SessionOptions } from "../../tools/session.js";
import { parseTrace, type Step } from "../../tools/trace/parse.js";

export { assertPixels, assertSamePicture } from "./pixels.js";

export type Protocol = "digole" | "clever" | "topway" | "dwin";
/** A trace, or raw bytes. */
export type Input = string | Uint8Array | readonly number[];

export interface DisplayOptions extends SessionOptions {
  /** The flash of an earlier display, `display.state`. It is copied. */
  state?: Uint8Array;
  /** Violations and lost bytes do not fail the test. */
  tolerate?: boolean;
}

/** A display under test. */
export class Display {
  #seen?: { revision: number; view: View };

  constructor(
    readonly session: Session,
    private readonly tolerate: boolean,
  ) {}

  /** Plays the inputs until the firmware has caught up. Returns the reply to them alone, as hex. */
  async send(...inputs: Input[]): Promise<string> {
    const before = this.hardware.line.replies.length;
    await this.session.play(inputs.flatMap(steps));
    this.#check();
    return this.reply.slice(2 * before);
  }

  get hardware() {
    return this.session.hardware;
  }
  get target() {
    return this.session.target;
  }
  get commands() {
    return this.target.commands;
  }
  get lostBytes() {
    return this.target.lostBytes;
  }
  get spiBytes() {
    return this.session.outcome().spiBytes;
  }
  get violations() {
    return this.hardware.violations;
  }
  get errors() {
    return this.target.errors;
  }
  /** The errors without their offsets. */
  get messages() {
    return this.errors.map(({ message }) => message);
  }
  /** Every byte sent to the host, as lower-case hex without spaces. */
  get reply() {
    return Buffer.from(this.replyBytes).toString("hex");
  }
  get replyBytes() {
    return this.hardware.line.reply;
  }
  get state() {
    return this.hardware.flash.bytes;
  }

  /** What a viewer sees. */
  get view(): View {
    const { revision } = this.hardware.panel;
    if (this.#seen?.revision !== revision) this.#seen = { revision, view: this.session.view() };
    return this.#seen.view;
  }
  get width() {
    return this.view.width;
  }
  get height() {
    return this.view.height;
  }

  rgb(x: number, y: number): [red: number, green: number, blue: number] {
    const { width, height, rgba } = this.view;
    if (!(x >= 0 && x < width && y >= 0 && y < height)) assert.fail(`(${x}, ${y}) is outside the picture`);
    const at = 4 * (y * width + x);
    return [rgba[at], rgba[at + 1], rgba[at + 2]];
  }

  /** In RGB565. */
  pixel(x: number, y: number): number {
    const [red, green, blue] = this.rgb(x, y);
    return ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);
  }

  /** How many pixels have this RGB565 colour or, without one, are not black. */
  count(color?: number): number {
    let count = 0;
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++)
        if (color === undefined ? this.pixel(x, y) : this.pixel(x, y) === color) count++;
    }
    return count;
  }

  /** For looking at a failure. */
  savePng(path: string): void {
    writeFileSync(path, encodePng(this.view));
  }

  /** Switches it off. What it shows and said can still be read. */
  async close(): Promise<void> {
    await this.session.close();
  }

  /** Ends a run as `polypanel run` does. */
  async finish(): Promise<this> {
    await this.close();
    this.hardware.panel.finish();
    this.#check();
    return this;
  }

  #check(): void {
    if (this.tolerate) return;
    assert.deepEqual(this.violations, [], `violations: ${this.violations.join("; ")}`);
    assert.equal(this.lostBytes, 0, "bytes from the host were lost");
  }
}

function steps(input: Input): Step[] {
  if (typeof input === "string") return parseTrace(input);
  return [{ kind: "bytes", bytes: Uint8Array.from(input), place: "test" }];
}

// A display that a test boots is switched off after that test; one that a `before` hook boots, after them all.
const running: Display[] = [];
if (typeof afterEach === "function") {
  let kept = 0;
  const closeFrom = (index: number) => Promise.all(running.splice(index).map((display) => display.close()));
  beforeEach(() => void (kept = running.length));
  afterEach(() => closeFrom(kept));
  after(() => closeFrom(0));
}

async function start(options: DisplayOptions): Promise<Display> {
  const session = await openSession({ flash: options.state?.slice(), ...options });
  const display = new Display(session, options.tolerate ?? false);
  running.push(display);
  await session.boot();
  await display.send();
  return display;
}

/** Boots a display that stays on: send, look, send more. */
export function boot(protocol: Protocol, options: DisplayOptions = {}): Promise<Display> {
  return start({ ...options, settings: { protocol, ...options.settings } });
}

/** Boots a display, plays the input, and switches it off. */
export async function play(protocol: Protocol, input: Input, options?: DisplayOptions): Promise<Display> {
  const display = await boot(protocol, options);
  await display.send(input);
  return display.finish();
}

/** Runs a module in place of main.ts, until it ends, or is ready and has caught up. `send` works while it runs. */
export function runModule(entry: string, options: DisplayOptions = {}): Promise<Display> {
  return start({ ...options, entry });
}

export const digole = (input: Input, options?: DisplayOptions) => play("digole", input, options);
export const clever = (input: Input, options?: DisplayOptions) => play("clever", input, options);
export const topway = (input: Input, options?: DisplayOptions) => play("topway", input, options);
export const dwin = (input: Input, options?: DisplayOptions) => play("dwin", input, options);
