import board from "board";
import type { Board } from "./drivers/boards/board.js";
import { loadProtocol } from "./protocols/load.js";
import { Device } from "./system/device.js";
import { announceReady, messageOf, report, startWatchdog } from "./system/diagnostics.js";

const WATCHDOG_MS = 2000;

/** Kept apart from `main` so that the commands' declarations are collected once they are in the decoder's tables. */
function startProtocol(device: Device): void {
  const { decoder, settings } = device;
  const protocol = loadProtocol(settings.get("protocol"));
  decoder.load(protocol, settings);
  decoder.setSyntax(protocol.syntax(settings, device.link.kind));
  device.start();
  decoder.context = protocol.open(device);
  try {
    protocol.start?.(decoder.context);
  } catch (error) {
    report(messageOf(error));
  }
}

export default function main(): never {
  startWatchdog(WATCHDOG_MS);
  const device = new Device(board as Board);
  const { decoder, scheduler } = device;
  startProtocol(device);
  announceReady();
  for (;;) {
    try {
      scheduler.run();
      decoder.runLink();
    } catch (error) {
      report(messageOf(error));
    }
  }
}
