import "../natives.js";
import { rgb } from "../../graphics/color.js";
import {
  HAS_CLEAR,
  HAS_TRANSLUCENT,
  HEADER_SIZE,
  INDEX_ENTRY,
  MAGIC,
  OP_LITERAL,
  OP_LONG_REPEAT,
  OP_OPACITY,
  OP_REPEAT,
  STRIP,
  TABLE_SIZE,
} from "../../graphics/picture-format.js";
import { InputError } from "../input-error.js";
import type { Image } from "./image.js";

const OPAQUE = 255;
const MOST_REPEATS = OP_LITERAL - OP_REPEAT;
const LAST_LITERAL_OP = OP_LONG_REPEAT - 1;
const LARGEST_OFFSET = 2 ** (8 * INDEX_ENTRY) - 1;

interface Strip {
  colors: Uint16Array;
  opacities: Uint8Array;
}

/** What one byte can say: a colour, or a step from the pixel before, modulo 65,536. */
interface Table {
  colors: number[];
  steps: number[];
}

const stepBetween = (from: number, to: number): number => (to - from) & 0xffff;

function cutIntoStrips({ width, height, rgba }: Image): Strip[] {
  const strips: Strip[] = [];
  for (let y = 0; y < height; y++) {
    for (let left = 0; left < width; left += STRIP) {
      const length = Math.min(STRIP, width - left);
      const strip = { colors: new Uint16Array(length), opacities: new Uint8Array(length) };
      for (let x = 0, color = 0, at = 4 * (y * width + left); x < length; x++, at += 4) {
        // A clear pixel's colour never shows, so it takes the cheapest one.
        if (rgba[at + 3]) color = rgb(rgba[at], rgba[at + 1], rgba[at + 2]);
        strip.colors[x] = color;
        strip.opacities[x] = rgba[at + 3];
      }
      strips.push(strip);
    }
  }
  return strips;
}

/**
 * Takes, again and again, the colour or step that serves most of the changes not yet served. Flat artwork ends up with
 * a palette, and a photograph with small steps.
 */
function chooseTable(strips: Strip[]): Table {
  // Candidates 0 to 65,535 are colours; the rest are steps.
  const STEP = 0x10000;
  const uses = new Int32Array(2 * STEP);
  const partners = new Map<number, number[]>();
  const link = (candidate: number, partner: number): void => {
    if (!uses[candidate]++) partners.set(candidate, []);
    partners.get(candidate)?.push(partner);
  };
  for (const { colors } of strips) {
    colors.forEach((color, x) => {
      const step = stepBetween(x ? colors[x - 1] : 0, color);
      if (!step) return;
      link(color, STEP + step);
      link(STEP + step, color);
    });
  }

  const table: Table = { colors: [], steps: [] };
  const candidates = [...partners.keys()];
  for (let entry = 0; entry < TABLE_SIZE; entry++) {
    const best = candidates.reduce((most, candidate) => (uses[candidate] > uses[most] ? candidate : most), STEP);
    if (uses[best] < 2) break;
    (best < STEP ? table.colors : table.steps).push(best % STEP);
    uses[best] = 0;
    for (const partner of partners.get(best) ?? []) uses[partner]--;
  }
  return table;
}

function stripEncoder(table: Table): (strip: Strip) => Buffer {
  const colorOps = new Map(table.colors.map((color, index) => [color, index]));
  const stepOps = new Map(table.steps.map((step, index) => [step, table.colors.length + index]));

  return ({ colors, opacities }) => {
    const out: number[] = [];
    let literalsAt = -1;
    let color = 0;
    let opacity = OPAQUE;
    const put = (...bytes: number[]): void => {
      out.push(...bytes);
      literalsAt = -1;
    };
    for (let x = 0; x < colors.length;) {
      if (opacities[x] !== opacity) put(OP_OPACITY, (opacity = opacities[x]));
      let run = 0;
      while (colors[x + run] === color && opacities[x + run] === opacity) run++;
      if (run) {
        if (run > MOST_REPEATS) put(OP_LONG_REPEAT, run - 1);
        else put(OP_REPEAT + run - 1);
        x += run;
        continue;
      }
      const op = colorOps.get(colors[x]) ?? stepOps.get(stepBetween(color, colors[x]));
      color = colors[x++];
      if (op !== undefined) {
        put(op);
        continue;
      }
      if (literalsAt >= 0 && out[literalsAt] < LAST_LITERAL_OP) out[literalsAt]++;
      else literalsAt = out.push(OP_LITERAL) - 1;
      out.push(color >> 8, color & 0xff);
    }
    return Buffer.from(out);
  };
}

function flagsOf({ rgba }: Image): number {
  let flags = 0;
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== OPAQUE) flags |= rgba[at] ? HAS_TRANSLUCENT : HAS_CLEAR;
  return flags;
}

/** Cuts each channel down to RGB565, and loses nothing more. */
export function encodePicture(image: Image): Buffer {
  const strips = cutIntoStrips(image);
  const table = chooseTable(strips);
  const entries = [...table.colors, ...table.steps];
  const indexAt = HEADER_SIZE + 2 * entries.length;

  const head = Buffer.alloc(indexAt + INDEX_ENTRY * strips.length);
  head.writeUIntBE(MAGIC, 0, 3);
  head[3] = flagsOf(image);
  head.writeUInt16BE(image.width, 4);
  head.writeUInt16BE(image.height, 6);
  head[8] = table.colors.length;
  head[9] = table.steps.length;
  entries.forEach((entry, index) => head.writeUInt16BE(entry, HEADER_SIZE + 2 * index));

  // Strips that are alike are stored once.
  const offsets = new Map<string, number>();
  const pieces: Buffer[] = [head];
  let size = head.length;
  strips.map(stripEncoder(table)).forEach((bytes, index) => {
    const key = bytes.toString("latin1");
    const offset = offsets.get(key) ?? size;
    if (offset > LARGEST_OFFSET) throw new InputError(`it takes more than ${LARGEST_OFFSET} bytes`);
    head.writeUIntBE(offset, indexAt + INDEX_ENTRY * index, INDEX_ENTRY);
    if (offset < size) return;
    offsets.set(key, offset);
    pieces.push(bytes);
    size += bytes.length;
  });
  return Buffer.concat(pieces);
}
