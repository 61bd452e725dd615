import { AND, COPY, NOT, OR, XOR, type Mode } from "../../graphics/canvas.js";
import { fromRgb332, rgb, WHITE } from "../../graphics/color.js";
import type { Topic } from "../decoder/command.js";
import { byte } from "../decoder/fields.js";
import { command, coordinate, isCurrent, isOlder, isOldest, isOn } from "./declare.js";
import type { Pen } from "./pen.js";

function modeOf(letter: string): Mode {
  if (letter === "|") return OR;
  if (letter === "&") return AND;
  if (letter === "^") return XOR;
  return letter === "!" || letter === "~" ? NOT : COPY;
}

const copyForeground = (pen: Pen): void => pen.canvas.setBackground(pen.canvas.foreground());

export const appearanceCommands: Topic<Pen> = {
  title: "Colours, modes and windows",
  commands: [
    command(
      "CL",
      "Fill the screen with the background colour",
      [],
      (pen) => {
        pen.reset();
        pen.canvas.clear();
      },
      { note: "Also resets the font, direction, position, draw mode, window, line pattern and cursor." },
    ),
    command(
      "SC",
      "Foreground colour, RRRGGGBB",
      [byte],
      (pen, color) => pen.canvas.setForeground(color === 1 ? WHITE : fromRgb332(color)),
      { note: "1 is white, as programs for both colour and monochrome modules expect." },
    ),
    command(
      "ESC",
      "Foreground colour, 0 to 63 a channel",
      [byte, byte, byte],
      (pen, red, green, blue) => {
        const shift = (red | green | blue) > 63 ? 0 : 2;
        pen.canvas.setForeground(rgb(red << shift, green << shift, blue << shift));
      },
      { note: "If a channel is above 63, all three count from 0 to 255, as several libraries send them." },
    ),
    command("BGC", "Background colour, RRRGGGBB", [byte], (pen, color) => pen.canvas.setBackground(fromRgb332(color)), {
      when: isCurrent,
    }),
    command("BGC", "Take the foreground colour as the background", [], copyForeground, { when: isOlder }),
    command("FTOB", "Take the foreground colour as the background", [], copyForeground),
    command("SLP", "Pattern of eight pixels for lines and rectangles", [byte], (pen, pattern) =>
      pen.canvas.setPattern(pattern),
    ),
    command(
      "SD",
      "Direction, in quarter turns clockwise",
      [byte],
      (pen, quarters) => pen.turn(quarters & 3, !isOldest(pen.device.settings)),
      { note: "From V3.2 on, the draw window keeps its place on the glass." },
    ),
    command(
      "DM",
      "Draw mode: `C` copy, `\\|` or, `&` and, `^` xor, `!` or `~` not, anything else overwrite",
      [byte],
      (pen, mode) => {
        const letter = String.fromCharCode(mode);
        pen.setMode(modeOf(letter), letter === "C");
      },
      { note: "Only `C` fills the cells of text and the zeros of a bitmap. The logical modes need a readable panel." },
    ),
    command(
      "DWWIN",
      "Draw window, which clips and becomes the origin",
      [coordinate, coordinate, coordinate, coordinate],
      (pen, x, y, width, height) => pen.setWindow({ x, y, width, height }),
      { note: "Images ignore it." },
    ),
    command("RSTDW", "Make the whole screen the draw window", [], (pen) => pen.setWindow()),
    command("WINCL", "Fill the draw window with the background colour", [], (pen) => pen.canvas.clear()),
    command("INV", "Show the screen as a negative", [byte], (pen, on) => pen.device.panel.setInverted(isOn(on))),
  ],
};
