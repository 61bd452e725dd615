import type { Timer } from "../../system/scheduler.js";
import {
  BACKLIGHT,
  FULL_LEVEL,
  NO_PAGE,
  SAVER_BACKLIGHT,
  SAVER_DIM_TIME,
  SAVER_OFF_TIME,
  SAVER_PAGE,
} from "./addresses.js";
import type { SmartLcd } from "./smart-lcd.js";

const AWAKE = 0;
const DIMMED = 1;
const OFF = 2;

/** The backlight, which dims and then goes off while nobody touches the screen. The registers hold its settings. */
export class ScreenSaver {
  readonly #lcd: SmartLcd;
  readonly #timer: Timer;
  #stage = AWAKE;
  /** The page that the saver's own has replaced. */
  #hidden = NO_PAGE;

  constructor(lcd: SmartLcd) {
    this.#lcd = lcd;
    this.#timer = lcd.device.scheduler.timer(() => this.#deepen());
  }

  /** Sets the backlight for the present stage. */
  light(): void {
    this.#lcd.device.backlight.set(this.#level(), FULL_LEVEL);
  }

  /** Wakes, and starts the wait afresh. Returns whether the user could not see the page until now. */
  wake(): boolean {
    const { pages, registers } = this.#lcd;
    const hidden = this.#hidden;
    const unseen = hidden !== NO_PAGE || (this.#stage !== AWAKE && this.#level() === 0);
    this.#hidden = NO_PAGE;
    this.#enter(AWAKE, SAVER_DIM_TIME);
    // A page that the host has shown in the meantime stays.
    if (hidden !== NO_PAGE && pages.current === registers.readWord(SAVER_PAGE)) pages.show(hidden);
    return unseen;
  }

  #deepen(): void {
    const { pages, registers, device } = this.#lcd;
    if (device.touch.pressed) return this.#enter(AWAKE, SAVER_DIM_TIME);
    if (this.#stage === DIMMED) {
      this.#stage = OFF;
      return this.light();
    }
    this.#enter(DIMMED, SAVER_OFF_TIME);
    const page = registers.readWord(SAVER_PAGE);
    const { current } = pages;
    if (page === NO_PAGE || page === current) return;
    pages.show(page);
    this.#hidden = current;
  }

  #enter(stage: number, timeRegister: number): void {
    const seconds = this.#lcd.registers.readWord(timeRegister);
    this.#stage = stage;
    this.light();
    if (seconds) this.#timer.after(seconds * 1000);
    else if (this.#timer.running) this.#timer.stop();
  }

  #level(): number {
    const { registers } = this.#lcd;
    const level = registers.read(BACKLIGHT);
    return this.#stage === AWAKE ? level : this.#stage === OFF ? 0 : Math.min(level, registers.read(SAVER_BACKLIGHT));
  }
}
