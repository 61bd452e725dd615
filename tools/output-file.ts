import { accessSync, constants, statSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "./text-file.js";

/** Refuses a bad place for a result before the work is done, not after. */
export function checkWritable(file: string): void {
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    accessSync(existing ? file : dirname(file), constants.W_OK);
    if (!existing?.isDirectory()) return;
  } catch {
    // The message below covers every cause.
  }
  throw new InputError(`${file}: cannot write a file there`);
}
