import { now } from "./time.js";

const setAlarm = native<(due: number, working: boolean) => void>("xs_time_set_alarm");
const sleepUntilAlarm = native<(working: boolean, limit: number) => void>("xs_time_sleep_until_alarm");

/** The longest that the core sleeps before it feeds the watchdog. */
const LONGEST_SLEEP = 500;

/** A task that runs between commands. Make it once and restart it at will: starting allocates nothing. */
export class Timer {
  running = false;
  due = 0;
  /** The running timers form a list, soonest first. */
  next?: Timer;
  period = 0;
  /** How many passes the scheduler had begun when this was started. */
  pass = 0;

  constructor(
    private readonly scheduler: Scheduler,
    readonly task: () => void,
    /** Whether the firmware still owes the host something, a redraw for one, while this timer runs. */
    readonly owed: boolean,
  ) {}

  /** Runs the task once. After 0 ms means as soon as the commands that have arrived are done. */
  after(milliseconds: number): void {
    this.period = 0;
    this.scheduler.place(this, (now() + milliseconds) | 0);
  }

  every(milliseconds: number): void {
    this.after(milliseconds);
    this.period = milliseconds;
  }

  /** A stopped timer is unknown to the scheduler, so a module loaded on demand can be collected with it. */
  stop(): void {
    if (this.running) this.scheduler.place(this, undefined);
  }
}

export class Scheduler {
  #first?: Timer;
  #owed = 0;
  #passes = 0;

  timer(task: () => void, owed = false): Timer {
    return new Timer(this, task, owed);
  }

  /** Runs the timers that are due, or only the first of them, but none that they start. */
  run(onlyFirst = false): void {
    const time = now();
    const pass = ++this.#passes;
    let timer;
    while ((timer = this.#first) && ((time - timer.due) | 0) >= 0 && timer.pass < pass) {
      const { due, period } = timer;
      // Keep the beat, but do not make up for beats lost to a long command.
      this.place(timer, period ? ((((time - due) | 0) < period ? due : time) + period) | 0 : undefined);
      timer.task();
      if (onlyFirst) return;
    }
    if (!timer) setAlarm((time + LONGEST_SLEEP) | 0, false);
  }

  /** Moves a timer to its place in the list, or out of it, and tells the decoder when to hand control back. */
  place(timer: Timer, due: number | undefined): void {
    if (timer.running) {
      let before = this.#first === timer ? undefined : this.#first;
      while (before && before.next !== timer) before = before.next;
      if (before) before.next = timer.next;
      else this.#first = timer.next;
      if (timer.owed) this.#owed--;
    }
    timer.running = due !== undefined;
    if (due !== undefined) {
      let before;
      let after = this.#first;
      for (; after && ((due - after.due) | 0) >= 0; after = after.next) before = after;
      if (before) before.next = timer;
      else this.#first = timer;
      timer.next = after;
      timer.due = due;
      timer.pass = this.#passes;
      if (timer.owed) this.#owed++;
    }
    setAlarm(this.#first ? this.#first.due : (now() + LONGEST_SLEEP) | 0, this.#owed > 0);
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
