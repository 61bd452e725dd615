import {
  drawText,
  moveTextBack,
  moveTextBy,
  moveTextToCell,
  newTextLine,
  OPAQUE,
  TRANSPARENT,
  UNTIL_ZERO,
  useCanvasColors,
} from "../../graphics/text/text.js";
import type { Source } from "../../storage/source.js";
import type { Topic } from "../decoder/command.js";
import { byte, line, signedByte, text } from "../decoder/fields.js";
import { command, coordinate, isOldest, isOn } from "./declare.js";
import type { Pen } from "./pen.js";

function print(pen: Pen, characters: Source): void {
  pen.atHome = false;
  useCanvasColors(pen.opaque ? OPAQUE : TRANSPARENT);
  drawText(characters, 0, UNTIL_ZERO);
}

export const textCommands: Topic<Pen> = {
  title: "Text",
  commands: [
    command("TT", "Text, which wraps at the right edge", [text], print, {
      when: (settings) => !isOldest(settings),
      note: "LF moves one line down and CR to the line's start.",
    }),
    command("TT", "Text, which wraps at the right edge", [line], print, { when: isOldest }),
    command("TRT", "Go to the start of the next line", [], (pen) => {
      pen.atHome = false;
      newTextLine();
    }),
    command("TP", "Go to a column and row of the current font", [coordinate, coordinate], (pen, column, row) => {
      pen.atHome = false;
      moveTextToCell(column, row);
    }),
    command("ETP", "Go to a pixel, which is on the text's baseline", [coordinate, coordinate], (pen, x, y) =>
      pen.moveTo(x, y),
    ),
    command("ETB", "Go back to the last character", [], () => moveTextBack()),
    command("ETO", "Move by an offset", [signedByte, signedByte], (pen, dx, dy) => {
      pen.atHome = false;
      moveTextBy(dx, dy);
    }),
    command("CS", "Show or hide the blinking cursor", [byte], (pen, shown) => pen.cursor.enable(isOn(shown))),
  ],
};
