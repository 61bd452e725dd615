import { writeFileSync } from "node:fs";
import { Command } from "commander";
import { addPortOptions, type PortOptions, sessionBaudOption, withDisplay } from "../control/port-options.js";
import { screenshot } from "../control/screenshot.js";
import { checkWritable, PNG_FILE } from "../output-file.js";
import { encodePng } from "../session.js";

async function run(file: string, options: PortOptions): Promise<void> {
  checkWritable(file, PNG_FILE);
  writeFileSync(file, encodePng(await withDisplay(options, screenshot)));
}

export default addPortOptions(new Command("screenshot"))
  .summary("save what a display shows")
  .description("Reads the panel's memory back, and writes it upright as a PNG. The module's MISO must be wired.")
  .argument("<file>", "the PNG to write")
  .addOption(sessionBaudOption())
  .addHelpText("after", "\nExample:\n  polypanel screenshot --port /dev/ttyUSB0 screen.png")
  .action(run);
