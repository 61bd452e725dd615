// The finger on a page, and the actions that it sets off. Loaded with the first project.
import { DOWN, type TouchPhase, UP } from "../../../system/device.js";
import type { Timer } from "../../../system/scheduler.js";
import edit from "./editing.js";
import {
  ACTION_OPERANDS,
  ACTION_SIZE,
  ACTION_TARGET,
  ADD,
  ADD_WRAPPING,
  CLICK,
  COPY,
  KEY_BOTTOM,
  KEY_LEFT,
  KEY_NUMBER,
  KEY_ON_DOWN,
  KEY_ON_DRAG,
  KEY_ON_REPEAT,
  KEY_ON_TAP,
  KEY_ON_UP,
  KEY_RIGHT,
  KEY_TOP,
  LOCAL_PRESSED,
  MOST_ACTIONS,
  REPORT_KEY,
  REPORT_VARIABLE,
  SET,
  SHOW_PAGE,
  SLIDE,
  TRACK_COURSE,
  TRACK_X,
  TRACK_Y,
  TURN,
  WRITE,
  XOR,
} from "./format.js";
import type { Pages } from "./pages.js";
import { keyAt, local, setLocal, word } from "./scene.js";

// In milliseconds.
const FIRST_REPEAT = 500;
const LATER_REPEATS = 100;

export default class Keys {
  readonly #pages: Pages;
  readonly #repeat: Timer;
  // Reading the controller, pressing a key and dragging are separate steps, so that replies can go out between them.
  readonly #respond: Timer;
  readonly #drag: Timer;
  #phase: TouchPhase = UP;
  /** The record of the key that is held, or 0. */
  #key = 0;
  /** The page on which it was pressed. */
  #page = 0;
  #x = 0;
  #y = 0;

