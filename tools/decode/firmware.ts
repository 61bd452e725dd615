// Runs on XS in place of main.ts: the firmware's decoder and tables, with handlers that do nothing.
import board from "board";
import type { Board } from "../../drivers/boards/board.js";
import { Link } from "../../drivers/link/link.js";
import type { Command } from "../../protocols/decoder/command.js";
import { Decoder } from "../../protocols/decoder/decoder.js";
import { closeStream, openStream, peekByte, UNTIL_SILENCE } from "../../protocols/decoder/stream.js";
import { loadProtocol } from "../../protocols/load.js";
import { mountStore } from "../../storage/store.js";
import { announceReady } from "../../system/diagnostics.js";
import { Scheduler } from "../../system/scheduler.js";
import { Settings } from "../../system/settings.js";

/** By their first byte: short and long blocks, the end of a file, and a cancellation. */
const YMODEM_SIZES: Record<number, number | undefined> = { 0x01: 133, 0x02: 1029, 0x04: 1, 0x18: 1 };
// The milliseconds of silence that end a transfer.
const YMODEM_SILENCE = 4000;
const DOWNLOAD_SILENCE = 250;

function passYmodem(): void {
  for (let size; (size = YMODEM_SIZES[peekByte(YMODEM_SILENCE)]); closeStream()) openStream(size);
}

/** Commands whose handler takes files that no layout describes, and how to pass over those. */
const FILES_FOLLOW: Record<string, (() => void) | undefined> = {
  "F2 F2 F2 5A A5": () => void openStream(UNTIL_SILENCE, DOWNLOAD_SILENCE),
  "96 55 AA 5A A5": passYmodem,
};

function disarmed(command: Command<unknown>): Command<unknown> {
  return { ...command, run: FILES_FOLLOW[command.code] ?? (() => undefined) };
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
