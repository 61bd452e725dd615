// A tiny protocol whose commands each use one thing that a port offers.
import board from "board";
import type { Board } from "../../drivers/boards/board.js";
import { Link } from "../../drivers/link/link.js";
import { declare, type Declare } from "../../protocols/decoder/command.js";
import { Decoder } from "../../protocols/decoder/decoder.js";
import { byte, triple, word } from "../../protocols/decoder/fields.js";
import { replyNumber } from "../../protocols/decoder/reply.js";
import type { Protocol } from "../../protocols/protocol.js";
import { mountStore, saveFile } from "../../storage/store.js";
import { announceReady, feedWatchdog, report, restart, startWatchdog } from "../../system/diagnostics.js";
import { Scheduler } from "../../system/scheduler.js";
import { Settings } from "../../system/settings.js";
import { status } from "../../system/status.js";
import { delay, now, since } from "../../system/time.js";

const command: Declare<Link> = declare;

function poll(milliseconds: number): void {
  for (const start = now(); since(start) < milliseconds;);
}

const commands = [
  command("E", "Echo", [byte], (_, value) => replyNumber(value, 1)),
  command("D", "Delay", [word], (_, milliseconds) => delay(milliseconds)),
  command("P", "Poll the clock", [word], (_, milliseconds) => poll(milliseconds)),
  command("B", "Change the baud rate", [triple], (link, baud) => link.configure(baud)),
  command("F", "Write to flash", [], () => saveFile("note", "kept")),
  command("X", "Report", [], () => report("as asked")),
  command("R", "Restart", [], () => restart()),
  command("?", "Was the reset asked for?", [], () => replyNumber(Number(status().resetReason === "requested"), 1)),
  command("S", "Spin", [], () => {
    for (;;);
  }),
  command("W", "Work for ever", [], () => {
    for (; ; feedWatchdog()) delay(500);
  }),
];

export default function (): void {
  startWatchdog(2000);
  mountStore();
  const link = new Link((board as Board).host, new Settings({ baud: 100_000 }));
  const syntax = () => ({ timeout: 0 });
  const topics = [{ title: "Port", commands }];
  const decoder = new Decoder();
  decoder.load({ topics, codes: "letters", syntax, open: () => link } as Protocol<unknown>, new Settings());
  decoder.context = link;
  decoder.setSyntax(syntax());
  const scheduler = new Scheduler();
  announceReady();
  for (;;) {
    scheduler.run();
    decoder.runLink();
  }
}
