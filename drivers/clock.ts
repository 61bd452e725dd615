import type { Scheduler } from "../system/scheduler.js";
import { now, since } from "../system/time.js";

const HOUR = 3_600_000;

/** In the years 2000 to 2099, every fourth is a leap year. */
function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 ? 28 : 29;
  return 30 + ((month + (month >> 3)) & 1);
}

/** The date and time, from 2000 to 2099. With no battery, it starts from 1 January 2000 at each boot. */
export class Clock {
  // As of the last `update`.
  year = 0;
  month = 1;
  day = 1;
  hour = 0;
  minute = 0;
  second = 0;
  /** When `second` began. */
  #tick = now();

  constructor(scheduler: Scheduler) {
    // The millisecond counter wraps, so it must not go unread for weeks.
    scheduler.timer(() => this.update()).every(HOUR);
  }

  /** 0 is Sunday. */
  get weekday(): number {
    let days = this.year * 365 + ((this.year + 3) >> 2) + this.day - 1;
    for (let month = 1; month < this.month; month++) days += daysIn(this.year, month);
    return (days + 6) % 7;
  }

  /** Brings the fields up to date, and returns the milliseconds until they next change. */
  update(): number {
    const elapsed = since(this.#tick);
    if (elapsed < 1000) return 1000 - elapsed;
    const seconds = (elapsed / 1000) | 0;
    this.#tick = (this.#tick + seconds * 1000) | 0;

    const time = this.hour * 3600 + this.minute * 60 + this.second + seconds;
    this.second = time % 60;
    this.minute = ((time / 60) | 0) % 60;
    this.hour = ((time / 3600) | 0) % 24;
    for (let days = (time / 86400) | 0; days > 0; days--) {
      if (++this.day <= daysIn(this.year, this.month)) continue;
      this.day = 1;
      this.month = (this.month % 12) + 1;
      if (this.month === 1) this.year = (this.year + 1) % 100;
    }
    return 1000 - (elapsed % 1000);
  }

  /** The year counts from 2000. Throws, and changes nothing, if there is no such moment. */
  set(year: number, month: number, day: number, hour: number, minute: number, second: number): void {
    if (year > 99 || month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) {
      throw new RangeError(`there is no date ${2000 + year}-${month}-${day}`);
    }
    if (hour > 23 || minute > 59 || second > 59) throw new RangeError(`there is no time ${hour}:${minute}:${second}`);
    this.year = year;
    this.month = month;
    this.day = day;
    this.hour = hour;
    this.minute = minute;
    this.second = second;
    this.#tick = now();
  }
}
