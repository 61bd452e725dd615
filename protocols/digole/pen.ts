import { COPY, SOLID, type Canvas, type Mode } from "../../graphics/canvas.js";
import { BLACK, WHITE } from "../../graphics/color.js";
import { selectFont } from "../../graphics/text/font.js";
import {
  BASELINE,
  CONTROLS,
  moveTextTo,
  moveTextToCell,
  setTextLayout,
  setTextMargins,
  textX,
  textY,
  WRAP,
} from "../../graphics/text/text.js";
import { resource, type Source } from "../../storage/source.js";
import type { Device } from "../../system/device.js";
import { Cursor } from "./cursor.js";

interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A Digole module's drawing state. Text and graphics share one position, which the text kernel keeps. */
export class Pen {
  readonly canvas: Canvas;
  /** After CL the position is both the corner, for graphics, and the first row, for text. */
  atHome = true;
  /** The Copy mode also fills the cells of text and the zeros of a bitmap. */
  opaque = true;
  mode: Mode = COPY;
  window?: Area;
  blackIsTransparent = false;
  screenOn = true;
  readonly cursor: Cursor;
  readonly defaultFont = resource("digole-0.font");
  /** The sources of those that have been selected, by their numbers. A resource's source fits a byte. */
  readonly builtInFonts = new Uint8Array(256);
  font = this.defaultFont;
  #fontOffset = 0;
  #fontIsLoaded = false;

  constructor(readonly device: Device) {
    this.canvas = device.canvas;
    this.cursor = new Cursor(this);
    setTextLayout(BASELINE | WRAP | CONTROLS, 0, 0);
    this.powerOnState();
  }

  get x(): number {
    return textX();
  }

  get y(): number {
    return this.atHome ? 0 : textY();
  }

  moveTo(x: number, y: number): void {
    this.atHome = false;
    moveTextTo(x, y);
  }

  setMode(mode: Mode, opaque: boolean): void {
    this.canvas.setMode((this.mode = mode));
    this.opaque = opaque;
  }

  /** Throws for a malformed font, and keeps the old one. */
  setFont(source: Source, offset = 0): void {
    // Selecting walks every glyph, and hosts name the same font again and again.
    if (this.#fontIsLoaded && source === this.font && offset === this.#fontOffset) return;
    selectFont(source, offset);
    this.font = source;
    this.#fontOffset = offset;
    this.#fontIsLoaded = true;
  }

  /** For when the font's bytes have changed. While they are no font, half rewritten for one, font 0 stands in. */
  reloadFont(): void {
    this.#fontIsLoaded = false;
    try {
      this.setFont(this.font, this.#fontOffset);
    } catch {
      selectFont(this.defaultFont, 0);
    }
  }

  setWindow(window?: Area): void {
    this.window = window;
    if (window) this.canvas.setWindow(window.x, window.y, window.width, window.height);
    else this.canvas.resetWindow();
    setTextMargins(0, window ? window.width : this.canvas.width);
  }

  /** With `windowStays`, the window keeps its place on the glass; otherwise it keeps its numbers. */
  turn(quarters: number, windowStays: boolean): void {
    const { canvas } = this;
    let { window } = this;
    while (window && windowStays && canvas.turns !== quarters) {
      window = { x: window.y, y: canvas.width - window.x - window.width, width: window.height, height: window.width };
      canvas.turn(canvas.turns + 1);
    }
    canvas.turn(quarters);
    this.setWindow(window);
  }

  /** All that CL resets. */
  reset(): void {
    this.window = undefined;
    this.turn(0, false);
    this.setMode(COPY, true);
    this.canvas.setPattern(SOLID);
    this.setFont(this.defaultFont);
    this.cursor.enable(false);
    moveTextToCell(0, 0);
    this.atHome = true;
  }

  powerOnState(): void {
    this.canvas.setForeground(WHITE);
    this.canvas.setBackground(BLACK);
    this.blackIsTransparent = false;
    this.reset();
  }
}
