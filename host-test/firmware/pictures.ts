// Lets a test call the picture kernels. "!" brings JSON of [name, picture number, ...arguments].
import boardFile from "board";
import type { Board } from "../../drivers/boards/board.js";
import { Link } from "../../drivers/link/link.js";
import { Panel } from "../../drivers/panel/st7796s.js";
import { Canvas } from "../../graphics/canvas.js";
import * as pictures from "../../graphics/picture.js";
import saveScreen from "../../graphics/screen-picture.js";
import { declare } from "../../protocols/decoder/command.js";
import { Decoder } from "../../protocols/decoder/decoder.js";
import { string } from "../../protocols/decoder/fields.js";
import { reply } from "../../protocols/decoder/reply.js";
import type { Protocol } from "../../protocols/protocol.js";
import { PICTURES } from "../../storage/names.js";
import { PAYLOAD, readText } from "../../storage/source.js";
import { mountStore, openFile } from "../../storage/store.js";
import { announceReady } from "../../system/diagnostics.js";
import { Scheduler } from "../../system/scheduler.js";
import { Settings } from "../../system/settings.js";

const board = boardFile as Board;
const panel = new Panel(board.panel);
mountStore();
panel.start();
const canvas = new Canvas({ rotation: 0 });

function run([name, number, ...values]: [string, number, ...number[]]): unknown {
  if (name === "clear") return canvas.clear(number);
  if (name === "saveScreen") return saveScreen(canvas, PICTURES + number);
  const kernel = (pictures as unknown as Record<string, (...values: unknown[]) => unknown>)[name];
  return kernel(openFile(PICTURES, number), 0, ...values);
}

const commands = [
  declare("!", "Run a call", [string(250)], (_: unknown, length: number) => {
    reply(`${JSON.stringify(run(JSON.parse(readText(PAYLOAD, 0, length))) ?? null)}\n`);
  }),
];

new Link(board.host, new Settings()).configure(921600);
const protocol = { topics: [{ title: "Calls", commands }], codes: "letters" };
const decoder = new Decoder();
decoder.load(protocol as unknown as Protocol<unknown>, new Settings());
announceReady();
for (const scheduler = new Scheduler(); ; scheduler.run()) decoder.runLink();
