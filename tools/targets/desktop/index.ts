import { oncePer } from "../../../build/cache.js";
import { buildDesktop } from "../../../build/desktop.js";
import type { FirmwareOptions } from "../../../build/firmware.js";
import type { Hardware } from "../../models/hardware.js";
import { Child } from "./child.js";
import { Link } from "./link.js";
import { type Answer, BOOT_TRACING, encodeAnswer, Kind, type Message, Reset } from "./messages.js";
import { type Observer, traceCommand } from "./observer.js";
import { actOnWires } from "./wiring.js";
import { CAUGHT_UP, type FirmwareError, FirmwareFailure, SECOND, type Target } from "../target.js";

export interface DesktopOptions extends FirmwareOptions {
  /** How many of the host's bytes wake a sleeping firmware; a list is used in turn. */
  split?: number | readonly number[];
  /** Runs our C under ASan and UBSan. */
  sanitize?: boolean;
  observer?: Observer;
  /** Gets what the firmware prints. */
  onOutput?: (text: string) => void;
}

const DEFAULT_SPLIT = 64;
/** A firmware that works this long without taking a byte, or getting ready, is stuck although it feeds the watchdog. */
const PATIENCE = 600 * SECOND;
/** The longest that the firmware runs without a word to Node. */
const LONGEST_LEASH = SECOND / 10;

const build = oncePer(buildDesktop);

export async function createDesktopTarget(hardware: Hardware, options: DesktopOptions): Promise<DesktopTarget> {
  const { board, entry, sanitize } = options;
  return new DesktopTarget(hardware, await build({ board, entry, sanitize }), options);
}

/**
 * The firmware on desktop XS. The child runs ahead as far as nothing outside can change, and its messages are played
 * on the models in order of virtual time, so the result never depends on how the two processes were scheduled.
 */
export class DesktopTarget implements Target {
  readonly errors: FirmwareError[] = [];
  #child?: Child;
  #link: Link;
  #reset = Reset.PowerOn;
  #ready = false;
  #asleepAndDone = false;
  #earlier = { commands: 0, lostBytes: 0 };
  #latest = { commands: 0, lostBytes: 0, released: 0 };
  #lastProgress = 0;
  /** The flash operation under way, whose answer is due when it ends. */
  #operation?: { end: number; answer: Answer };

  constructor(
    readonly hardware: Hardware,
    private readonly executable: string,
    private readonly options: DesktopOptions,
  ) {
    this.#link = this.#newLink();
  }

  get commands(): number {
    return this.#earlier.commands + this.#latest.commands;
  }

  get lostBytes(): number {
    return this.#earlier.lostBytes + this.#latest.lostBytes;
  }

  /** Whether the firmware sleeps with nothing left to do. */
  get caughtUp(): boolean {
    return this.#asleepAndDone && this.#link.idle;
  }

  async boot(): Promise<void> {
    this.hardware.powerCycle();
    await this.restart(Reset.PowerOn);
  }

