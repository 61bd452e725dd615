import assert from "node:assert/strict";
import fc from "fast-check";
import { assertPixels, type Display } from "../support/display.js";
import { BLANK, BLUE, bootDwin, complaints, frames, GREEN, picture, RED, run, WHITE, words } from "../support/dwin.js";

describe("DWIN drawing", () => {
  let display: Display;
  const draw = (...bodies: string[]) => run(display, ...bodies);

  before(async () => (display = await bootDwin()));
  beforeEach(() => display.send(BLANK));

  it("starts with white on blue", async () => {
    const fresh = await bootDwin();
    await fresh.send(frames("52", `51 ${words(1, 0)}`));
    assertPixels(fresh, "B#B");
    assert.equal(fresh.count(BLUE), 480 * 320 - 1);
  });

  it("51 and 50 set points in the two colours of 40", async () => {
    await draw(`40 ${words(RED, GREEN)}`, `51 ${words(0, 0, 2, 1)}`, `50 ${words(1, 0)}`);
    assertPixels(display, "RG.. ..R.");
  });

  it("51 sets the manual's three points, and a point on its own", async () => {
    await draw("51 0000 0000 0003 0006 0005 0020", `40 ${words(RED, GREEN)}`, `51 ${words(479, 319)}`);
    assert.deepEqual([display.pixel(0, 0), display.pixel(3, 6), display.pixel(5, 32)], [WHITE, WHITE, WHITE]);
    assert.deepEqual([display.pixel(479, 319), display.count()], [RED, 4]);
  });

  it("42 and 43 take the palette from pixels", async () => {
    await draw(`72 000000 ${words(RED, GREEN)}`, `42 ${words(0, 0)}`, `43 ${words(1, 0)}`);
    await draw(`50 ${words(0, 1)}`, `51 ${words(1, 1)}`);
    assertPixels(display, "RG. RG.");
  });

  it("72 addresses pixels as y * width + x, and runs on into the next row", async () => {
    await draw(`72 00 ${words(480 + 479, RED, GREEN)}`);
    assert.deepEqual([display.pixel(479, 1), display.pixel(0, 2), display.count()], [RED, GREEN, 2]);
  });

  it("74 erases a column and plots each curve's point, leaving the palette", async () => {
    await draw(`74 ${words(1, 0, 3, GREEN, 1, RED, 2, BLUE)}`, `51 ${words(0, 0)}`);
    assertPixels(display, "#G. .R. .B. .G. ...");
  });

  it("56 and 5D join points", async () => {
    await draw(`56 ${words(0, 0, 2, 2, 4, 2)}`, `5D ${words(4, 0, 4, 1)}`);
    assertPixels(display, "#...B. .#..B. ..###. ......");
  });

  it("75 draws bars up from y, and erases the rest of their height", async () => {
    await draw(`75 ${words(0, 3)} 03 00 02 09`, `75 ${words(3, 3)} 00 ${words(2, 1)}`);
    assertPixels(display, "BB#.. B##B. B###. ####. .....");
  });

  for (const step of ["02", "0002"]) {
    it(`76 joins evenly spaced points, with the step ${step}`, async () => {
      await draw(`76 ${words(1)} ${step} ${words(0, 2, 0)}`);
      assertPixels(display, ".#...#. ..#.#.. ...#...");
    });
  }

  it("78 takes the top bit of an offset for its sign", async () => {
    await draw(`78 ${words(2, 2)} 82 00 00 82 01 00`);
    assertPixels(display, "##.. #... ###. ....");
  });

  it("57 draws and inverts circles and discs", async () => {
    await draw(`57 01 ${words(96, 96)} 40 03 ${words(300, 96)} 20`);
    const lit = (x: number, y: number) => display.pixel(x, y) === WHITE;
    assert.deepEqual([lit(160, 96), lit(96, 32), lit(96, 96), lit(161, 96)], [true, true, false, false]);
    assert.deepEqual([lit(300, 96), lit(332, 96), lit(333, 96)], [true, true, false]);
    await draw(`57 00 ${words(96, 96)} 40 02 ${words(300, 96)} 20`);
    assert.equal(display.count(), 0);
  });

  it("57 04 sweeps half degrees clockwise from three o'clock", async () => {
    const compass = () =>
      [
        [160, 96],
        [96, 160],
        [32, 96],
        [96, 32],
      ].map(([x, y]) => display.pixel(x, y) && 1);
    await draw(`57 04 ${words(96, 96, 64, 0, 180)}`);
    assert.deepEqual(compass(), [1, 1, 0, 0]);
    await display.send(BLANK);
    await draw(`57 04 ${words(96, 96, 64, 500, 20)}`);
    assert.deepEqual(compass(), [1, 0, 0, 1]);
  });

  it("57 04 draws a whole circle from 0 to 720", async () => {
    await draw(`57 04 ${words(96, 96, 64, 0, 720)}`);
    const quarters = [display.pixel(160, 96), display.pixel(96, 160), display.pixel(32, 96), display.pixel(96, 32)];
    assert.deepEqual(quarters, [WHITE, WHITE, WHITE, WHITE]);
  });

  it("59, 69, 5B, 5A and 5C include both corners", async () => {
    await draw(`59 ${words(0, 0, 2, 2)}`, `69 ${words(5, 2, 3, 0)}`, `5B ${words(0, 3, 1, 3, 3, 3, 3, 3)}`);
    await draw(`5A ${words(4, 3, 5, 3)}`, `5C ${words(5, 2, 6, 3)}`);
    assertPixels(display, "###BBB.. #.#B.B.. ###BBY#. ##.#BY#. ........");
  });

  const moved = { 60: "RG.#R.", 61: "R#RG..", 62: "RG.#B.", 63: "RBRG.." };
  for (const [code, art] of Object.entries(moved)) {
    for (const distance of ["01", "0001"]) {
      it(`${code} moves an area by ${distance}`, async () => {
        await draw(`72 000000 ${words(RED, RED, GREEN, 0, WHITE)}`, `${code} ${words(1, 0, 4, 0)} ${distance}`);
        assertPixels(display, `${art} ......`);
      });
    }
  }

  it("60 moves each area of a list by its own distance", async () => {
    await draw(`51 ${words(3, 0, 3, 1)}`, `60 ${words(0, 0, 3, 0)} 01 ${words(0, 1, 3, 1)} 03`);
    assertPixels(display, "..#.. #....");
  });

  it("63 leaves only the background when the distance is more than the area's width", async () => {
    await draw(`5B ${words(0, 0, 3, 0)}`, `63 ${words(1, 0, 2, 0)} 0F`);
    assertPixels(display, "#BB#.");
  });

  it("63 moves further than the manual's 15 pixels, and on a turned screen", async () => {
    const turned = await bootDwin({ settings: { "dwin.mode": 0x04 } });
    await run(turned, "40 ffff 0000", `51 ${words(0, 0)}`, `63 ${words(0, 0, 99, 0)} 20`);
    assert.deepEqual([turned.pixel(479, 0x20), turned.count()], [WHITE, 1]);
  });

  it("refuses an empty list", async () => {
    const codes = "50 51 56 5D 57 59 69 5A 5B 5C 60 61 62 63 99".split(" ");
    const messages = await complaints(display, ...codes);
    assert.deepEqual(messages, Array(codes.length).fill("malformed command: its list is empty"));
  });

  const outOfRange: [what: string, body: string, cause: RegExp][] = [
    ["a list with a circle of type 5", `57 01 ${words(9, 9)} 05 05 ${words(9, 9)} 05`, /type/],
    ["an arc of radius 1024", `57 04 ${words(9, 1030, 1024, 0, 720)}`, /radius/],
    ["an arc that ends at 721", `57 04 ${words(9, 9, 5, 0, 721)}`, /angles/],
    ["half a height of a tall spectrum", `75 ${words(0, 9)} 00 ${words(5, 3)} 00`, /two bytes/],
    ["an area to move with no distance", `62 ${words(0, 0, 9, 9)}`, /distance/],
  ];
  for (const [what, body, cause] of outOfRange) {
    it(`refuses ${what}, and draws nothing`, async () => {
      assert.match((await complaints(display, body)).join(), cause);
      assert.equal(display.count(), 0);
    });
  }

  it("clips coordinates up to 65,535 with no more on the bus than can be seen", async () => {
    const before = display.spiBytes;
    await draw(
      `56 ${words(0, 0, 65535, 65535)}`,
      `59 ${words(470, 0, 65535, 65535)}`,
      `5B ${words(479, 319, 65535, 65535)}`,
    );
    await draw(`57 03 ${words(65535, 65535)} ff`, `51 ${words(65535, 0)}`, `64 ${words(65535, 9, RED)}`);
    await draw(
      `62 ${words(600, 0, 65535, 65535)} 08`,
      `53 ${words(65535, 65535)} "far"`,
      `57 04 ${words(65535, 0, 1023, 0, 720)}`,
    );
    assert.equal(display.count(), 320 + (10 + 319) + 1);
    assert.ok(display.spiBytes - before < 10_000);
  });

  describe("64, the flood fill", () => {
    it("fills a concave shape, and does not leak through a diagonal", async () => {
      await draw(`56 ${words(0, 0, 0, 4, 6, 4, 6, 0, 4, 0, 4, 1, 3, 2, 2, 1, 2, 0, 0, 0)}`, `64 ${words(1, 1, RED)}`);
      assertPixels(display, "###.###. #R#.#R#. #RR#RR#. #RRRRR#. #######. ........");
    });

    it("equals a plain search on random mazes", () =>
      fc.assert(
        fc.asyncProperty(fc.array(fc.nat(9), { minLength: 144, maxLength: 144 }), async (dice) => {
          const cells = dice.map((die, index) => (index && die < 3 ? WHITE : 0));
          await draw(`5B ${words(0, 0, 12, 12)}`);
          await draw(
            ...cells.flatMap((_, at) => (at % 12 ? [] : `72 00 ${words(at * 40, ...cells.slice(at, at + 12))}`)),
          );
          await draw(`64 ${words(0, 0, RED)}`);
          const spread = (x: number, y: number) => {
            if (x < 0 || x > 11 || cells[y * 12 + x] !== 0) return;
            cells[y * 12 + x] = RED;
            for (const step of [-1, 1]) {
              spread(x + step, y);
              spread(x, y + step);
            }
          };
          spread(0, 0);
          assert.deepEqual(
            cells.map((_, at) => display.pixel(at % 12, Math.floor(at / 12))),
            cells,
          );
        }),
        { numRuns: 12, seed: 64 },
      ));

    it("fills a comb with more teeth than its queue holds", async () => {
      // Slits in every other column, above and below an open middle row: 480 stretches wait at once.
      const slits = Array.from({ length: 240 }, (_, n) => `5B ${words(2 * n, 0, 2 * n, 3, 2 * n, 5, 2 * n, 8)}`);
      await draw(...slits, `5B ${words(0, 9, 479, 9)}`, `64 ${words(0, 4, RED)}`);
      assert.equal(display.count(RED), 480 + 240 * 8);
    });

    it("equals a plain search on a maze too intricate for its queue, among colours close to the new one", async () => {
      const [width, height] = [480, 24];
      const dice = fc.sample(fc.nat(999), { seed: 6, numRuns: width * height });
      // The open middle row sets hundreds of stretches waiting at once.
      const isWall = (x: number, y: number, die: number) => y !== 12 && (Math.abs(y - 12) < 3 ? x % 2 : die < 330);
      const cells = dice.map((die, at) => (isWall(at % width, Math.floor(at / width), die) ? RED ^ (die % 7) : 0));
      const maze = await bootDwin({ pictures: { 1: picture(width, height, (x, y) => cells[y * width + x]) } });
      await maze.send(frames(`5B ${words(0, height, 479, height)}`, "70 01", `64 ${words(0, 12, RED)}`));
      for (const waiting = [12 * width]; waiting.length;) {
        const at = waiting.pop()!;
        if (cells[at] !== 0) continue;
        cells[at] = RED;
        waiting.push(at - width, at + width, at % width ? at - 1 : -1, (at + 1) % width ? at + 1 : -1);
      }
      const wrong = cells.findIndex((color, at) => color !== maze.pixel(at % width, Math.floor(at / width)));
      assert.deepEqual([wrong, maze.messages], [-1, []]);
    });

    it("ends when the colour is the same", async () => {
      await draw(`64 ${words(5, 5, 0)}`);
      assert.equal(display.count(), 0);
    });
  });

  it("reports what an unreadable panel cannot do, and leaves the picture", async () => {
    const blind = await bootDwin({ panel: { readable: false } });
    const moves = ["60", "61", "62", "63"].map((code) => `${code} ${words(0, 0, 9, 9)} 01`);
    const messages = await complaints(blind, `64 ${words(0, 0, RED)}`, ...moves, "E2 01");
    assert.equal(messages.filter((message) => /cannot be read/.test(message)).length, 6);
    assert.equal(blind.count(), 0);
  });

  it("takes every pixel of an unreadable panel to be the background colour, and says so", async () => {
    const blind = await bootDwin({ panel: { readable: false } });
    const inverting = [`5C ${words(0, 0, 1, 0)}`, `57 02 ${words(9, 9)} 02`];
    const messages = await complaints(blind, ...inverting, `43 ${words(0, 0)}`, `51 ${words(2, 0)}`);
    assert.equal(messages.filter((message) => /cannot be read/.test(message)).length, 3);
    assertPixels(blind, "YYB.");
    assertPixels(blind, "Y", { x: 9, y: 9 });
  });
});
