// A tiny protocol that calls the storage functions, so that tests reach them through XS and the link's stream.
import board from "board";
import type { Board } from "../../drivers/boards/board.js";
import { Link } from "../../drivers/link/link.js";
import { declare, type Declare } from "../../protocols/decoder/command.js";
import { Decoder } from "../../protocols/decoder/decoder.js";
import { byte, bytes, streamed, string, text, triple } from "../../protocols/decoder/fields.js";
import { reply, replyFrom, replyNumber } from "../../protocols/decoder/reply.js";
import { DWIN_MEMORY } from "../../storage/names.js";
import { PAYLOAD, readByte, readText, type Source } from "../../storage/source.js";
import { eraseSpace, openSpace, writeSpace } from "../../storage/spaces.js";
import * as ram from "../../storage/sparse.js";
import * as store from "../../storage/store.js";
import { announceReady, startWatchdog } from "../../system/diagnostics.js";
import { Scheduler } from "../../system/scheduler.js";
import { Settings } from "../../system/settings.js";

interface State {
  settings: Settings;
  held: store.File;
  ram: Source;
}

const command: Declare<State> = declare;
const data = streamed((_, length) => length);

function replyWithFile(file: store.File | undefined): void {
  if (file === undefined) return reply("none");
  replyNumber(store.fileCrc(file) | 0, 4);
  replyFrom(file, 0, store.fileSize(file));
}

const commands = [
  command("FW", "Write", [byte, triple, data], (_, id, length, from) => store.saveFileFrom(`f/${id}`, from, 0, length)),
  command("FT", "Write a text", [byte, text], (_, id, from) => store.saveFileFrom(`f/${id}`, from, 0, store.TO_END)),
  command("FC", "Copy", [byte, byte], (_, from, to) => {
    store.saveFileFrom(`f/${to}`, store.openFile("f/", from)!, 0, store.TO_END);
  }),
  command("FR", "Read", [byte], (_, id) => replyWithFile(store.openFile("f/", id))),
  command("FH", "Hold a handle", [byte], (state, id) => (state.held = store.openFile("f/", id)!)),
  command("FB", "Read the held file", [], (state) => replyNumber(readByte(state.held, 0), 2)),
  command("FL", "List", [], () => {
    for (let file = store.nextFile("f/"); file; file = store.nextFile("f/", file)) reply(`${store.fileName(file)} `);
  }),

  command("SW", "Write", [triple, triple, data], (_, at, length, from) => writeSpace(DWIN_MEMORY, at, from, 0, length)),
  command("SE", "Erase", [triple, triple], (_, at, length) => eraseSpace(DWIN_MEMORY, at, length)),
  command("SR", "Read", [triple, triple], (_, at, length) => replyFrom(openSpace(DWIN_MEMORY), at, length)),

  command("RO", "Open", [triple, byte], (state, size, pages) => (state.ram = ram.openSparse(size, pages))),
  command("RW", "Write", [triple, triple, data], (_, at, length, from) => ram.writeSparse(at, from, 0, length)),
  command("RN", "Write a number", [triple, triple], (_, at, value) => ram.writeSparseNumber(at, value, 3)),
  command("RM", "Move", [triple, triple, triple], (state, at, length, from) => {
    ram.writeSparse(at, state.ram, from, length);
  }),
  command("RF", "Fill", [triple, triple, byte, bytes(3)], (_, at, length, period, count) => {
    ram.fillSparse(at, length, period, PAYLOAD, 0, count);
  }),
  command("RP", "Push", [triple, triple, bytes(2)], (_, at, length) => ram.pushSparse(at, length, PAYLOAD, 0, 2)),
  command("RR", "Read", [triple, triple], (state, at, length) => replyFrom(state.ram, at, length)),
  command("R?", "Free pages", [], () => replyNumber(ram.freeSparsePages(), 1)),

  command("C=", "Change settings", [string(200)], (state, length) => {
    state.settings.change(JSON.parse(readText(PAYLOAD, 0, length)) as Record<string, unknown>);
  }),
  command("C?", "Some settings", [], ({ settings }) => reply(`${settings.get("protocol")} ${settings.get("baud")}`)),
];

export default function (): void {
  startWatchdog(2000);
  new Link((board as Board).host, new Settings({ baud: 115_200 }));
  store.mountStore();
  const syntax = () => ({ timeout: 0 });
  const open = () => ({ settings: Settings.load() }) as State;
  const protocol = { topics: [{ title: "Storage", commands }], codes: "letters", syntax, open };
  const decoder = new Decoder();
  decoder.load(protocol as never, new Settings());
  decoder.setSyntax(syntax());
  decoder.context = open();
  const scheduler = new Scheduler();
  announceReady();
  for (;;) {
    scheduler.run();
    decoder.runLink();
  }
}
