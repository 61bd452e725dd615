// The workloads of the usual graphicstest sketch, in Digole's commands.
import type { View } from "../models/st7796s.js";
import { circle, HEIGHT, line, panelMs, type Point, rectangleBytes, serialMs, shapeBytes, WIDTH } from "./limits.js";
import { type Bytes, type Figure, floodFigure, randomNumbers, Rig, steps } from "./rig.js";

/** What the host sends, and the fewest bytes on the panel's bus that draw it. */
type Stroke = readonly [host: Bytes, panel: number];

const letters = (text: string): number[] => [...Buffer.from(text)];

/** A number above 254 is sent as 255 and the rest. */
function command(code: string, ...numbers: number[]): number[] {
  return [...letters(code), ...numbers.flatMap((number) => (number < 255 ? [number] : [255, number - 255]))];
}

function range(first: number, end: number, step: number): number[] {
  return Array.from({ length: Math.ceil((end - first) / step) }, (_, index) => first + index * step);
}

function drawing(name: string, most: number, strokes: () => Stroke[], moreBytes?: (view: View) => number): Figure {
  return {
    name,
    unit: "ms",
    most,
    async measure(conditions) {
      const all = strokes();
      const sent = all.flatMap(([host]) => host);
      const rig = await Rig.open(conditions, "digole");
      const { ms } = await rig.time(steps(sent));
      const panelBytes = all.reduce((sum, [, bytes]) => sum + bytes, moreBytes?.(rig.view()) ?? 0);
      return { value: ms, limit: Math.max(serialMs(sent.length), panelMs(panelBytes)) };
    },
  };
}

function lines(): Stroke[] {
  const [right, bottom] = [WIDTH - 1, HEIGHT - 1];
  return [0, right].flatMap((x) =>
    [0, bottom].flatMap((y) => {
      const ends = [
        ...range(0, WIDTH, 6).map((along): Point => [along, bottom - y]),
        ...range(0, HEIGHT, 6).map((along): Point => [right - x, along]),
      ];
      return ends.map((end): Stroke => [command("LN", x, y, ...end), shapeBytes(line([x, y], end))]);
    }),
  );
}

function circles(filled: boolean): Stroke[] {
  const radius = 10;
  const first = filled ? radius : 0;
  return range(first, WIDTH + radius - first, 2 * radius).flatMap((x) =>
    range(first, HEIGHT + radius - first, 2 * radius).map((y): Stroke => [
      command("CC", x, y, radius, Number(filled)),
      shapeBytes(circle([x, y], radius, filled)),
    ]),
  );
}

function filledRectangles(): Stroke[] {
  const [x, y] = [WIDTH / 2, HEIGHT / 2];
  return range(3, HEIGHT / 2, 3)
    .reverse()
    .map((half) => [
      [...command("SC", half), ...command("FR", x - half, y - half, x + half - 1, y + half - 1)],
      rectangleBytes(2 * half, 2 * half),
    ]);
}

const LINE_PITCH = 32;
const SENTENCE = "Pack my box with five dozen liquor jugs.";

/** Digole fills each character's cell, here in blue. */
function text(): Stroke[] {
  const rows = range(0, HEIGHT, LINE_PITCH).flatMap((top, index) => [
    ...command("SF", [0, 10, 18][index % 3]),
    ...command("ETP", 0, top + 24),
    ...letters(`TT${SENTENCE}\0`),
  ]);
  return [[[...command("BGC", 0x03), ...rows], 0]];
}

/** The fonts decide the size of a line of text, so it is taken from the picture. */
function paintedBytes({ rgba }: View): number {
  const painted = range(0, WIDTH * HEIGHT, 1).filter((index) => rgba[4 * index + 2]);
  return shapeBytes(painted.map((index): Point => [index % WIDTH, Math.floor(index / WIDTH)]));
}

function unpaused(what: string, bytes: (random: (bound: number) => number) => Bytes): Figure {
  return {
    name: `${what} without flow control: lost`,
    unit: "bytes",
    most: 0,
    async measure(conditions) {
      const rig = await Rig.open(conditions, "digole", { flowControl: false });
      await rig.time(steps(bytes(randomNumbers())), { rejections: true });
      return { value: rig.target.lostBytes };
    },
  };
}

export const drawingFigures: Figure[] = [
  drawing("Full-screen fill", 1.02, () => [
    [[...command("BGC", 0xe0), ...command("CL")], rectangleBytes(WIDTH, HEIGHT)],
  ]),
  drawing("Text", 1.5, text, paintedBytes),
  drawing("Long lines", 1.5, lines),
  drawing("Outlined circles", 1.5, () => circles(false)),
  drawing("Filled circles", 1.5, () => circles(true)),
  drawing("Filled rectangles", 1.5, filledRectangles),
  floodFigure("Digole DP", "digole", (x, y) => command("DP", x, y)),
  unpaused("50,000 Digole DP", (random) => range(0, 50_000, 1).flatMap(() => command("DP", random(250), random(250)))),
  unpaused("Full-screen EDIM2", (random) => [
    ...command("EDIM2", 0, 0, WIDTH, HEIGHT),
    ...range(0, 2 * WIDTH * HEIGHT, 1).map(() => random(256)),
  ]),
];
