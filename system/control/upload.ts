// The assets are replaced as one set, so until `commit` the old ones are all there.

import { ASSETS } from "../../storage/names.js";
import type { Source } from "../../storage/source.js";
import {
  abandonFile,
  abandonSet,
  appendFrom,
  beginFile,
  commitFile,
  commitSet,
  fileCrc,
  fileSize,
  findFile,
  isIntact,
  keepInSet,
  removeInSet,
  type File,
} from "../../storage/store.js";
import { Settings, type StoredSettings } from "../settings.js";

export default class Upload {
  #draft?: File;
  /** After a failure the set lacks a file, and must never be committed. */
  #whole = true;

  constructor() {
    abandonSet();
    removeInSet(ASSETS);
  }

  /** Keeps a stored file if it is the one described. */
  keep(name: string, size: number, crc: number): boolean {
    const file = findFile(name, -1);
    if (!file || fileSize(file) !== size || fileCrc(file) !== crc || !isIntact(file, true)) return false;
    keepInSet(file);
    return true;
  }

  begin(name: string): void {
    if (!this.#whole) throw new Error("the file before is unfinished");
    if (!name.startsWith(ASSETS)) throw new Error(`an asset's name must start with ${ASSETS}`);
    this.#whole = false;
    this.#draft = beginFile(name, true);
  }

  write(piece: Source, length: number): void {
    appendFrom(this.#open(), piece, 0, length);
  }

  /** The CRC is taken from the flash, so it vouches for the line and the chip alike. */
  finish(crc: number): void {
    const draft = this.#open();
    commitFile(draft);
    this.#draft = undefined;
    this.#whole = fileCrc(draft) === crc;
    if (this.#whole) return;
    abandonFile(draft);
    throw new Error("a file arrived damaged");
  }

  /** Returns whether anything changed. */
  commit(settings: StoredSettings): boolean {
    if (!this.#whole) throw new Error("a file is unfinished");
    if (Object.keys(settings).length) new Settings().change(settings, true);
    return commitSet();
  }

  #open(): File {
    if (!this.#draft) throw new Error("no file is being written");
    return this.#draft;
  }
}
