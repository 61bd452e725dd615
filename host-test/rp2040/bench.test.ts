import assert from "node:assert/strict";
import { FlashCache, MISS_CYCLES } from "../../tools/bench/flash-cache.js";
import { circle, line, panelMs, rectangleBytes, serialMs, shapeBytes } from "../../tools/bench/limits.js";
import { resultTable } from "../../tools/bench/report.js";
import type { Figure } from "../../tools/bench/rig.js";

describe("the benchmark", () => {
  it("knows the wires' times", () => {
    assert.equal(panelMs(rectangleBytes(480, 320)).toFixed(1), "39.3");
    assert.equal(serialMs(92_160), 1000);
  });

  it("counts the fewest bytes for a shape", () => {
    assert.equal(shapeBytes(line([0, 5], [9, 5])), 11 + 20);
    assert.equal(shapeBytes(line([5, 0], [5, 9])), 11 + 20);
    assert.equal(shapeBytes(line([0, 0], [9, 9])), 10 * (11 + 2));
    assert.equal(shapeBytes(line([-5, 5], [4, 5])), 11 + 10, "what is off the glass is free");
    assert.equal(shapeBytes(circle([5, 5], 1, true)), 11 + 18);
  });

  it("models a cache of two ways of 8 KB, with lines of 8 bytes", () => {
    const cache = new FlashCache();
    const misses = (...offsets: number[]) => offsets.map((offset) => cache.read(0x10000000 + offset) / MISS_CYCLES);
    assert.deepEqual(misses(0, 7, 8), [1, 0, 1]);
    assert.deepEqual(misses(8192, 0, 8192), [1, 0, 0]);
    assert.deepEqual(misses(16384, 8192, 0), [1, 0, 1]);
    cache.flush();
    assert.deepEqual(misses(0), [1]);
    assert.equal(cache.read(0x20000000), 0);
  });

  it("marks the figures that miss their target", () => {
    const figure = (target: Partial<Figure>) => ({ name: "x", unit: "ms", ...target }) as Figure;
    const results = [
      { figure: figure({ most: 1.5 }), limit: 10, values: [15, 15.1] },
      { figure: figure({ least: 32 }), values: [31, 32] },
    ];
    const rows = resultTable(results, ["a", "b"]).split("\n").slice(2);
    const missed = rows.map((row) =>
      row
        .split("|")
        .slice(4, 6)
        .map((cell) => cell.includes("missed")),
    );
    assert.deepEqual(missed, [
      [false, true],
      [true, false],
    ]);
  });
});
