/** Virtual time in microseconds, with a fraction. Only the target moves it, and it runs on through a reboot. */
export class Clock {
  #now = 0;

  get now(): number {
    return this.#now;
  }

  /** A moment that has passed changes nothing. */
  advanceTo(moment: number): void {
    if (moment > this.#now) this.#now = moment;
  }
}
