import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { STORE_OFFSET } from "../../build/rp2040.js";
import type { Board } from "../../drivers/boards/board.js";
import { blankFlash } from "../models/nor-flash.js";
import { provision, type Provisions } from "../provision.js";
import { InputError } from "../text-file.js";

/** A fresh store for this board. What does not fit is refused with the sizes. */
export function storeImage(board: Board, provisions: Provisions): Promise<Uint8Array> {
  return provision(provisions, blankStore(board));
}

export function blankStore(board: Board): Uint8Array {
  return board.chip === "rp2040" ? blankFlash(board.flashBytes - STORE_OFFSET) : blankFlash();
}

/** Replaces the file whole, or not at all. */
export function writeOutput(path: string, bytes: Uint8Array): void {
  const draft = `${path}.${process.pid}.part`;
  let written = false;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, bytes);
    written = true;
    renameSync(draft, path);
  } catch (error) {
    if (written) rmSync(draft);
    throw new InputError(`${path}: cannot write a file there (${(error as NodeJS.ErrnoException).code})`);
  }
}
