// Volatile memory with more addresses than there is RAM. It reads as zero at first. Only 128-byte pages with content
// of their own take room: not blank ones, nor the repeats of a fill. A change that needs too many pages throws and
// changes nothing, as does one outside the memory.

import type { Source } from "./source.js";

export const SPARSE_PAGE = 128;

/** Makes the one sparse memory, blank. It takes `size / 128 + 130 * (pages + 8)` bytes of RAM; `pages` is 247 at most. */
export const openSparse = native<(size: number, pages: number) => Source>("xs_sparse_open");

/**
 * The source may be the sparse memory itself, and the ranges may overlap. The stream cannot be read ahead, so it needs
 * room for every page that it touches, and if it ends early this throws with the first pages written.
 */
export const writeSparse =
  native<(address: number, source: Source, offset: number, length: number) => void>("xs_sparse_write");

/** Writes a big-endian number of one to four bytes. */
export const writeSparseNumber =
  native<(address: number, value: number, size: 1 | 2 | 3 | 4) => void>("xs_sparse_write_number");

/** Repeats `count` bytes of the source, padded with zeros to `period`, which divides 128, over `length` bytes. */
export const fillSparse =
  native<(address: number, length: number, period: number, source: Source, offset: number, count: number) => void>(
    "xs_sparse_fill",
  );

/** Drops the first `count` bytes of a range, moves the rest down, and puts `count` bytes of the source at its end. */
export const pushSparse =
  native<(address: number, length: number, source: Source, offset: number, count: number) => void>("xs_sparse_push");

export const freeSparsePages = native<() => number>("xs_sparse_free");
