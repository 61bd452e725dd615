import assert from "node:assert/strict";
import type { Display } from "./display.js";

/** RGB565. In the art, `?` also stands for any colour. */
const USUAL_LEGEND = { ".": 0x0000, "#": 0xffff, R: 0xf800, G: 0x07e0, B: 0x001f, Y: 0xffe0, C: 0x07ff, M: 0xf81f };

const hex = (color: number) => `0x${color.toString(16).padStart(4, "0")}`;

interface Placing {
  x?: number;
  y?: number;
  /** Adds to the usual legend, or overrides it. */
  legend?: Record<string, number>;
}

/** Compares the pixels from (x, y) with rows of ASCII art, and fails with both pictures. */
export function assertPixels(display: Pick<Display, "pixel">, art: string, { x = 0, y = 0, legend }: Placing = {}) {
  const colors: Record<string, number> = { ...legend, ...USUAL_LEGEND, ...legend };
  const expected = art.trim().split(/\s+/);
  assert.ok(expected[0], "the art is empty");
  const strangers = new Set<string>();
  const actual = expected.map((row, down) =>
    [...row]
      .map((symbol, across) => {
        if (symbol === "?") return symbol;
        assert.ok(symbol in colors, `the legend has no "${symbol}"`);
        const color = display.pixel(x + across, y + down);
        if (color === colors[symbol]) return symbol;
        const name = Object.keys(colors).find((key) => colors[key] === color);
        if (!name) strangers.add(hex(color));
        return name ?? "!";
      })
      .join(""),
  );
  const note = strangers.size ? `; ! is ${[...strangers].slice(0, 6).join(", ")}` : "";
  assert.equal(actual.join("\n"), expected.join("\n"), `the pixels from (${x}, ${y}) differ${note}`);
}

/** Fails with the first pixel that differs. */
export function assertSamePicture(actual: Display, expected: Display) {
  assert.deepEqual([actual.width, actual.height], [expected.width, expected.height]);
  const wanted = expected.view.rgba;
  const at = actual.view.rgba.findIndex((value, index) => value !== wanted[index]) >> 2;
  if (at < 0) return;
  const [x, y] = [at % actual.width, Math.floor(at / actual.width)];
  assert.fail(`(${x}, ${y}) is ${hex(actual.pixel(x, y))}, not ${hex(expected.pixel(x, y))}`);
}
