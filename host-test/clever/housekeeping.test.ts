import assert from "node:assert/strict";
import { FONTS, TEMPORARY } from "../../storage/names.js";
import { readStore } from "../../tools/provision.js";
import { encodeFont } from "../../tools/assets/font-format.js";
import { assertSamePicture, boot, type Display } from "../support/display.js";
import { times } from "../support/fuzz.js";
import { open, openFull } from "./open.js";
import * as clever from "./packets.js";

const { ACK, BACKGROUND, DISPLAY, ICON, erase, eraseIcons, graphic, line, pixel, text } = clever;

/** Each dot has a place of its own, and the first 320 reach every row. */
const dot = (layer: number, at: number) => pixel(layer, 2 * (at % 239), at % 320, 0x404040 | (at * 5003));
const dots = (layer: number, from: number, to: number) => times(to - from, (at) => dot(layer, from + at)).flat();

/** Draws dots until the store is first written, and some more. Returns how many. */
async function bakeHalfway(display: Display, layer: number): Promise<number> {
  const { flash } = display.hardware;
  const before = flash.operations;
  let count = 0;
  for (; flash.operations === before; count += 10) await display.send(dots(layer, count, count + 10));
  await display.send(dots(layer, count, count + 20));
  return count + 20;
}

/** Erasing a diagonal of icons redraws the whole screen from the list. */
const REDRAW = line(clever.ERASE_ICON, [0, 0, 479, 319], 1, 0);

