import type { Source } from "../storage/source.js";
import { report } from "../system/diagnostics.js";
import type { Color } from "./color.js";

/** How a drawn pixel meets the one that is there. All but COPY read it back. */
export const COPY = 0;
export const OR = 1;
export const AND = 2;
export const XOR = 3;
export const NOT = 4;
export type Mode = 0 | 1 | 2 | 3 | 4;

/** A bit a pixel, leftmost on top, rows padded to bytes. Ones are the foreground and zeros the background. */
export const MONO = 0;
export const RGB332 = 1;
/** Big-endian. */
export const RGB565 = 2;
/** Three bytes, each channel in the low six bits. */
export const RGB666 = 3;
/** Three bytes, each channel left-aligned. */
export const RGB888 = 4;
/** Added to a format: black pixels, or the zeros of MONO, are left out. */
export const TRANSPARENT = 8;

export const SOLID = 0xff;

export interface Point {
  x: number;
  y: number;
}

export interface CanvasOptions {
  /** The `rotation` setting, in degrees. */
  rotation: number;
  /** The size that the host draws for. The glass's own if absent. */
  screen?: { width: number; height: number };
}

type Area<Rest extends unknown[] = [], Result = void> = (
  x: number,
  y: number,
  width: number,
  height: number,
  ...rest: Rest
) => Result;
type Corners<Rest extends unknown[]> = (x0: number, y0: number, x1: number, y1: number, ...rest: Rest) => void;

const open = native<(quarters: number, width: number, height: number) => void>("xs_canvas_open");
const turn = native<(quarters: number) => void>("xs_canvas_turn");
const unscale = native<(on: boolean) => void>("xs_canvas_unscale");
const side = native<(vertical: boolean) => number>("xs_canvas_side");
const canRead = native<() => boolean>("xs_canvas_can_read");
const setMode = native<(mode: Mode) => void>("xs_canvas_set_mode");
const locate = native<(x: number, y: number, vertical: boolean) => number>("xs_canvas_locate");
const read = native<(x: number, y: number, out: Uint8Array) => void>("xs_canvas_read");
const pick = native<(x: number, y: number) => Color>("xs_canvas_pick");
const copy = native<Area<[dx: number, dy: number]>>("xs_canvas_copy");
const roll = native<Area<[dx: number]>>("xs_canvas_roll");
/** Call before the first `compose`. Its strips take 1,920 bytes for each of their rows, of which there are six. */
export const setStripRows = native<(rows: number) => void>("xs_canvas_set_strip_rows");
const beginStrips = native<Area>("xs_canvas_begin_strips");
const nextStrip = native<(color: Color) => boolean>("xs_canvas_next_strip");
const endStrips = native<() => void>("xs_canvas_end_strips");

/**
 * The host's screen. There is one, and its state lives in C, so the frequent methods are the kernels themselves and
 * may be called detached. Corners are inclusive and come in any order. A colour left out is the foreground.
 */
export class Canvas {
  // XS finds a field by walking them in order, so the one that floods call comes first.
  readonly pixel = native<(x: number, y: number, color?: Color) => void>("xs_canvas_pixel");

  /** The host's screen, as it is turned now. */
  width = 0;
  height = 0;
  turns = 0;

  readonly setForeground = native<(color: Color) => void>("xs_canvas_set_foreground");
  readonly setBackground = native<(color: Color) => void>("xs_canvas_set_background");
  readonly foreground = native<() => Color>("xs_canvas_foreground");
  readonly background = native<() => Color>("xs_canvas_background");
  /** Eight pixels of a line or rectangle, top bit first. */
  readonly setPattern = native<(pattern: number) => void>("xs_canvas_set_pattern");

  /** Clips to an area of the screen, and makes its corner the origin. */
  readonly setWindow = native<Area>("xs_canvas_set_window");
  /** Clips to an area of the screen, and leaves the origin alone. */
  readonly setClip = native<Area>("xs_canvas_set_clip");
  readonly resetWindow = native<() => void>("xs_canvas_reset_window");

