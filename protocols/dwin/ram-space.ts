// The module's 40 K words, of which only some pages can hold data at one time.
import { SCRATCH, type Source } from "../../storage/source.js";
import { fillSparse, openSparse } from "../../storage/sparse.js";
import type { Device } from "../../system/device.js";
import { freeRam } from "../../system/diagnostics.js";

export const RAM_WORDS = 0xa000;

const FEWEST_PAGES = 64;
const MOST_PAGES = 247;
/** In bytes, with its bookkeeping. */
const PAGE_COST = 130;
/** The sparse memory's own tables, the strips, the flood fill, modules loaded on demand, and 32 KB that stay free. */
const RESERVE = (2 + 4 + 3 + 1 + 32) * 1024;

/** What graphics/reducer.c takes for a screen that is larger than the glass. */
function reducerBytes({ canvas: { width, height }, settings }: Device): number {
  const fits = settings.get("rotation") % 180 ? width <= 320 && height <= 480 : width <= 480 && height <= 320;
  return fits ? 0 : 4096 + 7 * Math.max(width, height);
}

/** Takes as many pages as this build can spare. The source is addressed in bytes. */
export function openRam(device: Device): Source {
  const spare = (freeRam() || Infinity) - RESERVE - reducerBytes(device);
  return openSparse(2 * RAM_WORDS, Math.max(FEWEST_PAGES, Math.min(Math.floor(spare / PAGE_COST), MOST_PAGES)));
}

/** Throws unless these words lie in the RAM. */
export function checkRam(address: number, words: number): void {
  if (address >= RAM_WORDS || address + words > RAM_WORDS) throw new RangeError("the RAM ends at word 0x9FFF");
}

export function clearRam(address: number, words: number): void {
  fillSparse(2 * address, 2 * words, 1, SCRATCH, 0, 0);
}
