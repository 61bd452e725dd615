// A Topway project as JSON. docs/topway-project.schema.json is generated from this, and docs/topway-pages.md explains it.
import { z } from "zod";
import { CODE_PAGES, COUNTRIES, LONGEST_STRING } from "../../protocols/topway/addresses.js";
import { LAST_PAGE } from "../../protocols/topway/pages/format.js";

export const SMALLEST_SIDE = 16;
export const LARGEST_SIDE = 2048;
/** In milliseconds. */
export const SHORTEST_FRAME = 20;
export const LAST_ELEMENT_ID = 255;
/** The string that keyboards type into. */
export const BUFF_ADDRESS = "0x000000";

const int32 = z
  .int()
  .min(-(2 ** 31))
  .max(2 ** 32 - 1);
const coordinate = z.int().min(-LARGEST_SIDE).max(LARGEST_SIDE);
const length = z.int().min(1).max(LARGEST_SIDE);
const pageId = z.int().min(0).max(LAST_PAGE);

const color = z.string().regex(/^#([\da-fA-F]{3}){1,2}$/, 'must be a colour such as "#ff8000"');
const box = z.tuple([coordinate, coordinate, length, length]).describe("x, y, width, height");
const point = z.tuple([coordinate, coordinate]).describe("x, y");
const file = z.string().min(1).describe("A file in the project's folder");
const vp = z
  .string()
  .min(1)
  .describe('An address such as "0x080000", whose range gives the type, or a name from "variables"');
const page = z.union([pageId, z.string().min(1)]).describe("A page's id or name");
const direction = z.enum(["right", "left", "up", "down"]).describe("Where higher values lie");

const condition = z
  .strictObject({
    vp,
    equals: int32.optional(),
    min: int32.optional(),
    max: int32.optional(),
    bit: z.int().min(0).max(31).optional(),
  })
  .describe("With only a vp: while it is not 0. With a bit: while that is set, or equals what is given");

const range = { min: int32.default(0), max: int32.default(100) };
const format = z.enum(["signed", "unsigned", "float"]).default("signed").describe("float is IEEE 754, in an N32");
const decimals = z.int().min(0).max(9).default(0).describe("With 1, the integer 215 is 21.5");
const maxLength = z.int().min(1).max(LONGEST_STRING).default(LONGEST_STRING);
const report = z.boolean().default(false).describe("Sends the variable to the host with 0x77");

const window = {
  page,
  area: box.optional().describe("The part of that page to show; all of it by default"),
  at: point.optional().describe("Where that part goes; by default it stays where it is"),
};

type Tagged<Key extends string, Name extends string, Shape> = z.ZodObject<
  Record<Key, z.ZodLiteral<Name>> & Shape,
  z.core.$strict
>;

function doing<Name extends string, Shape extends z.ZodRawShape>(
  name: Name,
  description: string,
  shape: Shape,
): Tagged<"do", Name, Shape> {
  return z.strictObject({ do: z.literal(name), ...shape }).describe(description) as Tagged<"do", Name, Shape>;
}

export const action = z.discriminatedUnion("do", [
  doing("page", "Shows another page", { page }),
  doing("popup", "Shows part of another page on top, which takes all touches until it is closed", window),
  doing("close", "Closes the pop-up that the key is in", {}),
  doing("set", "Writes a number or a text", { vp, value: z.union([int32, z.string()]), report }),
  doing("add", "Adds, and stops at a limit or wraps to the other", {
    vp,
    value: int32,
    min: int32.optional(),
    max: int32.optional(),
    wrap: z.boolean().default(false),
    report,
  }),
  doing("xor", "Flips bits", { vp, value: int32.default(1), report }),
  doing("copy", "Copies a variable; between a number and a string it converts", { from: vp, vp, decimals, report }),
  doing("append", "Adds text to a string, BUFF by default", {
    vp: vp.default(BUFF_ADDRESS),
    text: z.string().min(1),
    caps: z.string().min(1).optional().describe("What is added instead while caps is on"),
    maxLength,
    report,
  }),
  doing("backspace", "Removes a string's last character", { vp: vp.default(BUFF_ADDRESS), report }),
  doing("caps", "Turns caps on or off", {}),
  doing("report", "Sends a variable to the host with 0x77", { vp }),
  doing("enter", "Opens the number pad or, for a string, the keyboard", {
    vp,
    title: z.string().default(""),
    min: z.number().optional().describe("As the user types it, with its decimals"),
    max: z.number().optional(),
    decimals,
    format,
    maxLength,
    report: report.default(true),
  }),
]);

const actions = z.array(action).max(32);

const lettering = {
  font: z.string().default("12x24").describe('A name from "fonts", or a cell size for the built-in font'),
  color: color.default("#ffffff"),
  background: color.optional().describe("Transparent by default"),
  align: z.enum(["left", "center", "right"]).default("left"),
  verticalAlign: z.enum(["top", "middle", "bottom"]).default("middle"),
};
const elementId = z
  .int()
  .min(0)
  .max(LAST_ELEMENT_ID)
  .optional()
  .describe("As the host knows it; by default they count up, by type");
const transparent = color.optional().describe("Pixels of this colour are left out");

const bar = {
  vp,
  ...range,
  direction: direction.default("right"),
  color: color.default("#00a0ff"),
  picture: file.optional().describe("The full bar, in place of the colour"),
  background: color.optional().describe("The empty part; transparent by default"),
  radius: z.int().min(0).max(1024).default(0),
};
const ring = {
  vp,
  ...range,
  start: z.number().min(-360).max(360).default(225).describe("Degrees clockwise from twelve o'clock"),
  sweep: z.number().min(-360).max(360).default(270).describe("Degrees from min to max; negative is anticlockwise"),
  thickness: length.default(12),
  color: color.nullable().default("#00a0ff").describe("With null, only the knob shows the value"),
  endColor: color.optional().describe("The colour at max, to which it shades along the ring"),
  picture: file.optional().describe("The full ring, in place of the colour"),
  background: color.optional().describe("The empty part; transparent by default"),
  rounded: z.boolean().default(false),
};
const knob = z.strictObject({
  size: length.default(24),
  color: color.default("#ffffff"),
  picture: file.optional(),
  transparent,
});
const dragging = {
  step: z.int().min(1).default(1),
  report: z.enum(["none", "up", "change"]).default("up").describe("When the variable is sent with 0x77"),
  enabledWhen: condition.optional(),
};

const common = { name: z.string().optional().describe("For error messages"), visibleWhen: condition.optional() };
type Boxed<Name extends string, Shape> = Tagged<"type", Name, typeof common & { box: typeof box } & Shape>;

function showing<Name extends string, Shape extends z.ZodRawShape>(
  name: Name,
  description: string,
  shape: Shape,
): Boxed<Name, Shape> {
  return z.strictObject({ type: z.literal(name), ...common, box, ...shape }).describe(description) as Boxed<
    Name,
    Shape
  >;
}

export const element = z.discriminatedUnion("type", [
  showing("panel", "A filled rectangle", { color, radius: bar.radius }),
  showing("text", "Fixed text; \\n starts a line", { text: z.string(), ...lettering }),
  showing("string", "A string variable, in the current code page", { id: elementId, vp, ...lettering }),
  showing("number", "An N16, N32, N64 or register", {
    id: elementId,
    vp,
    format,
    digits: z.int().min(1).max(20).default(1).describe("The least before the point; zeros fill up"),
    decimals,
    plus: z.boolean().default(false).describe("Shows + before a number above 0"),
    prefix: z.string().default(""),
    suffix: z.string().default(""),
    ...lettering,
  }),
  showing("clock", "The date or time", {
    format: z.string().default("HH:mm:ss").describe("Of yyyy yy MM dd HH hh mm ss tt, and other text"),
    ...lettering,
  }),
  showing("icon", "A picture", {
    picture: file,
    crop: point.optional().describe("The point of it that lies at the box's corner"),
    transparent,
  }),
  showing("indexedIcon", "The picture that a variable chooses; none when out of range", {
    vp,
    pictures: z.array(file.nullable()).min(1).max(1000),
    min: int32.default(0).describe("The value of the first picture"),
    transparent,
  }),
  showing("bitIcon", "One of two pictures, by a bit", {
    vp,
    bit: z.int().min(0).max(31).default(0),
    on: file.optional(),
    off: file.optional(),
    transparent,
  }),
  showing("animation", "Pictures in turn", {
    pictures: z.array(file).min(1).max(1000),
    interval: z.int().min(SHORTEST_FRAME).max(60_000).default(100).describe("Milliseconds a picture"),
    transparent,
  }),
  showing("progress", "A bar", bar),
  showing("slider", "A bar that the finger sets", {
    ...bar,
    thickness: length.default(8),
    knob: knob.prefault({}),
    ...dragging,
  }),
  showing("ring", "A ring gauge, as large as fits the box", { ...ring, knob: knob.optional() }),
  showing("ringSlider", "A ring that the finger sets", { ...ring, knob: knob.optional(), ...dragging }),
  showing("graph", "An array of G16, spread over the width", {
    vp,
    points: z.int().min(2).max(LARGEST_SIDE).optional().describe("One for each column by default"),
    min: z.int().min(-32768).max(32767).default(0),
    max: z.int().min(-32768).max(32767).default(100),
    style: z.enum(["line", "dots", "area"]).default("line"),
    thickness: z.int().min(1).max(16).default(1),
    color: lettering.color,
    background: lettering.background,
  }),
  showing("bitmap", "BP1 memory: a bit a pixel, leftmost on top, rows padded to bytes", {
    vp,
    color: lettering.color,
    background: lettering.background,
  }),
  showing("key", "A touch key", {
    id: elementId,
    press: z
      .union([
        z.enum(["none", "invert"]),
        z.strictObject({ icon: file, transparent }),
        z.strictObject({ crop: file.describe("A picture of the whole page, of which the key's box is shown") }),
        z.strictObject({ color, radius: bar.radius }),
      ])
      .default("none")
      .describe("What shows while it is held"),
    report: z.enum(["none", "down", "up", "both"]).default("none").describe("When its id is sent, with 0x79 and 0x78"),
    on: z.enum(["up", "down", "repeat"]).default("up").describe("When its actions run"),
    actions: actions.default([]),
    enabledWhen: condition.optional(),
  }),
  z
    .strictObject({ type: z.literal("popup"), name: common.name, visibleWhen: condition, ...window })
    .describe("A pop-up that a variable opens"),
  z
    .strictObject({
      type: z.literal("trigger"),
      ...common,
      vp,
      equals: int32.default(1),
      actions,
    })
    .describe("Runs actions when a variable takes a value, and clears the variable"),
]);

const cell = z.tuple([z.int().min(4).max(255), z.int().min(6).max(255)]).describe("Width and height of a character");

export const isCell = (size: number[]): boolean => cell.safeParse(size).success;

const font = z.strictObject({
  file: file.optional().describe("TTF, OTF or BDF"),
  builtIn: z.enum(["mono", "sevenSegment"]).optional().describe("In place of a file; needs a cell"),
  cell: cell.optional(),
  size: z.int().min(6).max(255).optional().describe("The line height of a TTF or OTF, in pixels"),
  smooth: z
    .boolean()
    .optional()
    .describe("Grey edges, at four times the size; by default unless a double-byte set is included"),
  characters: z.string().optional().describe("Characters to include, besides those of the project's own texts"),
  encodings: z.array(z.string()).optional().describe('Character sets to include, such as "gb2312" or "cp1251"'),
});

// These recur, so the published schema names them.
for (const [id, part] of Object.entries({ action, condition, box, vp, color, file, int32 })) {
  z.globalRegistry.add(part, { ...part.meta(), id });
}

export const project = z.strictObject({
  $schema: z.string().optional(),
  width: z.int().min(SMALLEST_SIDE).max(LARGEST_SIDE).default(480),
  height: z.int().min(SMALLEST_SIDE).max(LARGEST_SIDE).default(320),
  startPage: page.optional().describe("The first in the list by default"),
  settings: z
    .record(z.string(), z.union([z.string(), z.number()]))
    .default({})
    .describe('Such as "baud" and "topway.ack"'),
  password: z
    .string()
    .regex(/^[ -~]{1,127}$/, "must be 1 to 127 ASCII characters")
    .optional()
    .describe("Locks the stored files until 0xE3 gives it"),
  touchReport: z.enum(["none", "down", "up", "keys"]).default("keys").describe("As command 0xE0 sets it"),
  codePage: z.int().min(1).max(CODE_PAGES).default(12).describe("As command 0xE7 numbers them; 12 is Windows-1252"),
  country: z.int().min(1).max(COUNTRIES).default(1),
  fonts: z.record(z.string(), font).default({}),
  variables: z
    .record(z.string(), z.strictObject({ address: z.string(), initial: z.union([int32, z.string()]).optional() }))
    .default({})
    .describe("Names for addresses, and what they hold at first. Registers such as 0xFFFF21, the backlight, count too"),
  pages: z
    .array(
      z.strictObject({
        id: pageId.optional().describe("Its place in the list by default"),
        name: z.string().optional(),
        background: color.default("#000000"),
        picture: file.optional(),
        onShow: actions.default([]).describe("Run each time that the page is shown"),
        elements: z.array(element).default([]).describe("Later ones lie on top"),
      }),
    )
    .min(1)
    .max(LAST_PAGE + 1),
});

/** As written in a file, where whatever has a default may be left out. */
export type ProjectJson = z.input<typeof project>;
export type ElementJson = z.input<typeof element>;
export type ActionJson = z.input<typeof action>;

export type Project = z.output<typeof project>;
export type Page = Project["pages"][number];
export type Element<Type = string> = z.output<typeof element> & { type: Type };
export type Action<Name = string> = z.output<typeof action> & { do: Name };
export type Condition = z.output<typeof condition>;
export type Box = z.output<typeof box>;

export function jsonSchema(): object {
  return JSON.parse(JSON.stringify(z.toJSONSchema(project, { io: "input", target: "draft-7" }))) as object;
}
