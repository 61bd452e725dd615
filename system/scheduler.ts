import { now } from "./time.js";

const setAlarm = native<(due: number, working: boolean) => void>("xs_time_set_alarm");
const sleepUntilAlarm = native<(working: boolean, limit: number) => void>("xs_time_sleep_until_alarm");

/** The longest that the core sleeps before it feeds the watchdog. */
const LONGEST_SLEEP = 500;

/** A task that runs between commands. Make it once and restart it at will: starting allocates nothing. */
export class Timer {
  due = 0;
  period = 0;
  running = false;

  constructor(
    private readonly scheduler: Scheduler,
    readonly task: () => void,
    /** Whether the firmware still owes the host something, a redraw for one, while this timer runs. */
    readonly owed: boolean,
  ) {}

  /** Runs the task once. After 0 ms means as soon as the commands that have arrived are done. */
  after(milliseconds: number): void {
    this.due = (now() + milliseconds) | 0;
    this.period = 0;
    this.running = true;
    this.scheduler.arm();
  }

  every(milliseconds: number): void {
    this.after(milliseconds);
    this.period = milliseconds;
  }

  stop(): void {
    this.running = false;
    this.scheduler.arm();
  }

  /** Stops it for good, so that a module loaded on demand can be collected. */
  close(): void {
    this.scheduler.remove(this);
    this.stop();
  }
}

export class Scheduler {
  #timers: Timer[] = [];

  timer(task: () => void, owed = false): Timer {
    const timer = new Timer(this, task, owed);
    this.#timers.push(timer);
    return timer;
  }

  remove(timer: Timer): void {
    this.#timers = this.#timers.filter((other) => other !== timer);
  }

  /** Runs the timers that are due. */
  run(): void {
    const timers = this.#timers;
    const time = now();
    try {
      for (let index = 0; index < timers.length; index++) {
        const timer = timers[index];
        if (!timer.running || ((time - timer.due) | 0) < 0) continue;
        timer.running = timer.period > 0;
        // Keep the beat, but do not make up for beats lost to a long command.
        timer.due = (((time - timer.due) | 0) < timer.period ? timer.due + timer.period : time + timer.period) | 0;
        timer.task();
      }
    } finally {
      this.arm();
    }
  }

  /** Tells the decoder when to hand control back. */
  arm(): void {
    const timers = this.#timers;
    const time = now();
    let soonest = LONGEST_SLEEP;
    let owed = false;
    for (let index = 0; index < timers.length; index++) {
      const timer = timers[index];
      if (!timer.running) continue;
      const left = (timer.due - time) | 0;
      if (left < soonest) soonest = left;
      owed ||= timer.owed;
    }
    setAlarm((time + soonest) | 0, owed);
  }

  /** Holds the running command until a touch or key makes `done` true. Timers keep running. */
  waitUntil(done: () => boolean): void {
    while (!done()) {
      sleepUntilAlarm(false, LONGEST_SLEEP);
      this.run();
    }
  }

  /** Holds the running command for a time. Timers keep running. */
  pause(milliseconds: number): void {
    const end = (now() + milliseconds) | 0;
    for (let left = milliseconds; left > 0; left = (end - now()) | 0) {
      sleepUntilAlarm(true, left);
      this.run();
    }
  }
}
