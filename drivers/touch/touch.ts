import Modules from "modules";
import type { Canvas, Point } from "../../graphics/canvas.js";
import { messageOf, report } from "../../system/diagnostics.js";
import type { Scheduler, Timer } from "../../system/scheduler.js";
import { delay, since } from "../../system/time.js";
import type { TouchWiring } from "../boards/board.js";
import { LONG_SIDE, SHORT_SIDE } from "../panel/opcodes.js";
import type calibrate from "./calibrate.js";
import { type Calibration, defaultCalibration, storedCalibration } from "./calibration.js";
import { type AnalogInput, POLL_INTERVAL, type TouchSensor } from "./sensor.js";

export const DOWN = 0;
export const MOVE = 1;
export const UP = 2;
export type TouchPhase = typeof DOWN | typeof MOVE | typeof UP;

/** In the host's coordinates. UP comes with the last position. */
export type TouchListener = (phase: TouchPhase, x: number, y: number) => void;

function openSensor(wiring: TouchWiring): TouchSensor {
  const Sensor =
    wiring.controller === "xpt2046"
      ? Modules.importNow("drivers/touch/xpt2046")
      : wiring.controller === "ft6336"
        ? Modules.importNow("drivers/touch/ft6336")
        : Modules.importNow("drivers/touch/gt911");
  return new (Sensor as new (wiring: TouchWiring) => TouchSensor)(wiring);
}

/** The finger, in the host's coordinates. With no controller, or a dead one, the screen is simply never touched. */
export class Touch {
  pressed = false;
  /** Where the finger is, or last was. */
  x = 0;
  y = 0;

  readonly #wiring?: TouchWiring;
  readonly #scheduler: Scheduler;
  readonly #poller: Timer;
  readonly #starter: Timer;
  readonly #found: Point = { x: 0, y: 0 };
  #canvas!: Canvas;
  #sensor?: TouchSensor;
  /** Set once the controller has been found. */
  #calibration?: Calibration;
  #listeners: TouchListener[] = [];
  #missed = false;
  #trouble?: string;

  /** Resets the controller and deselects it: call this after the panel's bus is open and before it is used. */
  constructor(wiring: TouchWiring | undefined, scheduler: Scheduler) {
    this.#wiring = wiring;
    this.#scheduler = scheduler;
    this.#poller = scheduler.timer(() => this.#poll(true));
    this.#starter = scheduler.timer(() => this.#find(), true);
    if (!wiring) return;
    this.#sensor = openSensor(wiring);
    this.#starter.after(this.#sensor.startUp);
  }

  /** The canvas knows how the host's screen lies on the glass. The store must be mounted by now. */
  start(canvas: Canvas): void {
    this.#canvas = canvas;
  }

  /** Whether the board has a controller, and it was found. */
  get present(): boolean {
    return this.#ready() !== undefined;
  }

  get resistive(): boolean {
    return this.#wiring?.controller === "xpt2046";
  }

