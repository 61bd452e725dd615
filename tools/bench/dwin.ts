import { WIDTH } from "./limits.js";
import { type Bytes, type Figure, floodFigure, frame, Rig, steps, words } from "./rig.js";

const WORDS_IN_A_FRAME = 120;
const SWEEPS = 10;

/** Puts a sine of one screen's width into the display's RAM, from this address on. */
function storeWave(address: number, phase: number): Bytes {
  const wave = Array.from({ length: WIDTH }, (_, x) => Math.round(110 + 100 * Math.sin(x / 12 + phase)));
  return wave.flatMap((_, x) =>
    x % WORDS_IN_A_FRAME ? [] : frame(0xc0, ...words(address + x, ...wave.slice(x, x + WORDS_IN_A_FRAME))),
  );
}

/** Erases the curve at `old` and draws the one at `fresh`, with their points joined. */
function sweep(fresh: number, old: number): Bytes {
  return frame(0xc1, 0x04, ...words(fresh, 0, 280, WIDTH), 1, 1, ...words(0x07e0, old, 0x0000));
}

export const dwinFigures: Figure[] = [
  floodFigure("DWIN point", "dwin", (x, y) => frame(0x51, ...words(x, y))),
  {
    name: "DWIN 0xC104 curve",
    unit: "points/s",
    least: 11_000,
    async measure(conditions) {
      const rig = await Rig.open(conditions, "dwin");
      await rig.play(steps([...storeWave(0, 0), ...storeWave(WIDTH, 1)]));
      const sweeps = Array.from({ length: SWEEPS }, (_, turn) => (turn % 2 ? sweep(WIDTH, 0) : sweep(0, WIDTH)));
      return { value: (SWEEPS * WIDTH * 1000) / (await rig.time(steps(sweeps.flat()))).ms };
    },
  },
];
