import assert from "node:assert/strict";
import { loadBoard } from "../../tools/boards.js";
import { fingerAt } from "../../tools/models/st7796s.js";
import { assertPixels, assertSamePicture } from "../support/display.js";
import { remote, type Call } from "./remote.js";

const [RED, GREEN, BLUE, WHITE] = [0xf800, 0x07e0, 0x001f, 0xffff];
const [MONO, RGB565, RGB888, TRANSPARENT] = [0, 2, 4, 8];
const [XOR, SCRATCH] = [3, 1];
const words = (...colors: number[]) => Uint8Array.from(colors.flatMap((color) => [color >> 8, color]));
const WIDE = { screen: { width: 800, height: 480 } };

describe("the canvas", () => {
  it("draws a circle, a quarter arc and a dashed line", async () => {
    const display = await remote();
    await display.call(
      ["circle", 3, 3, 3, false],
      ["arc", 8, 0, 3, 1, 0, 180, RED],
      ["setPattern", 0xd7],
      ["line", 8, 6, 16, 6],
    );
    assertPixels(
      display,
      `
      ..###......R......
      .#...#.....R......
      #.....#...R.......
      #.....#.RR........
      #.....#...........
      .#...#............
      ..###...##.#.####.`,
    );
  });

  it("draws a thick line as a rectangle around it", async () => {
    const display = await remote();
    await display.call(["line", 1, 2, 5, 2, WHITE, 3]);
    assertPixels(display, `....... .#####. .#####. .#####. .......`);
  });

  it("draws what there is of a streamed image that ends early", async () => {
    const display = await remote();
    const [end] = await display.call(["image", 0, 0, 3, 2, RGB565, "stream", 0], words(RED, GREEN, BLUE, WHITE));
    assert.equal(end, -1);
    assertPixels(display, `RGB. #... ....`);
  });

  it("reads the unseen part of an image too", async () => {
    const display = await remote();
    const ends = await display.call(
      ["stage", Array(24).fill(255)],
      ["image", -1, 318, 3, 4, RGB565, SCRATCH, 0],
      ["image", 999, 0, 9, 2, MONO, SCRATCH, 1],
    );
    assert.deepEqual([ends, display.count(WHITE)], [[24, 5], 4]);
  });

  it("wraps video round its box, whatever the window and the mode", async () => {
    const display = await remote();
    const frames = [
      [252, 0, 0],
      [252, 0, 0],
      [0, 252, 0],
      [0, 252, 0],
      [0, 0, 252],
    ].flat();
    await display.call(
      ["setWindow", 50, 50, 9, 9],
      ["setMode", XOR],
      ["video", 1, 0, 2, 2, RGB888, "stream", 0],
      Uint8Array.from(frames),
    );
    await display.call(["pixel", 0, 0], ["pixel", 0, 0], ["pixel", 1, 0]);
    assertPixels(display, `.BR. .GG. ....`);
    assertPixels(display, `.#`, { x: 50, y: 50 });
  });

  it("writes video memory across line ends, and not past the last pixel", async () => {
    const display = await remote({ screen: { width: 240, height: 320 } });
    await display.call(["writeMemory", 239, 483, "stream", 0], words(RED, ...Array(480).fill(GREEN), BLUE, WHITE));
    await display.call(["writeMemory", 240 * 320 - 1, 3, "stream", 0], words(RED, RED, RED));
    assertPixels(display, `.... .GGG .GGG .B#.`, { x: 119 });
    assertPixels(display, `.R. GG. GG. ...`, { x: 358 });
    assert.equal(display.count(RED), 2);
  });

  it("rolls an area either way", async () => {
    const display = await remote();
    await display.call(
      ["stage", [...words(RED, GREEN, BLUE, WHITE, RED, GREEN, BLUE, WHITE)]],
      ["image", 0, 0, 4, 2, RGB565, SCRATCH, 0],
    );
    await display.call(["roll", 0, 0, 4, 1, 1], ["roll", 0, 1, 4, 1, -5]);
    assertPixels(display, `#RGB. GB#R.`);
  });

  it("picks colours and reads rows in the host's pixels", async () => {
    const display = await remote({ screen: { width: 160, height: 100 } });
    const results = await display.call(
      ["turn", 1],
      ["setBackground", BLUE],
      ["pixel", 1, 7, RED],
      ["pick", 1, 7],
      ["readRow", -1, 7, 4],
    );
    assert.deepEqual(results, [RED, [BLUE, 0, RED, 0]]);
  });

  it("composes turned drawing in strips just as it draws it directly, and sends each pixel once", async () => {
    const calls: Call[] = [0, 1, 2, 3].flatMap((turns) => [
      ["turn", turns],
      ["circle", 150, 100, 140, false, RED + turns],
      ["image", 90, 20, 16, 40, MONO + TRANSPARENT, SCRATCH, 0],
    ]);
    const [direct, composed] = [await remote(), await remote()];
    const bitmap: Call = ["stage", Array.from({ length: 80 }, (_, index) => index * 7)];
    await direct.call(bitmap, ["clear", BLUE], ...calls);
    assert.ok((await composed.cost(bitmap, ["compose", 0, 0, 480, 320, BLUE, calls])) <= 307200 + 13);
    assertSamePicture(composed, direct);
  });

  it("lends out the whole glass, and then is as the host left it", async () => {
    const display = await remote({ screen: { width: 160, height: 128 } });
    const sizes = await display.call(
      ["turn", 1],
      ["setWindow", 1, 1, 5, 5],
      [
        "unscaled",
        [
          ["pixel", 0, 0],
          ["setForeground", RED],
        ],
      ],
      ["pixel", 0, 0],
      ["size"],
    );
    assert.deepEqual([sizes, display.count()], [[[128, 160]], 5]);
    assertPixels(display, `#.`);
    assertPixels(display, `.##. .##.`, { x: 395, y: 34 });
  });

  describe("on the bus", () => {
    it("spends 2 bytes on a pixel that follows another, and 8 on one that shares its row or column", async () => {
      const display = await remote();
      await display.call(["pixel", 10, 10]);
      const costs = [];
      for (const [x, y] of [
        [11, 10],
        [20, 10],
        [20, 30],
        [5, 5],
      ])
        costs.push(await display.cost(["pixel", x, y]));
      assert.deepEqual(costs, [2, 8, 8, 13]);
    });

    it("sends a line in runs, and nothing of what is off the screen", async () => {
      const display = await remote();
      await display.call(["pixel", 99, 99]);
      assert.equal(await display.cost(["line", 0, 0, 399, 3]), 4 * 11 + 2 * 400);
      assert.equal(await display.cost(["line", -65535, 9, 65535, 9]), 11 + 2 * 480);
      assert.equal(await display.cost(["circle", 240, 160, 65535, false]), 0);
    });
  });

  describe("for another screen size", () => {
    it("enlarges by a whole factor, centred on black", async () => {
      const display = await remote({ screen: { width: 128, height: 64 } });
      await display.call(["clear", RED], ["pixel", 0, 0]);
      assert.equal(display.count(), 384 * 192);
      assertPixels(display, `..... .###R .###R .###R .RRRR`, { x: 47, y: 63 });
    });

    it("leaves no gap between neighbours, and loses no thin line, when reducing", async () => {
      const display = await remote(WIDE);
      await display.call(...Array.from({ length: 115 }, (_, index): Call => ["fill", 7 * index, 0, 7, 480, RED]));
      assert.equal(display.count(RED), 480 * 288);
      await display.call(...[100, 201, 302, 403, 504].map((x): Call => ["line", x, 0, x, 479, GREEN]));
      assert.equal(display.count(GREEN), 5 * 288);
    });

    it("reduces an image to the mean of the pixels under each of the glass's", async () => {
      const display = await remote(WIDE);
      const row = [WHITE, 0, 0, 0, WHITE];
      await display.call(["image", 0, 0, 5, 5, RGB565, "stream", 0], words(...Array(5).fill(row).flat()));
      // Five pixels become three: the outer two are 60% white, to within the sixteenths that positions are kept in.
      for (const y of [16, 17, 18]) {
        const [left, middle, right, beyond] = [0, 1, 2, 3].map((x) => display.rgb(x, y)[1]);
        assert.ok(Math.abs(left - 153) < 16 && Math.abs(right - 153) < 16, `${left} and ${right}`);
        assert.deepEqual([middle, beyond], [0, 0]);
      }
    });

    it("keeps every thin stroke of a reduced bitmap", async () => {
      const display = await remote(WIDE);
      for (let x = 0; x < 8; x++)
        await display.call(
          ["stage", Array(10).fill(0x80 >> x)],
          ["image", 1, 20 * x, 8, 10, MONO + TRANSPARENT, SCRATCH, 0],
        );
      for (let x = 0; x < 8; x++)
        assert.ok([0, 1, 2, 3, 4, 5].some((column) => display.pixel(column, 18 + 12 * x) === WHITE));
    });

    it("reduces an image alike whole, clipped and in strips", async () => {
      const noise: Call = ["stage", Array.from({ length: 256 }, (_, index) => (index * index * 31 + 7) & 255)];
      const images = [1, 9, 0].map((format, index): Call => [
        "image",
        3 + 21 * index,
        4,
        format ? 11 : 30,
        format ? 23 : 60,
        format,
        SCRATCH,
        0,
      ]);
      const [whole, clipped, composed] = [await remote(WIDE), await remote(WIDE), await remote(WIDE)];
      await whole.call(noise, ...images);
      for (let edge = 0; edge < 90; edge += 6)
        await clipped.call(noise, ["setClip", edge, 0, 6, 13], ...images, ["setClip", edge, 13, 6, 99], ...images);
      await composed.call(noise, ["compose", 0, 0, 800, 480, 0, images]);
      assert.ok(whole.count() > 500);
      assertSamePicture(clipped, whole);
      assertSamePicture(composed, whole);
    });

    it("locates a finger in the host's pixels, and one in the margin at the nearest edge", async () => {
      const display = await remote({ rotation: 180, ...WIDE });
      const locate = (x: number, y: number): Call => ["locate", ...Object.values(fingerAt(x, y, 180))];
      assert.deepEqual(await display.call(locate(60, 46), locate(479, 0), ["turn", 1], locate(60, 46)), [
        { x: 100, y: 50 },
        { x: 799, y: 0 },
        { x: 50, y: 699 },
      ]);
    });
  });
});

