import assert from "node:assert/strict";
import fc from "fast-check";
import { RP2040 } from "rp2040js";
import { decodeBlock } from "uf2";
import { encodeUf2 } from "../../build/rp2040.js";
import { cachedText } from "../../build/cache.js";
import { loaderChecksum } from "../../build/rp2040-sdk.js";
import { buildOnPort, STORE_OFFSET } from "../../build/rp2040.js";
import { loadBoard } from "../../tools/boards.js";
import { Hardware } from "../../tools/models/hardware.js";
import { Rp2040Target } from "../../tools/targets/rp2040/index.js";
import { Fault, Memory, RAM_BASE } from "../../tools/targets/rp2040/memory.js";
import { Processor } from "../../tools/targets/rp2040/processor.js";
import { probe, probeFirmware } from "./probe.js";

describe("the emulated RP2040", () => {
  const failures: [number, RegExp][] = [
    [0, /crashed: unaligned 16-bit read/],
    [1, /crashed: unaligned 16-bit write/],
    [2, /crashed: unaligned 32-bit read/],
    [3, /crashed: unaligned 32-bit write/],
    [4, /crashed: stray access at 0x3000/],
    [5, /crashed: stack overflow, in recurse/],
    [6, /crashed: on purpose/],
    [8, /hangs: it has worked for/],
  ];
  for (const [misdeed, message] of failures) {
    it(`stops with "${message.source}"`, async () => {
      await assert.rejects((await probe()).send("!", misdeed), message);
    });
  }

  it("sees D/C move while bits are shifting", async () => {
    const { send, hardware } = await probe();
    await send("p!", 9);
    assert.match(hardware.violations[0], /D\/C moved while bits were shifting/);
  });

  it("sees a fetch from the flash during an erase", async () => {
    const { send, hardware } = await probe();
    await send("!", 10);
    assert.deepEqual(hardware.violations, ["The flash was read while it was being written"]);
  });

  it("refuses a loader with a wrong checksum, as the boot ROM does", async () => {
    assert.equal(loaderChecksum(Buffer.from("123456789")), 0x0376e6e7, "the check value of CRC-32/MPEG-2");
    const { image, symbols } = await probeFirmware();
    const spoilt = image.map((byte, index) => (index === 251 ? ~byte : byte));
    const target = new Rp2040Target(new Hardware(loadBoard("pico")), { image: spoilt, symbols });
    await assert.rejects(target.boot(), /wrong checksum/);
  });

  it("runs the bytes that the UF2 holds", async () => {
    const { image } = await probeFirmware();
    const uf2 = encodeUf2([{ offset: 0, bytes: image }]);
    const blocks = Array.from({ length: uf2.length / 512 }, (_, index) =>
      decodeBlock(Uint8Array.from(uf2.subarray(512 * index, 512 * (index + 1)))),
    );
    blocks.forEach(({ flashAddress, boardFamily, blockNumber, totalBlocks }, index) =>
      assert.deepEqual(
        [flashAddress, boardFamily, blockNumber, totalBlocks],
        [0x10000000 + 256 * index, 0xe48bff56, index, blocks.length],
      ),
    );
    assert.ok(Buffer.concat(blocks.map(({ payload }) => payload)).indexOf(image) === 0);
  });

  it("has no image that reaches into the store", async () => {
    const source = `const char big[${STORE_OFFSET}] = {1}; int counters[2]; const char *volatile kept;
      void xs_host_run(void *limit) { kept = big; }`;
    const unit = { file: await cachedText("big.c", source), flags: [] };
    await assert.rejects(buildOnPort([unit], loadBoard("pico")), /reaches into the store/);
  });

  it("agrees with the core of rp2040js on the result and the cycles of every instruction that it runs itself", () => {
    const [ours, theirs] = [new RP2040(), new RP2040()];
    const outside = () => {
      throw new Fault("outside the memories");
    };
    const processor = new Processor(ours.core, new Memory(ours, 0, assert.fail), { read: outside, write: outside });
    const [code, data] = [RAM_BASE + 0x8000, RAM_BASE + 0x100];
    const noise = fc.sample(fc.integer({ min: 0, max: 255 }), { numRuns: 0x800, seed: 1 });
    const value = fc.oneof(
      fc.integer(),
      fc.constantFrom(0, 1, -1, 31, 32, 33, 0x7fffffff, -0x80000000),
      fc.nat(64).map((words) => 4 * words),
      fc.nat(64).map((words) => data + 4 * words),
    );
    const states = fc.sample(fc.array(value, { minLength: 15, maxLength: 15 }), { numRuns: 997, seed: 2 });
    const flags = [0x0, 0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x7, 0x8, 0x9, 0xa, 0xb];

    let compared = 0;
    for (let trial = 0; trial < 3 * 0x10000; trial++) {
      const op = trial & 0xffff;
      // Unpredictable on a real core: CMP with PC, and BX or BLX with PC, LR as the link too, or low bits set.
      if (op >> 8 === 0x45 && ((op & 0x87) === 0x87 || (op & 0x78) === 0x78)) continue;
      if (op >> 8 === 0x47 && (op & 7 || (op & 0x78) === 0x78 || op === 0x47f0)) continue;
      // rp2040js does not advance the base register of an STM that also stores it; the architecture does.
      if (op >> 11 === 24 && (op >> ((op >> 8) & 7)) & 1) continue;
      for (const { core, sram, sramView } of [ours, theirs]) {
        sram.set(noise);
        sramView.setUint32(code - RAM_BASE, op | ((0xd000 | (trial * 2654435761)) << 16), true);
        core.registers.set([...states[trial % states.length], code]);
        core.SP = data + 0x100;
        core.APSR = flags[trial % 11] << 28;
      }
      processor.budget = 1;
      try {
        if (processor.run() === "other") continue;
      } catch (error) {
        if (error instanceof Fault) continue;
        throw error;
      }
      // rp2040js leaves out the cycle in which PUSH stores LR.
      const cycles = theirs.core.executeInstruction() + Number(op >> 8 === 0xb5);
      theirs.core.PC &= ~1;
      const outcome = ({ core }: RP2040, spent: number) =>
        `${op.toString(16)}: ${core.registers} ${core.APSR} ${spent}`;
      assert.equal(outcome(ours, 1 - processor.budget), outcome(theirs, cycles));
      assert.equal(Buffer.compare(ours.sram.subarray(0, 0x800), theirs.sram.subarray(0, 0x800)), 0);
      compared++;
    }
    assert.ok(compared > 100_000, `only ${compared} were compared`);
  });
});
