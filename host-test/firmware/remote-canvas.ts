// Lets a test call the canvas and the panel: each "+" brings a piece of JSON of [method, ...arguments], and "!" runs it.
import boardFile from "board";
import type { Board } from "../../drivers/boards/board.js";
import { Link } from "../../drivers/link/link.js";
import { Panel } from "../../drivers/panel/st7796s.js";
import { Canvas, type CanvasOptions } from "../../graphics/canvas.js";
import { declare } from "../../protocols/decoder/command.js";
import { Decoder } from "../../protocols/decoder/decoder.js";
import { string } from "../../protocols/decoder/fields.js";
import { reply } from "../../protocols/decoder/reply.js";
import { openStream, UNTIL_SILENCE } from "../../protocols/decoder/stream.js";
import type { Protocol } from "../../protocols/protocol.js";
import { PAYLOAD, readText, stage } from "../../storage/source.js";
import { announceReady } from "../../system/diagnostics.js";
import { Scheduler } from "../../system/scheduler.js";
import { Settings } from "../../system/settings.js";

type Call = [method: string, ...values: unknown[]];
type Methods = Record<string, (...values: unknown[]) => unknown>;

const board = boardFile as Board;
const panel = new Panel(board.panel);
panel.start();
let canvas = new Canvas({ rotation: 0 });
let json = "";
let staged = new Uint8Array(0);

const helpers = {
  open: (options: CanvasOptions) => void (canvas = new Canvas(options)),
  size: () => [canvas.width, canvas.height],
  readable: () => panel.readable,
  stage: (bytes: number[]) => void (staged = new Uint8Array(bytes)),
  locate: (x: number, y: number) => canvas.locate(x, y, { x: 0, y: 0 }),
  compose: (x: number, y: number, width: number, height: number, color: number, calls: Call[]) =>
    canvas.compose(x, y, width, height, color, () => calls.forEach(run)),
  unscaled: (calls: Call[]) => canvas.unscaled(() => calls.forEach(run)),
  readRow(x: number, y: number, count: number) {
    const row = new Uint16Array(count);
    canvas.readRow(x, y, row);
    return Array.from(row);
  },
};

function run([method, ...values]: Call): unknown {
  const owner = (method in helpers ? helpers : method in canvas ? canvas : panel) as unknown as Methods;
  return owner[method](...values.map((value) => (value === "stream" ? openStream(UNTIL_SILENCE, 100) : value)));
}

const commands = [
  declare("+", "More of a call", [string(250)], (_: unknown, length: number) => (json += readText(PAYLOAD, 0, length))),
  declare("!", "Run the call", [], () => {
    const call = JSON.parse(json) as Call;
    json = "";
    stage(staged);
    const result = run(call);
    if (result !== undefined) reply(`${JSON.stringify(result)}\n`);
  }),
];

const settings = new Settings();
new Link(board.host, settings).configure(921600);
const protocol = { topics: [{ title: "Calls", commands }], codes: "letters" };
const decoder = new Decoder();
decoder.load(protocol as unknown as Protocol<unknown>, settings);
announceReady();
for (const scheduler = new Scheduler(); ; scheduler.run()) decoder.runLink();
