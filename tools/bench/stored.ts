// Pictures and Topway pages, drawn from the store.
import path from "node:path";
import sharp from "sharp";
import { root } from "../../build/paths.js";
import { PICTURES, TOPWAY_PROJECTS } from "../../storage/names.js";
import { bigEndian } from "../assets/big-endian.js";
import { encodePicture } from "../assets/picture.js";
import { fingerAt } from "../models/st7796s-glass.js";
import { compileProject } from "../topway/compile.js";
import type { ElementJson, ProjectJson } from "../topway/schema.js";
import { parseTrace } from "../trace/parse.js";
import { dashboard } from "./artwork.js";
import { HEIGHT, panelMs, rectangleBytes, serialMs, WIDTH } from "./limits.js";
import { type Bytes, type Conditions, type Figure, floodFigure, frame, Rig, steps } from "./rig.js";

const TOPWAY_BAUD = 115_200;
const TOPWAY_SETTINGS = { baud: TOPWAY_BAUD, "topway.ack": "off" };
const N16 = 0x080000;
const THERMOSTAT = path.join(root, "examples/topway-thermostat/assets");
const RING_TOUCHES = [
  [70, 140],
  [150, 70],
  [230, 140],
];

const showPage = (page: number): Bytes => frame(0x70, ...bigEndian(page, 2));
export const writeNumber = (index: number, value: number): Bytes =>
  frame(0x3d, ...bigEndian(N16 + 2 * index, 4), ...bigEndian(value, 2));
const READ = frame(0x3e, ...bigEndian(N16, 4));

/** Six cards on a picture, each with a label, a number, a bar, an icon and a key. */
function thirtyElements(): ProjectJson {
  const elements = Array.from({ length: 6 }, (_, card): ElementJson[] => {
    const [x, y, vp] = [20 + 156 * (card % 3), 48 + 136 * Math.floor(card / 3), `0x${(N16 + 2 * card).toString(16)}`];
    return [
      { type: "text", box: [x, y, 128, 24], text: `Sensor ${card}` },
      { type: "number", box: [x, y + 30, 96, 32], vp, decimals: 1, font: "16x32" },
      { type: "progress", box: [x, y + 72, 128, 10], vp, max: 2000, background: "#404860" },
      { type: "bitIcon", box: [x + 96, y + 30, 32, 32], vp, on: "lamp.png", off: "lamp.png" },
      { type: "key", box: [x, y, 128, 120], press: "invert", report: "up" },
    ];
  });
  return { pages: [{}, { picture: "cards.png", elements: elements.flat() }] };
}

/** On the blank page 0, with every number at 123.4. */
async function openPages(conditions: Conditions): Promise<Rig> {
  const { width, height, rgba } = await dashboard(1);
  const lamp =
    '<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32"><circle cx="16" cy="16" r="14" fill="gold"/></svg>';
  const files: Record<string, Buffer> = {
    "cards.png": await sharp(rgba, { raw: { width, height, channels: 4 } })
      .png()
      .toBuffer(),
    "lamp.png": await sharp(Buffer.from(lamp)).png().toBuffer(),
  };
  const { bytes } = await compileProject(thirtyElements(), (name) => files[name]);
  const assets = { files: new Map([[`${TOPWAY_PROJECTS}/project`, bytes]]) };
  const rig = await Rig.open(conditions, "topway", { assets, settings: TOPWAY_SETTINGS, flowControl: false });
  await rig.play(steps([0, 1, 2, 3, 4, 5].flatMap((card) => writeNumber(card, 1234))));
  return rig;
}

const openThermostat = (conditions: Conditions): Promise<Rig> =>
  Rig.open(conditions, "topway", { assets: THERMOSTAT, settings: TOPWAY_SETTINGS, flowControl: false });

/** From the packet's last byte to the last pixel. */
async function timeAfter(rig: Rig, bytes: Bytes): Promise<{ value: number }> {
  return { value: (await rig.time(steps(bytes))).ms - serialMs(bytes.length, TOPWAY_BAUD) };
}

