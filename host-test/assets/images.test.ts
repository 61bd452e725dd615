import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import { PNG } from "pngjs";
import { decodeImage, type Image } from "../../tools/assets/image.js";
import { colorAt, imageOf, png, type Rgba, sharpOf } from "./samples.js";

const COLORS: Rgba[] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
  [0, 0, 0],
  [255, 255, 0],
];
const SAMPLE = imageOf(3, 2, (x, y) => COLORS[3 * y + x]);
const SAMPLE_565 = [0xf800, 0x07e0, 0x001f, 0xffff, 0x0000, 0xffe0];

const colorsOf = (image: Image) =>
  Array.from({ length: image.width * image.height }, (_, at) =>
    colorAt(image, at % image.width, Math.floor(at / image.width)),
  );
const alphasOf = ({ rgba }: Image) => [...rgba.filter((_, at) => at % 4 === 3)];

async function assertSample(bytes: Uint8Array, alphas = new Array(6).fill(255)): Promise<void> {
  const image = await decodeImage(bytes);
  assert.deepEqual([image.width, image.height, colorsOf(image), alphasOf(image)], [3, 2, SAMPLE_565, alphas]);
}

interface Bmp {
  depth: number;
  /** Each pixel's bytes, in reading order. */
  pixels: number[][];
  topDown?: boolean;
  headerSize?: number;
  masks?: number[];
  palette?: Rgba[];
}

function bmp({ depth, pixels, topDown, headerSize = 40, masks = [], palette = [] }: Bmp): Buffer {
  const header = Buffer.alloc(14 + Math.max(headerSize, 40 + 4 * masks.length));
  const colors = Buffer.from(palette.flatMap(([red, green, blue]) => [blue, green, red, 0]));
  const rows = [pixels.slice(0, 3), pixels.slice(3)].map((row) =>
    Buffer.concat([Buffer.from(row.flat())], Math.ceil((3 * depth) / 32) * 4),
  );
  header.write("BM");
  header.writeUInt32LE(header.length + colors.length, 10);
  [
    headerSize,
    3,
    topDown ? -2 : 2,
    1 | (depth << 16),
    masks.length ? 3 : 0,
    0,
    0,
    0,
    palette.length,
    0,
    ...masks,
  ].forEach((value, index) => header.writeInt32LE(value | 0, 14 + 4 * index));
  return Buffer.concat([header, colors, ...(topDown ? rows : rows.reverse())]);
}

const halves = (words: number[]) => words.map((word) => [word & 0xff, word >> 8]);
const bgr = (...more: number[]) => COLORS.map(([red, green, blue]) => [blue, green, red, ...more]);

