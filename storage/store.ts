// Named files in flash. A change is whole and lasting once its function returns; one that throws has changed nothing.

import { messageOf, report } from "../system/diagnostics.js";
import { SYSTEM, TEMPORARY } from "./names.js";
import type { Source } from "./source.js";

/** A file, read in place. Once it is replaced or removed it reads as empty, so open it again. */
export type File = Source & { readonly file: true };

/** As a length: until the source ends. */
export const TO_END = -1;

const mount = native<() => void>("xs_store_mount");

const begin = native<(name: string, inSet: boolean, urgent: boolean) => File>("xs_store_begin");

/** Says whether the store was damaged at boot, or has been too full for a write since. */
export const storeTrouble = native<() => string | undefined>("xs_store_trouble");

/** Call once at boot. Reports damage, keeps what is readable, and removes temporary files. */
export function mountStore(): void {
  mount();
  const trouble = storeTrouble();
  if (trouble) report(trouble);
  try {
    for (let file = nextFile(TEMPORARY); file; file = nextFile(TEMPORARY, file)) removeFile(fileName(file));
  } catch (error) {
    report(messageOf(error));
  }
}

/**
 * The file called `name`, or `name` followed by `number`, which spares building a string. A file of up to 64 KB is
 * checked when first opened; a damaged one is reported and counts as missing.
 */
export function openFile(name: string, number = -1): File | undefined {
  const file = findFile(name, number);
  if (file === undefined || isIntact(file, false)) return file;
  report(`the stored file ${fileName(file)} is damaged`);
  return undefined;
}

/** `openFile` without the check. A number below 0 stands for none. */
export const findFile = native<(name: string, number: number) => File | undefined>("xs_store_find");

/** Compares a file or space with its checksum, once a boot. One above 64 KB passes unseen unless `whateverItsSize`. */
export const isIntact = native<(source: Source, whateverItsSize: boolean) => boolean>("xs_store_intact");

export const fileSize = native<(file: File) => number>("xs_store_size");
export const fileName = native<(file: File) => string>("xs_store_name");
/** The CRC-32 recorded when the file was written, unsigned, as zlib has it. */
export const fileCrc = native<(file: File) => number>("xs_store_crc");
/** A whole small file as text. Bytes outside ASCII become "?". */
export const fileText = native<(file: File) => string>("xs_store_text");

/** Lists, in no order: `for (let file = nextFile(folder); file; file = nextFile(folder, file))`. */
export const nextFile = native<(prefix: string, after?: File) => File | undefined>("xs_store_next");

/** Returns whether there was such a file. */
export const removeFile = native<(name: string) => boolean>("xs_store_remove");

/** Bytes that can still be stored. A file also takes its name and 8 bytes. */
export const freeBytes = native<() => number>("xs_store_free");

// A file is written as a draft, which can be read like any file but has no effect until it is committed.

export function beginFile(name: string, inSet = false): File {
  return begin(name, inSet, name.startsWith(SYSTEM));
}

/** Returns how many bytes it took. If the store is full or the source ends early, abandons the draft and throws. */
export const appendFrom =
  native<(draft: File, source: Source, offset: number, length: number) => number>("xs_store_append_from");
export const append = native<(draft: File, data: string | Uint8Array) => void>("xs_store_append");
/** Gives their values to bytes that were appended as FF, for a header or an index that is known only later. */
export const fillIn = native<(draft: File, offset: number, data: Uint8Array) => void>("xs_store_fill_in");

/** Replaces the file of that name; the draft's handle is now the file's. A draft in the set waits for `commitSet`. */
export const commitFile = native<(draft: File) => void>("xs_store_commit");
/** Does nothing to a draft that has become a file. */
export const abandonFile = native<(draft: File) => void>("xs_store_abandon");

export function saveFile(name: string, data: string | Uint8Array, inSet = false): File {
  const draft = beginFile(name, inSet);
  append(draft, data);
  commitFile(draft);
  return draft;
}

export function saveFileFrom(name: string, source: Source, offset: number, length: number): File {
  const draft = beginFile(name);
  appendFrom(draft, source, offset, length);
  commitFile(draft);
  return draft;
}

// The set: files begun with `inSet`, and removals, that take effect together. There is one at a time.

/** Forgets the set's drafts and removals. Call it before a new set, too. */
export const abandonSet = native<() => void>("xs_store_abandon_set");
/** The set will remove every file whose name starts with the prefix... */
export const removeInSet = native<(prefix: string) => void>("xs_store_remove_in_set");
/** ...but for those that it keeps. */
export const keepInSet = native<(file: File) => void>("xs_store_keep_in_set");
/** Returns whether the set changed anything. */
export const commitSet = native<() => boolean>("xs_store_commit_set");

/** Empties the store: files, spaces and settings. It also makes a store of a newer format usable. */
export const formatStore = native<() => void>("xs_store_format");