  /** Fills the clip window, whatever the mode. A colour left out is the background. */
  readonly clear = native<(color?: Color) => void>("xs_canvas_clear");
  /** Fills an area in the draw mode, without the pattern. */
  readonly fill = native<Area<[color?: Color]>>("xs_canvas_fill");
  readonly line = native<Corners<[color?: Color, thickness?: number]>>("xs_canvas_line");
  /** An outline, which thickens inwards. */
  readonly frame = native<Corners<[color?: Color, thickness?: number]>>("xs_canvas_frame");
  /** A filled rectangle. Every row has the pattern. */
  readonly rectangle = native<Corners<[color?: Color]>>("xs_canvas_rectangle");
  readonly circle =
    native<(x: number, y: number, radius: number, filled: boolean | number, color?: Color) => void>("xs_canvas_circle");
  /** Angles are half degrees, clockwise from three o'clock; a sweep of 720 is a ring. It thickens inwards. */
  readonly arc =
    native<
      (x: number, y: number, radius: number, thickness: number, start: number, sweep: number, color?: Color) => void
    >("xs_canvas_arc");

  /** Reads the whole image, seen or not. Returns the offset after it, or -1 if the source ended first. */
  readonly image = native<Area<[format: number, source: Source, offset: number], number>>("xs_canvas_image");
  /** Draws frame after frame until the source ends, whatever the window and the mode. */
  readonly video = native<Area<[format: number, source: Source, offset: number]>>("xs_canvas_video");
  /** Writes `count` RGB565 pixels in reading order, from pixel number `y * width + x` on. */
  readonly writeMemory =
    native<(address: number, count: number, source: Source, offset: number) => void>("xs_canvas_write_memory");

  /** The panel must have been started. */
  constructor({ rotation, screen }: CanvasOptions) {
    open(rotation / 90, screen?.width ?? 0, screen?.height ?? 0);
    this.turn(0);
  }

  /** Whether existing pixels can be had: always within `compose`, and otherwise if the module can be read. */
  get readable(): boolean {
    return canRead();
  }

  /** Turns later drawing clockwise by quarters, on top of the `rotation` setting. Resets the window. */
  turn(quarters: number): void {
    turn(quarters & 3);
    this.#measure(quarters & 3);
  }

  /** Lets `run` draw on the whole glass in its own pixels, with a plain pen. Afterwards all is as the host left it. */
  unscaled(run: () => void): void {
    const { turns } = this;
    unscale(true);
    this.#measure(0);
    try {
      run();
    } finally {
      unscale(false);
      this.#measure(turns);
    }
  }

  setMode(mode: Mode): void {
    setMode(mode);
    if (mode !== COPY) needReading("the draw mode takes every pixel to be the background colour");
  }

  /** Goes back to a mode that was set before, whose need for read-back has been reported then. */
  restoreMode(mode: Mode): void {
    setMode(mode);
  }

  /** Where a finger is on the host's screen, given the panel's own portrait pixels. Margins count as the nearest edge. */
  locate(panelX: number, panelY: number, out: Point): Point {
    out.x = locate(panelX, panelY, false);
    out.y = locate(panelX, panelY, true);
    return out;
  }

  pick(x: number, y: number): Color {
    needReading("the background colour stands in for the pixel");
    return pick(x, y);
  }

  /** Fills `out` with the pixels from here rightwards. Check `readable` first: if not, they are the background. */
  readRow(x: number, y: number, out: Uint16Array): void {
    read(x, y, new Uint8Array(out.buffer, out.byteOffset, out.byteLength));
  }

  /** Copies an area by an offset. The two may overlap. */
  copy(x: number, y: number, width: number, height: number, dx: number, dy: number): void {
    if (needReading("the area is not moved")) copy(x, y, width, height, dx, dy);
  }

  /** Moves an area's content sideways. What leaves at one side enters at the other. */
  roll(x: number, y: number, width: number, height: number, dx: number): void {
    if (needReading("the area is not moved")) roll(x, y, width, height, dx);
  }

  /**
   * Redraws an area without flicker or read-back. `draw` runs once for each strip of it, on RAM filled with `color`
   * (-1 if `draw` covers everything), and each pixel then goes to the glass once. It may clip and turn, but not compose.
   */
  compose(x: number, y: number, width: number, height: number, color: Color, draw: () => void): void {
    beginStrips(x, y, width, height);
    try {
      while (nextStrip(color)) draw();
    } finally {
      endStrips();
    }
  }

  #measure(turns: number): void {
    this.turns = turns;
    this.width = side(false);
    this.height = side(true);
  }
}

function needReading(otherwise: string): boolean {
  if (canRead()) return true;
  report(`This panel cannot be read, so ${otherwise}`);
  return false;
}
