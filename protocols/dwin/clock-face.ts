import type { Color } from "../../graphics/color.js";
import { drawPicture, pictureColor } from "../../graphics/picture.js";
import { columnWidth, CP1252, lineHeight } from "../../graphics/text/font.js";
import { BLENDED, setTextColors } from "../../graphics/text/text.js";
import type { Timer } from "../../system/scheduler.js";
import { ASCII_SIZES, chooseFont, drawLabel } from "./lettering.js";
import type { Terminal } from "./terminal.js";

function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

/** The time on the screen, redrawn each second. */
export default class ClockFace {
  readonly #terminal: Terminal;
  readonly #timer: Timer;
  #withDate = false;
  #size = 0;
  #color: Color = 0;
  #x = 0;
  #y = 0;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
    this.#timer = terminal.device.scheduler.timer(() => this.#tick());
  }

  show(format: number, size: number, color: Color, x: number, y: number): void {
    if (format > 1) throw new RangeError("the clock's format is 0 or 1");
    if (size >= ASCII_SIZES) throw new RangeError(`there is no character size ${size}`);
    this.hide();
    this.#withDate = format === 1;
    this.#size = size;
    this.#color = color;
    this.#x = x;
    this.#y = y;
    this.#tick();
  }

  hide(): void {
    if (this.#timer.running) this.#draw(false);
    this.#timer.stop();
  }

  /** Shows a time that was just set. */
  refresh(): void {
    if (this.#timer.running) this.#tick();
  }

  #tick(): void {
    this.#timer.after(this.#terminal.device.clock.update());
    if (!this.#terminal.calibrating) this.#draw(true);
  }

  #draw(visible: boolean): void {
    const { canvas, backdrop, device } = this.#terminal;
    const { year, month, day, hour, minute, second } = device.clock;
    const date = this.#withDate ? `${2000 + year}-${twoDigits(month)}-${twoDigits(day)} ` : "";
    const label = `${date}${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
    chooseFont(0, this.#size, CP1252);
    setTextColors(this.#color, 0, BLENDED);
    // No digit reaches the corner of the first separator's cell, so that pixel is what the clock stands on.
    const corner = this.#x + (this.#withDate ? 4 : 2) * columnWidth();
    const ground = canvas.readable ? canvas.pick(corner, this.#y) : canvas.background();
    const onPicture = backdrop && (!canvas.readable || pictureColor(backdrop, 0, corner, this.#y) === ground);
    canvas.compose(this.#x, this.#y, label.length * columnWidth(), lineHeight(), ground, () => {
      if (onPicture) drawPicture(backdrop, 0, 0, 0);
      if (visible) drawLabel(label, this.#x, this.#y);
    });
  }
}
