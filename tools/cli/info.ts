import { Command } from "commander";
import type { Info } from "../../system/control/info.js";
import { addPortOptions, type PortOptions, withDisplay } from "../control/port-options.js";
import { effectiveSettings } from "../settings.js";
import { withoutControls } from "../terminal.js";

function describe(info: Info, baud: number): string {
  const { storage, recentErrors, errorCount } = info;
  const settings = Object.entries(effectiveSettings(info.settings)).map(([key, value]) => `${key}=${value}`);
  const errors = recentErrors.map(({ offset, message }) => `at byte ${offset}: ${message}`);
  if (errorCount > errors.length) errors.unshift(`${errorCount}, the last of them:`);
  const stored = `${storage.freeBytes} bytes free, ${storage.fileBytes} in ${storage.files} files`;
  const rows: [string, string[]][] = [
    ["Firmware", [`Polypanel ${info.version} on ${info.board}`]],
    ["Line", [`${baud} baud${info.safeBoot ? "; safe boot, so the settings below are not in use" : ""}`]],
    ["Last reset", [info.resetReason]],
    ["Storage", [`${stored}${storage.locked ? ", locked" : ""}`]],
    ["RAM", [info.freeRamBytes ? `at least ${info.freeRamBytes} bytes free` : "not measured on this port"]],
    ["Commands", [`${info.commands} run, ${info.lostBytes} bytes lost`]],
    ["Trouble", info.troubles.length ? info.troubles : ["none"]],
    ["Errors", errors.length ? errors : ["none"]],
    ["Settings", settings],
  ];
  const line = (title: string, text: string): string => title.padEnd(12) + withoutControls(text);
  return rows.flatMap(([title, lines]) => lines.map((text, index) => line(index ? "" : title, text))).join("\n");
}

async function info(options: PortOptions & { json?: boolean }): Promise<void> {
  const [found, baud] = await withDisplay(
    options,
    async (channel) => [await channel.ask("info"), channel.baud] as const,
  );
  const settings = effectiveSettings(found.settings);
  console.log(options.json ? JSON.stringify({ ...found, settings, baud }) : describe(found, baud));
}

export default addPortOptions(new Command("info"))
  .summary("show a display's version, settings and health")
  .description("Asks a display what it is and how it fares, and has it check everything that it stores.")
  .option("--json", "print the result as one JSON object")
  .addHelpText("after", "\nExample:\n  polypanel info --port /dev/ttyUSB0")
  .action(info);
