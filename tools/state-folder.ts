import { accessSync, constants, existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { blankFlash } from "./models/nor-flash.js";
import { InputError, readInputFile } from "./text-file.js";

/** A folder that keeps the flash between runs. */
export class StateFolder {
  readonly #file: string;
  #saved?: Buffer;

  /** Fails now, and not after the run, if the flash could not be kept. */
  constructor(folder: string) {
    this.#file = join(folder, "flash.bin");
    try {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
    } catch {
      throw new InputError(`${folder}: not a folder that can be written`);
    }
  }

  load(): Uint8Array {
    const blank = blankFlash();
    if (!existsSync(this.#file)) return blank;
    const kept = readInputFile(this.#file);
    if (kept.length !== blank.length) {
      throw new InputError(`${this.#file}: holds ${kept.length} bytes, but the store has ${blank.length}`);
    }
    blank.set((this.#saved = kept));
    return blank;
  }

  /** The old flash stays whole until the new one is. */
  save(flash: Uint8Array): void {
    if (this.#saved?.equals(flash)) return;
    const unfinished = `${this.#file}.${process.pid}`;
    writeFileSync(unfinished, flash, { flush: true });
    renameSync(unfinished, this.#file);
    this.#saved = Buffer.from(flash);
  }
}
