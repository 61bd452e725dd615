import assert from "node:assert/strict";
import fc from "fast-check";
import { boot } from "../support/display.js";
import { hex, OK, packet, REFUSED } from "../support/topway.js";
import { fuzz, SANITIZE } from "../support/fuzz.js";

const seeded = <Value>(arbitrary: fc.Arbitrary<Value>, count: number, seed: number) =>
  fc.sample(arbitrary, { seed, numRuns: count, unbiased: true });
const hexBytes = (length: number) =>
  fc.uint8Array({ minLength: length, maxLength: length }).map((bytes) => Buffer.from(bytes).toString("hex"));

describe("Topway under random input", () => {
  fuzz("keeps N16s as a plain array would, through writes, fills, backups and restores", async (_, seed) => {
    const COUNT = 255;
    const BASE = 0x8ff00 - COUNT * 2;
    const memory = Buffer.alloc(COUNT * 2);
    const flash = Buffer.alloc(COUNT * 4, 0xff);
    const display = await boot("topway", { sanitize: SANITIZE });
    const step = fc.tuple(fc.nat(3), fc.nat(COUNT - 1), fc.nat(COUNT * 2), fc.oneof(hexBytes(2), fc.constant("0000")));

    for (const [operation, first, number, value] of seeded(step, 80, seed)) {
      const count = 1 + (number % (COUNT - first));
      const range = memory.subarray(2 * first, 2 * (first + count));
      const address = hex(BASE + 2 * first, 4);
      const backup = `${hex(number, 4)} ${address} ${hex(count, 2)}`;
      const [body, effect] = [
        [`3D ${address} ${value}`, () => range.write(value, "hex")],
        [`3F ${address} ${hex(count, 2)} ${value}`, () => range.fill(value, "hex")],
        [`94 00 ${backup}`, () => range.copy(flash, number)],
        [`94 01 ${backup}`, () => flash.copy(range, 0, number)],
      ][operation];
      effect();
      const read = `83 ${hex(BASE, 4)} FF`;
      assert.equal(
        await display.send(packet(body), packet(read)),
        OK + packet(read + memory.toString("hex")) + OK,
        body,
      );
    }
  });

  fuzz("answers every well-formed packet, whatever its values, and never fails inside", async (_, seed) => {
    const wild = fc.constantFrom(0, 0x5ffff, 0xa0000, 0x7fffffff, 0xffffffff);
    const around = (start: number, end: number, size: number) =>
      fc
        .oneof(
          wild,
          fc.nat(50).map((index) => start + index * size),
          fc.nat(9).map((index) => end - index * size),
        )
        .map((address) => hex(address, 4));
    const fields = {
      S: around(0, 0x20000, 128),
      N: around(0x80000, 0x90000, 2),
      L: around(0x20000, 0x30000, 4),
      Q: around(0x30000, 0x40000, 8),
      G: around(0x60000, 0x80000, 2),
      R: around(0xffff00, 0x1000000, 1),
      F: around(0, 0x40000, 1),
      c: fc.constantFrom("0000", "0001", "0002", "0400", "8000", "ffff"),
      b: fc.oneof(hexBytes(1), fc.constantFrom("00", "01", "05")),
      z: fc.constant("00"),
    };
    // prettier-ignore
    const layouts = {
      "3B": "Rb", "3C": "R", "3D": "Nc", "3E": "N", "3F": "Ncc", "42": "Sbz", "43": "S", "44": "Lcc", "45": "L",
      "46": "Scbz", "47": "Lccc", "48": "Qcccc", "49": "Q", "4A": "Qccccc", "4E": "Gcc", "5E": "cb", "5F": "b",
      "70": "c", "7A": "bbbbb", "7E": "bcbbc", "83": "Lb", "91": "Fc", "93": "Fc", "94": "bFNc", "95": "bFNc",
      "97": "c".repeat(16), "9C": "bbbbbb", "E1": "b", "E3": "bz", "E7": "bb",
    };
    const bodies = Object.entries(layouts).map(([code, layout]) =>
      fc.tuple(...[...layout].map((field) => fields[field])).map((values) => code + values.join("")),
    );
    const display = await boot("topway", { sanitize: SANITIZE });
    for (const body of seeded(fc.oneof(...bodies), 1000, seed)) {
      assert.match(await display.send(packet(body)), new RegExp(`(${OK}|${REFUSED})$`), body);
    }
    assert.deepEqual(
      display.messages.filter((message) => /undefined|function|outside the memory/.test(message)),
      [],
    );
    assert.ok(display.commands > 150, `only ${display.commands} commands ran`);
  });
});
