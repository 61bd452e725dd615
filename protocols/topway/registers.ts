import Modules from "modules";
import { readByte, readNumber } from "../../storage/source.js";
import { writeSparseNumber } from "../../storage/sparse.js";
import type { Timer } from "../../system/scheduler.js";
import { REGISTER_COPY } from "./addresses.js";
import type { SmartLcd } from "./smart-lcd.js";
import type openTimers from "./timers.js";

// The system registers, by the low byte of their address. The first eight control the timers.
const TIMER_COUNT = 8;
/** Year, month, day, hour, minute and second. */
export const CLOCK = 0x10;
const CLOCK_SET = 0x16;
export const TOUCH_SOUND = 0x20;
export const BACKLIGHT = 0x21;
export const SAVER_BACKLIGHT = 0x22;
// These three have a high and a low byte.
export const SAVER_PAGE = 0x23;
export const SAVER_DIM_TIME = 0x25;
export const SAVER_OFF_TIME = 0x27;
export const CODE_PAGE = 0x30;
export const COUNTRY = 0x31;

export const FULL_LEVEL = 0x3f;
export const CODE_PAGES = 22;
export const COUNTRIES = 11;

export function within(what: string, value: number, least: number, most: number): number {
  if (value < least || value > most) throw new RangeError(`${what} must be from ${least} to ${most}, not ${value}`);
  return value;
}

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

  /** Returns what a project may set to its defaults. */
  reset(): void {
    this.store(TOUCH_SOUND, 2, 1);
    this.store(BACKLIGHT, FULL_LEVEL, 1);
    this.store(SAVER_BACKLIGHT, 0x19, 1);
    this.store(SAVER_PAGE, 0xffff, 2);
    this.store(SAVER_DIM_TIME, 0, 4);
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
    if (register === TOUCH_SOUND) within("the touch sound's length", value, 0, FULL_LEVEL);
    else if (register === BACKLIGHT || register === SAVER_BACKLIGHT) within("a backlight level", value, 0, FULL_LEVEL);
    else if (register === CODE_PAGE) within("the code page", value, 1, CODE_PAGES);
    else if (register === COUNTRY) within("the country", value, 1, COUNTRIES);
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
