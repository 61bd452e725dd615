// The protocols' byte-addressed memories. They read as FF where nothing was written.

import { report } from "../system/diagnostics.js";
import type { Space } from "./names.js";
import type { Source } from "./source.js";
import { isIntact } from "./store.js";

export const sourceOfSpace = native<(space: Space) => Source>("xs_store_space");

/** The whole space as one source, which stays valid through writes. Damage is reported, and the rest stays readable. */
export function openSpace(space: Space): Source {
  const source = sourceOfSpace(space);
  if (!isIntact(source, false)) report("some bytes of the stored user memory are damaged");
  return source;
}

/** Where the first `gap` unwritten bytes in a row start, from `address` on. */
export const writtenEnd = native<(space: Space, address: number, gap: number) => number>("xs_store_written_end");

/** Writes all of the bytes or, if the store is full or the source ends early, throws and writes none. */
export const writeSpace =
  native<(space: Space, address: number, source: Source, offset: number, length: number) => void>(
    "xs_store_write_space",
  );

/** Returns a range to FF, and its room to the store. */
export const eraseSpace = native<(space: Space, address: number, length: number) => void>("xs_store_erase_space");