describe("the panel driver", () => {
  const raw = (opcode: number, ...data: number[]): Call[] => [
    ["command", opcode],
    ...data.map((byte): Call => ["data", byte]),
  ];

  it("is lit, black and ready within 200 ms, with white at full strength", async () => {
    const display = await remote();
    assert.ok(display.hardware.now() < 200_000);
    await display.call(["pixel", 0, 0]);
    assert.deepEqual([display.count(), display.rgb(0, 0)], [1, [255, 255, 255]]);
  });

  it("sleeps, wakes and inverts with the datasheet's waits, and keeps the picture", async () => {
    const display = await remote();
    await display.call(["setSleeping", true], ["pixel", 0, 0, RED]);
    assert.equal(display.count(), 0);
    await display.call(["setSleeping", false], ["setSleeping", true], ["setSleeping", false], ["setInverted", true]);
    assertPixels(display, `C#`);
    await display.call(["setDisplayOn", false]);
    assert.equal(display.count(), 0);
  });

  const pico = loadBoard("pico");
  for (const [title, options] of [
    ["a board with no MISO", { board: { ...pico, panel: { ...pico.panel, in: -1 } } }],
    ["a module that does not drive its MISO", { panel: { readable: false } }],
  ] as const) {
    it(`takes the background for what it cannot read on ${title}, and says so`, async () => {
      const display = await remote(options);
      const results = await display.call(
        ["readable"],
        ["setBackground", BLUE],
        ["setMode", XOR],
        ["pixel", 0, 0, RED],
        ["pick", 0, 0],
        ["copy", 0, 0, 1, 1, 1, 0],
      );
      assert.deepEqual(results, [false, BLUE]);
      assert.equal(display.messages.filter((message) => message.includes("cannot be read")).length, 3);
      await display.call(["compose", 0, 1, 2, 1, GREEN, [["pixel", 0, 1, RED]]]);
      assertPixels(display, `M. YG`);
    });
  }

  it("passes a host's window and pixels on, with drawing between any two bytes", async () => {
    const display = await remote();
    const calls = [...raw(0x2a, 0, 1, 0, 2), ...raw(0x2b, 0, 1, 0, 2), ...raw(0x2c, ...words(RED, GREEN, BLUE))];
    await display.call(...calls.flatMap((call): Call[] => [call, ["pixel", 0, 0]]));
    assertPixels(display, `#... .RG. .B..`);
    assert.deepEqual(display.errors, []);
  });

  it("keeps a host's address mode and pixel format from the canvas", async () => {
    const display = await remote();
    await display.call(...raw(0x36, 0xe8), ...raw(0x3a, 0x66), ...raw(0x2c, 0, 252, 0), ["pixel", 0, 0, RED]);
    assert.deepEqual([display.pixel(479, 319), display.pixel(0, 0), display.count()], [GREEN, RED, 2]);
  });

  it("breaks no rule whatever a host sends, and comes back with a reset", async () => {
    const display = await remote();
    for (const filler of [0x00, 0x01, 0xff]) {
      const opcodes = Array.from({ length: 256 }, (_, opcode) => opcode);
      await display.call(
        ...opcodes.flatMap((opcode) => raw(opcode, ...Array(opcode >> 1 === 0x70 ? 15 : 7).fill(filler))),
      );
    }
    assert.ok(display.messages.includes("Panel command 0xd1 is not passed on"));
    await display.call(
      ...raw(0x10),
      ...raw(0x28),
      ...raw(0x39),
      ...raw(0x12),
      ...raw(0x01),
      ["clear", 0],
      ["pixel", 0, 0, 0x1234],
    );
    assert.deepEqual([display.pixel(0, 0), display.count()], [0x1234, 1]);
  });
});
