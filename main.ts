import board from "board";
import Modules from "modules";
import type { Board } from "./drivers/boards/board.js";
import { loadProtocol } from "./protocols/load.js";
import { ESCAPE, ESCAPE_SILENCE } from "./system/control/escape.js";
import type control from "./system/control/session.js";
import { Device } from "./system/device.js";
import { announceReady, messageOf, report, startWatchdog } from "./system/diagnostics.js";

const WATCHDOG_MS = 2000;

/** Kept apart from `main` so that the commands' declarations are collected once they are in the decoder's tables. */
function startProtocol(device: Device): void {
  const { decoder, settings } = device;
  const protocol = loadProtocol(settings.get("protocol"));
  decoder.load(protocol, settings);
  decoder.setSyntax(protocol.syntax(settings, device.link.kind));
  decoder.setEscape(Uint8Array.from(ESCAPE), ESCAPE_SILENCE);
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
      // One timer at a time, so that no reply waits for two.
      scheduler.run(true);
      if (decoder.runLink()) (Modules.importNow("system/control/session") as typeof control)(device);
    } catch (error) {
      report(messageOf(error));
    }
  }
}
