import type { Clock } from "../../models/clock.js";

export class Alarm {
  due = Infinity;

  constructor(
    private readonly timeline: Timeline,
    readonly ring: () => void,
  ) {}

  schedule(nanoseconds: number): void {
    this.at(this.timeline.nanos + nanoseconds);
  }

  at(moment: number): void {
    this.due = moment;
    if (moment < this.timeline.next) this.timeline.next = moment;
  }

  cancel(): void {
    this.due = Infinity;
  }
}

/** The chip's time, in nanoseconds since its reset. It serves as the clock of rp2040js, and moves the board's. */
export class Timeline {
  nanos = 0;
  /** No alarm is due before this. */
  next = Infinity;
  readonly #alarms: Alarm[] = [];
  readonly #origin: number;

  constructor(private readonly boardClock: Clock) {
    this.#origin = boardClock.now;
  }

  /** Converts a moment on the board's clock. */
  fromBoard(microseconds: number): number {
    return (microseconds - this.#origin) * 1000;
  }

  /** The same, but late enough that rounding cannot leave the board's clock short of it. */
  justAfter(microseconds: number): number {
    return this.fromBoard(microseconds) + 0.01;
  }

  createAlarm(ring: () => void): Alarm {
    const alarm = new Alarm(this, ring);
    this.#alarms.push(alarm);
    return alarm;
  }

  advanceTo(moment: number): void {
    while (this.next <= moment) {
      let first = this.#alarms[0];
      for (const alarm of this.#alarms) if (alarm.due < first.due) first = alarm;
      this.next = first.due;
      if (first.due > moment) break;
      this.#set(first.due);
      first.cancel();
      first.ring();
    }
    this.#set(moment);
  }

  #set(moment: number): void {
    if (moment <= this.nanos) return;
    this.nanos = moment;
    this.boardClock.advanceTo(this.#origin + moment / 1000);
  }
}
