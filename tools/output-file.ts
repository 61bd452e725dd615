import {
  accessSync,
  constants,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, extname } from "node:path";
import { InputError } from "./input-error.js";

export interface FileKind {
  noun: string;
  extension: string;
  /** Its first bytes, as Latin-1. */
  signature: string;
}

export const PNG_FILE: FileKind = { noun: "PNG", extension: ".png", signature: "\x89PNG" };

function canWrite(file: string): boolean {
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    accessSync(existing ? file : dirname(file), constants.W_OK);
    return file !== "" && !existing?.isDirectory();
  } catch {
    return false;
  }
}

/** Refuses a bad place for a result before the work is done, not after. */
export function checkWritable(file: string, kind: FileKind): void {
  if (!canWrite(file)) throw new InputError(`${file || '""'}: cannot write a file there`);
  checkReplaceable(file, kind);
}

/** When the result's name is forgotten, as in `run --png demo.trace`, an input stands in its place. */
export function checkReplaceable(file: string, { noun, extension, signature }: FileKind): void {
  if (extname(file).toLowerCase() === extension || !canWrite(file)) return;
  const existing = statSync(file, { throwIfNoEntry: false });
  if (!existing?.isFile() || existing.size === 0) return;
  if (readFileSync(file).toString("latin1", 0, signature.length) === signature) return;
  throw new InputError(`${file}: exists and is not a ${noun}; give another name for the result, or remove it`);
}

function replaceWhole(file: string, bytes: Uint8Array): void {
  const draft = `${file}.${process.pid}.part`;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(draft, bytes, { flush: true });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Replaces the file whole, or not at all. Its folder is made if need be. */
export function writeOutput(file: string, bytes: Uint8Array): void {
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // Renaming would put a file in the place of a link, a pipe or a device.
    if (!existing) replaceWhole(file, bytes);
    else if (existing.isFile()) replaceWhole(realpathSync(file), bytes);
    else writeFileSync(file, bytes);
  } catch (error) {
    throw new InputError(`${file || '""'}: cannot write a file there (${(error as NodeJS.ErrnoException).code})`);
  }
}
