import { pictureIsOpaque, pictureWidth } from "../../graphics/picture.js";
import { BUILT_IN } from "../../graphics/text/font.js";
import { FONTS, PICTURES } from "../../storage/names.js";
import { openFile } from "../../storage/store.js";
import type { Device } from "../../system/device.js";
import type { Topic } from "../decoder/command.js";
import { byte, rest, triple, word } from "../decoder/fields.js";
import { command } from "./command.js";
import { drawGraphic, drawLine, drawPixel, drawSquare, drawString, erase } from "./layers.js";

// The bits of RR, WR and TR that mean something.
const LAYER = 0x03;
const TURNED = 0x10;
const FONT = 0x70;
const KEEP_BACKGROUND = 0x10;
const TEXT_TURNED = 0x01;

const TRANSPARENT = -1;
const OWN_HEIGHT = 0;

/** What a slot shows until a font is stored in it. Characters are half as wide. */
const BUILT_IN_HEIGHTS = [16, 24, 32, 40, 48, 64, 96, 12];

function checkSize(size: number): void {
  if (size === 0) throw new Error("the line size is 0");
}

function checkArea(x: number, y: number, endX: number, endY: number): void {
  if (x > endX || y > endY) throw new Error("the start lies beyond the end");
}

export const drawing: Topic<Device> = {
  title: "Drawing",
  commands: [
    command(
      "31",
      "Text",
      [byte, byte, word, word, triple, triple, rest()],
      (_, fontAndLayer, style, x, y, color, background, text) => {
        if (fontAndLayer & ~(FONT | LAYER) || style & ~(KEEP_BACKGROUND | TEXT_TURNED))
          throw new Error("the text's options have a bit set that the manual does not define");
        const options = (fontAndLayer & LAYER) | (style & TEXT_TURNED ? TURNED : 0);
        const slot = fontAndLayer >> 4;
        const font = openFile(FONTS, slot);
        const height = font === undefined ? BUILT_IN_HEIGHTS[slot] : OWN_HEIGHT;
        const behind = style & KEEP_BACKGROUND ? background : TRANSPARENT;
        drawString(options, x, y, font ?? BUILT_IN, height, color, behind, text);
      },
      { note: "The position is the top left corner. A slot with no stored font uses the built-in one." },
    ),

    command("32", "Graphic: a stored picture", [byte, word, word, word], ({ settings }, options, x, y, index) => {
      const number = index + settings.get("clever.firstPicture");
      const picture = openFile(PICTURES, number);
      if (picture === undefined || !pictureWidth(picture, 0)) throw new Error(`there is no picture ${number}`);
      drawGraphic(options, x, y, picture, pictureIsOpaque(picture, 0));
    }),

    command("33", "Pixel", [byte, word, word, triple], drawPixel, { names: "options x y color" }),

    command(
      "34",
      "Line",
      [byte, word, word, word, word, byte, triple],
      (_, options, x, y, endX, endY, size, color) => {
        checkSize(size);
        drawLine(options, x, y, endX, endY, size, color);
      },
      { note: "In any direction. It thickens to both sides." },
    ),

    command(
      "35",
      "Square",
      [byte, word, word, word, word, byte, triple],
      (_, options, x, y, endX, endY, size, color) => {
        checkSize(size);
        checkArea(x, y, endX, endY);
        drawSquare(options, x, y, endX, endY, size, color);
      },
      { note: "An outline that thickens inwards, so a large size fills it." },
    ),

    command("36", "Erase: clear both layers to black", [word, word, word, word], (_, x, y, endX, endY) => {
      checkArea(x, y, endX, endY);
      erase(x, y, endX, endY, true);
    }),

    command("41", "Erase Icon Layer: bring the background back", [word, word, word, word], (_, x, y, endX, endY) => {
      checkArea(x, y, endX, endY);
      erase(x, y, endX, endY, false);
    }),
  ],
};
