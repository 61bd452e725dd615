import assert from "node:assert/strict";
import fc from "fast-check";
import { TEMPORARY } from "../../storage/names.js";
import { readStore } from "../../tools/provision.js";
import { Reference } from "../graphics/reference.js";
import type { Call } from "../graphics/remote.js";
import { assertPixels, assertSamePicture, type Display, type DisplayOptions } from "../support/display.js";
import { open, openFull } from "./open.js";
import {
  BACKGROUND,
  BLUE,
  DISPLAY,
  erase,
  ERASE_ICON,
  eraseIcons,
  FLAG,
  GHOST,
  graphic,
  GREEN,
  ICON,
  line,
  pixel,
  RED,
  square,
  text,
  TURNED,
  WALLPAPER,
  WHITE,
} from "./packets.js";
import { fuzz, SANITIZE } from "../support/fuzz.js";

const SCENERY = [
  graphic(BACKGROUND, 0, 0, WALLPAPER),
  text(BACKGROUND, 10, 10, "Background", { font: 3 }),
  text(BACKGROUND | TURNED, 300, 250, "Turned", { font: 1, background: BLUE }),
  line(BACKGROUND, [0, 90, 200, 0], 5, RED),
  square(BACKGROUND, [30, 30, 120, 70], 2, GREEN),
  graphic(BACKGROUND, 40, 20, GHOST),
  pixel(BACKGROUND, 50, 60, WHITE),
];
const ICONS = [
  text(ICON, 20, 15, "12:34", { font: 4, color: GREEN }),
  text(ICON, 60, 50, "kept", { background: RED }),
  line(ICON | TURNED, [479, 319, 300, 200], 9, BLUE),
  square(ICON, [5, 5, 150, 80], 3, WHITE),
  graphic(ICON, 45, 25, GHOST),
  graphic(ICON, 70, 40, FLAG),
  pixel(ICON, 50, 60, RED),
];

async function showing(packets: number[][], options?: DisplayOptions): Promise<Display> {
  const display = await open(options);
  await display.send(packets.flat());
  assert.deepEqual(display.errors, []);
  return display;
}

