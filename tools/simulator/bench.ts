import { type Board, NO_PIN } from "../../drivers/boards/board.js";
import { Settings } from "../../system/settings.js";
import { CommandTrace } from "../decode/command-trace.js";
import { hexDump } from "../decode/describe.js";
import type { Hardware } from "../models/hardware.js";
import { fingerAt, type View } from "../models/st7796s.js";
import { prepareHardware, Session, type SessionOptions } from "../session.js";
import { createDesktopTarget, type DesktopTarget } from "../targets/desktop/index.js";
import type { Step } from "../trace/parse.js";
import { HOLD_MILLISECONDS, playStep } from "../trace/player.js";
import { ControlFilter } from "./control-filter.js";
import type { Log } from "./log.js";
import type { State } from "./page/messages.js";
import { Interrupted, RealTime } from "./real-time.js";

/** An active buzzer has a pitch of its own. */
const ACTIVE_BUZZER_HERTZ = 2700;

export interface BenchOptions extends SessionOptions {
  board: Board;
  log: Log;
  onReply(bytes: Uint8Array): void;
  onTick(): void;
}

/** One display running in real time, with a hand to touch it and a log of what it does. */
export class Bench {
  readonly hardware: Hardware;
  readonly time: RealTime;
  readonly buzzer: State["buzzer"] = { sounding: false, hertz: 0, beeps: 0 };
  /** As the firmware read them when it last started. */
  settings = new Settings();
  readonly #reply: number[] = [];
  readonly #control = new ControlFilter(() => this.options.log.add({ kind: "note", text: "Control session" }));
  #violations = 0;
  #seen?: { revision: number; rotation: number; view: View };
  #finger?: { x: number; y: number };
  #gestures = Promise.resolve();
  #traces = Promise.resolve();
  #queuedTraces = new Set<readonly Step[]>();

  static async open(options: BenchOptions): Promise<Bench> {
    const hardware = await prepareHardware(options);
    const observer = await CommandTrace.create();
    const target = await createDesktopTarget(hardware, { board: options.board, observer });
    return new Bench(await Session.on(target), observer, options);
  }

  private constructor(
    readonly session: Session<DesktopTarget>,
    trace: CommandTrace,
    private readonly options: BenchOptions,
  ) {
    const { log } = options;
    this.hardware = session.hardware;
    this.settings = session.settings;
    this.hardware.line.onReply = ({ byte }) => this.#reply.push(byte);
    this.#listenToBuzzer();
    trace.onBoot = () => (this.settings = this.#switchHeld() ? new Settings() : session.settings);
    trace.onEvent = ({ kind, code, text, detail }) => {
      this.#passReply();
      this.#control.endSession();
      log.add({ kind, code, text, detail });
    };
    this.time = new RealTime(session, {
      ticked: () => this.#ticked(),
      failed: ({ message }) => log.add({ kind: "error", text: `${message}; restarting` }),
    });
  }

  get playing(): boolean {
    return this.#queuedTraces.size > 0;
  }

  /** The same object for as long as the glass is unchanged. */
  get view(): View {
    const { panel } = this.hardware;
    const rotation = this.settings.get("rotation");
    if (this.#seen?.revision !== panel.revision || this.#seen.rotation !== rotation) {
      this.#seen = { revision: panel.revision, rotation, view: panel.view(rotation) };
    }
    return this.#seen.view;
  }

  /** Plays the steps after any given before. */
  play(steps: readonly Step[]): void {
    this.session.check(steps);
    this.#queuedTraces.add(steps);
    this.#traces = this.#traces
      .then(() => (this.#queuedTraces.has(steps) ? this.#play(steps) : undefined))
      .catch(ignoreInterruption)
      .finally(() => {
        this.#queuedTraces.delete(steps);
        // A host on the port has no rate of its own.
        this.hardware.line.setHostBaud(undefined);
      });
  }

  stopPlaying(): void {
    if (!this.playing) return;
    this.#queuedTraces.clear();
    this.time.interruptWaits();
    this.hardware.line.abort();
    this.hardware.release();
  }

  reboot(): void {
    this.stopPlaying();
    this.time.boot().catch(ignoreInterruption);
  }

  /** In the picture's pixels. */
  touch(x: number, y: number): void {
    const { width, height } = this.view;
    const finger = fingerAt(Math.min(x, width - 1), Math.min(y, height - 1), this.settings.get("rotation"));
    const moves = this.#finger !== undefined;
    this.#finger = finger;
    this.#gesture(() => this.hardware.touch?.touch(finger), !moves);
  }

  lift(): void {
    if (this.#finger) this.#gesture(() => this.hardware.touch?.touch(undefined), true);
    this.#finger = undefined;
  }

  setSwitch(number: number, down: boolean): void {
    if (number <= this.hardware.board.switches.length) this.#gesture(() => this.hardware.setSwitch(number, down), true);
  }

  /** A mouse click can be over before the firmware's next look, so a change is held as a trace's would be. */
  #gesture(change: () => void, hold: boolean): void {
    this.#gestures = this.#gestures
      .then(() => {
        change();
        return hold ? this.time.run(1000 * HOLD_MILLISECONDS) : undefined;
      })
      .catch(ignoreInterruption);
  }

  async #play(steps: readonly Step[]): Promise<void> {
    await this.time.whenReady();
    for (const step of steps) {
      if (step.kind !== "reboot") {
        await playStep(this.time, step, () => this.settings.get("rotation"));
      } else {
        await this.time.settle();
        this.hardware.line.setHostBaud(undefined);
        await this.time.boot();
      }
    }
    await this.time.drain();
  }

  #switchHeld(): boolean {
    return this.hardware.board.switches.some((pin) => this.hardware.pins.isHeldLow(pin));
  }

  #ticked(): void {
    this.#passReply();
    const { violations } = this.hardware;
    for (; this.#violations < violations.length; this.#violations++) {
      this.options.log.add({ kind: "error", text: `violation: ${violations[this.#violations]}` });
    }
    this.options.onTick();
  }

  #passReply(): void {
    if (this.#reply.length === 0) return;
    const bytes = Uint8Array.from(this.#reply.splice(0));
    this.options.onReply(bytes);
    const start = this.#control.pass(bytes);
    if (start.length) this.options.log.add({ kind: "reply", text: hexDump({ start, length: start.length }) });
  }

  #listenToBuzzer(): void {
    const { pins, board } = this.hardware;
    const sound = (hertz: number): void => {
      this.buzzer.sounding = hertz > 0;
      if (hertz > 0) Object.assign(this.buzzer, { hertz, beeps: this.buzzer.beeps + 1 });
    };
    if (board.buzzer === NO_PIN) return;
    if (board.activeBuzzer) pins.watch(board.buzzer, (high) => sound(high ? ACTIVE_BUZZER_HERTZ : 0));
    else pins.watchPwm(board.buzzer, ({ hertz, duty }) => sound(duty > 0 ? hertz : 0));
  }
}

function ignoreInterruption(error: unknown): void {
  if (!(error instanceof Interrupted)) throw error;
}
