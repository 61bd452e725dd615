import { SCRATCH, type Source, stage } from "../../storage/source.js";
import { fillSparse, freeSparsePages, SPARSE_PAGE, writeSparse } from "../../storage/sparse.js";
import { closeStream } from "../decoder/stream.js";
import { BP1, extent, STAGING, within } from "./addresses.js";
import type { SmartLcd } from "./smart-lcd.js";

const LONGEST_BITMAP = 98304;
/** A bitmap's two partly covered pages, and the one that is being moved. */
const SPARE_PAGES = 3;
/** Of `unpacking` in topway_kernels.c. */
const STATE_SIZE = 12;

/**
 * Decodes up to `room` more bytes into `out`, and returns how many: 0 at the end, -1 if a run has no length.
 * `state` starts as zeros.
 */
const unpack =
  native<(data: Source, compressed: boolean, state: ArrayBuffer, out: Uint8Array, room: number) => number>(
    "xs_topway_unpack_bitmap",
  );

const leftInPage = (address: number): number => SPARSE_PAGE - (address % SPARSE_PAGE);

function blank(address: number, length: number): void {
  if (length) fillSparse(address, length, 1, SCRATCH, 0, 0);
}

/** Takes the bytes that follow BP1_write, or BP1_write_compress. */
export default function receiveBitmap(
  lcd: SmartLcd,
  address: number,
  length: number,
  data: Source,
  compressed: boolean,
): void {
  extent(BP1, address, compressed ? 1 : length);
  within("the length", length, 1, LONGEST_BITMAP);
  if (compressed || !writeDirectly(lcd, address, length, data)) writeThroughStaging(lcd, address, data, compressed);
}

/** False if there is no room for every page that it covers. Nothing has been read then, unless the host stopped. */
function writeDirectly(lcd: SmartLcd, address: number, length: number, data: Source): boolean {
  try {
    writeSparse(address, data, 0, length);
    return true;
  } catch {
    return false;
  } finally {
    lcd.pages.changed(address, length);
  }
}

/** How much room a bitmap takes is known only once it has all come, so it waits beside the old one until then. */
function writeThroughStaging(lcd: SmartLcd, address: number, data: Source, compressed: boolean): void {
  const staged = STAGING + address - BP1.start;
  const state = new ArrayBuffer(STATE_SIZE);
  const page = new Uint8Array(SPARSE_PAGE);
  let size = 0;
  try {
    for (let count; (count = unpack(data, compressed, state, page, leftInPage(address + size))); size += count) {
      if (count < 0) throw new Error("the compressed bitmap ends inside a run");
      extent(BP1, address, size + count);
      stage(page);
      writeSparse(staged + size, SCRATCH, 0, count);
    }
    if (!closeStream()) throw new Error("the bitmap stopped short of its length");
    if (freeSparsePages() < SPARE_PAGES) throw new Error("the VP memory is too full for the bitmap");

    for (let done = 0, count; done < size; done += count) {
      count = Math.min(size - done, leftInPage(address + done));
      writeSparse(address + done, lcd.variables.source, staged + done, count);
      blank(staged + done, count);
    }
    lcd.pages.changed(address, size);
  } finally {
    blank(staged, size);
  }
}
