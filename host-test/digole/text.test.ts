import assert from "node:assert/strict";
import { PowerCut } from "../../tools/models/nor-flash.js";
import { assertPixels, assertSamePicture, big, cleared, draw, firmware, hex, tinyFont, writeFlash } from "./support.js";

const HOOK = [0b1000, 0b1110];
const BAR = [0b1111, 0b1111];
const upload = (section: number, font: number[]) => `"SUF" 0${section} ${big(font.length, 2)} ${hex(font)}`;
const withHook = `${upload(0, tinyFont(HOOK))} "SF" C8`;

describe("Digole text", () => {
  it("stands on the baseline that ETP or GP gives, and advances", async () => {
    assertPixels(await draw(`${withHook} "ETP" 01 03 "TTAA\\0"`), `.......... .#....#... .###..###. ..........`);
    assertPixels(await draw(`${withHook} "GP" 01 03 "TTA\\0"`), `..... .#... .###. .....`);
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
});

describe("Digole user fonts", () => {
  const show = (font: string) => `"CL" "SF" ${font} "GP" 00 02 "TTA\\0"`;

  it("outlive a reboot, and one larger than its section spares the next", async () => {
    const uploads = `"SB115200\\r\\n" wait 100 baud 115200 ${upload(2, tinyFont(BAR))} ${upload(1, tinyFont(HOOK, 8588))}`;
    const display = await cleared();
    await display.send(`${uploads} reboot ${show("C9")}`);
    assertPixels(display, `#.... ###..`);
    await display.send(show("CA"));
    assertPixels(display, `####. ####.`);
  });

  it("have their length low byte first before V4.0", async () => {
    const font = tinyFont(HOOK);
    assertPixels(
      await draw(`"SUF" 03 ${big(font.length, 1)} 00 ${hex(font)} ${show("CB")}`, firmware("3.2")),
      `#... ###.`,
    );
  });

  it("survive two-second pauses inside the upload", async () => {
    const font = hex(tinyFont(HOOK));
    const trace = `"SUF" 00 wait 2000 0019 wait 2000 ${font.slice(0, 20)} wait 2000 ${font.slice(20)} ${show("C8")}`;
    assertPixels(await draw(trace), `#... ###.`);
  });

  it("stay when a replacement is cut off, malformed or for no section", async () => {
    const endless = tinyFont(BAR).with(11, 0x7f);
    const display = await draw(`${withHook} "SUF" 00 0019 000402 wait 4100 ${upload(0, endless)}
      ${upload(4, tinyFont(BAR))} "GP" 00 02 "TTA\\0"`);
    assertPixels(display, `#... ###.`);
    assert.equal(display.errors.length, 3);
  });

  it("are the old or the new one after a power cut at any point of an upload", async () => {
    const display = await cleared();
    const { flash } = display.hardware;
    await display.send(`${upload(0, tinyFont(HOOK))} reboot`);
    const before = flash.bytes.slice();
    const inks = [];
    for (let cut = true; cut;) {
      flash.bytes.set(before);
      await display.session.boot();
      flash.cutPowerAfter(inks.length);
      cut = await display.send(upload(0, tinyFont(BAR, 300))).then(
        () => false,
        (error) => error instanceof PowerCut || assert.fail(error),
      );
      await display.session.boot();
      await display.send(show("C8"));
      inks.push(display.count());
    }
    assert.match(inks.join(""), /^4{3,}8+$/);
    assert.deepEqual(display.errors, []);
  });

  it("replace the selected font at once", async () => {
    assertPixels(await draw(`${withHook} ${upload(0, tinyFont(BAR))} "GP" 00 02 "TTA\\0"`), `####. ####.`);
  });

  it("an empty section is an error that keeps the font", async () => {
    const display = await draw(`${withHook} "SF" C9 "GP" 00 02 "TTA\\0"`);
    assertPixels(display, `#... ###.`);
    assert.deepEqual(display.messages, ["no user font has been stored as 201"]);
  });

  it("SFF's font stays selected while it is erased and written again", async () => {
    const display = await cleared();
    await display.send(`${writeFlash(0x100, tinyFont(HOOK))} "SFF" 000100 "FLMER" 000100 001000 "SFF" 000100 "TTA\\0"`);
    assertSamePicture(display, await draw(`"TTA\\0"`));
    assert.deepEqual(display.messages, ["no font is stored there"]);
    await display.send(`"WINCL" ${writeFlash(0x100, tinyFont(BAR))} "GP" 00 02 "TTA\\0"`);
    assertPixels(display, `####. ####.`);
  });

  it("an upload leaves the selected font alone", async () => {
    assertSamePicture(await draw(`${upload(0, tinyFont(BAR))} "SF" 00 "TTA\\0"`), await draw(`"TTA\\0"`));
  });

  it("SFF uses a font anywhere in the flash, and refuses erased flash", async () => {
    const display = await draw(`${writeFlash(0x1ffff0, tinyFont(HOOK))} "SFF" 1FFFF0 "SFF" 001000 "GP" 00 02 "TTA\\0"`);
    assertPixels(display, `#... ###.`);
    assert.equal(display.errors.length, 1);
  });
});
