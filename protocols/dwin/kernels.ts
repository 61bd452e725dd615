// The loops of dwin_shapes.c. Items are big-endian words, read from a source.
import type { Color } from "../../graphics/color.js";
import type { Source } from "../../storage/source.js";

type Listed<Rest extends unknown[] = []> = (source: Source, offset: number, count: number, ...rest: Rest) => void;

/** As a colour: each item ends with its own. */
export const OWN_COLOR = -1;

/** Points come in floods, so this is a whole handler, with no script in between. */
export const drawPoint = native<(context: unknown, x: number, y: number) => void>("xs_dwin_point");
/** Items are x, y. */
export const drawPoints = native<Listed<[color: Color]>>("xs_dwin_points");
export const drawPolyline = native<Listed<[color: Color]>>("xs_dwin_polyline");
/** Items are y, colour. */
export const drawColumnPoints = native<Listed<[x: number]>>("xs_dwin_column_points");
/** Items are two ends and a colour. */
export const drawLines = native<Listed>("xs_dwin_lines");
/** Items are two corners. */
export const drawRectangles = native<Listed<[color: Color, filled: boolean]>>("xs_dwin_rectangles");
/** Items are a byte each of dx and dy, as a sign and a magnitude. */
export const drawSteps = native<Listed<[x: number, y: number]>>("xs_dwin_steps");
/** Items are heights of `size` bytes. */
export const drawBars = native<Listed<[size: number, x: number, y: number, tallest: number]>>("xs_dwin_bars");

/** How later curves turn a word into a row: `zero - word * times / over`, kept from `least` to `most`. */
export const setCurveScale =
  native<(zero: number, times: number, over: number, signed: boolean, least: number, most: number) => void>(
    "xs_dwin_set_curve_scale",
  );
/** Joins every `stride`th word. With `oldOffset`, the curve there is erased just ahead of the new one. */
export const drawCurve =
  native<Listed<[stride: number, x: number, step: number, color: Color, oldOffset?: number, oldColor?: Color]>>(
    "xs_dwin_curve",
  );

/** Draws the set bits of a bitmap whose rows are not padded. */
export const drawBits =
  native<(source: Source, offset: number, x: number, y: number, width: number, height: number, color: Color) => void>(
    "xs_dwin_bits",
  );
