import assert from "node:assert/strict";
import type { Image } from "../../tools/assets/image.js";
import { encodePicture } from "../../tools/assets/picture.js";
import { dashboard } from "../../tools/bench/artwork.js";
import { provision, readStore } from "../../tools/provision.js";
import { assertPixels, type Display, type DisplayOptions, runModule } from "../support/display.js";
import { colorAt, imageOf, photograph, randomFrom, type Rgba } from "./samples.js";

const NO_KEY = -1;
const RED: Rgba = [255, 0, 0];
const BLUE = 0x001f;

const filesOf = (pictures: Uint8Array[]) =>
  new Map(pictures.map((bytes, number) => [`asset/picture/${number}`, bytes]));

async function show(pictures: (Image | Uint8Array)[], options?: DisplayOptions) {
  const files = filesOf(pictures.map((each) => ("rgba" in each ? encodePicture(each) : each)));
  const display = await runModule("host-test/firmware/pictures.ts", {
    assets: { files },
    flowControl: true,
    ...options,
  });
  const call = async (...calls: unknown[][]) => {
    const reply = await display.send(Buffer.from(calls.map((each) => `!${JSON.stringify(each)}\0`).join("")));
    return Buffer.from(reply, "hex")
      .toString()
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  };
  return Object.assign(display, { call });
}

function assertScreen(display: Display, expected: (x: number, y: number) => number): void {
  for (let y = 0; y < display.height; y++) {
    for (let x = 0; x < display.width; x++) {
      if (display.pixel(x, y) !== expected(x, y)) assert.equal(display.pixel(x, y), expected(x, y), `at (${x}, ${y})`);
    }
  }
}

