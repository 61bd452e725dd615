import { Command } from "commander";
import { loadAssets } from "../assets/load.js";
import {
  addPortOptions,
  passwordOption,
  type PortOptions,
  sessionBaudOption,
  withDisplay,
} from "../control/port-options.js";
import { upload } from "../control/upload.js";
import { addSettingOptions, chosenSettings, type SettingOptions } from "../display-options.js";
import { printNote } from "../terminal.js";

const BAR_WIDTH = 30;
const ERASE_LINE = "\r\x1b[K";

function showProgress(sent: number, total: number): void {
  const bar = "#".repeat(Math.floor((BAR_WIDTH * sent) / total)).padEnd(BAR_WIDTH, "-");
  process.stderr.write(`\r[${bar}] ${Math.ceil(sent / 1024)} of ${Math.ceil(total / 1024)} KB`);
}

async function run(path: string, options: PortOptions & SettingOptions & { makeRoom?: boolean }): Promise<void> {
  const chosen = chosenSettings(options);
  const { files, settings, notes } = await loadAssets(path);
  for (const note of notes) printNote(note);
  const onProgress = process.stderr.isTTY ? showProgress : undefined;
  const job = { files, settings: { ...settings, ...chosen }, makeRoom: options.makeRoom, onProgress };
  const { sent, unchanged, bytes } = await withDisplay(options, (channel) => upload(channel, job)).finally(() => {
    if (onProgress) process.stderr.write(ERASE_LINE);
  });
  console.log(`files sent: ${sent} (${bytes} bytes), unchanged: ${unchanged}`);
}

export default addSettingOptions(addPortOptions(new Command("upload")))
  .summary("put pictures, fonts and pages on a display")
  .description("Replaces the display's assets, and sends only what has changed. Until it is done, the old ones stay.")
  .argument("<assets>", "a folder or a bundle")
  .option("--make-room", "if old and new do not fit together, remove the old first")
  .addOption(sessionBaudOption())
  .addOption(passwordOption())
  .addHelpText("after", "\nExample:\n  polypanel upload --port /dev/ttyUSB0 my-assets")
  .action(run);
