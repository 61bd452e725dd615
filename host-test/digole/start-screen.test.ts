import assert from "node:assert/strict";
import { assertPixels, big, cleared, digole, firmware, hex, latin1 } from "./support.js";

describe("Digole start screen", () => {
  const save = (screen: string) => `"DC" 00 "SSS" ${big(screen.length, 2)} ${hex(latin1(screen))} reboot`;

  it("is ours at first, above a line about the link; DSS and DC turn them off", async () => {
    const both = (await digole("")).count();
    const ours = (await digole(`"DC" 00 reboot`)).count();
    const line = (await digole(`"DSS" 00 reboot`)).count();
    assert.ok(ours > 500 && line > 50);
    assert.equal(both, ours + line);
    assert.equal((await digole(`"DC" 00 "DSS" 00 reboot`)).count(), 0);
  });

  it("SSS stores a command set, whose settings do not reach the host's commands", async () => {
    assertPixels(await digole(`${save("SC\xe0DP\x01\x00SD2\xff")} "DP" 00 00`), `#R.`);
  });

  it("SSS takes the older form with its inner length, and either byte order", async () => {
    const screen = `0A00 "EDIM1" 01 00 01 01 E0`;
    assertPixels(await digole(`"SSS" 0C00 ${screen} reboot`, firmware("3.0")), `.R.`);
    assertPixels(await digole(`"SSS" 000D ${screen} FF "CL" "DSS" 01`, firmware("3.2")), `.R.`);
  });

  it("SSS takes a monochrome module's bitmap", async () => {
    const bitmap = "\x80\x01".padEnd(128, "\0") + "\0\0\x80".padEnd(896, "\0");
    const display = await digole(save(bitmap));
    assertPixels(display, `#.. ... ... ... ... ... ... .#. ..#`);
    assert.equal(display.count(), 3);
  });

  it("an upload that stops short keeps the old one", async () => {
    const display = await cleared();
    await display.send(`${save("DP\x01\x00")} "SSS" 0009 "DP" wait 4100 reboot`);
    assertPixels(display, `.#.`);
  });

  it("DSS 1 brings it back at the next power-on, and on V4.0 not before", async () => {
    const display = await cleared();
    await display.send(`"DSS0" ${save("DP\x01\x00")} "DSS1"`);
    assert.equal(display.count(), 0);
    await display.send("reboot");
    assertPixels(display, `.#.`);
  });

  it("DC 1 brings back the line, which tells the rate, the address or the mode", async () => {
    const links = [{}, { baud: 300 }, { link: "i2c" }, { link: "i2c", "digole.i2cAddress": 0x34 }, { link: "spi" }];
    const pictures = new Set<string>();
    for (const settings of links) {
      const { view } = await digole(`"DC0" "DC1" reboot`, { settings });
      pictures.add(Buffer.from(view.rgba).toString("latin1"));
    }
    assert.equal(pictures.size, links.length);
  });

  it("takes 65,535 bytes, and none of the flash's addresses", async () => {
    const largest = save("DP\x01\x00".padStart(0xffff, " "));
    const trace = `${largest} "FLMRD" 000000 000001 "FLMER" 000000 FFFFFF reboot`;
    const display = await digole(trace, { settings: { baud: 230400 } });
    assertPixels(display, `.#.`);
    assert.deepEqual([display.reply, display.errors], ["ff", []]);
  });
});
