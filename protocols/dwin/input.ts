// What the finger and the keys do, by the working mode.
import Modules from "modules";
import { readByte } from "../../storage/source.js";
import { openFile } from "../../storage/store.js";
import { DOWN, UP } from "../../system/device.js";
import type { Timer } from "../../system/scheduler.js";
import { answer } from "./command.js";
import { KEY_CODES_FILE } from "./files.js";
import type Navigation from "./navigation.js";
import type { Terminal } from "./terminal.js";
import { BEEPS_ON_BUTTONS_ONLY, NAVIGATES, NO_RELEASE_REPORTS, NO_REPEATS, SILENT } from "./working-mode.js";

const KEY_REPORT = 0x71;
const RELEASE_REPORT = 0x72;
const TOUCH_REPORT = 0x73;
const TOUCH_INTERVAL = 100;
const KEY_INTERVAL = 200;
const CLICK_TIME = 30;
/** In place of a key's number. */
const FINGER = -1;

/** One press is followed at a time; others are ignored until it ends. */
export class Input {
  readonly #terminal: Terminal;
  readonly #repeater: Timer;
  #navigation?: Navigation;
  /** The key that is down, or FINGER. */
  #held?: number;
  /** Whether that press belongs to a navigation file. */
  #navigating = false;

  constructor(terminal: Terminal) {
    const { touch, switches, scheduler } = terminal.device;
    this.#terminal = terminal;
    this.#repeater = scheduler.timer(() => this.#reportHeld());
    touch.listen((phase) => {
      if (phase === DOWN) this.#press(FINGER);
      else if (phase === UP) this.#release(FINGER);
    });
    switches.listen((key, pressed) => (pressed ? this.#press(key) : this.#release(key)));
  }

  #press(key: number): void {
    const { mode, lighting, device, calibrating } = this.#terminal;
    if (lighting.wake() || calibrating || this.#held !== undefined) return;
    let onButton = false;
    this.#navigating = false;
    if (mode & NAVIGATES) {
      this.#navigation ??= new (Modules.importNow("protocols/dwin/navigation") as typeof Navigation)(this.#terminal);
      const { x, y } = device.touch;
      onButton = key === FINGER ? this.#navigation.touch(x, y) : this.#navigation.key(codeOf(key));
      this.#navigating = onButton || key === FINGER;
    }
    const mayBeep = onButton || !this.#navigating || !(mode & BEEPS_ON_BUTTONS_ONLY);
    if (mayBeep && !(mode & SILENT)) device.buzzer.beep(CLICK_TIME);

    this.#held = key;
    this.#reportHeld();
    if (key !== FINGER && !this.#navigating) this.#repeater.every(KEY_INTERVAL);
    else if (!(mode & NO_REPEATS)) this.#repeater.every(TOUCH_INTERVAL);
  }

  #reportHeld(): void {
    this.#terminal.lighting.wake();
    if (this.#navigating) this.#navigation?.reportHeld();
    else if (this.#held === FINGER) this.#reportPosition(TOUCH_REPORT);
    else if (this.#held !== undefined) answer(KEY_REPORT, codeOf(this.#held), 1);
  }

  #release(key: number): void {
    if (key !== this.#held) return;
    this.#held = undefined;
    this.#repeater.stop();
    this.#terminal.lighting.wake();
    if (this.#navigating) this.#navigation?.release();
    else if (key === FINGER && !(this.#terminal.mode & NO_RELEASE_REPORTS)) this.#reportPosition(RELEASE_REPORT);
  }

  #reportPosition(code: number): void {
    const { x, y } = this.#terminal.device.touch;
    answer(code, (x << 16) | y, 4);
  }
}

function codeOf(key: number): number {
  const codes = openFile(KEY_CODES_FILE);
  return codes === undefined ? key : readByte(codes, key);
}
