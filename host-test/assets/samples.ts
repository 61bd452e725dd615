import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import sharp from "sharp";
import type { Image } from "../../tools/assets/image.js";

export type Rgba = [red: number, green: number, blue: number, alpha?: number];
export type Files = Record<string, Uint8Array | string>;

export function imageOf(width: number, height: number, pixel: (x: number, y: number) => Rgba): Image {
  const rgba = new Uint8Array(4 * width * height);
  for (let at = 0; at < width * height; at++) {
    const [red, green, blue, alpha = 255] = pixel(at % width, Math.floor(at / width));
    rgba.set([red, green, blue, alpha], 4 * at);
  }
  return { width, height, rgba };
}

export function colorAt({ width, rgba }: Image, x: number, y: number): number {
  const [red, green, blue] = rgba.subarray(4 * (y * width + x));
  return ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);
}

export const sharpOf = ({ width, height, rgba }: Image) => sharp(rgba, { raw: { width, height, channels: 4 } });
export const png = (image: Image) => sharpOf(image).png().toBuffer();
export const solid = (width: number, height: number, color: Rgba) => png(imageOf(width, height, () => color));

/** Numbers below `limit`, the same for each seed. */
export function randomFrom(seed: number): (limit: number) => number {
  return (limit) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
}

/** Smooth shading with grain. */
export function photograph(width: number, height: number): Image {
  const random = randomFrom(1);
  const channel = (x: number, y: number, scale: number) =>
    120 + 100 * Math.sin(x / scale) * Math.cos(y / 41) + random(14);
  return imageOf(width, height, (x, y) => [channel(x, y, 31), channel(x, y, 47), channel(y, x, 23)]);
}

/** A font of one character, a solid 4x6 "A". */
export const BLOCK_BDF = `STARTFONT 2.1
FONT block
SIZE 6 75 75
FONTBOUNDINGBOX 4 6 0 0
STARTPROPERTIES 2
FONT_ASCENT 6
FONT_DESCENT 0
ENDPROPERTIES
CHARS 1
STARTCHAR A
ENCODING 65
SWIDTH 500 0
DWIDTH 5 0
BBX 4 6 0 0
BITMAP
${"F0\n".repeat(6)}ENDCHAR
ENDFONT
`;

let scratch: string | undefined;

/** A new folder with these files, removed when the tests end. */
export function folderOf(files: Files): string {
  if (!scratch) {
    const root = (scratch = mkdtempSync(join(tmpdir(), "polypanel-assets-")));
    process.on("exit", () => rmSync(root, { recursive: true }));
  }
  const folder = mkdtempSync(join(scratch, "f"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
