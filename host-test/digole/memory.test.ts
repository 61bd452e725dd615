import assert from "node:assert/strict";
import { PowerCut } from "../../tools/models/nor-flash.js";
import { cleared, digole, draw, hex, set, writeFlash } from "./support.js";

describe("Digole flash and EEPROM", () => {
  it("FLMWR answers 11, and FLMRD finds the bytes after a reboot, with FF around them", async () => {
    const display = await digole(`${writeFlash(0xfffffc, [1, 2, 3])} reboot "FLMRD" FFFFFB 000005`);
    assert.equal(display.reply, "11" + "ff010203ff");
  });

  it("FLMER erases exactly its range", async () => {
    const display = await digole(`${writeFlash(0xffe, [1, 2, 3, 4])} "FLMER" 000FFF 000002 "FLMRD" 000FFE 000004`);
    assert.equal(display.reply, "11" + "01ffff04");
  });

  it("a write past the end or cut off is consumed, unanswered, and changes nothing", async () => {
    const display = await draw(`${writeFlash(0, [7])} "DP" 00 00 ${set(0xffffff, "CL")}
      "FLMWR" 000000 000002 09 wait 4100 "FLMRD" 000000 000002 "FLMRD" FFFFFF 000001`);
    assert.deepEqual([display.reply, display.errors.length, display.count()], ["11" + "07ff" + "ff", 2, 1]);
  });

  it("the EEPROM has 976 bytes of its own, which need no erase", async () => {
    const display = await digole(`"WREP" 03CE 0002 0000 "WREP" 03CF 0001 A5 "WREP" 03CF 0002 1111 reboot
      "RDEP" 03CD 0003 "FLMRD" 0003CE 000001 "RDEP" 03CF 0002`);
    assert.deepEqual([display.reply, display.errors.length], ["ff00a5" + "ff" + "a5ff", 2]);
  });

  it("an upload at 115,200 baud needs no pauses, even over old data", async () => {
    const data = Array.from({ length: 40000 }, (_, index) => (index * 7) ^ (index >> 8));
    const twice = [writeFlash(0x20000, data.toReversed()), writeFlash(0x20000, data)].join(" ");
    const display = await digole(`${twice} "FLMRD" 029C3C 000004`, { settings: { baud: 115200 } });
    assert.equal(display.reply, "1111" + hex(data.slice(-4)));
  });

  it("FLMRD past the end gives every byte, as FF, and FLMER there spares the EEPROM", async () => {
    const display = await digole(`"WREP" 0000 0001 55 ${writeFlash(0, [1])} ${writeFlash(0xffffff, [2])}
      "FLMRD" FFFFFF 000003 "FLMER" FFFFFF FFFFFF "FLMRD" FFFFFF 000001 "FLMRD" 000000 000001 "RDEP" 0000 0001`);
    assert.deepEqual([display.reply, display.errors.length], ["1111" + "02ffff" + "ff" + "01" + "55", 1]);
  });

  it("FLMWR answers only once a power cut can no longer undo it", async () => {
    const display = await cleared();
    for (let operations = 0; !display.reply; operations++) {
      display.hardware.flash.cutPowerAfter(operations);
      await display.send(writeFlash(0, [7]), "wait 100").catch((error) => assert.ok(error instanceof PowerCut));
      const answered = display.reply === "11";
      await display.session.boot();
      if (answered) assert.equal(await display.send(`"FLMRD" 000000 000001`), "07");
    }
  });
});
