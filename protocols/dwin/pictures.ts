import Modules from "modules";
import { drawPicture, pictureChecksum } from "../../graphics/picture.js";
import type saveScreen from "../../graphics/screen-picture.js";
import { PICTURES } from "../../storage/names.js";
import { PAYLOAD, readNumber } from "../../storage/source.js";
import { fileSize } from "../../storage/store.js";
import { mayContinue } from "../../system/diagnostics.js";
import type { Topic } from "../decoder/command.js";
import { rest } from "../decoder/fields.js";
import { answer, command, listed, OK } from "./command.js";
import { drawCut, extent } from "./cuts.js";
import { configurationFile, ICON_FILE, NONE, pictureFile } from "./files.js";
import type { Terminal } from "./terminal.js";

/** After the picture's id: two corners, and where they go. */
const CUT_SIZE = 12;
/** In file 0x1D: a picture and two corners. */
const ICON_SIZE = 10;
/** In the command: x, y and the icon's id. */
const PLACED_ICON_SIZE = 6;

/** An id is one byte or two, and only the frame's length tells which. */
function pictureId(length: number): number {
  if (length !== 1 && length !== 2) throw new RangeError("malformed picture command: an id is one or two bytes");
  return readNumber(PAYLOAD, 0, length);
}

function cut(idAndCut: number, transparent: boolean): void {
  const at = idAndCut - CUT_SIZE;
  drawCut(pictureId(at), PAYLOAD, at, readNumber(PAYLOAD, at + 8, 2), readNumber(PAYLOAD, at + 10, 2), transparent);
}

function cutOverBackdrop({ canvas, backdrop }: Terminal, idAndCut: number): void {
  const at = idAndCut - CUT_SIZE;
  // A missing picture is refused even if no strip turns out to be visible.
  pictureFile(pictureId(at));
  const width = extent(readNumber(PAYLOAD, at, 2), readNumber(PAYLOAD, at + 4, 2));
  const height = extent(readNumber(PAYLOAD, at + 2, 2), readNumber(PAYLOAD, at + 6, 2));
  const x = readNumber(PAYLOAD, at + 8, 2);
  const y = readNumber(PAYLOAD, at + 10, 2);
  canvas.compose(x, y, width, height, canvas.background(), () => {
    if (backdrop) drawPicture(backdrop, 0, 0, 0);
    cut(idAndCut, true);
  });
}

function drawIcons(_: Terminal, placedIcons: number): void {
  listed(placedIcons);
  const icons = configurationFile(ICON_FILE);
  for (let at = 0; at < placedIcons && mayContinue(); at += PLACED_ICON_SIZE) {
    const id = readNumber(PAYLOAD, at + 4, 2);
    const record = id * ICON_SIZE;
    const picture = record + ICON_SIZE > fileSize(icons) ? NONE : readNumber(icons, record, 2);
    if (picture >= NONE) throw new Error(`there is no icon ${id}`);
    drawCut(picture, icons, record + 2, readNumber(PAYLOAD, at, 2), readNumber(PAYLOAD, at + 2, 2));
  }
}

export const pictures: Topic<Terminal> = {
  title: "Pictures",
  commands: [
    command("70", "Show a picture", [rest()], (terminal, id) => terminal.showPicture(pictureId(id))),
    command("7B", "Show a picture, and send its checksum", [rest()], (terminal, id) => {
      terminal.showPicture(pictureId(id));
      answer(0x7b, pictureChecksum(pictureFile(terminal.picture), 0), 2);
    }),

    command("71", "Draw part of a picture", [rest()], (_, idAndCut) => cut(idAndCut, false)),
    command("9C", "Draw part of a picture without its background, on the shown picture", [rest()], cutOverBackdrop),
    command("9D", "Draw part of a picture without its background", [rest()], (_, idAndCut) => cut(idAndCut, true)),
    command("99", "Draw icons of file 0x1D", [rest(PLACED_ICON_SIZE)], drawIcons),

    command("E2", "Save the screen as a picture", [rest()], ({ canvas, cursor }, id) => {
      cursor?.lift();
      (Modules.importNow("graphics/screen-picture") as typeof saveScreen)(canvas, PICTURES + pictureId(id));
      answer(0xe2, OK, 2);
    }),
  ],
};
