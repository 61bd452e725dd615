import { abandonFile, append, beginFile, commitFile, fillIn, type File } from "../storage/store.js";
import { HEADER_SIZE, INDEX_ENTRY, MAGIC, STRIP } from "./picture-format.js";
import type { Canvas } from "./canvas.js";

/** Returns the length, or 0 if a reduced screen shows this row and the one before on the same glass. */
const encodeStrip = native<(x: number, y: number, count: number, out: Uint8Array) => number>("xs_picture_encode_strip");

const MOST_STRIP_BYTES = 3 * STRIP;
/** Each append costs a page program, however short it is. */
const BATCH_BYTES = 1024;

function putNumber(bytes: Uint8Array, at: number, size: number, value: number): void {
  while (size--) bytes[at++] = value >> (8 * size);
}

function writePicture(draft: File, width: number, height: number): void {
  const batch = new Uint8Array(BATCH_BYTES + MOST_STRIP_BYTES);
  const entries = new Uint8Array(Math.ceil(width / STRIP) * INDEX_ENTRY);

  putNumber(batch, 0, 3, MAGIC);
  putNumber(batch, 4, 2, width);
  putNumber(batch, 6, 2, height);
  append(draft, batch.subarray(0, HEADER_SIZE));
  // The index would not fit in RAM, so its place is left blank and filled in row by row.
  let size = HEADER_SIZE + height * entries.length;
  batch.fill(0xff);
  for (let at = HEADER_SIZE; at < size; at += batch.length) append(draft, batch.subarray(0, size - at));

  let batched = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0, entry = 0; x < width; x += STRIP, entry += INDEX_ENTRY) {
      const length = encodeStrip(x, y, Math.min(STRIP, width - x), batch.subarray(batched));
      if (!length) break;
      putNumber(entries, entry, INDEX_ENTRY, size);
      size += length;
      batched += length;
      if (batched < BATCH_BYTES) continue;
      append(draft, batch.subarray(0, batched));
      batched = 0;
    }
    fillIn(draft, HEADER_SIZE + y * entries.length, entries);
  }
  append(draft, batch.subarray(0, batched));
}

/** Stores the screen as a picture file, or throws and keeps the old one. */
export default function saveScreen({ width, height, readable }: Canvas, name: string): void {
  if (!readable) throw new Error("This panel cannot be read, so the screen is not saved");
  const draft = beginFile(name);
  try {
    writePicture(draft, width, height);
    commitFile(draft);
  } finally {
    abandonFile(draft);
  }
}
