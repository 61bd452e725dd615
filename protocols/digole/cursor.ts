import { COPY, NOT } from "../../graphics/canvas.js";
import { columnWidth } from "../../graphics/text/font.js";
import { textX, textY } from "../../graphics/text/text.js";
import type { Timer } from "../../system/scheduler.js";
import { now, since } from "../../system/time.js";
import { peekByte } from "../decoder/stream.js";
import type { Pen } from "./pen.js";

// In milliseconds.
const HALF_PERIOD = 500;
const IDLE_BEFORE_SHOWING = 30;
/** Often enough for the other timers, which have to run from inside the blinking. */
const POLL_INTERVAL = 15;

const HEIGHT = 2;

/** A blinking underline. It shows only while no byte waits, so no command can draw over it or move it. */
export class Cursor {
  readonly #pen: Pen;
  readonly #timer: Timer;
  #enabled = false;

  constructor(pen: Pen) {
    this.#pen = pen;
    this.#timer = pen.device.scheduler.timer(() => this.#blinkWhileIdle(), true);
  }

  enable(enabled: boolean): void {
    if (enabled) this.#timer.after(IDLE_BEFORE_SHOWING);
    else if (this.#enabled) this.#timer.stop();
    this.#enabled = enabled;
  }

  /** Keeps it away during a command that waits. */
  hideDuring(wait: () => void): void {
    const enabled = this.#enabled;
    this.enable(false);
    try {
      wait();
    } finally {
      this.enable(enabled);
    }
  }

  #blinkWhileIdle(): void {
    let shown = false;
    let toggled = (now() - HALF_PERIOD) | 0;
    try {
      for (let patience = 0; peekByte(patience) < 0; patience = POLL_INTERVAL) {
        if (since(toggled) >= HALF_PERIOD) {
          this.#draw((shown = !shown));
          toggled = now();
        }
        this.#pen.device.scheduler.run();
      }
    } finally {
      if (shown) this.#draw(false);
      this.#timer.after(IDLE_BEFORE_SHOWING);
    }
  }

  #draw(shown: boolean): void {
    const { canvas, mode } = this.#pen;
    canvas.setMode(canvas.readable ? NOT : COPY);
    canvas.fill(textX(), textY(), columnWidth(), HEIGHT, shown ? canvas.foreground() : canvas.background());
    canvas.restoreMode(mode);
  }
}
