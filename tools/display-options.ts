import { type Command, Option } from "commander";
import type { StoredSettings } from "../system/settings.js";
import { effectiveSettings, parseAssignments, settingsHelp } from "./settings.js";
import { InputError } from "./text-file.js";

export interface SettingOptions {
  protocol?: string;
  set?: string[];
}

export interface DisplayOptions extends SettingOptions {
  assets?: string;
  state?: string;
  board?: string;
}

export function addSettingOptions(command: Command): Command {
  const collect = (assignment: string, earlier: string[] = []): string[] => [...earlier, assignment];
  return command
    .option("--protocol <name>", "digole, clever, topway or dwin; short for --set protocol=NAME")
    .addOption(new Option("--set <key=value>", "a setting from the list below; may be repeated").argParser(collect))
    .addHelpText("after", `\nSettings:\n${settingsHelp()}`);
}

/** The options of every command that boots a display on this computer. */
export function addDisplayOptions(command: Command): Command {
  return addSettingOptions(command)
    .option("--assets <path>", "pictures, fonts and pages: a folder or a bundle")
    .option("--state <dir>", "keep the flash in this folder between runs")
    .option("--board <name>", "a shipped board, or the path of a board file (default: pico)");
}

export function chosenSettings({ protocol, set = [] }: SettingOptions): Record<string, string | number> {
  try {
    return parseAssignments(protocol === undefined ? set : [`protocol=${protocol}`, ...set]);
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}

export function printNote(note: string): void {
  console.error(`polypanel: ${note}`);
}

/** Under the wrong protocol a trace may draw nothing and raise no error. A setting that the user chose is left alone. */
export function noteForgottenSettings(wanted: Record<string, string>, chosen: StoredSettings): void {
  const forgotten = Object.entries(effectiveSettings(chosen))
    .filter(([key, value]) => key in wanted && chosen[key] === undefined && wanted[key] !== String(value))
    .map(([key]) => `--set ${key}=${wanted[key].replace(/\p{Cc}/gu, "?")}`);
  if (forgotten.length) printNote(`the trace was written for other settings; try ${forgotten.join(" ")}`);
}
