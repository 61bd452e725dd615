import assert from "node:assert/strict";
import { blankFlash, NorFlash, PowerCut } from "../../tools/models/nor-flash.js";

function chip(): { flash: NorFlash; violations: string[] } {
  const violations: string[] = [];
  return { flash: new NorFlash({ violation: (message) => violations.push(message) }, blankFlash(8192)), violations };
}

describe("the NOR flash model", () => {
  it("erases a bank of 64 KB in 150 ms, and only from its start", () => {
    const violations: string[] = [];
    const flash = new NorFlash({ violation: (message) => violations.push(message) }, new Uint8Array(3 * 65_536));
    assert.deepEqual([flash.erase(65_536, 65_536), flash.erase(4096, 65_536), flash.erase(0, 8192)], [150_000, 0, 0]);
    assert.deepEqual([flash.bytes.indexOf(0xff), flash.bytes.lastIndexOf(0xff)], [65_536, 131_071]);
    assert.deepEqual([flash.wear[15], flash.wear[16], flash.wear[31], violations.length], [0, 1, 1, 2]);
  });

  it("lets bits only fall until their sector is erased", () => {
    const { flash, violations } = chip();
    flash.program(4095, Uint8Array.of(0x0f, 0x0f));
    flash.program(4095, Uint8Array.of(0xff, 0x3c));
    assert.deepEqual([...flash.bytes.subarray(4095, 4097)], [0x0f, 0x0c]);
    assert.match(violations.join(), /^flash: program at 4096 needs a bit to rise/);
    flash.erase(4096);
    assert.deepEqual([...flash.bytes.subarray(4095, 4097), ...flash.wear], [0x0f, 0xff, 0, 1]);
  });

  it("refuses a misaligned erase and anything outside the store", () => {
    const { flash, violations } = chip();
    flash.erase(256);
    flash.erase(8192);
    flash.program(8191, new Uint8Array(2));
    assert.deepEqual([violations.length, flash.operations], [3, 0]);
  });

  it("takes 45 ms a sector and 0.4 ms a page", () => {
    const { flash } = chip();
    const times = [flash.erase(0), flash.program(0, new Uint8Array(256)), flash.program(511, new Uint8Array(2))];
    assert.deepEqual(times, [45_000, 400, 800]);
  });

  it("tears the operation that a power cut falls in", () => {
    const partial = [1, 2, 3, 4, 5].filter((seed) => {
      const { flash } = chip();
      flash.cutPowerAfter(1, seed);
      flash.program(0, new Uint8Array(4096));
      assert.throws(() => flash.erase(0), PowerCut);
      const sector = flash.bytes.subarray(0, 4096);
      return sector.some((byte) => byte !== 0) && sector.some((byte) => byte !== 0xff);
    });
    assert.equal(partial.length, 5);
  });
});
