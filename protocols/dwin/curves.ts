import type { Topic } from "../decoder/command.js";
import { byte, word } from "../decoder/fields.js";
import { command } from "./command.js";
import { drawCurve, drawLines, drawPoints, OWN_COLOR, setCurveScale } from "./kernels.js";
import { checkRam } from "./ram-space.js";
import type { Terminal } from "./terminal.js";

const POINT_WORDS = 3;
const LINE_WORDS = 5;
/** Far enough off the screen that a line towards it keeps its slope. */
const FAR = 0x10000;

function checkCurve(address: number, points: number, stride: number, step: number): void {
  if (!stride || !step) throw new RangeError("a curve's steps start at 1");
  checkRam(address, points && (points - 1) * stride + 1);
}

function checkDivisor(over: number): number {
  if (!over) throw new RangeError("a curve cannot be scaled by a division by zero");
  return over;
}

export const curves: Topic<Terminal> = {
  title: "Points, lines and curves from the RAM",
  commands: [
    command("C1 01", "Points from the RAM", [word, word], ({ ram }, address, count) => {
      checkRam(address, POINT_WORDS * count);
      drawPoints(ram, 2 * address, count, OWN_COLOR);
    }),
    command("C1 02", "Lines from the RAM", [word, word], ({ ram }, address, count) => {
      checkRam(address, LINE_WORDS * count);
      drawLines(ram, 2 * address, count);
    }),

    command(
      "C1 03",
      "Curve, scaled in sixteenths",
      [word, word, word, word, byte, byte, byte, word],
      ({ ram }, address, x, y, points, stride, step, sixteenths, color) => {
        checkCurve(address, points, stride, step);
        setCurveScale(y, sixteenths, 16, false, -FAR, FAR);
        drawCurve(ram, 2 * address, points, stride, x, step, color);
      },
    ),
    command(
      "C1 04",
      "Curve that replaces an older one without flicker",
      [word, word, word, word, byte, byte, word, word, word],
      ({ ram }, address, x, y, points, _stride, step, color, oldAddress, oldColor) => {
        checkCurve(address, points, 1, step);
        checkRam(oldAddress, points);
        setCurveScale(y, 1, 1, false, -FAR, FAR);
        drawCurve(ram, 2 * address, points, 1, x, step, color, 2 * oldAddress, oldColor);
      },
    ),
    command(
      "C1 05",
      "Curve, scaled by a fraction",
      [word, word, word, word, byte, byte, byte, byte, word],
      ({ ram }, address, x, y, points, stride, step, times, over, color) => {
        checkCurve(address, points, stride, step);
        setCurveScale(y, times, checkDivisor(over), false, -FAR, FAR);
        drawCurve(ram, 2 * address, points, stride, x, step, color);
      },
    ),
    command(
      "C1 06",
      "Signed curve, scaled and kept between two rows",
      [word, word, word, word, byte, byte, byte, byte, word, word, word],
      ({ ram }, address, x, y, points, stride, step, times, over, color, top, bottom) => {
        checkCurve(address, points, stride, step);
        setCurveScale(y, times, checkDivisor(over), true, Math.min(top, bottom), Math.max(top, bottom));
        drawCurve(ram, 2 * address, points, stride, x, step, color);
      },
    ),
  ],
};
