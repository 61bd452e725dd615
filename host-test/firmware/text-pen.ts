// A tiny protocol with a command for each call of the text pen. Font 255 is the built-in one.
import boardFile from "board";
import type { Board } from "../../drivers/boards/board.js";
import { Link } from "../../drivers/link/link.js";
import { Panel } from "../../drivers/panel/st7796s.js";
import { Canvas, type Mode } from "../../graphics/canvas.js";
import * as font from "../../graphics/text/font.js";
import * as pen from "../../graphics/text/text.js";
import { declare, type Declare } from "../../protocols/decoder/command.js";
import { Decoder } from "../../protocols/decoder/decoder.js";
import { byte, signedWord, string, text, word } from "../../protocols/decoder/fields.js";
import { replyNumber } from "../../protocols/decoder/reply.js";
import { FONTS } from "../../storage/names.js";
import { PAYLOAD, resource, type Source } from "../../storage/source.js";
import { mountStore, openFile } from "../../storage/store.js";
import { announceReady } from "../../system/diagnostics.js";
import { Scheduler } from "../../system/scheduler.js";
import { Settings } from "../../system/settings.js";

const command: Declare<unknown> = declare;
const board = boardFile as Board;
const stored = (number: number): Source => openFile(FONTS, number) ?? font.BUILT_IN;

new Panel(board.panel).start();
let canvas = new Canvas({ rotation: 0 });

const commands = [
  command("screen", "", [word, word], (_, width, height) => {
    canvas = new Canvas({ rotation: 0, screen: { width, height } });
  }),
  command("clear", "", [word], (_, color) => canvas.clear(color)),
  command("mode", "", [byte], (_, mode) => canvas.setMode(mode as Mode)),
  command("font", "", [byte], (_, number) => font.selectFont(stored(number), 0)),
  command("digole", "", [byte], (_, number) => font.selectFont(resource(`digole-${number}.font`), 0)),
  command("scaled", "", [byte, byte, byte], (_, id, width, height) =>
    font.selectScaledFont(stored(id), 0, width, height),
  ),
  command("encoding", "", [byte, byte], (_, encoding, country) => font.setEncoding(encoding, country)),
  command("colors", "", [word, word, byte], (_, ink, paper, backing) => pen.setTextColors(ink, paper, backing as 0)),
  command("layout", "", [byte, byte, byte], (_, flags, across, down) => pen.setTextLayout(flags, across, down)),
  command("margins", "", [word, word], (_, left, right) => pen.setTextMargins(left, right)),
  command("turn", "", [byte, word, word], (_, quarters, x, y) => pen.setTextTurn(quarters, x, y)),
  command("at", "", [signedWord, signedWord], (_, x, y) => pen.moveTextTo(x, y)),
  command("cell", "", [byte, byte], (_, column, row) => pen.moveTextToCell(column, row)),
  command("back", "", [], () => pen.moveTextBack()),
  command("draw", "", [text], (_, stream) => void pen.drawText(stream, 0, pen.UNTIL_ZERO)),
  command("strip", "", [word, string(99)], (_, color, length) =>
    canvas.compose(0, 0, 40, 8, color, () => pen.drawText(PAYLOAD, 0, length)),
  ),
  command("width", "", [string(99)], (_, length) => replyNumber(pen.measureText(PAYLOAD, 0, length), 2)),
  command("where", "", [], () => replyNumber((pen.textX() << 16) | pen.textY(), 4)),
];

mountStore();
font.loadBuiltInFonts();
pen.setTextColors(0xffff, 0x001f, pen.OPAQUE);
new Link(board.host, new Settings({ baud: 921600 }));
const syntax = () => ({ timeout: 0 });
const topics = [{ title: "Text", commands }];
const decoder = new Decoder();
decoder.load({ topics, codes: "letters", syntax, open: () => undefined }, new Settings());
announceReady();
for (const scheduler = new Scheduler(); ; scheduler.run()) decoder.runLink();