  /** Restarts the processor alone, as a board does by itself after a crash. */
  async restart(reason: Reset): Promise<void> {
    this.#start(reason);
    await this.#pump(
      () => Infinity,
      () => this.#ready,
    );
  }

  async run(microseconds: number): Promise<void> {
    const end = this.hardware.now() + microseconds;
    await this.#pump(() => end);
  }

  async drain(): Promise<void> {
    const { line, clock } = this.hardware;
    // A host that honours BUSY stays paused for as long as the firmware waits for a touch.
    await this.#pump(
      () => (line.pending ? line.nextArrival(Infinity) : clock.now),
      () => this.caughtUp,
    );
  }

  async settle(): Promise<void> {
    const catchUp = (): Promise<void> =>
      this.#pump(
        () => Infinity,
        () => this.caughtUp,
      );
    await catchUp();
    if (this.#link.replyEnd <= this.hardware.now()) return;
    await this.run(this.#link.replyEnd - this.hardware.now());
    await catchUp();
  }

  async close(): Promise<void> {
    this.#stop();
  }

  #newLink(): Link {
    return new Link(this.hardware, [this.options.split ?? DEFAULT_SPLIT].flat());
  }

  #stop(): void {
    this.#child?.kill();
    this.#child = this.#operation = undefined;
  }

  #start(reason: Reset): void {
    this.#stop();
    this.hardware.pins.reset();
    this.#earlier = { commands: this.commands, lostBytes: this.lostBytes };
    this.#latest = { commands: 0, lostBytes: 0, released: 0 };
    this.#reset = reason;
    this.#ready = false;
    this.#link = this.#newLink();
    this.#child = new Child(this.executable, this.options.onOutput);
  }

  /** Plays messages until the deadline, which may move, or until `stop`. The next message is left waiting. */
  async #pump(deadline: () => number, stop?: () => boolean): Promise<void> {
    const { clock } = this.hardware;
    this.#lastProgress = clock.now;
    try {
      for (let child = this.#child; child; child = this.#child) {
        const message = child.message ?? (await child.nextMessage());
        if (message.time <= clock.now) {
          this.#note(message);
          if (stop?.()) return;
        }
        const due = this.#due(message);
        const end = deadline();
        if (due > clock.now) {
          if (end <= clock.now) return;
          this.#link.passTime(Math.min(due, end, clock.now + LONGEST_LEASH));
          if (stop && clock.now - this.#lastProgress > PATIENCE) {
            throw new FirmwareFailure(`the firmware hangs: it has worked for ${PATIENCE / SECOND} s without an end`);
          }
          continue;
        }
        const answer = this.#act(message);
        if (this.#operation) continue;
        const horizon = Math.min(end, this.#link.horizon, clock.now + LONGEST_LEASH);
        this.#asleepAndDone = false;
        child.done(answer && encodeAnswer(answer, this.hardware, horizon, this.#link.deliver()));
      }
    } catch (error) {
      this.#stop();
      throw error;
    }
    // The entry module has ended or the power is off, and time passes all the same.
    if (deadline() !== Infinity) clock.advanceTo(deadline());
  }

  #note(message: Message): void {
    if (message.released !== this.#latest.released) this.#lastProgress = this.hardware.now();
    this.#latest = message;
    this.#asleepAndDone = message.kind === Kind.Wait && message.values[1] === CAUGHT_UP;
    this.#link.release(message.released);
  }

  /** When the message takes effect, or its question is answered. */
  #due({ kind, time, values }: Message): number {
    if (this.#operation) return this.#operation.end;
    if (kind !== Kind.Wait || time > this.hardware.now()) return time;
    return Math.min(time + values[0], this.#link.wakeTime);
  }

  #act(message: Message): Answer | undefined {
    const { flash } = this.hardware;
    const { observer } = this.options;
    const { kind, bytes } = message;
    const [value, size] = message.values;
    if (this.#operation) {
      const { answer } = this.#operation;
      this.#operation = undefined;
      return answer;
    }
    switch (kind) {
      case Kind.Boot:
        observer?.boot();
        return { value: this.#reset | (observer ? BOOT_TRACING : 0), bytes: flash.bytes };
      case Kind.Wait:
        return {};
      case Kind.Ready:
        this.#ready = true;
        break;
      case Kind.Report:
        if (observer) observer.error({ offset: value, message: bytes.toString() });
        else this.errors.push({ offset: value, message: bytes.toString() });
        break;
      case Kind.Command:
        observer?.command(traceCommand(message));
        break;
      case Kind.CommandEnd:
        observer?.commandEnd({ length: value, start: bytes }, message.released);
        break;
      case Kind.End:
        this.#end(value, bytes.toString());
        break;
      case Kind.Link:
        this.#link.configure(value);
        break;
      case Kind.Send:
        this.#link.send(bytes);
        break;
      case Kind.FlashErase:
        this.#beginOperation(flash.erase(value, size), value, size);
        break;
      case Kind.FlashProgram:
        this.#beginOperation(flash.program(value, bytes), value, bytes.length);
        break;
      default:
        return actOnWires(this.hardware, message);
    }
    return undefined;
  }

  #beginOperation(microseconds: number, offset: number, count: number): void {
    const bytes = this.hardware.flash.bytes.subarray(offset, offset + count);
    this.#operation = { end: this.hardware.now() + microseconds, answer: { bytes } };
  }

  #end(reason: Reset, cause: string): void {
    if (reason === Reset.Crash) throw new FirmwareFailure(`the firmware crashed: ${cause}`);
    if (reason === Reset.Watchdog) throw new FirmwareFailure("the firmware hangs: its watchdog ran out");
    if (reason === Reset.Requested) this.#start(reason);
    else if (this.options.entry) this.#stop();
    else throw new FirmwareFailure("the firmware ended");
  }
}
