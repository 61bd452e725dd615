import { abandonFile, append, beginFile, commitFile } from "../storage/store.js";
import { HEADER_SIZE, INDEX_ENTRY, MAGIC, STRIP } from "./picture-format.js";
import type { Canvas } from "./canvas.js";

const encodeStrip = native<(x: number, y: number, count: number, out: Uint8Array) => number>("xs_picture_encode_strip");

function putNumber(bytes: Uint8Array, at: number, size: number, value: number): void {
  while (size--) bytes[at++] = value >> (8 * size);
}

/**
 * Stores the screen as a picture file, or throws and keeps the old one. The index comes before the strips and would not
 * fit in RAM, so the screen is read twice: once to measure and once to write.
 */
export default function saveScreen({ width, height, readable }: Canvas, name: string): void {
  if (!readable) throw new Error("This panel cannot be read, so the screen is not saved");
  const strips = Math.ceil(width / STRIP);
  const bytes = new Uint8Array(3 * STRIP);
  const entries = new Uint8Array(strips * INDEX_ENTRY);
  const encode = (strip: number, y: number): number =>
    encodeStrip(strip * STRIP, y, Math.min(STRIP, width - strip * STRIP), bytes);

  const draft = beginFile(name);
  try {
    putNumber(bytes, 0, 3, MAGIC);
    putNumber(bytes, 4, 2, width);
    putNumber(bytes, 6, 2, height);
    append(draft, bytes.subarray(0, HEADER_SIZE));

    let measured = HEADER_SIZE + height * entries.length;
    let written = measured;
    for (let y = 0; y < height; y++) {
      for (let strip = 0; strip < strips; strip++) {
        putNumber(entries, strip * INDEX_ENTRY, INDEX_ENTRY, measured);
        measured += encode(strip, y);
      }
      append(draft, entries);
    }
    for (let y = 0; y < height; y++) {
      for (let strip = 0; strip < strips; strip++) {
        const length = encode(strip, y);
        append(draft, bytes.subarray(0, length));
        written += length;
      }
    }
    if (written !== measured) throw new Error("The panel read back differently twice, so the screen is not saved");
  } catch (error) {
    abandonFile(draft);
    throw error;
  }
  commitFile(draft);
}
