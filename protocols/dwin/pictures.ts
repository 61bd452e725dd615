import Modules from "modules";
import { drawPicture, pictureChecksum } from "../../graphics/picture.js";
import type saveScreen from "../../graphics/screen-picture.js";
import { PICTURES } from "../../storage/names.js";
import { PAYLOAD, readByte, readNumber } from "../../storage/source.js";
import { fileSize } from "../../storage/store.js";
import { mayContinue } from "../../system/diagnostics.js";
import type { Topic } from "../decoder/command.js";
import { rest } from "../decoder/fields.js";
import { drawCut, extent } from "./cuts.js";
import { answer, command, configurationFile, ICON_FILE, listed, OK, pictureFile, type Terminal } from "./terminal.js";

/** After the picture's id: two corners, and where they go. */
const CUT_SIZE = 12;
const ICON_SIZE = 10;
const PLACED_ICON_SIZE = 6;

/** An id is one byte or two, and only the frame's length tells which. */
function pictureId(length: number): number {
  if (length !== 1 && length !== 2) throw new RangeError("malformed picture command: an id is one or two bytes");
  return readNumber(PAYLOAD, 0, length);
}

function cut(length: number, transparent: boolean): void {
  const id = pictureId(length - CUT_SIZE);
  const x = readNumber(PAYLOAD, length - 4, 2);
  drawCut(id, PAYLOAD, length - CUT_SIZE, x, readNumber(PAYLOAD, length - 2, 2), transparent);
}

function cutOverBackdrop({ canvas, backdrop }: Terminal, idAndCut: number): void {
  pictureFile(pictureId(idAndCut - CUT_SIZE));
  const field = (index: number): number => readNumber(PAYLOAD, idAndCut - CUT_SIZE + 2 * index, 2);
  canvas.compose(
    field(4),
    field(5),
    extent(field(0), field(2)),
    extent(field(1), field(3)),
    canvas.background(),
    () => {
      if (backdrop) drawPicture(backdrop, 0, 0, 0);
      cut(idAndCut, true);
    },
  );
}

function drawIcons(_: Terminal, placedIcons: number): void {
  listed(placedIcons);
  const icons = configurationFile(ICON_FILE);
  for (let at = 0; at < placedIcons && mayContinue(); at += PLACED_ICON_SIZE) {
    const id = readNumber(PAYLOAD, at + 4, 2);
    const record = id * ICON_SIZE;
    if (record + ICON_SIZE > fileSize(icons) || readByte(icons, record) === 0xff)
      throw new Error(`there is no icon ${id}`);
    drawCut(
      readNumber(icons, record, 2),
      icons,
      record + 2,
      readNumber(PAYLOAD, at, 2),
      readNumber(PAYLOAD, at + 2, 2),
    );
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
