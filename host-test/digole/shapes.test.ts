import assert from "node:assert/strict";
import { assertPixels, assertSamePicture, draw } from "./support.js";

describe("Digole shapes", () => {
  it("DP draws one pixel, leaves the position, and skips an old library's colour byte", async () => {
    const display = await draw(`"GP" 00 02 "DP" 03 00 01 "LT" 01 02`);
    assertPixels(display, `...#. ..... ##...`);
    assert.deepEqual([display.commands, display.errors], [4, []]);
  });

  it("255 and a second byte make a larger coordinate", async () => {
    const display = await draw(`"DP" FF 00 FF 2D  "DP" FF E0 FE`);
    assert.deepEqual([display.pixel(255, 300), display.pixel(479, 254), display.count()], [0xffff, 0xffff, 2]);
  });

  it("a screen above 510 pixels takes three-byte coordinates", async () => {
    const display = await draw(`"DP" FF F2 58 64`, { settings: { screen: "960x640" } });
    assert.deepEqual([display.pixel(300, 50), display.count()], [0xffff, 1]);
  });

  it("LN and LT draw both ends and move the position", async () => {
    assertPixels(await draw(`"LN" 00 00 02 02 "LT" 05 02 "LT" 05 00`), `#....#. .#...#. ..####. .......`);
  });

  it("LT starts from the corner after CL", async () => {
    assertPixels(await draw(`"LT" 02 00`), `###. ....`);
  });

  it("DR draws both corners inclusively, and moves to the second", async () => {
    assertPixels(await draw(`"DR" 01 01 04 03 "LT" 06 03`), `....... .####.. .#..#.. .###### .......`);
  });

  it("FR fills, up to one past the edge as libraries send it", async () => {
    assertPixels(await draw(`"FR" 01 00 02 01`), `.##. .##. ....`);
    assert.equal((await draw(`"FR" 00 00 FF E1 FF 41`)).count(0xffff), 480 * 320);
  });

  it("FR moves to its second corner", async () => {
    assertPixels(await draw(`"FR" 00 00 01 01 "LT" 03 01`), `##... ####. .....`);
  });

  it("CC reaches its radius, fills on request, and moves to the centre", async () => {
    const display = await draw(`"SLP" 00 "CC" 14 14 0A 00 "CC" 3C 14 0A 01 "SLP" FF "SC" E0 "LT" 3C 14`);
    const at = (x: number, y: number) => display.pixel(x, y);
    assert.deepEqual(
      [at(10, 20), at(30, 20), at(20, 10), at(20, 30), at(20, 20), at(31, 20)],
      [...Array(4).fill(0xffff), 0, 0],
    );
    assert.deepEqual([at(55, 25), at(70, 20), at(69, 29), at(60, 20)], [0xffff, 0xffff, 0, 0xf800]);
  });

  it("CC takes its flag as a digit too", async () => {
    const display = await draw(`"CC" 14 14 0A "0" "CC" 3C 14 0A "1"`);
    assert.deepEqual([display.pixel(10, 20), display.pixel(20, 20), display.pixel(60, 20)], [0xffff, 0, 0xffff]);
  });

  it("every shape drawn twice in XOR mode is gone, and once has no holes", async () => {
    const shapes = `"LN" 00 00 20 09 "DR" 00 10 09 19 "FR" 10 10 19 19 "CC" 40 40 09 00 "CC" 60 40 09 01`;
    assertSamePicture(await draw(`"DM^" ${shapes}`), await draw(shapes));
    assert.equal((await draw(`"DM^" ${shapes} ${shapes}`)).count(), 0);
  });

  it("SLP also dots rectangles, outlined and filled", async () => {
    // Every other pixel, of 28 around a square of eight and of the 64 in it.
    assert.equal((await draw(`"SLP" 55 "DR" 00 00 07 07`)).count(), 14);
    assert.equal((await draw(`"SLP" 55 "FR" 00 00 07 07`)).count(), 32);
  });

  it("SLP repeats eight bits along a line", async () => {
    assertPixels(await draw(`"SLP" D7 "LN" 00 00 0F 00`), `##.#.#####.#.###.`);
  });

  it("MA moves an area, over itself too, and leaves the background", async () => {
    const square = `"FR" 01 01 02 02 "SC" E0 "DP" 01 01 "BGC" 03`;
    assertPixels(await draw(`${square} "MA" 01 01 02 02 01 01`), `..... .BB.. .BR#. ..##. .....`);
    assertPixels(await draw(`${square} "MA" 01 01 02 02 FF 00`), `.... R#B. ##B. ....`);
  });

  it("MA leaves the background in any draw mode, and the mode as it was", async () => {
    assertPixels(await draw(`"DP" 00 00 "BGC" 03 "DM^" "MA" 00 00 01 01 02 00 "DP" 00 00`), `Y.#.`);
  });

  it("MA counts from the draw window", async () => {
    assertPixels(await draw(`"DP" 00 00 "DP" 01 01 "DWWIN" 01 01 09 09 "MA" 00 00 01 01 01 00`), `#... ..#.`);
  });

  it("MA changes nothing on a panel that cannot be read, and says so", async () => {
    const display = await draw(`"DP" 00 00 "MA" 00 00 01 01 01 00`, { board: "wt32-sc01" });
    assertPixels(display, `#.`);
    assert.match(display.messages.join(), /cannot be read/);
  });
});
