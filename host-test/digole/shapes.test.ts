import assert from "node:assert/strict";
import { assertPixels, assertSamePicture, draw, firmware } from "./support.js";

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

  it("CC reaches its radius, fills on request, and moves to the centre", async () => {
    const display = await draw(`"SLP" 00 "CC" 14 14 0A 00 "CC" 3C 14 0A 01 "SLP" FF "SC" E0 "LT" 3C 14`);
    const at = (x: number, y: number) => display.pixel(x, y);
    assert.deepEqual(
      [at(10, 20), at(30, 20), at(20, 10), at(20, 30), at(20, 20), at(31, 20)],
      [...Array(4).fill(0xffff), 0, 0],
    );
    assert.deepEqual([at(55, 25), at(70, 20), at(69, 29), at(60, 20)], [0xffff, 0xffff, 0, 0xf800]);
  });

  it("SLP repeats eight bits along a line", async () => {
    assertPixels(await draw(`"SLP" D7 "LN" 00 00 0F 00`), `##.#.#####.#.###.`);
  });

  it("MA moves an area, over itself too, and leaves the background", async () => {
    const square = `"FR" 01 01 02 02 "SC" E0 "DP" 01 01 "BGC" 03`;
    assertPixels(await draw(`${square} "MA" 01 01 02 02 01 01`), `..... .BB.. .BR#. ..##. .....`);
    assertPixels(await draw(`${square} "MA" 01 01 02 02 FF 00`), `.... R#B. ##B. ....`);
  });
});

describe("Digole colours and modes", () => {
  it("SC is RRRGGGBB, with 1 as white", async () => {
    const dots = ["E0", "1C", "03", "FF", "01"].map((color, x) => `"SC" ${color} "DP" 0${x} 00`);
    assertPixels(await draw(dots.join(" ")), `RGB##`);
  });

  it("ESC has six bits a channel, or eight if one is larger", async () => {
    const display = await draw(`"ESC" 3F 20 00 "DP" 00 00 "ESC" FF A5 00 "DP" 01 00`);
    assert.deepEqual([display.pixel(0, 0), display.pixel(1, 0)], [(31 << 11) | (32 << 5), (31 << 11) | (41 << 5)]);
  });

  it("BGC takes a colour on V4.0 and the foreground before; FTOB always the foreground", async () => {
    assertPixels(await draw(`"BGC" E0 "CL" "DP" 00 00`), `#R`);
    assertPixels(await draw(`"SC" 1C "BGC" "CL"`, firmware("3.2")), `GG`);
    assertPixels(await draw(`"SC" 03 "FTOB" "CL"`), `BB`);
  });

  it("DM combines yellow with magenta", async () => {
    const dots = [..."C|&^!~O"].map((mode, x) => `"DM${mode}" "DP" 0${x} 00`);
    assertPixels(await draw(`"SC" E3 "FR" 00 00 07 00 "SC" FC ${dots.join(" ")}`), `Y#RCGGYM`);
  });

  it("SD turns clockwise, by digit or number, modulo four", async () => {
    const display = await draw(`"SD1" "DP" 05 01 "SD" 02 "DP" 05 01 "SD" 07 "DP" 05 01`);
    assert.deepEqual([display.pixel(478, 5), display.pixel(474, 318), display.pixel(1, 314)], [0xffff, 0xffff, 0xffff]);
  });

  it("CL resets direction, mode, window, pattern and font", async () => {
    const picture = `"TTHi\\0" "FR" 00 14 09 19 "FR" 00 14 09 19`;
    const changed = await draw(`"SD1" "DM^" "DWWIN" 09 09 05 05 "SLP" 55 "SF" 06 "GP" 09 09 "CL" ${picture}`);
    assertSamePicture(changed, await draw(picture));
  });

  it("INV shows a negative", async () => {
    assertPixels(await draw(`"DP" 00 00 "INV" 01`), `.#`);
    assertPixels(await draw(`"DP" 00 00 "INV1" "INV0"`), `#.`);
  });
});

describe("Digole draw window", () => {
  it("DWWIN is origin and clip, WINCL clears it, RSTDW lifts it", async () => {
    const display = await draw(`"BGC" 03 "DWWIN" 01 01 03 02 "WINCL" "LN" 01 00 09 00 "RSTDW" "DP" 00 00`);
    assertPixels(display, `#.... .B##. .BBB. .....`);
  });

  it("keeps its place through SD from V3.2 on, and its numbers before", async () => {
    const trace = `"DWWIN" 01 01 03 02 "SD1" "FR" 00 00 09 09`;
    assertPixels(await draw(trace), `..... .###. .###. .....`);
    assertPixels(await draw(trace.replace("SD1", "SD3")), `..... .###. .###. .....`);
    assertPixels(await draw(trace, firmware("3.0")), `.... .##. .##. .##. ....`, { x: 476 });
  });
});

describe("Digole images", () => {
  it("DIM pads rows to bytes, and draws its zeros only in mode C", async () => {
    const under = `"SC" 03 "FR" 00 00 0A 01 "SC" E0`;
    const bitmap = `"DIM" 00 00 0A 02 A0 40 01 80`;
    assertPixels(await draw(`${under} ${bitmap}`), `R.R......RB .......RR.B`);
    assertPixels(await draw(`${under} "DMO" ${bitmap}`), `RBRBBBBBBRB BBBBBBBRRBB`);
  });

  it("EDIM1, EDIM2 and EDIM3 take their three formats", async () => {
    const display = await draw(`"EDIM1" 00 00 03 01 E0 1C 03  "EDIM2" 00 01 03 01 F800 07E0 001F
      "EDIM3" 00 02 03 01 3F0000 003F00 00003F`);
    assertPixels(display, `RGB. RGB. RGB. ....`);
  });

  it("an image past the edge is consumed whole", async () => {
    const display = await draw(`"EDIM1" FF E0 00 03 02 E0 "CL" E0 "CL" "DP" 00 00`);
    assert.deepEqual([display.count(0xf800), display.count(), display.commands], [2, 3, 3]);
  });

  it("ignores the window, and the draw mode before V4.0", async () => {
    const trace = `"FR" 00 00 01 00 "DWWIN" 05 05 02 02 "DM^" "EDIM1" 00 00 01 01 E0 "DP" 00 00`;
    const current = await draw(trace);
    assertPixels(current, `C#`);
    assert.equal(current.pixel(5, 5), 0xffff);
    assertPixels(await draw(trace, firmware("3.2")), `R#`);
  });

  it("TRANS leaves out black", async () => {
    const row = (y: number) => `"EDIM1" 00 0${y} 02 01 E0 00`;
    assertPixels(await draw(`"FR" 00 00 01 01 "TRANS" 01 ${row(0)} "TRANS" 00 ${row(1)}`), `R# R.`);
  });

  it("VIDEO wraps around its box until the host falls silent", async () => {
    const display = await draw(`"VIDEO" 0001 0000 02 01 00 wait 300 F800 F800 07E0 wait 130 "DP" 00 00
      "VIDEO" 0000 0001 01 01 01 0000FC wait 130 "DP" 01 01`);
    assertPixels(display, `#GR. B#..`);
    assert.deepEqual(display.errors, []);
  });

  it("an image that stops short is reported, and the next command runs", async () => {
    const display = await draw(`"EDIM1" 00 00 09 09 E0 wait 4100 "DP" 00 01`);
    assert.equal(display.pixel(0, 1), 0xffff);
    assert.deepEqual(display.errors, [{ offset: 2, message: "the data stopped short of its length" }]);
  });
});