describe("reading picture files", () => {
  it("takes PNG with a palette, interlacing or 16 bits", async () => {
    await assertSample(await sharpOf(SAMPLE).png({ palette: true }).toBuffer());
    await assertSample(await sharpOf(SAMPLE).removeAlpha().png({ progressive: true }).toBuffer());
    await assertSample(await sharpOf(SAMPLE).toColorspace("rgb16").png().toBuffer());
  });

  it("takes grey PNG, with alpha and in 16 bits", async () => {
    const data = Buffer.from(new Uint16Array([0x0000, 0xffff, 0x8080, 0x4040, 0xffff, 0x0000]).buffer);
    const options = { bitDepth: 16, colorType: 4, inputColorType: 4 } as const;
    const image = await decodeImage(PNG.sync.write({ width: 3, height: 1, data } as PNG, options));
    assert.deepEqual(
      [colorsOf(image).slice(0, 2), alphasOf(image)],
      [
        [0x0000, 0x8410],
        [255, 64, 0],
      ],
    );
  });

  it("takes BMP of 8, 16, 24 and 32 bits, either way up", async () => {
    await assertSample(bmp({ depth: 24, pixels: bgr() }));
    await assertSample(bmp({ depth: 24, pixels: bgr(), topDown: true }));
    await assertSample(bmp({ depth: 8, pixels: [[0], [1], [2], [3], [4], [5]], palette: COLORS }));
    await assertSample(bmp({ depth: 16, pixels: halves([0x7c00, 0x03e0, 0x001f, 0x7fff, 0, 0x7fe0]) }));
    await assertSample(bmp({ depth: 16, pixels: halves(SAMPLE_565), masks: [0xf800, 0x07e0, 0x001f], topDown: true }));
    await assertSample(bmp({ depth: 32, pixels: bgr(0) }));
    await assertSample(bmp({ depth: 32, pixels: bgr(0), headerSize: 124 }));
  });

  it("takes a BMP's alpha only where it has some", async () => {
    const masks = [0xff0000, 0xff00, 0xff, 0xff000000];
    await assertSample(bmp({ depth: 32, pixels: bgr(128), headerSize: 108, masks }), new Array(6).fill(128));
    await assertSample(bmp({ depth: 32, pixels: bgr(0), headerSize: 108, masks }));
    const nibbles = halves([0x8f00, 0x80f0, 0x800f, 0x8fff, 0x8000, 0x8ff0]);
    await assertSample(
      bmp({ depth: 16, pixels: nibbles, headerSize: 108, masks: [0xf00, 0xf0, 0xf, 0xf000] }),
      new Array(6).fill(0x88),
    );
    const unusedBit = halves([0x7c00, 0x03e0, 0x001f, 0x7fff, 0, 0x7fe0]);
    await assertSample(bmp({ depth: 16, pixels: unusedBit, headerSize: 108, masks: [0x7c00, 0x03e0, 0x001f, 0x8000] }));
  });

  it("refuses a BMP that wraps another format", async () => {
    const wrapper = bmp({ depth: 24, pixels: bgr() });
    wrapper[30] = 4;
    await assert.rejects(decodeImage(wrapper), /uses compression 4/);
  });

  it("turns a progressive JPEG as its EXIF says", async () => {
    const whiteOnLeft = imageOf(32, 16, (x) => (x < 16 ? [255, 255, 255] : [0, 0, 0]));
    const image = await decodeImage(
      await sharpOf(whiteOnLeft).withMetadata({ orientation: 6 }).jpeg({ progressive: true }).toBuffer(),
    );
    // Orientation 6 asks for a quarter turn clockwise, which takes the left to the top.
    assert.deepEqual([image.width, image.height, colorAt(image, 8, 4), colorAt(image, 8, 28)], [16, 32, 0xffff, 0]);
  });

  it("refuses an absurd size from the header alone", async () => {
    const huge = await png(SAMPLE);
    huge.writeUInt32BE(60_000, 16);
    huge.writeUInt32BE(50_000, 20);
    huge.writeUInt32BE(crc32(huge.subarray(12, 29)), 29);
    await assert.rejects(decodeImage(huge), /is 60000x50000, and the most is 2048x2048/);
    const hugeBmp = bmp({ depth: 24, pixels: bgr() });
    hugeBmp.writeInt32LE(-2_000_000_000, 22);
    await assert.rejects(decodeImage(hugeBmp), /is 3x2000000000/);
  });

  it("refuses what is empty, cut short or no picture, in one line", async () => {
    const jpeg = await sharpOf(imageOf(64, 64, (x, y) => [x * y, x * 4, y * 4]))
      .jpeg()
      .toBuffer();
    const cut = [
      (await png(SAMPLE)).subarray(0, 60),
      bmp({ depth: 24, pixels: bgr() }).subarray(0, 60),
      jpeg.subarray(0, -200),
    ];
    for (const bytes of cut) await assert.rejects(decodeImage(bytes), /^Error: cannot read this (PNG|BMP|JPEG): .+$/);
    await assert.rejects(decodeImage(Buffer.alloc(0)), /empty/);
    await assert.rejects(decodeImage(Buffer.from("<svg/>")), /not a PNG, BMP or JPEG/);
  });
});
