import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { InputError } from "../input-error.js";
import { readInputFile } from "../text-file.js";

/** What file managers, archivers and editors leave behind. */
const STRAY = /^(\..*|thumbs\.db|ehthumbs\.db|desktop\.ini|__macosx|node_modules|.*~)$/i;
const MOST_FILES = 20_000;

/** Windows and macOS ignore case, and macOS splits accents off their letters. */
const fold = (name: string): string => posix.normalize(name.replaceAll("\\", "/")).normalize("NFC").toLowerCase();

/** The files of a folder and those within it. Their names are relative, with forward slashes. */
export class Folder {
  readonly files: string[] = [];
  readonly #byFoldedName: Map<string, string>;

  constructor(readonly root: string) {
    this.#list("");
    this.files.sort(new Intl.Collator("en", { numeric: true }).compare);
    this.#byFoldedName = new Map(this.files.map((file) => [fold(file), file]));
  }

  #list(within: string): void {
    for (const entry of readdirSync(join(this.root, within), { withFileTypes: true })) {
      if (STRAY.test(entry.name)) continue;
      const name = posix.join(within, entry.name);
      if (entry.isDirectory()) this.#list(name);
      else if (entry.isFile() || entry.isSymbolicLink()) this.files.push(name);
      if (this.files.length > MOST_FILES) throw new InputError(`it holds more than ${MOST_FILES} files`);
    }
  }

  /** The file that a user means by this name. Nothing outside the folder can be named. */
  find(name: string): string | undefined {
    return this.files.includes(name) ? name : this.#byFoldedName.get(fold(name));
  }

  path(file: string): string {
    return join(this.root, file);
  }

  read(name: string): Buffer {
    const file = this.find(name);
    if (!file) throw new InputError(`there is no file "${name}" in ${this.root}`);
    return readInputFile(this.path(file));
  }
}
