// A Topway project may hold a password. While one is stored, the assets can be neither read nor replaced without it.

import { TOPWAY_PROJECTS } from "./names.js";
import { readText } from "./source.js";
import { type File, fileName, fileSize, nextFile } from "./store.js";

/** They are not opened, since a damaged one would then count as missing, and unlock the rest. */
function passwordFiles(): File[] {
  const files = [];
  for (let file = nextFile(TOPWAY_PROJECTS); file; file = nextFile(TOPWAY_PROJECTS, file)) {
    if (fileName(file).endsWith("/password")) files.push(file);
  }
  return files;
}

export function isLocked(): boolean {
  return passwordFiles().length > 0;
}

/** Any stored project's password will do. The line end that an editor adds to the file is no part of it. */
export function opensLock(password: string): boolean {
  return passwordFiles().some((file) => readText(file, 0, fileSize(file)).trimEnd() === password.trimEnd());
}
