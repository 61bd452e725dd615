import type { Hardware } from "../models/hardware.js";
import type { Session } from "../session.js";
import type { DesktopTarget } from "../targets/desktop/index.js";
import { Reset } from "../targets/desktop/messages.js";
import { FirmwareFailure } from "../targets/target.js";
import type { Stage } from "../trace/player.js";

// In milliseconds.
const BUSY_TICK = 1;
const IDLE_TICK = 15;
/** Time that this computer could not keep up with is dropped, not made up for in a rush. */
const MOST_LAG = 100;
const PAUSE_AFTER_FAILURE = 1000;

/** Ends a wait that can no longer be met. */
export class Interrupted extends Error {}

interface Listener {
  /** The firmware has run a little further. */
  ticked(): void;
  failed(failure: FirmwareFailure): void;
}

/** Keeps a desktop target's virtual time in step with the wall clock. Its waits take as long as they say. */
export class RealTime implements Stage {
  readonly hardware: Hardware;
  /** Settles when the loop has stopped. */
  readonly stopped: Promise<void>;
  #running = true;
  #restart?: Reset = Reset.PowerOn;
  #waits: { done: () => boolean; resolve: () => void; reject: (error: Error) => void }[] = [];
  #wake?: () => void;

  constructor(
    private readonly session: Session<DesktopTarget>,
    private readonly listener: Listener,
  ) {
    this.hardware = session.hardware;
    this.stopped = this.#loop();
  }

  /** Whether the firmware is listening. */
  get ready(): boolean {
    return this.#running && this.#restart === undefined;
  }

  run(microseconds: number): Promise<void> {
    const end = this.hardware.now() + microseconds;
    return this.#until(() => this.hardware.now() >= end);
  }

  drain(): Promise<void> {
    return this.#until(() => this.hardware.line.pending === 0 || this.session.target.caughtUp);
  }

  settle(): Promise<void> {
    return this.#until(() => this.session.target.caughtUp);
  }

  /** Powers off and on. */
  boot(): Promise<void> {
    this.#restart = Reset.PowerOn;
    return this.whenReady();
  }

  whenReady(): Promise<void> {
    return this.#until(() => true);
  }

  /** Cuts the sleep between ticks short, for a host that expects a prompt reply. */
  hurry(): void {
    this.#wake?.();
  }

  interruptWaits(): void {
    for (const { reject } of this.#waits.splice(0)) reject(new Interrupted());
  }

  stop(): Promise<void> {
    this.#running = false;
    this.hurry();
    return this.stopped;
  }

  #until(done: () => boolean): Promise<void> {
    if (!this.#running) return Promise.reject(new Interrupted());
    this.hurry();
    return new Promise((resolve, reject) => this.#waits.push({ done, resolve, reject }));
  }

  async #loop(): Promise<void> {
    const { target } = this.session;
    try {
      for (let last = performance.now(); this.#running;) {
        const now = performance.now();
        const pause = await this.#tick(Math.min(now - last, MOST_LAG));
        last = now;
        await this.#sleep(pause);
      }
    } finally {
      this.#running = false;
      this.interruptWaits();
      await target.close();
    }
  }

  /** Returns how long to sleep. */
  async #tick(milliseconds: number): Promise<number> {
    const { target } = this.session;
    try {
      if (this.#restart === undefined) {
        await target.run(1000 * milliseconds);
      } else {
        await (this.#restart === Reset.PowerOn ? target.boot() : target.restart(this.#restart));
        this.#restart = undefined;
      }
    } catch (error) {
      if (!(error instanceof FirmwareFailure)) throw error;
      this.listener.failed(error);
      this.#restart = Reset.Crash;
      return PAUSE_AFTER_FAILURE;
    }
    this.listener.ticked();
    if (this.ready) this.#waits = this.#waits.filter(({ done, resolve }) => !done() || resolve());
    return target.caughtUp && this.#waits.length === 0 ? IDLE_TICK : BUSY_TICK;
  }

  #sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.#running ? milliseconds : 0);
      this.#wake = () => {
        if (milliseconds === PAUSE_AFTER_FAILURE && this.#running) return;
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
