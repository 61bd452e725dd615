import assert from "node:assert/strict";
import { assertPixels, assertSamePicture, draw, firmware } from "./support.js";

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
    assertPixels(await draw(`"SC" 03 "FTOB" "CL"`, firmware("3.0")), `BB`);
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

  it("CL and WINCL ignore the draw mode and the pattern", async () => {
    for (const clear of ["CL", "WINCL"]) {
      assertPixels(await draw(`"DP" 00 00 "BGC" 03 "DM^" "SLP" 55 "${clear}"`), `BBB`);
    }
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
    assertPixels(await draw(trace, firmware("3.2")), `..... .###. .###. .....`);
    assertPixels(await draw(trace.replace("SD1", "SD3")), `..... .###. .###. .....`);
    assertPixels(await draw(trace, firmware("3.0")), `.... .##. .##. .##. ....`, { x: 476 });
  });
});
