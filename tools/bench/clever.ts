// Clever's layers, which have to keep their pace however long they are used.
import { type Figure, floodFigure, randomNumbers, Rig, steps, words } from "./rig.js";

const [ICON, BACKGROUND, DISPLAY] = [0, 1, 3];

function packet(...body: number[]): number[] {
  const bytes = [0x01, body.length + 7, 0x02, 0x04, ...body, 0x0a];
  return [...bytes, bytes.reduce((sum, byte) => sum + byte) & 255, 0x0d];
}

export const pixel = (layer: number, x: number, y: number): number[] =>
  packet(0x33, layer, ...words(x, y), 255, 255, 255);

function tick(second: number): number[] {
  const time = Buffer.from(new Date(1000 * second).toISOString().slice(11, 19));
  const text = packet(0x31, 0x10 | ICON, 0, ...words(10, 10), 255, 255, 255, 0, 0, 0, ...time);
  return [...packet(0x41, ...words(10, 10, 105, 33)), ...text];
}

const clock: Figure = {
  name: "Clever clock, erased and redrawn over 500 background pixels",
  unit: "ms",
  async measure(conditions) {
    const random = randomNumbers();
    const rig = await Rig.open(conditions, "clever");
    await rig.time(steps(Array.from({ length: 500 }, () => pixel(BACKGROUND, random(480), random(320))).flat()));
    const ticks = 20;
    const { ms } = await rig.time(steps(Array.from({ length: ticks }, (_, second) => tick(second)).flat()));
    return { value: ms / ticks };
  },
};

const scatter: Figure = {
  name: "Clever Pixel, mean of 4,000 that are sifted and baked",
  unit: "ms",
  async measure(conditions) {
    const random = randomNumbers();
    const rig = await Rig.open(conditions, "clever");
    const pixels = Array.from({ length: 4000 }, () => pixel(ICON, random(480), random(320)));
    const before = rig.hardware.flash.operations;
    const { ms } = await rig.time(steps(pixels.flat()));
    if (rig.hardware.flash.operations === before) throw new Error("the pixels were not baked");
    return { value: ms / pixels.length };
  },
};

export const cleverFigures: Figure[] = [
  floodFigure("Clever Pixel, display layer", "clever", (x, y) => pixel(DISPLAY, x, y)),
  { ...floodFigure("Clever Pixel, icon layer", "clever", (x, y) => pixel(ICON, x, y)), most: undefined },
  scatter,
  clock,
];
