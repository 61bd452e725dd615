import { decode } from "bmp-ts";
import sharp from "sharp";
import { LONGEST_SIDE } from "../../graphics/picture-format.js";
import { InputError } from "../input-error.js";

/** Upright, with four bytes a pixel and straight alpha. */
export interface Image {
  width: number;
  height: number;
  rgba: Uint8Array;
}

export const IMAGE_EXTENSIONS = [".png", ".bmp", ".jpg", ".jpeg"];

const BMP = { headerSize: 14, width: 18, height: 22, depth: 28, compression: 30, masks: 54 };
const BMP_PLAIN_HEADER = 40;
const BMP_ALPHA_HEADER = 56;
const BMP_UNCOMPRESSED = 0;
const BMP_ALPHA_FIELDS = 6;
/** Those two, run-length coding and bit fields. The rest wrap a JPEG or PNG. */
const BMP_COMPRESSIONS = [BMP_UNCOMPRESSED, 1, 2, 3, BMP_ALPHA_FIELDS];

function checkSize(width: number, height: number): void {
  if (width <= LONGEST_SIDE && height <= LONGEST_SIDE) return;
  throw new InputError(`the picture is ${width}x${height}, and the most is ${LONGEST_SIDE}x${LONGEST_SIDE}`);
}

function decodeBmp(original: Uint8Array): Image {
  const bytes = Buffer.from(original);
  if (bytes.length < BMP.masks) throw new Error("the header is cut short");
  const headerSize = bytes.readUInt32LE(BMP.headerSize);
  if (headerSize < BMP_PLAIN_HEADER) throw new Error("it has an OS/2 header; save it as a Windows bitmap");
  checkSize(bytes.readUInt32LE(BMP.width), Math.abs(bytes.readInt32LE(BMP.height)));
  const depth = bytes.readUInt16LE(BMP.depth);
  const compression = bytes.readUInt32LE(BMP.compression);
  if (!BMP_COMPRESSIONS.includes(compression))
    throw new Error(`it uses compression ${compression}; save it uncompressed`);

  const usualMasks = depth === 16 ? [0x7c00, 0x03e0, 0x001f] : [0xff0000, 0x00ff00, 0x0000ff];
  // Long headers have room for channel masks, which count only with bit fields. The library always believes them.
  if (compression === BMP_UNCOMPRESSED && headerSize > BMP_PLAIN_HEADER) {
    usualMasks.forEach((mask, channel) => bytes.writeUInt32LE(mask, BMP.masks + 4 * channel));
  }
  const { width, height, data: rgba } = decode(bytes, { toRGBA: true });

  if (depth === 16) {
    const hasAlphaMask = headerSize >= BMP_ALPHA_HEADER || compression === BMP_ALPHA_FIELDS;
    const maskOf = (channel: number): number => bytes.readUInt32LE(BMP.masks + 4 * channel);
    const masks = compression === BMP_UNCOMPRESSED ? usualMasks : [0, 1, 2].map(maskOf);
    widen(rgba, [...masks, hasAlphaMask ? maskOf(3) : 0]);
  }
  // Where there is no alpha, the library and many programs leave zeros in its place.
  if (rgba.every((value, at) => at % 4 !== 3 || value === 0)) {
    for (let at = 3; at < rgba.length; at += 4) rgba[at] = 0xff;
  }
  return { width, height, rgba };
}

/** The library pads narrow channels with zeros, which leaves white grey. Repeating their bits makes it white. */
function widen(rgba: Uint8Array, masks: number[]): void {
  masks.forEach((mask, channel) => {
    const bits = mask.toString(2).replaceAll("0", "").length;
    for (let known = bits; known > 0 && known < 8; known *= 2) {
      for (let at = channel; at < rgba.length; at += 4) rgba[at] |= rgba[at] >> known;
    }
  });
}

async function decodeWithSharp(bytes: Uint8Array): Promise<Image> {
  const { autoOrient: upright } = await sharp(bytes, { limitInputPixels: false }).metadata();
  checkSize(upright.width, upright.height);
  const { data, info } = await sharp(bytes, { autoOrient: true, failOn: "error" })
    .toColorspace("srgb")
    .ensureAlpha()
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, rgba: data };
}

const SIGNATURES = [
  { format: "PNG", start: [0x89, 0x50, 0x4e, 0x47], decoder: decodeWithSharp },
  { format: "JPEG", start: [0xff, 0xd8, 0xff], decoder: decodeWithSharp },
  { format: "BMP", start: [0x42, 0x4d], decoder: decodeBmp },
];

/** Goes by the content, since files are often renamed in place of being converted. The size is checked first. */
export async function decodeImage(bytes: Uint8Array): Promise<Image> {
  const found = SIGNATURES.find(({ start }) => start.every((byte, index) => bytes[index] === byte));
  if (!found) throw new InputError(bytes.length ? "not a PNG, BMP or JPEG picture" : "the file is empty");
  try {
    return await found.decoder(bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof RangeError ? "it is cut short or damaged" : (error as Error).message.split("\n")[0];
    throw new InputError(`cannot read this ${found.format}: ${cause}`);
  }
}
