import { buffer } from "node:stream/consumers";
import { decodeText, InputError, readInputFile } from "../text-file.js";
import { parseInput, settingsHeader, type Step } from "./parse.js";

/** A trace's `# settings:` line is looked for in this many bytes. */
const HEADER_BYTES = 1024;

/**
 * The steps of these files in order. With no file, or for `-`, it reads standard input. `wanted` gets the settings that
 * the traces say they were written for.
 */
export async function readInputs(files: readonly string[], wanted: Record<string, string> = {}): Promise<Step[]> {
  if (files.length === 0 && process.stdin.isTTY) throw new InputError("give a file, or pipe a trace to standard input");
  const inputs: Step[][] = [];
  for (const file of files.length ? files : ["-"]) {
    const bytes = file === "-" ? await buffer(process.stdin) : readInputFile(file);
    inputs.push(parseInput(bytes, file === "-" ? "standard input" : file));
    Object.assign(wanted, settingsHeader(decodeText(bytes.subarray(0, HEADER_BYTES))));
  }
  return inputs.flat();
}