describe("Clever's layers", () => {
  for (const [title, options] of [
    ["", {}],
    [" on a panel that cannot be read", { panel: { readable: false } }],
    [" on an enlarged screen", { settings: { screen: "240x160" } }],
  ] as [string, DisplayOptions][]) {
    it(`bring the background back exactly, and keep it under the icons${title}`, async () => {
      const display = await showing([...SCENERY, ...ICONS], options);
      assertSamePicture(await showing([...ICONS, ...SCENERY], options), display);
      await display.send(eraseIcons(0, 0, 70, 319), eraseIcons(71, 0, 479, 319));
      assertSamePicture(display, await showing(SCENERY, options));
    });
  }

  it("bring the background back on a reduced screen that cannot be read", async () => {
    const options = { settings: { screen: "800x480" }, panel: { readable: false } };
    const display = await showing(
      [...SCENERY, ...ICONS, eraseIcons(0, 0, 70, 479), eraseIcons(71, 0, 799, 479)],
      options,
    );
    assertSamePicture(display, await showing(SCENERY, options));
  });

  it("lose nothing of what is drawn turned on a reduced screen, and leave no gaps", async () => {
    const display = await open({ settings: { screen: "800x480" } });
    for (let y = 0; y < 5; y++) {
      await display.send(erase(0, 0, 799, 479), line(ICON | TURNED, [0, y, 799, y + 1], 1, RED));
      assert.equal(display.count(), 480, `a line from row ${y}`);
    }
    const tiles = Array.from({ length: 100 }, (_, at) =>
      graphic(ICON | TURNED, 3 * (at % 10), 2 * Math.floor(at / 10), FLAG),
    );
    await display.send(erase(0, 0, 799, 479), tiles.flat());
    assert.equal(display.count(), 30 * 0.6 * 20 * 0.6);
  });

  it("erase part of an icon, which stays erased", async () => {
    const display = await showing([
      square(BACKGROUND, [0, 0, 6, 3], 9, BLUE),
      square(ICON, [1, 0, 5, 2], 9, RED),
      eraseIcons(2, 1, 3, 1),
    ]);
    assertPixels(display, `BRRRRRB BRBBRRB BRRRRRB BBBBBBB`);
    await display.send(square(BACKGROUND, [0, 0, 2, 3], 9, GREEN), erase(5, 2, 6, 3), eraseIcons(4, 0, 9, 9));
    assertPixels(display, `GRRRBBB GRGBBBB GRRRB.. GGGBB..`);
  });

  it("erase icons just where a command with layer 2 would draw", async () => {
    const display = await showing([
      square(BACKGROUND, [0, 0, 9, 3], 9, BLUE),
      square(ICON, [0, 0, 9, 3], 9, RED),
      line(ERASE_ICON, [0, 0, 3, 3], 1, WHITE),
      graphic(ERASE_ICON, 4, 0, FLAG),
      pixel(ERASE_ICON, 9, 3, WHITE),
    ]);
    assertPixels(display, `BRRRBBBRRR RBRRBBBRRR RRBRRRRRRR RRRBRRRRRB`);
    await display.send(text(ERASE_ICON, 1, 0, "i"));
    assertPixels(display, `BBBBBBBBBR RBBBBBBBBR`);
  });

  it("show the display layer over both, and do not keep it", async () => {
    const display = await showing([
      pixel(BACKGROUND, 0, 0, BLUE),
      pixel(ICON, 1, 0, RED),
      line(DISPLAY, [0, 0, 2, 0], 1, WHITE),
    ]);
    assertPixels(display, `###.`);
    await display.send(eraseIcons(0, 0, 0, 0));
    assertPixels(display, `B##.`);
  });

  it("blend a translucent icon with the background once, however often it is drawn", async () => {
    const display = await showing([
      square(BACKGROUND, [0, 0, 9, 9], 9, RED),
      ...Array(3).fill(graphic(ICON, 0, 0, GHOST)),
    ]);
    assertPixels(display, `R?#`);
    assert.ok(Math.abs(display.rgb(1, 0)[1] - 128) < 6);
  });

  describe("in long use", () => {
    const time = (second: number) => new Date(1000 * second).toISOString().slice(11, 19);
    const wander = (step: number): [number, number, number, number] => {
      const [x, y] = [3 * (step % 150), 10 * Math.floor(step / 150)];
      return [x, y, x + 20, y + 12];
    };
    const uses: [string, number, (step: number) => number[][]][] = [
      ["a clock that is erased and drawn", 900, (step) => [eraseIcons(10, 10, 73, 25), text(ICON, 10, 10, time(step))]],
      ["a clock on its own background", 900, (step) => [text(BACKGROUND, 10, 10, time(step), { background: BLUE })]],
      [
        "a clock that is overdrawn in another colour",
        900,
        (step) => [text(ICON, 10, 10, time(step - 1), { color: BLUE }), text(ICON, 10, 10, time(step))],
      ],
      [
        "a sweeping graph",
        2400,
        (step) => [
          erase((step % 200) + 1, 0, (step % 200) + 1, 20),
          line(BACKGROUND, [step % 200, (step * step) % 19, (step % 200) + 1, (step + 1) ** 2 % 19], 1, GREEN),
        ],
      ],
      [
        "two traces that sweep the whole width",
        1500,
        (step) => [
          eraseIcons((step % 479) + 1, 0, (step % 479) + 1, 40),
          line(ICON, [step % 479, 10, (step % 479) + 1, 12], 1, GREEN),
          line(ICON, [step % 479, 30, (step % 479) + 1, 32], 1, RED),
        ],
      ],
      [
        "overlapping lines that are each erased a little later",
        1500,
        (step) => [line(ICON, wander(step + 2), 1, GREEN), line(ERASE_ICON, wander(step), 1, 0)],
      ],
      ["a blinking pixel", 3000, (step) => [pixel(ICON, 5, 5, step & 1 ? RED : GREEN)]],
    ];
    for (const [use, steps, packets] of uses) {
      it(`write no flash for ${use}`, async () => {
        const display = await showing(SCENERY);
        const before = display.hardware.flash.operations;
        await display.send(Array.from({ length: steps }, (_, step) => packets(step + 1)).flat(2));
        assert.deepEqual([display.hardware.flash.operations - before, display.errors], [0, []]);
      });
    }
  });

  it("show a pile of texts just the same after sifting it", async () => {
    const pile = (layer: number) =>
      Array.from({ length: 70 }, (_, step) => text(layer, 10, 10, String(step ** 3), { color: step * 9973 }));
    const display = await showing([...pile(BACKGROUND), eraseIcons(0, 0, 479, 319)]);
    assertSamePicture(display, await showing(pile(DISPLAY)));
  });

  /** Two frame buffers and a mask, which the firmware has no room for. */
  class Frames {
    readonly #background = new Reference({ rotation: 0 });
    readonly #icons = new Reference({ rotation: 0 });
    readonly #mask = new Reference({ rotation: 0 });

    draw(options: number, color: number, shape: (color: number) => Call) {
      const rgb565 = ((color >> 19) << 11) | (((color >> 10) & 63) << 5) | ((color & 255) >> 3);
      const layer = options & 3;
      const targets = layer === BACKGROUND ? [this.#background] : [this.#icons, this.#mask];
      for (const target of targets) {
        const call = shape(target === this.#mask ? Number(layer === ICON) : rgb565);
        const [x, y] = call.slice(1) as number[];
        target.turn(options & TURNED ? 2 : 0);
        target.setClip(x - 40, y - 40, 81, 81);
        target.run(call);
      }
    }

    unmask(call: Call) {
      this.#mask.turn(0);
      this.#mask.run(call);
    }

    check(display: Display) {
      const wrong = this.#mask.pixels.findIndex(
        (icon, at) =>
          (icon ? this.#icons : this.#background).pixels[at] !== display.pixel(at % 480, Math.floor(at / 480)),
      );
      assert.equal(wrong, -1, `(${wrong % 480}, ${Math.floor(wrong / 480)}) differs`);
    }
  }

  function scribble(frames: Frames, seed: number, count: number, [width, height]: number[]): number[] {
    const range = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
    const step = fc.tuple(
      range(0, 19),
      fc.constantFrom(0, 0, 1, 1, 2, 0x10, 0x11, 0x12),
      range(0, width),
      range(0, height),
      range(0, 20),
      range(0, 20),
      range(1, 4),
      range(0, 0xffffff),
    );
    return fc.sample(step, { seed, numRuns: count }).flatMap(([kind, options, x, y, across, down, size, color]) => {
      const corners: [number, number, number, number] = [x, y, x + across, y + down];
      const area = (color: number): Call => ["rectangle", ...corners, color];
      if (kind < 7)
        return (frames.draw(options, color, (color) => ["pixel", x, y, color]), pixel(options, x, y, color));
      if (kind < 14) {
        corners[2] = Math.abs(x + across - 10);
        return (
          frames.draw(options, color, (color) => ["line", ...corners, color, size]),
          line(options, corners, size, color)
        );
      }
      if (kind < 18)
        return (
          frames.draw(options, color, (color) => ["frame", ...corners, color, size]),
          square(options, corners, size, color)
        );
      frames.draw(ERASE_ICON, 0, area);
      if (kind === 18) return eraseIcons(...corners);
      frames.draw(BACKGROUND, 0, area);
      return erase(...corners);
    });
  }

  for (const [title, field, bakes] of [
    ["in a corner, which only needs sifting", [10, 6], false],
    ["all over, which has to be baked into flash", [479, 319], true],
  ] as const) {
    it(`equal two frame buffers after random drawing ${title}`, async () => {
      const [display, frames] = [await open(), new Frames()];
      const before = display.hardware.flash.operations;
      for (let round = 0; round < 3; round++) {
        await display.send(scribble(frames, round, 1000, [...field]));
        frames.check(display);
      }
      assert.equal(display.hardware.flash.operations > before, bakes);
      // Erasing a diagonal makes the firmware redraw the whole screen from its list.
      await display.send(line(ERASE_ICON, [0, 0, 479, 319], 1, 0));
      frames.unmask(["line", 0, 0, 479, 319, 0, 1]);
      frames.check(display);
      await display.send(eraseIcons(0, 0, 479, 319));
      frames.unmask(["clear", 0]);
      frames.check(display);
      assert.deepEqual(display.errors, []);
    });
  }

  for (const screen of ["801x479", "127x63"]) {
    fuzz(`survive wild drawing on a ${screen} screen, and are empty after Erase`, async (random) => {
      const display = await open({ settings: { screen }, sanitize: SANITIZE });
      const [width, height] = screen.split("x").map(Number);
      const next = (bound: number) => random.below(bound);
      const packets = Array.from({ length: 2500 }, () => {
        const [options, x, y, color] = [next(4) | (next(2) * TURNED), next(width + 9), next(height + 9), next(1 << 24)];
        const [reach, size] = next(200) ? [9, 1 + next(2)] : [3000, 1 + next(255)];
        const corners: [number, number, number, number] = [x, y, x + next(reach), y + next(reach)];
        const kind = next(40);
        if (kind === 0) return graphic(options, x, y, next(2) ? GHOST : FLAG);
        if (kind < 3)
          return text(options, x, y, String.fromCharCode(next(256)), {
            font: 7 * next(2),
            background: color - (1 << 23),
          });
        if (kind < 25) return line(options, corners, size, color);
        return square(options, corners, size, color);
      });
      assert.equal(await display.send(packets.flat()), "06".repeat(packets.length));
      await display.send(erase(0, 0, 4095, 4095), eraseIcons(0, 0, 4095, 4095));
      assert.deepEqual([display.count(), display.errors], [0, []]);
    });
  }

  const dots = (layer: number, count: number) =>
    Array.from({ length: count }, (_, at) => pixel(layer, 2 * (at % 100), Math.floor(at / 100), at * 5003));

  it("bake a crowded background without its wallpaper, and remove the file at the next boot", async () => {
    const display = await showing([...SCENERY, ...dots(BACKGROUND, 3000), ...ICONS, eraseIcons(0, 0, 479, 319)]);
    assertSamePicture(display, await showing([...SCENERY, ...dots(DISPLAY, 3000)]));
    const baked = async () => (await readStore(display.state)).files.get(`${TEMPORARY}background`)?.length;
    assert.ok((await baked())! < 30_000);
    await display.send("reboot");
    assert.equal(await baked(), undefined);
  });

  it("keep an icon's soft edges when the icons around it are baked", async () => {
    const scene = (layer: number) => [SCENERY[0], graphic(ICON, 300, 5, GHOST), ...dots(layer, 3000)];
    const display = await showing([...scene(ICON), SCENERY[0]]);
    assert.ok((await readStore(display.state)).files.has(`${TEMPORARY}icons`));
    assertSamePicture(display, await showing(scene(DISPLAY)));
  });

  it("keep drawing when the store is too full to bake into, and say so", async () => {
    const display = await openFull();
    await display.send(dots(ICON, 3000).flat());
    assert.match(display.messages[0], /the layers are full/);
    assert.equal(display.reply, "06".repeat(3000));
    assertSamePicture(display, await showing(dots(DISPLAY, 3000)));
  });
});
