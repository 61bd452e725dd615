import type { Color } from "../../graphics/color.js";
import { drawPicturePart, NO_KEY, pictureColor } from "../../graphics/picture.js";
import { readNumber, type Source } from "../../storage/source.js";
import { pictureFile } from "./files.js";

/** A cut's width or height, from its first and last pixel. */
export function extent(first: number, last: number): number {
  if (last < first) throw new RangeError("a cut goes from its top left corner to its bottom right");
  return last - first + 1;
}

/** Draws the part of a picture whose two corners, four words, lie at `at` in `source`. */
export function drawCut(id: number, source: Source, at: number, x: number, y: number, transparent = false): void {
  const file = pictureFile(id);
  const left = readNumber(source, at, 2);
  const top = readNumber(source, at + 2, 2);
  const width = extent(left, readNumber(source, at + 4, 2));
  const height = extent(top, readNumber(source, at + 6, 2));
  const key: Color = transparent ? pictureColor(file, 0, left, top) : NO_KEY;
  if (!drawPicturePart(file, 0, left, top, width, height, x, y, key)) throw new Error(`picture ${id} is damaged`);
}
