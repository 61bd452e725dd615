import assert from "node:assert/strict";
import fc from "fast-check";
import { loadBoard } from "../../tools/boards.js";
import { Reference, type Screen } from "./reference.js";
import { remote, type Call } from "./remote.js";
import { fuzz, SANITIZE } from "../support/fuzz.js";

const SCENES = 14;

const range = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const call = (method: string, ...values: fc.Arbitrary<unknown>[]) =>
  fc.tuple(fc.constant(method), ...values) as fc.Arbitrary<Call>;
const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>) => fc.oneof({ weight: 5, arbitrary: usual }, rare);

/** A turn, a window, and a dozen calls in and around it. */
function scenes(shortSide: number, withImages: boolean): fc.Arbitrary<Call[]> {
  const reach = Math.min(shortSide, 150);
  const color = range(0, 0xffff);
  const at = mostly(range(-10, reach), range(-65535, 65535));
  const near = range(-6, reach >> 1);
  const size = mostly(range(0, reach), range(0, 65535));
  const thickness = fc.oneof(fc.constant(1), range(1, 14));
  const drawing = fc.oneof(
    call("setMode", range(0, 4)),
    call("setPattern", fc.oneof(fc.constant(0xff), range(0, 255))),
    call("pixel", at, at, color),
    call("fill", at, at, size, size, color),
    call("rectangle", at, at, at, at, color),
    call("frame", at, at, at, at, color, thickness),
    call("line", at, at, at, at, color, thickness),
    call("line", near, near, near, near, color, thickness),
    call("circle", at, at, size, fc.boolean(), color),
    call("circle", near, near, range(0, 9), fc.boolean(), color),
    call("arc", near, near, range(0, reach), thickness, range(-720, 720), range(1, 760), color),
    // A huge circle whose rim passes through the window.
    fc
      .tuple(range(1000, 65000), near, color)
      .map(([radius, x, color]): Call => ["circle", x, 20 - radius, radius, false, color]),
    ...(withImages
      ? [
          call(
            "image",
            near,
            near,
            range(1, 20),
            range(1, 12),
            fc.constantFrom(0, 1, 2, 3, 4, 8, 9, 10, 11, 12),
            fc.constant(1),
            fc.constant(0),
          ),
        ]
      : []),
  );
  const step = fc.oneof(
    { weight: 10, arbitrary: drawing },
    call("copy", near, near, size, size, range(-20, 20), range(-20, 20)),
    call(
      "compose",
      near,
      near,
      size,
      size,
      color,
      fc.array(fc.oneof({ weight: 5, arbitrary: drawing }), { minLength: 3, maxLength: 6 }),
    ).map(
      // `draw` runs once a strip, so it has to set its own pen.
      (compose): Call =>
        [
          ...compose.slice(0, -1),
          [["setMode", 0], ["setPattern", 255], ...(compose.at(-1) as Call[]), ["setMode", 0], ["setPattern", 255]],
        ] as Call,
    ),
  );
  const corner = range(-10, shortSide - 10);
  const bytes = fc.array(fc.oneof(fc.constant(0), range(0, 255)), { minLength: 150, maxLength: 256 });
  return fc
    .tuple(
      call("turn", range(0, 3)),
      call("setWindow", corner, corner, range(10, reach), range(10, reach)),
      call("setForeground", color),
      call("setBackground", color),
      call("stage", bytes),
      fc.array(step, { minLength: 12, maxLength: 12 }),
    )
    .map((parts) => [...(parts.slice(0, 5) as Call[]), ...parts[5]]);
}

const pico = loadBoard("pico");
const withPanel = (panel: object) => ({ ...pico, panel: { ...pico.panel, ...panel } });

const SET_UPS: [string, Screen & Parameters<typeof remote>[0]][] = [
  ["in landscape", { rotation: 0 }],
  ["at rotation 90", { rotation: 90 }],
  ["at rotation 180, reading back 18 bits", { rotation: 180, panel: { reads18Bit: true } }],
  [
    "at rotation 270, on inverted, red-first, unmirrored glass with a slow CS and no reset pin",
    {
      rotation: 270,
      board: withPanel({ inverted: true, bgr: false, mirrored: false, deselectMicroseconds: 1600, reset: -1 }),
    },
  ],
  ["for a 128x64 host", { rotation: 0, screen: { width: 128, height: 64 } }],
  ["for a 159x127 host at rotation 90", { rotation: 90, screen: { width: 159, height: 127 } }],
  ["for a 480x272 host", { rotation: 180, screen: { width: 480, height: 272 } }],
  ["for an 800x480 host", { rotation: 0, screen: { width: 800, height: 480 } }],
  ["for a 1024x768 host at rotation 270", { rotation: 270, screen: { width: 1024, height: 768 } }],
];

describe("every shape equals a per-pixel reference under any window, turn and mode", () => {
  SET_UPS.forEach(([title, setUp], number) => {
    fuzz(title, async (_, seed) => {
      const display = await remote({ sanitize: SANITIZE, ...setUp });
      const reference = new Reference(setUp);
      const [width, height] = reference.size;
      const reduced = width > reference.width || height > reference.height;
      for (const scene of fc.sample(scenes(Math.min(width, height), !reduced), {
        seed: seed * SET_UPS.length + number,
        numRuns: SCENES,
      })) {
        await display.call(...scene);
        for (const step of scene) reference.run(step);
        const { rgba } = display.view;
        const wrong = reference.pixels.findIndex(
          (color, at) =>
            color !== (((rgba[4 * at] >> 3) << 11) | ((rgba[4 * at + 1] >> 2) << 5) | (rgba[4 * at + 2] >> 3)),
        );
        const place = `(${wrong % reference.width}, ${Math.floor(wrong / reference.width)})`;
        assert.equal(wrong, -1, `${place} differs after ${JSON.stringify(scene.filter(([name]) => name !== "stage"))}`);
      }
      assert.deepEqual(display.errors, []);
      assert.ok(new Set(reference.pixels).size > 5, "the scenes drew next to nothing");
    });
  });
});
