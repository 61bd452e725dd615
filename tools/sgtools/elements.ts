// SGTools' page elements as ours.
import type { ZodType } from "zod";
import { action, type ActionJson, element, type ElementJson } from "../topway/schema.js";
import { keyAction } from "./actions.js";
import { address, type Context, NotCarried, VARIABLE_NAME } from "./context.js";
import { type RawElement, TYPE } from "./page-file.js";

type Json<Type> = Extract<ElementJson, { type: Type }>;
type Convert = (raw: RawElement, context: Context) => ElementJson;

const KEY_REPORTS = ["none", "up", "down", "both"] as const;
/** Which of a key's shape numbers chooses among those. */
const REPORT_SHAPE = 7;
const DONUT_MODES = [1, 2];
/** SGTools is taken to count angles from six o'clock. */
const ZERO_ANGLE = 180;

/** Leaves out what the schema would refuse, so that one odd element does not cost the whole project. */
function valid<Value>(schema: ZodType, value: Value): Value {
  const issue = schema.safeParse(value).error?.issues[0];
  if (issue) throw new NotCarried(`its ${issue.path.join(".")} is out of range`);
  return value;
}

export function attemptAction(subject: string, context: Context, convert: () => ActionJson): ActionJson[] {
  return context.attempt(subject, () => [valid(action, convert())]) ?? [];
}

function lettering(raw: RawElement, context: Context): Omit<Json<"text">, "type" | "text"> {
  return {
    box: raw.box,
    font: context.font(raw.font),
    color: raw.foreground,
    ...(!raw.transparent && { background: raw.background }),
    align: raw.align.endsWith("Right") ? "right" : raw.align.endsWith("Center") ? "center" : "left",
    verticalAlign: "top",
  };
}

const colorKey = (raw: RawElement): { transparent?: string } =>
  raw.transparent ? { transparent: raw.background } : {};

function pressEffect(raw: RawElement, context: Context): Json<"key">["press"] {
  const [, effect] = raw.options;
  if (effect === 0) return "none";
  if (effect === 1) return "invert";
  if (effect === 2) return { icon: context.picture(raw.image), ...colorKey(raw) };
  if (effect === 3) return { crop: context.picture(raw.image) };
  throw new NotCarried(`effect ${effect} is unknown`);
}

const key: Convert = (raw, context) => ({
  type: "key",
  id: raw.id,
  box: raw.box,
  press: context.attempt("press effect", () => pressEffect(raw, context)),
  report: KEY_REPORTS[raw.shape[REPORT_SHAPE] & 3],
  actions: [
    ...(raw.call ? attemptAction(`"${raw.call}"`, context, () => keyAction(raw, context)) : []),
    ...(raw.page ? attemptAction("jump", context, () => ({ do: "page", page: context.page(raw.page) })) : []),
  ],
});

const string: Convert = (raw, context) => ({
  type: "string",
  id: raw.id,
  vp: address(raw.vp),
  ...lettering(raw, context),
});

const staticString: Convert = (raw, context) => ({ type: "text", text: raw.value, ...lettering(raw, context) });

const clock: Convert = (raw, context) => ({ type: "clock", format: raw.format, ...lettering(raw, context) });

const number: Convert = (raw, context) => ({
  type: "number",
  id: raw.id,
  vp: address(raw.vp),
  format: /unsigned/i.test(raw.format) ? "unsigned" : /float/i.test(raw.format) ? "float" : "signed",
  decimals: Number(raw.decimals),
  ...lettering(raw, context),
});

const graph: Convert = ({ box, vp, min, max, foreground }) => {
  const array = /array=(\d+)/.exec(vp);
  return { type: "graph", box, vp: address(vp), points: Number(array?.[1] ?? box[2]), min, max, color: foreground };
};

const bitIcon: Convert = (raw, context) => {
  const bit = Math.log2(parseInt(raw.format, 16));
  if (!Number.isInteger(bit)) throw new NotCarried(`its mask ${raw.format} is not one bit`);
  const [on, off] = [raw.image, raw.value].map((name) => (name && name !== "None" ? context.picture(name) : undefined));
  return { type: "bitIcon", box: raw.box, vp: address(raw.vp), bit, on, off, ...colorKey(raw) };
};

/** What a tachometer shows and a ring senses: a band about the middle of the box. */
function band(raw: RawElement, inner: number, outer: number): Omit<Json<"ring">, "type"> {
  const [x, y, width, height] = raw.box;
  const [, , start, sweep] = raw.shape;
  return {
    box: [x + (width >> 1) - outer, y + (height >> 1) - outer, 2 * outer, 2 * outer],
    vp: address(raw.vp),
    ...raw.range,
    start: (start + ZERO_ANGLE) % 360,
    sweep,
    thickness: outer - inner,
  };
}

const tachometer: Convert = (raw, context) => {
  if (!DONUT_MODES.includes(raw.options[0])) throw new NotCarried("only the donut modes are known");
  const { innerRadius, outerRadius, colors } = raw.donut;
  const [color, endColor] = colors;
  const shaded = color !== endColor;
  if (shaded) context.note(`taken to shade from ${color} to ${endColor} along the ring`);
  return { type: "ring", ...band(raw, innerRadius, outerRadius), color, ...(shaded && { endColor }) };
};

const ring: Convert = (raw) => ({
  type: "ringSlider",
  ...band(raw, raw.shape[0], raw.shape[1]),
  color: null,
  report: "none",
});

/** The type numbers of most kinds are unknown, but one that only names an icon can be told by that. */
const unknown: Convert = (raw, context) => {
  if (!raw.image || raw.vp || raw.call || raw.page) throw new NotCarried("that type is unknown");
  const picture = context.picture(raw.image);
  context.note("taken for a static icon");
  return { type: "icon", box: raw.box, picture, ...colorKey(raw) };
};

const KINDS = new Map<number, [name: string, convert: Convert]>([
  [TYPE.key, ["touch key", key]],
  [TYPE.string, ["string", string]],
  [TYPE.staticString, ["static string", staticString]],
  [TYPE.number, ["number", number]],
  [TYPE.clock, ["clock", clock]],
  [TYPE.graph, ["graph", graph]],
  [TYPE.bitIcon, ["bit icon", bitIcon]],
  [TYPE.tachometer, ["tachometer", tachometer]],
  [TYPE.ring, ["ring", ring]],
]);

export function convertElement(raw: RawElement, context: Context): ElementJson | undefined {
  const [kind, convert] = KINDS.get(raw.type) ?? [`element of type ${raw.type}, number`, unknown];
  const name = `${kind} ${raw.id}`;
  return context.attempt(`${name} at ${raw.box[0]},${raw.box[1]}`, () => {
    const converted = valid(element, { name, ...convert(raw, context) });
    const [enabler, ...others] = raw.controls;
    for (const vp of others.filter((control) => VARIABLE_NAME.test(control))) {
      context.note(`its look does not follow ${vp}`);
    }
    if (raw.compileAs !== "Auto") context.note(`its variable keeps its own type, and is not read as ${raw.compileAs}`);
    return enabler ? { ...converted, visibleWhen: context.enabler(enabler) } : converted;
  });
}
