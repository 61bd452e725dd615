import { COPY, NOT } from "../../graphics/canvas.js";
import { floodFill } from "../../graphics/flood-fill.js";
import { PAYLOAD, readNumber } from "../../storage/source.js";
import { mayContinue } from "../../system/diagnostics.js";
import type { Command, Topic } from "../decoder/command.js";
import { rest, word } from "../decoder/fields.js";
import { command, listed } from "./command.js";
import { drawRectangles } from "./kernels.js";
import type { Terminal } from "./terminal.js";

const LEFT = -1;
const RIGHT = 1;
/** Two corners and a distance, which STONE's library sends as two bytes. */
const MOVE_SIZE = 9;
const LONG_MOVE_SIZE = 10;

function rectangles(code: string, summary: string, inForeground: boolean, filled: boolean): Command<Terminal> {
  return command(code, summary, [rest(8)], ({ canvas }, corners) => {
    drawRectangles(PAYLOAD, 0, listed(corners) >> 3, inForeground ? canvas.foreground() : canvas.background(), filled);
  });
}

function moveArea({ canvas }: Terminal, at: number, dx: number, circular: boolean): void {
  const left = readNumber(PAYLOAD, at, 2);
  const top = readNumber(PAYLOAD, at + 2, 2);
  const width = Math.min(readNumber(PAYLOAD, at + 4, 2) + 1, canvas.width) - left;
  const height = Math.min(readNumber(PAYLOAD, at + 6, 2) + 1, canvas.height) - top;
  if (width <= 0 || height <= 0) return;
  if (circular) return canvas.roll(left, top, width, height, dx);
  const gap = Math.min(Math.abs(dx), width);
  canvas.copy(dx < 0 ? left + gap : left, top, width - gap, height, dx, 0);
  if (canvas.readable) canvas.fill(dx < 0 ? left + width - gap : left, top, gap, height, canvas.background());
}

function moves(code: string, summary: string, direction: number, circular: boolean): Command<Terminal> {
  return command(code, summary, [rest()], (terminal, areas) => {
    const size = listed(areas) % MOVE_SIZE ? LONG_MOVE_SIZE : MOVE_SIZE;
    if (areas % size) throw new RangeError("each area to move takes two corners and a distance");
    terminal.cursor?.lift();
    for (let at = 0; at < areas && mayContinue(); at += size) {
      moveArea(terminal, at, direction * readNumber(PAYLOAD, at + 8, size === MOVE_SIZE ? 1 : 2), circular);
    }
  });
}

export const areas: Topic<Terminal> = {
  title: "Colours and areas",
  commands: [
    command("40", "Set the palette", [word, word], ({ canvas }, foreground, background) => {
      canvas.setForeground(foreground);
      canvas.setBackground(background);
    }),
    command("42", "Take the background colour from a pixel", [word, word], ({ canvas, cursor }, x, y) => {
      cursor?.lift();
      canvas.setBackground(canvas.pick(x, y));
    }),
    command("43", "Take the foreground colour from a pixel", [word, word], ({ canvas, cursor }, x, y) => {
      cursor?.lift();
      canvas.setForeground(canvas.pick(x, y));
    }),

    command("52", "Clear the screen", [], (terminal) => {
      terminal.canvas.clear();
      terminal.pictureShown = false;
    }),

    rectangles("59", "Outline rectangles", true, false),
    rectangles("69", "Erase outlines", false, false),
    rectangles("5B", "Fill rectangles", true, true),
    rectangles("5A", "Erase rectangles", false, true),
    command("5C", "Invert rectangles", [rest(8)], ({ canvas, cursor }, corners) => {
      const count = listed(corners) >> 3;
      cursor?.lift();
      canvas.setMode(NOT);
      drawRectangles(PAYLOAD, 0, count, 0, true);
      canvas.setMode(COPY);
    }),

    command("64", "Flood fill", [word, word, word], ({ cursor }, x, y, color) => {
      cursor?.lift();
      floodFill(x, y, color);
    }),

    moves("60", "Rotate areas left", LEFT, true),
    moves("61", "Rotate areas right", RIGHT, true),
    moves("62", "Shift areas left", LEFT, false),
    moves("63", "Shift areas right", RIGHT, false),
  ],
};
