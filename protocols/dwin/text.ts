import Modules from "modules";
import { BIG5, CP1252, GB2312, GBK, setEncoding, SHIFT_JIS, UTF_16BE, UTF_16LE } from "../../graphics/text/font.js";
import { OPAQUE, setTextColors, STENCIL, TIGHT, TRANSPARENT, useCanvasColors } from "../../graphics/text/text.js";
import { PAYLOAD, readByte } from "../../storage/source.js";
import type { Command, Topic } from "../decoder/command.js";
import { byte, rest, word } from "../decoder/fields.js";
import { command } from "./command.js";
import type Cursor from "./cursor.js";
import { chooseFont, drawHostText } from "./lettering.js";
import type { Terminal } from "./terminal.js";

const ENCODINGS = [CP1252, GB2312, GBK, BIG5, SHIFT_JIS, UTF_16BE];
const WIDEST_SPACING = 0x7f;
const SPACE = 0x20;
const TILDE = 0x7e;

// The bits of 0x98's mode.
const SHOWS_FOREGROUND = 0x80;
const SHOWS_BACKGROUND = 0x40;
/** Most hosts leave it clear for upright text, and STONE's library sets it. */
const DIRECTION = 0x20;
const SPACES_ITSELF = 0x10;
const ENCODING = 0x0f;

function standardText(
  code: string,
  summary: string,
  library: number,
  size: number,
  encoding: number,
): Command<Terminal> {
  return command(code, summary, [word, word, rest()], (terminal, x, y, text) => {
    chooseFont(library, size, encoding);
    useCanvasColors(OPAQUE);
    drawHostText(terminal, text, x, y, 0, false, undefined);
  });
}

/** STONE's library sends the low byte first. Without a font for them, such characters could only be ASCII. */
function startsWithSwappedAscii(): boolean {
  const first = readByte(PAYLOAD, 0);
  return first >= SPACE && first <= TILDE && readByte(PAYLOAD, 1) <= 0;
}

export const text: Topic<Terminal> = {
  title: "Text",
  commands: [
    standardText("53", "Text, 8x8", 0, 0, CP1252),
    standardText("6E", "GBK text, 12x12 and 6x12", 0x20, 0, GBK),
    standardText("54", "GBK text, 16x16 and 8x16", 0x21, 1, GBK),
    standardText("6F", "GB2312 text, 24x24 and 12x24", 0x22, 2, GB2312),
    standardText("55", "GB2312 text, 32x32 and 16x32", 0x23, 3, GB2312),

    command(
      "98",
      "Text in any library, size, encoding and colours",
      [word, word, byte, byte, byte, word, word, rest()],
      (terminal, x, y, library, mode, size, foreground, background, text) => {
        const encoding = ENCODINGS[mode & ENCODING];
        if (encoding === undefined) throw new RangeError(`there is no text encoding ${mode & ENCODING}`);
        const stored = chooseFont(library, size, encoding);
        const stone = terminal.stone || (encoding === UTF_16BE && !stored && startsWithSwappedAscii());
        if (stone && encoding === UTF_16BE) setEncoding(UTF_16LE, 0);

        // Creality's and Klipper's hosts, which always say GBK, leave the foreground bit clear and expect text.
        const filled = mode & SHOWS_FOREGROUND || encoding === GBK ? OPAQUE : STENCIL;
        setTextColors(foreground, background, mode & SHOWS_BACKGROUND ? filled : TRANSPARENT);
        const box = terminal.textBox;
        const boxed = box !== undefined && x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
        const flags = mode & SPACES_ITSELF ? TIGHT : 0;
        const turned = (mode & DIRECTION) === (stone ? 0 : DIRECTION);
        drawHostText(terminal, text, x, y, flags, turned, boxed ? box : undefined);
      },
    ),

    command("41", "Space between characters and lines", [byte, byte], (terminal, across, down) => {
      if (across > WIDEST_SPACING || down > WIDEST_SPACING) throw new RangeError("spacing is 0 to 127");
      terminal.spacingX = across;
      terminal.spacingY = down;
    }),

    command("45 00", "Cancel the text box", [], (terminal) => {
      terminal.textBox = undefined;
    }),
    command("45", "Set the text box", [word, word, word, word], (terminal, left, top, right, bottom) => {
      terminal.textBox = { left, top, right, bottom };
    }),

    command("44 00", "Hide the cursor", [rest()], (terminal, _unused) => terminal.cursor?.hide()),
    command("44 01", "Show the cursor", [word, word, byte, byte], (terminal, x, y, width, height) => {
      terminal.cursor ??= new (Modules.importNow("protocols/dwin/cursor") as typeof Cursor)(terminal);
      terminal.cursor.show(x, y, width, height);
    }),
  ],
};
