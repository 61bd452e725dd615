import Modules from "modules";
import type { Source } from "../../../storage/source.js";
import { openFile } from "../../../storage/store.js";
import type { TouchPhase } from "../../../system/device.js";
import { report } from "../../../system/diagnostics.js";
import type { Timer } from "../../../system/scheduler.js";
import { REGISTER } from "../addresses.js";
import {
  HEADER_MOST_SHAPES,
  HEADER_PAGES,
  HEADER_REGISTERS,
  HEADER_START_PAGE,
  HEADER_STARTUP,
  HEADER_TOUCH_MODE,
  LAST_PAGE,
  PAGE_BACKGROUND,
  PAGE_COVER,
  PAGE_FRAME_TIME,
  PAGE_ON_SHOW,
  PAGE_SHAPE_COUNT,
  PAGE_SHAPES,
  PROJECT_FILE,
  PROJECT_MAGIC,
  STRING_ELEMENT,
  tagOf,
} from "./format.js";
import type { PageHost } from "./host.js";
import type Keys from "./keys.js";
import {
  countWrites,
  finish,
  hasTag,
  noteEvent,
  noteWrite,
  onWake,
  openShapes,
  redrawAll,
  reserve,
  resume,
  setEncoding,
  setInputs,
  setTaggedColor,
  suspend,
  takeDue,
  word,
  work,
} from "./scene.js";

/** No source has this handle, so it reads as empty. */
const NO_PROJECT = -1 as Source;
/** Triggers that fire this often with no write from outside are taken to be setting each other off. */
const LONGEST_CHAIN = 64;

/** The open project and its page. Drawing happens later, between commands. */
export class Pages {
  /** Called for every write, so it must be cheap and allocate nothing. */
  readonly changed = noteWrite;
  /** During a suspension, draws what is left before it returns. */
  readonly finish = finish;
  /** The page that is showing, or on its way. */
  current = 0;
  project = NO_PROJECT;
  readonly host: PageHost;
  readonly #redraw: Timer;
  readonly #frames: Timer;
  #keys?: Keys;
  #suspended = false;
  #chain = 0;
  /** The count of writes when the last trigger had run. */
  #chainEnd = 0;

  constructor(host: PageHost) {
    const { scheduler } = host.device;
    this.host = host;
    this.#redraw = scheduler.timer(() => this.#work(), true);
    onWake(() => this.#redraw.after(1));
    // A frame that comes while the last is being drawn is dropped, so the firmware always catches up.
    this.#frames = scheduler.timer(() => this.#redraw.running || this.update());
  }

  /** Starts the project in this folder of the store. The screen is blank if there is none. */
  open(folder: string): void {
    const shown = this.project !== NO_PROJECT;
    this.#keys?.cancel();
    this.#frames.stop();
    this.current = 0;
    if (!this.#load(openFile(folder + PROJECT_FILE))) {
      this.#load(undefined);
      openShapes(0, 0, 0, 0);
      if (shown) this.#start();
      return;
    }
    // The first page's actions already go by the project's touch mode and registers.
    this.host.touchMode = word(HEADER_TOUCH_MODE);
    const list = word(HEADER_REGISTERS);
    for (let left = word(list) & 0xff, pair = list + 4; left > 0; left--, pair += 8) {
      this.host.variables.set(REGISTER.start + (word(pair) & 0xff), word(pair + 4));
    }
    // This also loads the keys now, so that no reply waits for that at the first touch.
    this.#loadKeys().run(word(HEADER_STARTUP), false);
    this.show(word(HEADER_START_PAGE));
  }

  /** Throws if the project has no such page. */
  show(id: number): void {
    const page = this.#find(id);
    this.current = id;
    if (!page) return;
    openShapes(
      page + PAGE_SHAPES,
      word(page + PAGE_SHAPE_COUNT),
      word(page + PAGE_BACKGROUND),
      word(page + PAGE_COVER),
    );
    const frameTime = word(page + PAGE_FRAME_TIME);
    if (frameTime > 0) this.#frames.every(frameTime);
    else if (this.#frames.running) this.#frames.stop();
    this.#start();
    if (word(page + PAGE_ON_SHOW)) this.#loadKeys().run(word(page + PAGE_ON_SHOW), false);
  }

  /** Redraws what has changed without waiting for a burst to end. */
  update(): void {
    if (noteEvent()) this.#redraw.after(0);
  }

  /** Draws the whole page again: something else used the screen, or the code page changed. */
  refresh(): void {
    setEncoding(this.host.codePage, this.host.country);
    redrawAll();
    this.#start();
  }

  /** What has changed before a suspension is still drawn. What changes during it is not, and no key responds. */
  suspend(suspended: boolean): void {
    if (suspended === this.#suspended) return;
    this.#suspended = suspended;
    if (suspended) {
      this.#keys?.cancel();
      suspend();
    } else {
      resume();
      this.#start();
    }
  }

  /** Throws if the page has no such element. */
  setColor(kind: number, id: number, element: number, background: boolean, color: number): void {
    const page = this.#find(id);
    if (!page) return;
    const tag = tagOf(kind, id, element);
    if (!hasTag(page + PAGE_SHAPES, word(page + PAGE_SHAPE_COUNT), tag)) {
      throw new RangeError(`page ${id} has no ${kind === STRING_ELEMENT ? "string" : "number"} ${element}`);
    }
    if (!setTaggedColor(tag, background, color)) throw new RangeError("too many elements have colours from the host");
    // As a write, so that a burst of colours is drawn once.
    this.changed(0, 1);
  }

  touch(phase: TouchPhase, x: number, y: number): void {
    if (!this.#suspended && this.project !== NO_PROJECT) this.#loadKeys().touch(phase, x, y);
  }

  #load(file: Source | undefined): boolean {
    this.project = file ?? NO_PROJECT;
    setInputs(this.project, this.host.variables.source);
    setEncoding(this.host.codePage, this.host.country);
    if (file === undefined) return false;
    if (word(0) === PROJECT_MAGIC && reserve(word(HEADER_MOST_SHAPES))) return true;
    report("the stored project cannot be shown; make it again with polypanel pack");
    return false;
  }

  /** With no project, every page is a blank one, at 0: a host can then be tried before its pages are made. */
  #find(id: number): number {
    const page = id >= 0 && id < word(HEADER_PAGES) ? word(HEADER_PAGES + 4 + 4 * id) : 0;
    if (page) return page;
    if (this.project !== NO_PROJECT || id > LAST_PAGE) throw new RangeError(`there is no page ${id}`);
    report(`page ${id} is blank, because no project is running`);
    return 0;
  }

  #loadKeys(): Keys {
    return (this.#keys ??= new (Modules.importNow("protocols/topway/pages/keys") as typeof Keys)(this));
  }

  #start(): void {
    noteEvent();
    this.#redraw.after(0);
  }

  #work(): void {
    const wait = work();
    if (wait < 0) return;
    this.#redraw.after(wait);
    const due = takeDue();
    if (due) this.#fire(due);
  }

  #fire(actions: number): void {
    const chain = (this.#chain = countWrites() === this.#chainEnd ? this.#chain + 1 : 1);
    // The first action clears the trigger's variable.
    this.#loadKeys().run(actions, true, chain > LONGEST_CHAIN ? 1 : undefined);
    this.#chainEnd = countWrites();
    if (chain > LONGEST_CHAIN) report(`the triggers of page ${this.current} keep setting each other off`);
  }
}
