import { buffer } from "node:stream/consumers";
import { InputError, readInputFile } from "../text-file.js";
import { parseInput, type Step } from "./parse.js";

/** The steps of these files in order. With no file, or for `-`, it reads standard input. */
export async function readInputs(files: readonly string[]): Promise<Step[]> {
  if (files.length === 0 && process.stdin.isTTY) throw new InputError("give a file, or pipe a trace to standard input");
  const inputs: Step[][] = [];
  for (const file of files.length ? files : ["-"]) {
    if (file === "-") inputs.push(parseInput(await buffer(process.stdin), "standard input"));
    else inputs.push(parseInput(readInputFile(file), file));
  }
  return inputs.flat();
}
