import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Board } from "../drivers/boards/board.js";
import { writeOutput } from "./output-file.js";
import { blankStore } from "./provision.js";
import { InputError } from "./input-error.js";
import { readInputFile } from "./text-file.js";

/** Whether the folder takes files, or could be made. */
function isUsable(folder: string): boolean {
  if (!existsSync(folder)) return dirname(folder) !== folder && isUsable(dirname(folder));
  try {
    accessSync(folder, constants.W_OK);
    return statSync(folder).isDirectory();
  } catch {
    return false;
  }
}

/** A folder that keeps the flash between runs. It is made by the first save, so a refused call leaves none. */
export class StateFolder {
  readonly #file: string;
  #saved?: Buffer;

  /** Fails now, and not after the run, if the flash could not be kept. */
  constructor(folder: string) {
    if (!folder || !isUsable(resolve(folder))) {
      throw new InputError(`${folder || '""'}: not a folder that can be written`);
    }
    this.#file = join(folder, "flash.bin");
  }

  load(board: Board): Uint8Array {
    const flash = blankStore(board);
    if (!existsSync(this.#file)) return flash;
    const kept = readInputFile(this.#file);
    if (kept.length !== flash.length) {
      throw new InputError(
        `${this.#file}: holds ${kept.length} bytes, but the store of ${board.name} has ${flash.length}`,
      );
    }
    flash.set(kept);
    this.#saved = kept;
    return flash;
  }

  save(flash: Uint8Array): void {
    if (this.#saved?.equals(flash)) return;
    writeOutput(this.#file, flash);
    this.#saved = Buffer.from(flash);
  }
}
