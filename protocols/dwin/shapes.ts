import { COPY, NOT } from "../../graphics/canvas.js";
import { PAYLOAD, readByte, readNumber } from "../../storage/source.js";
import { mayContinue } from "../../system/diagnostics.js";
import type { Topic } from "../decoder/command.js";
import { byte, rest, triple, word } from "../decoder/fields.js";
import { command, listed } from "./command.js";
import {
  drawBars,
  drawColumnPoints,
  drawCurve,
  drawPoint,
  drawPoints,
  drawPolyline,
  drawSteps,
  setCurveScale,
} from "./kernels.js";
import type { Terminal } from "./terminal.js";

/** A type, x, y and a radius. The type is a sum of the next two. */
const CIRCLE_SIZE = 6;
const CIRCLE_IN_FOREGROUND = 1;
const CIRCLE_FILLED = 2;
/** In half degrees. */
const FULL_TURN = 720;
const LARGEST_ARC = 0x3ff;

function drawBrokenLine({ canvas }: Terminal, x: number, step: number, rows: number): void {
  // These words are rows, where those of other curves are heights.
  setCurveScale(0, -1, 1, false, 0, 0xffff);
  drawCurve(PAYLOAD, 0, rows >> 1, 1, x, step, canvas.foreground());
}

function drawCircles({ canvas, cursor }: Terminal, circles: number): void {
  listed(circles);
  for (let at = 0; at < circles; at += CIRCLE_SIZE) {
    if (readByte(PAYLOAD, at) > CIRCLE_IN_FOREGROUND + CIRCLE_FILLED) throw new RangeError("a circle's type is 0 to 3");
  }
  for (let at = 0; at < circles && mayContinue(); at += CIRCLE_SIZE) {
    const type = readByte(PAYLOAD, at);
    const inverts = !(type & CIRCLE_IN_FOREGROUND);
    if (inverts) {
      cursor?.lift();
      canvas.setMode(NOT);
    }
    const x = readNumber(PAYLOAD, at + 1, 2);
    const y = readNumber(PAYLOAD, at + 3, 2);
    canvas.circle(x, y, readByte(PAYLOAD, at + 5), type & CIRCLE_FILLED);
    if (inverts) canvas.setMode(COPY);
  }
}

export const shapes: Topic<Terminal> = {
  title: "Points, lines and circles",
  commands: [
    command("51", "One point", [word, word], drawPoint, {
      names: "x y",
      note: "A shorter way through the firmware for a list of one.",
    }),
    command("51", "Points", [rest(4)], ({ canvas }, points) =>
      drawPoints(PAYLOAD, 0, listed(points) >> 2, canvas.foreground()),
    ),
    command("50", "Erase points", [rest(4)], ({ canvas }, points) =>
      drawPoints(PAYLOAD, 0, listed(points) >> 2, canvas.background()),
    ),

    command(
      "74",
      "Erase a column, and plot a point of each curve in it",
      [word, word, word, word, rest(4)],
      ({ canvas }, x, top, bottom, background, points) => {
        canvas.rectangle(x, top, x, bottom, background);
        drawColumnPoints(PAYLOAD, 0, points >> 2, x);
      },
    ),

    command("72", "Write video memory", [triple, rest(2)], ({ canvas }, address, pixels) =>
      canvas.writeMemory(address, pixels >> 1, PAYLOAD, 0),
    ),

    command("56", "Join points", [rest(4)], ({ canvas }, points) =>
      drawPolyline(PAYLOAD, 0, listed(points) >> 2, canvas.foreground()),
    ),
    command("5D", "Erase lines between points", [rest(4)], ({ canvas }, points) =>
      drawPolyline(PAYLOAD, 0, listed(points) >> 2, canvas.background()),
    ),

    command(
      "75",
      "Spectrum",
      [word, word, byte, rest()],
      (_, x, y, tallest, heights) => {
        if (tallest) return drawBars(PAYLOAD, 0, heights, 1, x, y, tallest);
        if (!heights || heights & 1) throw new RangeError("a tall spectrum's heights are two bytes each");
        drawBars(PAYLOAD, 2, (heights >> 1) - 1, 2, x, y, readNumber(PAYLOAD, 0, 2));
      },
      { note: "If `tallest` is 0, the list holds words, and starts with the tallest height." },
    ),

    command("76", "Join evenly spaced points", [word, byte, rest(2)], drawBrokenLine),
    command("76", "Join evenly spaced points", [word, word, rest(2)], drawBrokenLine, {
      note: "With a two-byte step, as STONE's library sends.",
    }),

    command("78", "Lines by offsets", [word, word, rest(2)], (_, x, y, offsets) =>
      drawSteps(PAYLOAD, 0, offsets >> 1, x, y),
    ),

    command("57 04", "Arc", [word, word, word, word, word], ({ canvas }, x, y, radius, start, end) => {
      if (radius > LARGEST_ARC) throw new RangeError("an arc's radius is at most 1023");
      if (start > FULL_TURN || end > FULL_TURN) throw new RangeError("an arc's angles are 0 to 720");
      canvas.arc(x, y, radius, 1, start % FULL_TURN, end < start ? end + FULL_TURN - start : end - start);
    }),
    command("57", "Circles and discs, drawn or inverted", [rest(CIRCLE_SIZE)], drawCircles),
  ],
};
