import assert from "node:assert/strict";
import { assertPixels, assertSamePicture, big, cleared, draw, firmware, withHook } from "./support.js";

describe("Digole text", () => {
  it("stands on the baseline that ETP or GP gives, and advances", async () => {
    assertPixels(await draw(`${withHook} "ETP" 01 03 "TTAA\\0"`), `.......... .#....#... .###..###. ..........`);
    assertPixels(await draw(`${withHook} "GP" 01 03 "TTA\\0"`), `..... .#... .###. .....`);
  });

  it("is drawn to its end, however long the panel takes", async () => {
    // This module needs 4 ms for each row that xor reads, so 60 letters take 3 s.
    const slow = await draw(`"DM^" "TT${"8".repeat(60)}\\0"`, { board: "pico-lcdwiki-resistive" });
    assert.deepEqual(slow.errors, []);
    assertSamePicture(slow, await draw(`"TT${"8".repeat(60)}\\0"`));
  });

  it("ETB goes back a character and ETO moves by a signed offset", async () => {
    const display = await draw(`${withHook} "DMO" "ETP" 02 03 "TTA\\0" "ETB" "ETO" FE FF "TTA\\0"`);
    assertPixels(display, `#..... ###... ..###.`);
  });

  it("mode C fills the cell, and overwrite does not", async () => {
    const under = `${withHook} "SC" 03 "FR" 00 00 09 01 "SC" E0 "GP" 00 02`;
    assertPixels(await draw(`${under} "TTA\\0"`), `R....B RRR..B`);
    assertPixels(await draw(`${under} "DMO" "TTA\\0"`), `RBBBBB RRRBBB`);
  });

  it("TP counts columns of 8, 4, 6 and 9 pixels in fonts 0, 6, 10 and 18", async () => {
    for (const [font, width] of [
      [0, 8],
      [6, 4],
      [10, 6],
      [18, 9],
    ]) {
      const display = await draw(`"SF" ${big(font, 1)} "BGC" 03 "TP" 03 00 "TT \\0"`);
      assertPixels(display, `.${"B".repeat(width)}.`, { x: 3 * width - 1 });
    }
  });

  it("every built-in font draws digits of its own size, and an unknown one is font 0", async () => {
    const inks = [];
    for (const font of [6, 10, 0, 18, 51, 120, 123]) inks.push((await draw(`"SF" ${big(font, 1)} "TT8\\0"`)).count());
    assert.equal(new Set(inks).size, 7);
    assert.ok(Math.min(...inks) === inks[0] && Math.max(...inks) === inks[6] && inks[0] > 0);
    assertSamePicture(await draw(`"SF" 12 "SF" 01 "TTa\\xb0\\0"`), await draw(`"TTa\\xb0\\0"`));
  });

  it("LF goes down, CR goes back, TRT does both, and the edge wraps", async () => {
    assertSamePicture(await draw(`"TTab\\nc\\rd\\0"`), await draw(`"TTab\\0" "TP" 02 01 "TTc\\0" "TP" 00 01 "TTd\\0"`));
    const second = await draw(`"TP" 3B 00 "TTa\\0" "TP" 00 01 "TTb\\0"`);
    assertSamePicture(await draw(`"TP" 3B 00 "TTa\\0" 00 "TRT" "TTb\\0"`), second);
    assertSamePicture(await draw(`"TP" 3B 00 "TTab\\0"`), second);
  });

  it("V3.0 ends text at CR or LF", async () => {
    const old = await draw(`"TTa\\r\\n\\rTRT\\r\\nTTb\\nTTc\\0"`, firmware("3.0"));
    assertSamePicture(old, await draw(`"TTa\\r\\nbc\\0"`));
  });

  it("V3.2 ends text only at 00", async () => {
    assertSamePicture(await draw(`"TTa\\r\\nb\\0"`, firmware("3.2")), await draw(`"TTa\\0" "TRT" "TTb\\0"`));
  });

  it("shows before its terminator comes, and gives up on it after four seconds", async () => {
    const display = await cleared();
    await display.send(`"TTab"`);
    assertSamePicture(display, await draw(`"TTab\\0"`));
    await display.send(`wait 4100 "CL"`);
    assert.equal(display.count(), 0);
  });

  it("CS blinks a cursor that leaves no trace", async () => {
    const display = await cleared();
    await display.send(`"GP" 02 02 "CS1"`);
    assertPixels(display, `.########. .########. ..........`, { x: 1, y: 2 });
    await display.send(`wait 700`);
    assert.equal(display.count(), 0);
    await display.send(`wait 500 "GP" 20 20 wait 100 "CS" 00`);
    assert.equal(display.count(), 0);
  });

  it("on a panel that cannot be read, the cursor and images leave the draw mode as it is", async () => {
    const options = { board: "wt32-sc01", ...firmware("3.2") };
    const trace = `"SC" E0 "DM!" "GP" 09 09 "CS1" wait 100 "CS0" "DP" 00 00 "EDIM1" 01 00 01 01 1C "DP" 02 00`;
    const display = await draw(trace, options);
    assertPixels(display, `#G#.`);
    assert.equal(display.errors.length, 1);
  });

  it("ETO by -10 and 5 leads from 46, 30 to 36, 35", async () => {
    assertPixels(await draw(`"ETP" 2E 1E "ETO" F6 05 "LT" 25 23`), `.... .##. ....`, { x: 35, y: 34 });
  });

  it("TP counts rows in the font's height", async () => {
    assertPixels(await draw(`${withHook} "TP" 00 02 "TTA\\0"`), `.... .... .... .... #... ###. ....`);
  });

  it("shares its position with graphics", async () => {
    assertPixels(await draw(`${withHook} "GP" 00 02 "TTA\\0" "LT" 07 02`), `#........ ###...... .....###.`);
  });

  it("obeys the draw mode", async () => {
    assertPixels(await draw(`${withHook} "FR" 00 00 04 01 "DM^" "GP" 00 02 "TTA\\0"`), `.#### ...##`);
  });

  it("starts and wraps at the edges of the draw window", async () => {
    const display = await draw(`${withHook} "DWWIN" 01 01 07 04 "TP" 00 00 "TTAA\\0"`);
    assertPixels(display, `........ .#...... .###.... .#...... .###....`);
  });

  it("CL turns the cursor off", async () => {
    const display = await cleared();
    await display.send(`"CS1" wait 100 "CL" wait 100`);
    assert.equal(display.count(), 0);
  });
});
