import { buffer } from "node:stream/consumers";
import { InputError } from "../input-error.js";
import { decodeText, readInputFile } from "../text-file.js";
import { parseInput, settingsHeader, type Step } from "./parse.js";

/** A trace's `# settings:` line is looked for in this many bytes. */
const HEADER_BYTES = 1024;

/** How the commands that take traces describe their argument. */
export const INPUTS_HELP = "traces, or raw bytes if named *.bin (default: a trace on standard input)";

interface Inputs {
  steps: Step[];
  /** The settings that the traces say they were written for. */
  wanted: Record<string, string>;
}

/** Reads these files in order. With no file, or for `-`, it reads standard input. */
export async function readInputs(files: readonly string[]): Promise<Inputs> {
  if (files.length === 0 && process.stdin.isTTY) throw new InputError("give a file, or pipe a trace to standard input");
  const steps: Step[][] = [];
  const wanted = {};
  for (const file of files.length ? files : ["-"]) {
    const bytes = file === "-" ? await buffer(process.stdin) : readInputFile(file);
    steps.push(parseInput(bytes, file === "-" ? "standard input" : file));
    Object.assign(wanted, settingsHeader(decodeText(bytes.subarray(0, HEADER_BYTES))));
  }
  return { steps: steps.flat(), wanted };
}
