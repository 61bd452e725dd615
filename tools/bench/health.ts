// Start-up time and RAM, under each protocol.
import { readFileSync } from "node:fs";
import path from "node:path";
import { filesUnder } from "../../build/paths.js";
import { parseTrace, settingsHeader } from "../trace/parse.js";
import { pixel } from "./clever.js";
import { type Bytes, type Figure, frame, randomNumbers, Rig, steps, words } from "./rig.js";
import { writeNumber } from "./stored.js";

/** Each protocol with a round of commands that can go on for ever. */
const PROTOCOLS: Record<string, (x: number, y: number) => Bytes> = {
  Digole: (x, y) => [...Buffer.from("DP"), x, y, ...Buffer.from("SC"), x, ...Buffer.from("GP"), y, x],
  Clever: (x, y) => pixel(0, x, y),
  Topway: writeNumber,
  DWIN: (x, y) => frame(0x51, ...words(x, y)),
};

function bootFigure(name: string): Figure {
  return {
    name: `Power-on to first command, ${name}`,
    unit: "ms",
    most: 200,
    async measure(conditions) {
      return { value: (await Rig.openAsGiven(conditions, { settings: { protocol: name.toLowerCase() } })).bootMs };
    },
  };
}

function ramFigure(name: string): Figure {
  return {
    name: `Free RAM after the ${name} example`,
    unit: "KB",
    untimed: true,
    least: name === "Digole" ? 64 : 32,
    async measure(conditions) {
      const protocol = name.toLowerCase();
      const files = filesUnder("examples").filter((file) => file.includes(`examples${path.sep}${protocol}-`));
      const [trace] = files.filter((file) => file.endsWith(".trace"));
      const folder = path.join(path.dirname(trace), "assets");
      const text = readFileSync(trace, "utf8");
      const assets = files.some((file) => file.startsWith(folder)) ? folder : undefined;
      const rig = await Rig.openAsGiven(conditions, { settings: { protocol, ...settingsHeader(text) }, assets });
      await rig.time(parseTrace(text, trace));
      return { value: rig.freeKilobytes };
    },
  };
}

/** Whatever is allocated only once, such as Clever's strips, has been by half-way. */
function leakFigure(name: string, commands: number): Figure {
  return {
    name: `RAM lost in the second half of ${commands.toLocaleString("en")} ${name} commands`,
    unit: "bytes",
    untimed: true,
    most: 0,
    async measure(conditions) {
      const random = randomNumbers();
      const rig = await Rig.open(conditions, name.toLowerCase());
      const freeAfter = async (count: number): Promise<number> => {
        while (rig.target.commands < count) {
          await rig.time(steps(Array.from({ length: 100 }, () => PROTOCOLS[name](random(250), random(250))).flat()));
          rig.hardware.line.replies.length = 0;
        }
        return rig.freeKilobytes * 1024;
      };
      return { value: (await freeAfter(commands / 2)) - (await freeAfter(commands)) };
    },
  };
}

export function healthFigures(commands: number): Figure[] {
  const names = Object.keys(PROTOCOLS);
  return [...names.map(bootFigure), ...names.map(ramFigure), ...names.map((name) => leakFigure(name, commands))];
}
