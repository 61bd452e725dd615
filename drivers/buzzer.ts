import type { Scheduler, Timer } from "../system/scheduler.js";
import type { Board } from "./boards/board.js";
import { FULL_DUTY, openPin, OUTPUT_HIGH, OUTPUT_LOW, setPwm } from "./io.js";

/** Where common 12 mm sounders resonate. */
const BEEP_HERTZ = 2700;

/** Sounds in the background. A new sound replaces the one that is playing. */
export class Buzzer {
  readonly #board: Board;
  readonly #timer: Timer;
  /** Milliseconds and hertz of two tones. */
  readonly #tones = new Uint16Array(4);
  #next = 0;
  #tonesLeft = 0;

  constructor(board: Board, scheduler: Scheduler) {
    this.#board = board;
    this.#timer = scheduler.timer(() => this.#advance());
    this.#sound(0);
  }

  /** A beep of no length silences the buzzer. */
  beep(milliseconds: number, hertz = BEEP_HERTZ): void {
    this.alternate(1, milliseconds, hertz, 0, 0);
  }

  /** Plays two tones in turn, `rounds` times, which may be Infinity. A tone of 0 Hz is a rest. */
  alternate(rounds: number, firstTime: number, firstHertz: number, secondTime: number, secondHertz: number): void {
    const tones = this.#tones;
    tones[0] = firstTime;
    tones[1] = firstHertz;
    tones[2] = secondTime;
    tones[3] = secondHertz;
    this.#next = 0;
    this.#tonesLeft = firstTime + secondTime ? 2 * rounds : 0;
    this.#advance();
  }

  #advance(): void {
    while (this.#tonesLeft > 0) {
      const tone = this.#next;
      this.#next ^= 2;
      this.#tonesLeft--;
      if (!this.#tones[tone]) continue;
      this.#sound(this.#tones[tone + 1]);
      this.#timer.after(this.#tones[tone]);
      return;
    }
    this.#sound(0);
    this.#timer.stop();
  }

  #sound(hertz: number): void {
    const { buzzer, activeBuzzer } = this.#board;
    if (activeBuzzer) openPin(buzzer, hertz ? OUTPUT_HIGH : OUTPUT_LOW);
    else setPwm(buzzer, hertz || BEEP_HERTZ, hertz ? FULL_DUTY >> 1 : 0);
  }
}