describe("stored pictures", () => {
  const random = randomFrom(7);
  const noise = imageOf(480, 320, () => [random(256), random(256), random(256)]);

  it("come back exactly: flat artwork, a photograph and noise", async () => {
    const images = [await dashboard(1), photograph(480, 320), noise];
    const display = await show(images);
    for (const [number, image] of images.entries()) {
      assert.deepEqual(await display.call(["drawPicture", number, 0, 0]), [true]);
      assertScreen(display, (x, y) => colorAt(image, x, y));
    }
  });

  it("follow the documented layout", async () => {
    const header = "504901 01 0008 0002 01 01 f800 0001";
    const index = "000014 000022";
    // Red, two steps, a repeat, two clear pixels, two literals. Then a row of blue.
    const rows = "00 01 01 c0 ff00c1 ffffe1 ffff07e0";
    const bytes = Buffer.from(`${header} ${index} ${rows} e0001f fe06`.replaceAll(" ", ""), "hex");
    const display = await show([bytes]);
    await display.call(["clear", 0xffe0], ["drawPicture", 0, 0, 0]);
    assertPixels(display, "R122YY#GY BBBBBBBBY YYYYYYYYY", { legend: { 1: 0xf801, 2: 0xf802 } });
  });

  it("draw any rectangle, cut to the picture and to the screen", async () => {
    const image = photograph(700, 90);
    const display = await show([image]);
    for (let turn = 0; turn < 12; turn++) {
      const [left, top, width, height] = [random(720) - 20, random(100) - 10, 1 + random(400), 1 + random(90)];
      const [toX, toY] = [random(520) - 60, random(360) - 40];
      await display.call(["clear", BLUE], ["drawPicturePart", 0, left, top, width, height, toX, toY, NO_KEY]);
      assertScreen(display, (x, y) => {
        const [across, down] = [x - toX, y - toY];
        const inPart = across >= 0 && across < width && down >= 0 && down < height;
        const inPicture = left + across >= 0 && left + across < 700 && top + down >= 0 && top + down < 90;
        return inPart && inPicture ? colorAt(image, left + across, top + down) : BLUE;
      });
    }
  });

  it("send only the wanted rectangle to the panel", async () => {
    const display = await show([noise]);
    await display.call(["drawPicturePart", 0, 300, 200, 10, 10, 5, 5, NO_KEY]);
    assert.ok(display.spiBytes >= 200 && display.spiBytes < 220, `${display.spiBytes} bytes`);
  });

  it("leave clear pixels alone, and blend translucent ones", async () => {
    const display = await show([imageOf(3, 1, (x) => [255, 0, 0, [255, 0, 128][x]])]);
    assert.deepEqual(await display.call(["clear", BLUE], ["drawPicture", 0, 0, 0], ["pictureIsOpaque", 0]), [
      null,
      true,
      false,
    ]);
    assertPixels(display, "RBhB", { legend: { h: (16 << 11) | 16 } });
  });

  it("leave out a key colour", async () => {
    const display = await show([imageOf(4, 2, (x, y) => ((x + y) % 2 ? RED : [255, 255, 255]))]);
    await display.call(["clear", BLUE], ["drawPicturePart", 0, 0, 0, 4, 2, 0, 0, 0xffff]);
    assertPixels(display, "BRBRB RBRBB");
  });

  it("tell their size, a pixel and their sum", async () => {
    const image = photograph(130, 7);
    let sum = 0;
    for (let at = 0; at < 130 * 7; at++) sum += colorAt(image, at % 130, Math.floor(at / 130));
    const display = await show([image]);
    assert.deepEqual(
      await display.call(
        ["pictureWidth", 0],
        ["pictureHeight", 0],
        ["pictureColor", 0, 129, 6],
        ["pictureColor", 0, 130, 0],
        ["pictureChecksum", 0],
      ),
      [130, 7, colorAt(image, 129, 6), NO_KEY, sum & 0xffff],
    );
  });

  it("can be made of the screen", async () => {
    const image = await dashboard(2);
    const corner = photograph(200, 40);
    const display = await show([image, corner]);
    await display.call(
      ["drawPicture", 0, 0, 0],
      ["drawPicture", 1, 0, 0],
      ["saveScreen", 9],
      ["clear", 0],
      ["drawPicture", 9, 0, 0],
    );
    assertScreen(display, (x, y) => colorAt(x < 200 && y < 40 ? corner : image, x, y));
    assert.ok((await readStore(display.state)).files.get("asset/picture/9")!.length < 100_000);
  });

  it("keep the old picture when the screen does not fit", async () => {
    const display = await show([noise, noise, imageOf(1, 1, () => RED)]);
    await display.call(["drawPicture", 0, 0, 0], ["saveScreen", 2]);
    assert.match(display.messages.join(), /full/);
    assert.deepEqual(await display.call(["pictureWidth", 2]), [1]);
  });

  it("fit a Pico twenty flat screens at a time", async () => {
    const pictures = [];
    for (let seed = 0; seed < 20; seed++) pictures.push(encodePicture(await dashboard(seed)));
    assert.ok((await readStore(await provision({ files: filesOf(pictures) }))).freeBytes > 100_000);
  });

  it("stay within their own rectangle however they are damaged", async () => {
    const sound = encodePicture(imageOf(150, 6, (x, y) => [x * 9, y * 40, x & 48, x % 7 ? 255 : x]));
    const damaged = Array.from({ length: 150 }, (_, number) => {
      const bytes = Uint8Array.from(sound.subarray(0, number % 3 ? sound.length : random(sound.length)));
      for (let change = random(12); change >= 0 && bytes.length; change--)
        bytes[8 + random(bytes.length - 8)] = random(256);
      return bytes;
    });
    const display = await show([...damaged, Buffer.from("no picture")], { sanitize: true });
    await display.call(
      ...damaged.flatMap((_, number) => [
        ["drawPicture", number, 10, 10],
        ["pictureChecksum", number],
      ]),
    );
    assert.deepEqual(await display.call(["drawPicture", 150, 0, 0], ["pictureWidth", 150]), [false, 0]);
    assert.ok(display.count() > 0);
    assertScreen(display, (x, y) => (x >= 10 && x < 160 && y >= 10 && y < 16 ? display.pixel(x, y) : 0));
  });
});
