import { COPY } from "../../graphics/canvas.js";
import { moveTextTo } from "../../graphics/text/text.js";
import type { Topic } from "../decoder/command.js";
import { byte, signedByte } from "../decoder/fields.js";
import { command, coordinate, isCurrent, isOlder } from "./declare.js";
import type { Pen } from "./pen.js";

const point = [coordinate, coordinate] as const;
const corners = [...point, ...point] as const;

function line(pen: Pen, x1: number, y1: number, x2: number, y2: number): void {
  pen.canvas.line(x1, y1, x2, y2);
  pen.moveTo(x2, y2);
}

function frame(pen: Pen, x1: number, y1: number, x2: number, y2: number): void {
  pen.canvas.frame(x1, y1, x2, y2);
  pen.moveTo(x2, y2);
}

function rectangle(pen: Pen, x1: number, y1: number, x2: number, y2: number): void {
  pen.canvas.rectangle(x1, y1, x2, y2);
  pen.moveTo(x2, y2);
}

// `isOn` and `moveTo` are spelt out, because each call would add a tenth to a small circle's time.
function circle(pen: Pen, x: number, y: number, radius: number, filled: number): void {
  pen.canvas.circle(x, y, radius, filled !== 0 && filled !== 0x30);
  pen.atHome = false;
  moveTextTo(x, y);
}

function moveArea(pen: Pen, x: number, y: number, width: number, height: number, dx: number, dy: number): void {
  const { canvas, mode } = pen;
  canvas.copy(x, y, width, height, dx, dy);
  if (!canvas.readable) return;
  const across = Math.min(Math.abs(dx), width);
  const down = Math.min(Math.abs(dy), height);
  canvas.setMode(COPY);
  canvas.fill(dx > 0 ? x : x + width - across, y, across, height, canvas.background());
  canvas.fill(x, dy > 0 ? y : y + height - down, width, down, canvas.background());
  canvas.restoreMode(mode);
}

// Where a command has a form for command sets, that is declared first, and so is the one that a set gets.
const inOlderSets = { from: "storage", when: isOlder } as const;

export const shapeCommands: Topic<Pen> = {
  title: "Shapes",
  commands: [
    command("DP", "Pixel", point, (pen, x, y) => pen.canvas.pixel(x, y), {
      note: "The colour byte that older libraries add is filler.",
    }),
    command("GP", "Go to a pixel", point, (pen, x, y) => pen.moveTo(x, y)),
    command("LN", "Line", corners, line),
    command(
      "LT",
      "Line from the position, by an offset",
      [signedByte, signedByte],
      (pen, dx, dy) => line(pen, pen.x, pen.y, pen.x + dx, pen.y + dy),
      { from: "storage", when: isCurrent },
    ),
    command("LT", "Line from the position", point, (pen, x, y) => line(pen, pen.x, pen.y, x, y)),
    command(
      "DR",
      "Rectangle at the position",
      point,
      (pen, width, height) => frame(pen, pen.x, pen.y, pen.x + width, pen.y + height),
      inOlderSets,
    ),
    command("DR", "Rectangle, with both corners", corners, frame),
    command(
      "FR",
      "Filled rectangle at the position",
      point,
      (pen, width, height) => rectangle(pen, pen.x, pen.y, pen.x + width, pen.y + height),
      inOlderSets,
    ),
    command("FR", "Filled rectangle, with both corners", corners, rectangle),
    command(
      "CC",
      "Circle around the position",
      [coordinate, byte],
      (pen, radius, filled) => circle(pen, pen.x, pen.y, radius, filled),
      inOlderSets,
    ),
    command("CC", "Circle, outlined or filled", [...point, coordinate, byte], circle),
    command("MA", "Move an area by an offset", [...corners, signedByte, signedByte], moveArea, {
      note: "What it uncovers takes the background colour. Needs a readable panel.",
    }),
  ],
};
