import { Command } from "commander";
import type { TraceEvent } from "../decode/command-trace.js";
import { decode } from "../decode/decode.js";
import { addSettingOptions, chosenSettings, noteForgottenSettings, type SettingOptions } from "../display-options.js";
import { INPUTS_HELP, readInputs } from "../trace/read.js";

function print({ kind, offset, code, text, detail }: TraceEvent): void {
  const mark = code ?? (kind === "error" ? "error" : "");
  console.log(`${String(offset).padStart(7)}  ${mark.padEnd(6)}  ${text}${detail ? `  ${detail}` : ""}`);
}

export default addSettingOptions(new Command("decode"))
  .summary("print a capture as named commands")
  .description("Prints each command in the files with its offset and parameters, as the firmware's decoder reads it.")
  .argument("[file...]", INPUTS_HELP)
  .addHelpText("after", `\nExample:\n  echo 'AA 52 CC 33 C3 3C' | polypanel decode --protocol dwin`)
  .action(async (files: string[], options: SettingOptions) => {
    const settings = chosenSettings(options);
    const { steps, wanted } = await readInputs(files);
    noteForgottenSettings(wanted, settings);
    await decode(steps, settings, print);
  });