  /** The controller is polled only while there is a listener. A finger that is down already is news to none. */
  listen(listener: TouchListener): void {
    if (!this.#listeners.length && this.#calibration) this.sample();
    this.#add(listener);
  }

  unlisten(listener: TouchListener): void {
    this.#listeners = this.#listeners.filter((other) => other !== listener);
    if (!this.#listeners.length) this.#poller.stop();
  }

  /** Reads the controller now, and returns `pressed`. */
  sample(): boolean {
    if (!this.#poller.running) this.#dropOldReport();
    else this.#ready();
    this.#poll(false);
    return this.pressed;
  }

  /** Where the finger is now, if anywhere. No listener hears of it. */
  peek(): Point | undefined {
    this.#dropOldReport();
    return this.#locate({ x: 0, y: 0 });
  }

  /**
   * Holds the running command until the finger is down, which it may be already, and if asked until it is up again.
   * `check` runs at each poll, and may end the wait by throwing.
   */
  waitForTouch(andRelease: boolean, check?: () => void): void {
    if (this.sample() && !andRelease) return;
    const keepPolling = (): void => {};
    this.#add(keepPolling);
    const waitFor = (pressed: boolean): void =>
      this.#scheduler.waitUntil(() => {
        check?.();
        return this.pressed === pressed;
      });
    try {
      waitFor(true);
      if (andRelease) waitFor(false);
    } finally {
      this.unlisten(keepPolling);
    }
  }

  /** The battery in millivolts; the others as 12 bits of 2.5 V. Without an XPT2046 it reports that, and gives 0. */
  measure(input: AnalogInput): number {
    const value = this.#ready()?.measure?.(input);
    if (value === undefined) report(`measuring the ${input} input needs an XPT2046`);
    return value ?? 0;
  }

  /**
   * Has the user touch five crosses, and stores the result. Timers keep running, but listeners hear nothing. The
   * screen is black afterwards. A failure is reported, keeps the old calibration, and returns false.
   */
  calibrate(): boolean {
    const polling = this.#poller.running;
    const wiring = this.#wiring;
    try {
      if (!wiring || !this.#ready()) throw new Error("there is no touch controller to calibrate");
      this.#lift();
      this.#poller.stop();
      const run = Modules.importNow("drivers/touch/calibrate") as typeof calibrate;
      this.#calibration = run(wiring.controller, () => this.#read(), this.#canvas, this.#scheduler);
      return true;
    } catch (error) {
      report(messageOf(error));
      return false;
    } finally {
      if (polling) this.#poller.every(POLL_INTERVAL);
    }
  }

  /** Why the controller is not working, if it is not. */
  trouble(): string | undefined {
    this.#ready();
    return this.#trouble;
  }

  #add(listener: TouchListener): void {
    if (!this.#listeners.length && this.#sensor) this.#poller.every(POLL_INTERVAL);
    this.#listeners = this.#listeners.concat(listener);
  }

  /** The sensor, after waiting for its start-up if need be. */
  #ready(): TouchSensor | undefined {
    if (this.#starter.running) {
      delay(Math.max(0, -since(this.#starter.due)));
      this.#starter.stop();
      this.#find();
    }
    return this.#sensor;
  }

  #find(): void {
    const wiring = this.#wiring;
    if (!wiring || !this.#sensor) return;
    try {
      const span = this.#sensor.configure();
      this.#calibration = storedCalibration(wiring.controller) ?? defaultCalibration(span, wiring);
    } catch (error) {
      this.#sensor = undefined;
      this.#poller.stop();
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    if (!this.#trouble) report((this.#trouble = messageOf(error)));
  }

  #read(): Point | undefined {
    try {
      const raw = this.#sensor?.sample();
      this.#trouble = undefined;
      return raw;
    } catch (error) {
      this.#fail(error);
    }
  }

  #dropOldReport(): void {
    const lag = this.#ready()?.lag;
    if (!lag) return;
    this.#read();
    delay(lag);
  }

  #locate(out: Point): Point | undefined {
    const map = this.#calibration;
    const raw = map && this.#read();
    if (!raw) return;
    const glassX = Math.max(0, Math.min(SHORT_SIDE - 1, map[0] * raw.x + map[1] * raw.y + map[2]));
    const glassY = Math.max(0, Math.min(LONG_SIDE - 1, map[3] * raw.x + map[4] * raw.y + map[5]));
    return this.#canvas.locate(glassX | 0, glassY | 0, out);
  }

  #poll(debounce: boolean): void {
    if (!this.#locate(this.#found)) {
      // A light finger drops out for a moment, which must not make two taps of one.
      if (this.#missed || !debounce) this.#lift();
      this.#missed = true;
      return;
    }
    this.#missed = false;
    const { x, y } = this.#found;
    if (this.pressed && x === this.x && y === this.y) return;
    const phase = this.pressed ? MOVE : DOWN;
    this.pressed = true;
    this.x = x;
    this.y = y;
    this.#announce(phase);
  }

  #lift(): void {
    if (!this.pressed) return;
    this.pressed = false;
    this.#announce(UP);
  }

  #announce(phase: TouchPhase): void {
    const listeners = this.#listeners;
    for (let index = 0; index < listeners.length; index++) listeners[index](phase, this.x, this.y);
  }
}