describe("Clever's housekeeping", () => {
  it("bakes six rows for each pixel that is drawn, not the screen at once", async () => {
    const display = await open();
    const count = await bakeHalfway(display, ICON);
    const { flash } = display.hardware;
    const costs: number[] = [];
    for (let at = count; at < count + 60; at++) {
      const before = flash.operations;
      assert.equal(await display.send(dot(ICON, at)), ACK);
      costs.push(flash.operations - before);
    }
    assert.ok(costs.filter(Boolean).length >= 20, "the second half of the screen's 54 strips");
    assert.ok(Math.max(...costs) < 20, String(costs));
  });

  for (const [name, layer, wipe] of [
    ["icons", ICON, eraseIcons],
    ["a background", BACKGROUND, erase],
  ] as const) {
    for (const [part, corners] of [
      ["the middle", [100, 20, 140, 300]],
      ["one side", [0, 0, 30, 319]],
      ["all", [0, 0, 479, 319]],
    ] as const) {
      it(`keeps ${part} of ${name} erased when that happens while it is baked`, async () => {
        const [display, expected] = [await open(), await open()];
        const count = await bakeHalfway(display, layer);
        const rest = (on: number) => [...graphic(on, 150, 2, clever.FLAG), ...dots(on, count, count + 2100)];
        await display.send(wipe(...corners), rest(layer), REDRAW);
        await expected.send(dots(DISPLAY, 0, count), erase(...corners), rest(DISPLAY));
        if (layer === ICON) await expected.send(line(DISPLAY, [0, 0, 479, 319], 1, 0));
        assertSamePicture(display, expected);
        assert.deepEqual(display.errors, []);
      });
    }
  }

  it("blends a picture once that arrives while the background under it is baked", async () => {
    const [display, expected] = [await open(), await open()];
    const [wallpaper, ghost] = [graphic(BACKGROUND, 0, 0, clever.WALLPAPER), graphic(BACKGROUND, 9, 280, clever.GHOST)];
    await display.send(wallpaper);
    const count = await bakeHalfway(display, BACKGROUND);
    await display.send(ghost, ...times(60, (x) => pixel(BACKGROUND, x, 0, clever.RED)));
    await expected.send(graphic(DISPLAY, 0, 0, clever.WALLPAPER), dots(DISPLAY, 0, count));
    await expected.send(graphic(DISPLAY, 9, 280, clever.GHOST), line(DISPLAY, [0, 0, 59, 0], 1, clever.RED));
    await display.send(REDRAW);
    assertSamePicture(display, expected);
  });

  it("shows a picture that is drawn again while it is baked as it will after any redraw", async () => {
    const display = await open();
    const ghosts = times(10, (row) => graphic(BACKGROUND, 9, 32 * row, clever.GHOST)).flat();
    await display.send(graphic(BACKGROUND, 0, 0, clever.WALLPAPER), ghosts);
    await bakeHalfway(display, BACKGROUND);
    await display.send(ghosts, ...times(60, (x) => pixel(BACKGROUND, 400 + x, 0, clever.RED)));
    const before = display.view.rgba.slice();
    await display.send(REDRAW);
    assert.ok(Buffer.from(before).equals(Buffer.from(display.view.rgba)));
  });

  it("gives up baking once Erase has made room, and starts afresh", async () => {
    const display = await open();
    await bakeHalfway(display, ICON);
    await display.send(erase(0, 0, 479, 319));
    const before = display.hardware.flash.operations;
    await display.send(times(2400, (at) => dot(ICON, at % 200)).flat());
    assert.equal(display.hardware.flash.operations, before);
  });

  it("leaves no baked file behind for another protocol", async () => {
    const display = await open();
    await display.send(dots(BACKGROUND, 0, 2400));
    const temporary = async ({ state }: Display) =>
      [...(await readStore(state)).files.keys()].filter((name) => name.startsWith(TEMPORARY));
    assert.equal((await temporary(display)).length, 1);
    assert.deepEqual(await temporary(await boot("digole", { state: display.state })), []);
  });

  it("keeps the wallpaper, and what was erased of it, when a full store makes it forget", async () => {
    const display = await openFull();
    await display.send(pixel(ICON, 0, 0, clever.RED), graphic(BACKGROUND, 0, 0, clever.WALLPAPER));
    const wallpaper = display.pixel(301, 100);
    await display.send(erase(400, 100, 410, 110), dots(BACKGROUND, 0, 2400), eraseIcons(0, 0, 479, 319));
    assert.match(display.messages[0], /the layers are full/);
    assert.notEqual(wallpaper, 0);
    assert.deepEqual([display.pixel(301, 100), display.pixel(401, 101)], [wallpaper, 0]);
  });

  for (const [screen, x, bottom] of [
    ["800x480", 100, 479],
    ["800x480", 102, 479],
    ["2048x1365", 99, 1364],
  ] as const) {
    it(`leaves no line beside an erasure up to column ${x} of ${screen}`, async () => {
      const display = await open({ settings: { baud: 921600, screen } });
      await display.send(clever.square(BACKGROUND, [0, 0, 400, bottom], 255, clever.BLUE), erase(0, 0, x, bottom));
      const blue = display.count();
      await display.send(eraseIcons(0, 0, 4095, 4095));
      assert.equal(display.count(), blue);
    });
  }

  it("stops a text that would take more than two seconds, and runs the next packet", async () => {
    // Letters of 200x250 pixels, two columns apart. The 131 that are seen whole take the bus 1.7 s, and the rest 0.6 s.
    const pixels = new Uint8Array(200 * 250).fill(255);
    const block = { code: 65, advance: 2, left: 0, bottom: 0, width: 200, height: 250, pixels };
    const font = encodeFont({ ascent: 250, descent: 0, glyphs: [block] }, 1);
    const display = await open({ assets: { files: new Map([[FONTS + 1, font]]) } });
    const reply = await display.send(
      text(DISPLAY, 0, 0, "A".repeat(230), { font: 1 }),
      pixel(ICON, 0, 200, clever.RED),
    );
    assert.equal(reply, ACK + ACK);
    assert.deepEqual(display.messages, ["a command was stopped after two seconds of work"]);
    assert.deepEqual([display.pixel(0, 0), display.pixel(0, 200)], [0xffff, 0xf800]);
  });
});
