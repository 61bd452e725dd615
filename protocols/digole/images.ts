import { COPY, MONO, RGB332, RGB565, RGB666, RGB888, TRANSPARENT } from "../../graphics/canvas.js";
import type { Source } from "../../storage/source.js";
import type { Command, Topic } from "../decoder/command.js";
import { byte, streamed, word } from "../decoder/fields.js";
import { UNTIL_SILENCE } from "../decoder/stream.js";
import { command, coordinate, isCurrent, isOn } from "./declare.js";
import type { Pen } from "./pen.js";

/** In milliseconds. */
const VIDEO_SILENCE = 120;

/** Images ignore the draw window, and before V4.0 coloured ones ignore the draw mode. */
function draw(pen: Pen, format: number, x: number, y: number, width: number, height: number, pixels: Source): void {
  const { canvas, window, mode } = pen;
  const transparent = format === MONO ? !pen.opaque : pen.blackIsTransparent;
  const copies = mode !== COPY && format !== MONO && !isCurrent(pen.device.settings);
  if (window) canvas.resetWindow();
  if (copies) canvas.setMode(COPY);
  canvas.image(x, y, width, height, transparent ? format + TRANSPARENT : format, pixels, 0);
  if (copies) canvas.restoreMode(mode);
  if (window) pen.setWindow(window);
}

function imageForms(code: string, summary: string, format: number, bitsPerPixel: number): Command<Pen>[] {
  const size = (width: number, height: number): number => ((width * bitsPerPixel + 7) >> 3) * height;
  return [
    command(
      code,
      `${summary}, at the position`,
      [coordinate, coordinate, streamed(size)],
      (pen, width, height, pixels) =>
        draw(pen, format, pen.x + (pen.window?.x ?? 0), pen.y + (pen.window?.y ?? 0), width, height, pixels),
      { from: "storage" },
    ),
    command(
      code,
      summary,
      [coordinate, coordinate, coordinate, coordinate, streamed((_x, _y, width, height) => size(width, height))],
      (pen, x, y, width, height, pixels) => draw(pen, format, x, y, width, height, pixels),
    ),
  ];
}

export const imageCommands: Topic<Pen> = {
  title: "Images",
  commands: [
    ...imageForms("DIM", "Bitmap in the foreground colour, rows padded to bytes", MONO, 1),
    ...imageForms("EDIM1", "Image of RRRGGGBB pixels", RGB332, 8),
    ...imageForms("EDIM2", "Image of RGB565 pixels", RGB565, 16),
    ...imageForms("EDIM3", "Image of three 6-bit channels", RGB666, 24),
    command("TRANS", "Leave out the black pixels of coloured images", [byte], (pen, on) => {
      pen.blackIsTransparent = isOn(on);
    }),
    command(
      "VIDEO",
      "Frame after frame in a box, until 120 ms of silence",
      [word, word, byte, byte, byte, streamed(() => UNTIL_SILENCE, VIDEO_SILENCE)],
      (pen, x, y, width, height, deep, pixels) =>
        pen.canvas.video(x, y, width, height, isOn(deep) ? RGB888 : RGB565, pixels, 0),
      { from: "link", note: "Pixels are RGB565 or, if `deep`, three left-aligned channels." },
    ),
  ],
};
