// Runs on XS in place of main.ts: the firmware's decoder and tables, with handlers that do nothing.
import board from "board";
import type { Board } from "../../drivers/boards/board.js";
import { Link } from "../../drivers/link/link.js";
import type { Command } from "../../protocols/decoder/command.js";
import { Decoder } from "../../protocols/decoder/decoder.js";
import { openStream, UNTIL_SILENCE } from "../../protocols/decoder/stream.js";
import { loadProtocol } from "../../protocols/load.js";
import { mountStore } from "../../storage/store.js";
import { announceReady } from "../../system/diagnostics.js";
import { Scheduler } from "../../system/scheduler.js";
import { Settings } from "../../system/settings.js";

/** Commands whose handler takes a file that no layout describes, and the milliseconds of silence that end it. */
const FILE_FOLLOWS: Record<string, number | undefined> = { "F2 F2 F2 5A A5": 250 };

function disarmed(command: Command<unknown>): Command<unknown> {
  const silence = FILE_FOLLOWS[command.code];
  return { ...command, run: () => void (silence && openStream(UNTIL_SILENCE, silence)) };
}

export default function main(): never {
  mountStore();
  const settings = Settings.load();
  const link = new Link((board as Board).host, settings);
  const protocol = loadProtocol(settings.get("protocol"));
  const topics = protocol.topics.map(({ title, commands }) => ({ title, commands: commands.map(disarmed) }));
  const decoder = new Decoder();
  decoder.load({ ...protocol, topics, reject: undefined }, settings);
  decoder.setSyntax({ ...protocol.syntax(settings, link.kind), acknowledgement: undefined });
  const scheduler = new Scheduler();
  announceReady();
  for (;;) {
    scheduler.run();
    decoder.runLink();
  }
}
