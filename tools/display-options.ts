import { type Command, InvalidArgumentError, Option } from "commander";
import type { StoredSettings } from "../system/settings.js";
import { effectiveSettings, parseAssignments, settingsHelp, type SettingValues } from "./settings.js";
import { printNote, withoutControls } from "./terminal.js";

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

export function assetsOption(): Option {
  return new Option("--assets <path>", "pictures, fonts and pages: a folder or a bundle");
}

export function boardOption(): Option {
  return new Option("--board <name>", "a shipped board, or the path of a board file (default: pico)");
}

/** The options of every command that boots a display on this computer. */
export function addDisplayOptions(command: Command): Command {
  return addSettingOptions(command)
    .addOption(assetsOption())
    .option("--state <dir>", "keep the flash in this folder between runs")
    .addOption(boardOption());
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be from ${least} to ${most}.`);
  };
}

export function chosenSettings({ protocol, set = [] }: SettingOptions): SettingValues {
  return parseAssignments(protocol === undefined ? set : [`protocol=${protocol}`, ...set]);
}

/** Under the wrong protocol a trace may draw nothing and raise no error. A setting that the user chose is left alone. */
export function noteForgottenSettings(wanted: Record<string, string>, chosen: StoredSettings): void {
  const forgotten = Object.entries(effectiveSettings(chosen))
    .filter(([key, value]) => key in wanted && chosen[key] === undefined && wanted[key] !== String(value))
    .map(([key]) => `--set ${key}=${withoutControls(wanted[key])}`);
  if (forgotten.length) printNote(`the trace was written for other settings; try ${forgotten.join(" ")}`);
}
