import { TOPWAY_PROJECTS } from "../../storage/names.js";
import { type Device, DOWN, type TouchPhase, UP } from "../../system/device.js";
import { restart } from "../../system/diagnostics.js";
import { closeFrame, openFrame, reply, replyFrom, replyNumber } from "../decoder/reply.js";
import { CODE_PAGE, COUNTRY, REGISTER, REGISTER_COPY, STR, TOUCH_SOUND, valueKind } from "./addresses.js";
import { keepClock } from "./kept-clock.js";
import { Memory, stringLength } from "./memory.js";
import type { PageHost } from "./pages/host.js";
import { Pages } from "./pages/pages.js";
import { Registers } from "./registers.js";
import { ScreenSaver } from "./screen-saver.js";

export const ACKNOWLEDGED = ":>";
export const REFUSED = "!>";

// The touch byte of set_sys_config.
const TOUCH_ON = 0x80;
const REPORTS = 0x03;
const REPORT_PRESSES = 1;
const REPORT_RELEASES = 2;
const REPORT_KEYS = 3;

// The codes of what is sent unasked.
const RELEASED_AT = 0x72;
const PRESSED_AT = 0x73;
const VARIABLE = 0x77;
const KEY_RELEASED = 0x78;
const KEY_PRESSED = 0x79;

const TOUCH_SOUND_MS = 10;

export function projectFolder(project: number): string {
  return `${TOPWAY_PROJECTS}${project ? `0${project}` : ""}/`;
}

/** The state of a Topway display, and what it sends unasked. */
export class SmartLcd implements PageHost {
  readonly device: Device;
  readonly acknowledges: boolean;
  readonly variables: Memory;
  readonly registers: Registers;
  readonly saver: ScreenSaver;
  readonly pages: Pages;
  project = 0;
  touchMode = TOUCH_ON | REPORT_KEYS;
  suspended = false;
  /** The password has been given since the last reset. */
  unlocked = false;
  /** The finger that is down counts: touch was on when it landed, and it did more than wake the screen. */
  #following = false;

  constructor(device: Device) {
    this.device = device;
    this.acknowledges = device.settings.get("topway.ack") === "on";
    this.variables = new Memory(this);
    this.registers = new Registers(this);
    this.saver = new ScreenSaver(this);
    this.pages = new Pages(this);
    device.touch.listen((phase, x, y) => this.#touch(phase, x, y));
  }

  get codePage(): number {
    return this.registers.read(CODE_PAGE);
  }

  get country(): number {
    return this.registers.read(COUNTRY);
  }

  /** Starts a project with its own defaults. The VPs keep their values, but for those that it sets. */
  openProject(project: number): void {
    this.project = project;
    this.touchMode = TOUCH_ON | REPORT_KEYS;
    // In this order the screen saver has no page to go back from: the one that it hid may be gone with its project.
    this.registers.reset();
    this.saver.wake();
    this.suspend(false);
    this.pages.open(projectFolder(project));
  }

  suspend(suspended: boolean): void {
    this.suspended = suspended;
    this.pages.suspend(suspended);
  }

  /** Lends the screen to a task, and then draws the page again. */
  withScreen(task: () => void): void {
    this.saver.wake();
    this.pages.suspend(true);
    this.pages.finish();
    try {
      task();
    } finally {
      this.pages.suspend(this.suspended);
      this.pages.refresh();
      this.saver.wake();
    }
  }

  /** For a command that does not come back to be acknowledged. */
  restart(): void {
    if (this.acknowledges) reply(ACKNOWLEDGED);
    try {
      keepClock(this.device);
    } finally {
      restart();
    }
  }

  click(): void {
    const length = this.registers.read(TOUCH_SOUND);
    if (length) this.device.buzzer.beep(length * TOUCH_SOUND_MS);
  }

  reportKey(page: number, key: number, pressed: boolean): void {
    if ((this.touchMode & REPORTS) === REPORT_KEYS)
      sendNumber(pressed ? KEY_PRESSED : KEY_RELEASED, (page << 8) | key, 3);
  }

  reportVariable(address: number): void {
    if ((this.touchMode & REPORTS) === REPORT_KEYS) this.sendVariable(address);
  }

  /** Whatever the touch mode. */
  sendVariable(address: number): void {
    const { source } = this.variables;
    const register = address >= REGISTER.start;
    const offset = register ? REGISTER_COPY + (address & 0xff) : address;
    const kind = register ? REGISTER : valueKind(address);
    const length = kind === STR ? stringLength(source, offset) : kind.size;
    openFrame(VARIABLE, kind === STR ? 5 + length : 4 + length);
    replyNumber(address, 4);
    replyFrom(source, offset, length);
    if (kind === STR) replyNumber(0, 1);
    closeFrame();
  }

  #touch(phase: TouchPhase, x: number, y: number): void {
    if (phase === DOWN) this.#following = !this.saver.wake() && this.touchMode >= TOUCH_ON;
    else if (phase === UP) this.saver.wake();
    if (!this.#following) return;
    const reports = this.touchMode >= TOUCH_ON ? this.touchMode & REPORTS : 0;
    if (phase === DOWN && reports === REPORT_PRESSES) sendNumber(PRESSED_AT, (x << 16) | y, 4);
    if (phase === UP && reports === REPORT_RELEASES) sendNumber(RELEASED_AT, (x << 16) | y, 4);
    this.pages.touch(phase, x, y);
  }
}

/** A packet that holds one number. */
export function sendNumber(code: number, value: number, size: 1 | 2 | 3 | 4): void {
  openFrame(code, size);
  replyNumber(value, size);
  closeFrame();
}
