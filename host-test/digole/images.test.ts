import assert from "node:assert/strict";
import { assertPixels, draw, firmware, set } from "./support.js";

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

  it("an image that stops short is reported, and the next command runs", async () => {
    const display = await draw(`"EDIM1" 00 00 09 09 E0 wait 4100 "DP" 00 01`);
    assert.equal(display.pixel(0, 1), 0xffff);
    assert.deepEqual(display.errors, [{ offset: 2, message: "the data stopped short of its length" }]);
  });

  it("none moves the position", async () => {
    const images = `"DIM" 09 09 01 01 80 "EDIM1" 09 09 01 01 E0 "EDIM2" 09 09 01 01 F800 "EDIM3" 09 09 01 01 3F0000`;
    assertPixels(await draw(`"GP" 01 00 ${images} "LT" 02 00`), `.##. ....`);
  });

  it("DIM obeys the draw mode in every generation", async () => {
    for (const version of ["3.0", "4.0"]) {
      assertPixels(await draw(`"FR" 00 00 01 00 "SC" E0 "DM^" "DIM" 00 00 02 01 80`, firmware(version)), `C#.`);
    }
  });

  it("TRANS applies to the deeper formats too", async () => {
    const images = `"EDIM2" 00 00 02 01 F800 0000 "EDIM3" 00 01 02 01 000000 00003F`;
    assertPixels(await draw(`"FR" 00 00 01 01 "TRANS1" ${images}`), `R# #B`);
  });
});

describe("Digole VIDEO", () => {
  const FAST = { settings: { baud: 115200 } };

  it("wraps around its box until the host falls silent", async () => {
    const display = await draw(`"VIDEO" 0001 0000 02 01 00 wait 300 F800 F800 07E0 wait 130 "DP" 00 00
      "VIDEO" 0000 0001 01 01 01 0000FC wait 130 "DP" 01 01`);
    assertPixels(display, `#GR. B#..`);
    assert.deepEqual(display.errors, []);
  });

  it("goes on after 110 ms of silence", async () => {
    assertPixels(await draw(`"VIDEO" 0100 0100 02 01 00 F800 wait 110 07E0`), `RG.`, { x: 256, y: 256 });
  });

  it("follows SD, and no other setting", async () => {
    const settings = `"FR" FF DF 00 FF E0 01 "SD1" "DWWIN" 09 09 05 05 "DM^" "TRANS1"`;
    assertPixels(await draw(`${settings} "VIDEO" 0000 0000 02 01 00 F800 0000`), `#R #.`, { x: 478 });
  });

  const video = (pause: number) => `"VIDEO" 0001 0000 02 01 00 wait 150 F800 wait 100 07E0 wait ${pause} "DP" 00 00`;
  for (const [backlog, commands] of Object.entries({
    "a delay": `"DLY" 04`,
    "many commands": `"CL"`.repeat(30),
    "a command set": `${set(0, "CL".repeat(30))} "FLMCS" 000000`,
  })) {
    it(`is ended by a silence that passed during ${backlog}`, async () => {
      assertPixels(await draw(`${commands} ${video(200)}`, FAST), `#RG.`);
    });
  }

  it("is ended by a silence that began before the display got to it", async () => {
    assertPixels(await draw(`"DLY" 01 wait 150 "VIDEO" 0001 0000 01 01 00 F800 wait 130 "DP" 00 00`, FAST), `#R.`);
  });

  it("is ended by such a silence on the RP2040 too", async () => {
    assertPixels(await draw(`"DLY" 03 ${video(130)}`, { ...FAST, target: "rp2040" }), `#RG.`);
  });

  it("is not ended by a silence that BUSY asked for", async () => {
    const frames = `${"F800".repeat(10_000)} 07E0`;
    const options = { settings: { baud: 921600 }, flowControl: true };
    assertPixels(await draw(`"DLY" 04 "VIDEO" 0000 0000 01 01 00 ${frames}`, options), `G.`);
  });
});