/** The longest from a read's last byte to its reply's last, with reads at uneven moments after the first bytes. */
async function slowestRead(rig: Rig, first: Bytes): Promise<{ value: number }> {
  const { line } = rig.hardware;
  const [start, before] = [rig.hardware.now(), line.replies.length];
  const gaps = Array.from({ length: 24 }, (_, index) => 1.5 + ((index * 1.37) % 4));
  await rig.time([...steps(first), ...gaps.flatMap((gap) => [...parseTrace(`wait ${gap}`), ...steps(READ)])]);

  const ends = line.replies
    .slice(before)
    .filter((_, index, all) => all[index - 7]?.byte === 0xaa && all[index - 6].byte === 0x3e);
  if (ends.length !== gaps.length) throw new Error(`${ends.length} of ${gaps.length} reads were answered`);
  let asked = start / 1000 + serialMs(first.length, TOPWAY_BAUD);
  return {
    value: Math.max(
      ...ends.map(({ time }, index) => time / 1000 - (asked += gaps[index] + serialMs(READ.length, TOPWAY_BAUD))),
    ),
  };
}

export const storedFigures: Figure[] = [
  {
    name: "Stored full-screen UI picture",
    unit: "ms",
    most: 1.1,
    async measure(conditions) {
      const assets = { files: new Map([[`${PICTURES}1`, encodePicture(await dashboard(1))]]) };
      const { ms } = await (await Rig.open(conditions, "dwin", { assets })).time(steps(frame(0x70, 1)));
      return { value: ms, limit: panelMs(rectangleBytes(WIDTH, HEIGHT)) };
    },
  },
  floodFigure("Topway write of a number", "topway", (x, y) => writeNumber(x, y)),
  {
    name: "Topway page of 30 elements",
    unit: "ms",
    most: 100,
    measure: async (conditions) => timeAfter(await openPages(conditions), showPage(1)),
  },
  {
    name: "Topway thermostat example's page",
    unit: "ms",
    most: 100,
    measure: async (conditions) => timeAfter(await openThermostat(conditions), showPage(0)),
  },
  {
    name: "Topway number on the glass",
    unit: "ms",
    most: 10,
    async measure(conditions) {
      const rig = await openPages(conditions);
      await rig.play(steps(showPage(1)));
      return timeAfter(rig, writeNumber(2, 9876));
    },
  },
  {
    name: "Topway read during a page change",
    unit: "ms",
    most: 2,
    measure: async (conditions) => slowestRead(await openPages(conditions), showPage(1)),
  },
  {
    name: "Topway read while a ring is dragged",
    unit: "ms",
    most: 2,
    async measure(conditions) {
      const rig = await openThermostat(conditions);
      let value = 0;
      for (const [x, y] of RING_TOUCHES) {
        rig.hardware.touch?.touch(fingerAt(x, y, rig.rotation));
        value = Math.max(value, (await slowestRead(rig, [])).value);
      }
      return { value };
    },
  },
  {
    name: "Topway bytes lost of 2,000 writes",
    unit: "bytes",
    most: 0,
    async measure(conditions) {
      const rig = await openPages(conditions);
      await rig.time(
        steps([...showPage(1), ...Array.from({ length: 2000 }, (_, turn) => writeNumber(turn % 6, turn)).flat()]),
      );
      return { value: rig.target.lostBytes };
    },
  },
  {
    name: "Free RAM, Topway example and keyboard",
    unit: "KB",
    untimed: true,
    least: 32,
    async measure(conditions) {
      const rig = await openThermostat(conditions);
      const taps = ["450 20", "300 150", "130 170", "350 270", "300 80", "70 140"];
      await rig.play(parseTrace(taps.map((point) => `touch ${point}\nwait 60\nrelease\nwait 60\n`).join("")));
      return { value: rig.freeKilobytes };
    },
  },
];
