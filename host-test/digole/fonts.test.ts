import assert from "node:assert/strict";
import { PowerCut } from "../../tools/models/nor-flash.js";
import {
  assertPixels,
  assertSamePicture,
  BAR,
  big,
  cleared,
  draw,
  firmware,
  hex,
  HOOK,
  tinyFont,
  upload,
  withHook,
  writeFlash,
} from "./support.js";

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

  it("take 65,535 bytes, and none of the flash's addresses", async () => {
    const largest = tinyFont(HOOK, 0xffff - tinyFont(HOOK).length);
    const trace = `${upload(0, largest)} "FLMRD" 010000 000001 "FLMER" 000000 FFFFFF ${show("C8")}`;
    const display = await draw(trace, { settings: { baud: 230400 } });
    assertPixels(display, `#... ###.`);
    assert.deepEqual([display.reply, display.errors], ["ff", []]);
  });

  it("end at 203", async () => {
    assertSamePicture(await draw(`${withHook} "SF" CC "TTA\\0"`), await draw(`"TTA\\0"`));
  });
});
