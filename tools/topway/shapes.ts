// The shapes that the firmware draws. protocols/topway/pages/page_shape.h has the same layout, and says what it means.
import type { Box } from "./schema.js";

export const MOST_SHAPES = 512;

const KINDS = ["none", "group", "key", "trigger", "fill", "picture", "text", "graph", "bitmap", "highlight"] as const;
export const VALUE_TYPES = [
  "none",
  "local",
  "frame",
  "clock",
  "u8",
  "s16",
  "u16",
  "s32",
  "u32",
  "float",
  "s64",
  "u64",
  "bytes",
] as const;
const MOTIONS = ["still", "right", "left", "up", "down", "travel", "sweep"] as const;
const FLAGS = ["hasBackground", "plus", "keepsEnd", "anticlockwise", "inverts", "dots", "area", "rounded"] as const;

/** What stands for a value in a text's template. */
export const TEMPLATE = {
  number: "\x01",
  string: "\x02",
  tt: "\x03",
  hh: "\x04",
  yyyy: "20\x05",
  yy: "\x05",
  MM: "\x06",
  dd: "\x07",
  HH: "\x08",
  mm: "\x09",
  ss: "\x0a",
};
export const LONGEST_TEMPLATE = 200;

export type ValueType = (typeof VALUE_TYPES)[number];

/** A variable, and the range of it that matters. */
export interface Binding {
  type: ValueType;
  address: number;
  mask?: number;
  low?: number;
  high?: number;
}

type NumberField =
  | "color"
  | "background"
  | "data"
  | "extra"
  | "tag"
  | "count"
  | "inner"
  | "outer"
  | "digits"
  | "decimals"
  | "across"
  | "down"
  | "thickness";

export interface Shape extends Partial<
  Binding & Record<NumberField, number> & Record<(typeof FLAGS)[number], boolean>
> {
  kind: (typeof KINDS)[number];
  motion?: (typeof MOTIONS)[number];
  place?: Box;
  /** Nothing is drawn outside it. The place, unless given. */
  clip?: Box;
}

export function intersect([x1, y1, width1, height1]: Box, [x2, y2, width2, height2]: Box): Box {
  const [x, y] = [Math.max(x1, x2), Math.max(y1, y2)];
  return [
    x,
    y,
    Math.max(0, Math.min(x1 + width1, x2 + width2) - x),
    Math.max(0, Math.min(y1 + height1, y2 + height2) - y),
  ];
}

export function encodeShape(shape: Shape): Buffer {
  const { place = [0, 0, 0, 0], clip: [left, top, width, height] = place } = shape;
  const flags = FLAGS.reduce((sum, flag, bit) => sum | (Number(shape[flag] ?? false) << bit), 0);
  const fields: [size: number, values: (number | undefined)[]][] = [
    [
      1,
      [
        KINDS.indexOf(shape.kind),
        VALUE_TYPES.indexOf(shape.type ?? "none"),
        MOTIONS.indexOf(shape.motion ?? "still"),
        flags,
      ],
    ],
    [2, [left, top, left + width, top + height, ...place, shape.color, shape.background]],
    [4, [shape.address, shape.mask ?? -1, shape.low, shape.high, shape.data, shape.extra, shape.tag]],
    [2, [shape.count, shape.inner, shape.outer]],
    [1, [shape.digits, shape.decimals, shape.across, shape.down]],
    [2, [shape.thickness]],
  ];
  return Buffer.concat(fields.flatMap(([size, values]) => values.map((value = 0) => words([value]).subarray(0, size))));
}

export function words(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeInt32LE(value | 0, 4 * index));
  return bytes;
}
