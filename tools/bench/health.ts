import { type Figure, Rig } from "./rig.js";

const PROTOCOLS = ["Digole", "Clever", "Topway", "DWIN"];

function atBoot(name: string, read: (rig: Rig) => number): Figure["measure"] {
  return async (conditions) => ({
    value: read(await Rig.openAsGiven(conditions, { settings: { protocol: name.toLowerCase() } })),
  });
}

export const healthFigures: Figure[] = [
  ...PROTOCOLS.map((name): Figure => ({
    name: `Power-on to first command, ${name}`,
    unit: "ms",
    most: 200,
    measure: atBoot(name, (rig) => rig.bootMs),
  })),
  ...PROTOCOLS.map((name): Figure => ({
    name: `Free RAM, ${name}`,
    unit: "KB",
    least: name === "Digole" ? 64 : 32,
    measure: atBoot(name, (rig) => rig.freeKilobytes),
  })),
];
