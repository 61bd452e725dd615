import Modules from "modules";
import { readByte, readNumber } from "../../storage/source.js";
import { writeSparseNumber } from "../../storage/sparse.js";
import type { Timer } from "../../system/scheduler.js";
import {
  BACKLIGHT,
  checkRegister,
  CLOCK,
  CLOCK_SET,
  CODE_PAGE,
  COUNTRY,
  FULL_LEVEL,
  NO_PAGE,
  REGISTER_COPY,
  SAVER_BACKLIGHT,
  SAVER_DIM_TIME,
  SAVER_OFF_TIME,
  SAVER_PAGE,
  TIMER_COUNT,
  TOUCH_SOUND,
} from "./addresses.js";
import type { SmartLcd } from "./smart-lcd.js";
import type openTimers from "./timers.js";

const USUAL_TOUCH_SOUND = 2;
/** Manual, section 4.2.8. */
const USUAL_SAVER_LEVEL = 0x19;

/** The 256 system registers. They lie in the VPs' memory, so that a page can show them. */
export class Registers {
  readonly #lcd: SmartLcd;
  readonly #ticker: Timer;
  #controlTimer?: ReturnType<typeof openTimers>;
  /** The clock's registers hold a time that is being written, and do not follow the clock. */
  #editingClock = false;

  constructor(lcd: SmartLcd) {
    this.#lcd = lcd;
    this.#ticker = lcd.device.scheduler.timer(() => this.showClock());
  }

  /** Gives the registers that a project may set their defaults. */
  reset(): void {
    this.store(TOUCH_SOUND, USUAL_TOUCH_SOUND, 1);
    this.store(BACKLIGHT, FULL_LEVEL, 1);
    this.store(SAVER_BACKLIGHT, USUAL_SAVER_LEVEL, 1);
    this.store(SAVER_PAGE, NO_PAGE, 2);
    this.store(SAVER_DIM_TIME, 0, 4); // and SAVER_OFF_TIME
    this.store(CODE_PAGE, 1, 1);
    this.store(COUNTRY, 1, 1);
    this.showClock();
  }

  read(register: number): number {
    return readByte(this.#lcd.variables.source, REGISTER_COPY + register);
  }

  readWord(register: number): number {
    return readNumber(this.#lcd.variables.source, REGISTER_COPY + register, 2);
  }

  /** With no check and no effect. */
  store(register: number, value: number, size: 1 | 2 | 3 | 4): void {
    writeSparseNumber(REGISTER_COPY + register, value, size);
    this.#lcd.pages.changed(REGISTER_COPY + register, size);
  }

  write(register: number, value: number): void {
    const lcd = this.#lcd;
    if (register === CLOCK_SET) return this.#finishClock(value);
    checkRegister(register, value);
    const changed = value !== this.read(register);
    this.store(register, value, 1);

    if (register < TIMER_COUNT) {
      this.#controlTimer ??= (Modules.importNow("protocols/topway/timers") as typeof openTimers)(lcd);
      this.#controlTimer(register, value);
    } else if (register >= CLOCK && register < CLOCK_SET) this.#editingClock = true;
    else if (register === BACKLIGHT || register === SAVER_BACKLIGHT) lcd.saver.light();
    else if (register >= SAVER_PAGE && register < SAVER_OFF_TIME + 2) lcd.saver.wake();
    else if (changed && (register === CODE_PAGE || register === COUNTRY)) lcd.pages.refresh();
  }

  /** Copies the clock into its registers, now and at each new second. */
  showClock(): void {
    const { clock } = this.#lcd.device;
    this.#ticker.after(clock.update());
    if (this.#editingClock) return;
    this.store(CLOCK, (clock.year << 16) | (clock.month << 8) | clock.day, 3);
    this.store(CLOCK + 3, (clock.hour << 16) | (clock.minute << 8) | clock.second, 3);
  }

  setClock(year: number, month: number, day: number, hour: number, minute: number, second: number): void {
    this.#lcd.device.clock.set(year, month, day, hour, minute, second);
    this.#editingClock = false;
    this.showClock();
  }

  #finishClock(apply: number): void {
    const edited = this.#editingClock;
    const field = (index: number): number => this.read(CLOCK + index);
    this.#editingClock = false;
    if (apply && edited) this.setClock(field(0), field(1), field(2), field(3), field(4), field(5));
    else this.showClock();
  }
}