  constructor(pages: Pages) {
    this.#pages = pages;
    const { scheduler } = pages.host.device;
    this.#respond = scheduler.timer(() => this.#followFinger(), true);
    this.#drag = scheduler.timer(() => this.#page === pages.current && this.run(word(this.#key + KEY_ON_DRAG)), true);
    this.#repeat = scheduler.timer(() => {
      if (!this.#isOnKey()) return;
      this.#repeat.after(LATER_REPEATS);
      this.run(word(this.#key + KEY_ON_REPEAT));
    });
  }

  touch(phase: TouchPhase, x: number, y: number): void {
    if (this.#respond.running || this.#drag.running) this.#catchUp();
    this.#phase = phase;
    this.#x = x;
    this.#y = y;
    if (phase === DOWN || this.#key) this.#respond.after(0);
  }

  /** Lets go of the key, with no action. */
  cancel(): void {
    this.#key = 0;
    this.#respond.stop();
    this.#drag.stop();
    this.#repeat.stop();
    this.#set(~LOCAL_PRESSED, 0);
  }

  /** Showing a page runs actions too, so those may not show another. */
  run(actions: number, mayShowPage = true, most = MOST_ACTIONS): void {
    for (let at = actions; at && most > 0; at += ACTION_SIZE, most--) {
      const operation = word(at);
      if (!operation || (operation === SHOW_PAGE && !mayShowPage)) return;
      if (!this.#perform(operation, word(at + ACTION_TARGET), at + ACTION_OPERANDS)) return;
    }
  }

  /** Takes the steps that the finger's last report has not had yet. */
  #catchUp(): void {
    for (const step of [this.#respond, this.#drag]) {
      if (!step.running) continue;
      step.stop();
      step.task();
    }
  }

  #followFinger(): void {
    const phase = this.#phase;
    if (phase === DOWN) {
      this.#key = keyAt(this.#x, this.#y);
      this.#page = this.#pages.current;
    }
    const key = this.#key;
    if (!key) return;
    const onKey = this.#isOnKey();
    if (phase === UP) {
      this.cancel();
      this.run(word(key + KEY_ON_UP));
      if (onKey) this.run(word(key + KEY_ON_TAP));
      return;
    }
    // Before the redraw that the press starts, which would keep it waiting.
    if (word(key + KEY_ON_DRAG)) this.#drag.after(0);
    this.#set(~LOCAL_PRESSED, onKey ? word(key + KEY_NUMBER) : 0);
    if (phase === DOWN && word(key + KEY_ON_REPEAT)) this.#repeat.after(FIRST_REPEAT);
    if (phase === DOWN) this.run(word(key + KEY_ON_DOWN));
  }

  #isOnKey(): boolean {
    const key = this.#key;
    const across = this.#x >= word(key + KEY_LEFT) && this.#x < word(key + KEY_RIGHT);
    const down = this.#y >= word(key + KEY_TOP) && this.#y < word(key + KEY_BOTTOM);
    return across && down && this.#page === this.#pages.current;
  }

  /** Returns whether the list goes on. format.ts says what the operands are. */
  #perform(operation: number, target: number, operands: number): boolean {
    const pages = this.#pages;
    const { host } = pages;
    const first = word(operands);
    switch (operation) {
      case SHOW_PAGE:
        pages.show(target);
        break;
      case CLICK:
        host.click();
        break;
      case REPORT_KEY:
        host.reportKey(target, first, word(operands + 4) !== 0);
        break;
      case REPORT_VARIABLE:
        host.reportVariable(target);
        break;
      case SET:
        this.#set(target, first);
        break;
      case XOR:
        this.#set(target, this.#get(target) ^ first);
        break;
      case COPY:
        this.#set(target, this.#get(first));
        break;
      case WRITE:
        host.variables.setString(target, pages.project, first, word(operands + 4));
        break;
      case ADD:
      case ADD_WRAPPING: {
        const least = word(operands + 4);
        const most = word(operands + 8);
        const sum = (this.#get(target) & word(operands + 12)) + first;
        const wraps = operation === ADD_WRAPPING;
        this.#set(
          target,
          sum > most ? (wraps && first > 0 ? least : most) : sum < least ? (wraps && first < 0 ? most : least) : sum,
        );
        break;
      }
      case SLIDE:
      case TURN:
        return this.#follow(operation, target, operands);
      default:
        return edit(pages, operation, target, operands);
    }
    return true;
  }

  /** Sets a slider's variable from where the finger is. False if that changes nothing. */
  #follow(operation: number, target: number, operands: number): boolean {
    const least = word(operands);
    const most = word(operands + 4);
    const step = word(operands + 8);
    const track = word(operands + 12);
    const x = 2 * this.#x + 1 - word(track + TRACK_X);
    const y = 2 * this.#y + 1 - word(track + TRACK_Y);
    let part;
    if (operation === SLIDE) {
      const across = word(track + TRACK_COURSE);
      const down = word(track + TRACK_COURSE + 4);
      part = (x * across + y * down) / (across * across + down * down);
    } else {
      const sweep = word(track + TRACK_COURSE + 4);
      // Counted from the middle of the sweep, so that a finger in the gap gives the nearer end.
      const turned = (Math.atan2(x, -y) * 180) / Math.PI - word(track + TRACK_COURSE) - sweep / 2;
      part = 0.5 + (turned - 360 * Math.round(turned / 360)) / sweep;
    }
    const value =
      part >= 1 ? most : Math.min(most, least + step * Math.round((Math.max(0, part) * (most - least)) / step));
    const before = this.#get(target);
    this.#set(target, value);
    return this.#get(target) !== before;
  }

  #get(target: number): number {
    return target < 0 ? local(~target) : this.#pages.host.variables.get(target);
  }

  #set(target: number, value: number): void {
    if (target >= 0) return this.#pages.host.variables.set(target, value);
    if (value === local(~target)) return;
    setLocal(~target, value);
    this.#pages.update();
  }
}
