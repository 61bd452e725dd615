// DWIN's M100 and M600 modules. docs/dwin.md lists the choices made where the manual and real hosts differ.
import { setStripRows } from "../../graphics/canvas.js";
import { WHITE } from "../../graphics/color.js";
import { loadBuiltInFonts } from "../../graphics/text/font.js";
import { PICTURES } from "../../storage/names.js";
import { openFile } from "../../storage/store.js";
import { TAILED_FRAME } from "../decoder/syntax.js";
import type { Protocol } from "../protocol.js";
import { areas } from "./areas.js";
import { arithmetic } from "./arithmetic.js";
import { curves } from "./curves.js";
import { Input } from "./input.js";
import { memory } from "./memory.js";
import { pictures } from "./pictures.js";
import { pointBuffers } from "./point-buffers.js";
import { ram } from "./ram.js";
import { shapes } from "./shapes.js";
import { system } from "./system.js";
import { Terminal } from "./terminal.js";
import { text } from "./text.js";
import { time } from "./time.js";

const BLUE = 0x001f;
/** The manual allows 255 bytes; its successors allow more, and their hosts use it. */
const LONGEST_FRAME = 1024;
const TIMEOUT = 1000;
/** Only the clock and small cuts are composed, and the host's RAM has better use for the room. */
const STRIP_ROWS = 2;

const dwin: Protocol<Terminal> = {
  topics: [system, areas, text, shapes, pictures, ram, curves, pointBuffers, memory, time, arithmetic],
  codes: "hex",
  syntax: () => ({ ...TAILED_FRAME, longest: LONGEST_FRAME, timeout: TIMEOUT }),
  open: (device) => new Terminal(device),
  start(terminal) {
    loadBuiltInFonts();
    setStripRows(STRIP_ROWS);
    terminal.canvas.setForeground(WHITE);
    terminal.canvas.setBackground(BLUE);
    terminal.applyMode(terminal.mode);
    new Input(terminal);
    if (openFile(PICTURES, 0) !== undefined) terminal.showPicture(0);
  },
};

export default dwin;
