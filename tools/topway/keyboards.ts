// The number pad and the keyboard are ordinary shapes and keys, so the firmware has no code for them.
import { STR } from "../../protocols/topway/addresses.js";
import * as op from "../../protocols/topway/pages/format.js";
import { appending, BUFF, FIRST_TEXT_ENTRY, parsing, reporting } from "./actions.js";
import type { PageBuilder, Step } from "./page-builder.js";
import type { Action, Box } from "./schema.js";
import { TEMPLATE } from "./shapes.js";
import { addTemplate, addText } from "./texts.js";
import { VALUES, whileLocal } from "./variables.js";

const COLORS = {
  back: "#181c28",
  field: "#080c10",
  key: "#384058",
  command: "#283040",
  accept: "#1870d8",
  text: "#ffffff",
  faint: "#98a4b8",
  refusal: "#ff6058",
};

/** A key is its label, or two for without and with caps. A label that is repeated makes a wider key. */
const NUMBER_PAD = ["7 8 9 Del", "4 5 6 Esc", "1 2 3 OK", "+/- 0 . OK"];
const KEYBOARD = [
  "1! 2@ 3# 4$ 5% 6^ 7& 8* 9( 0)",
  "qQ wW eE rR tT yY uU iI oO pP",
  "aA sS dD fF gG hH jJ kK lL -_",
  "Caps Caps zZ xX cC vV bB nN mM .,",
  "Esc Esc /? :; Space Space Del Del OK OK",
];

const shifts = (label: string): boolean => label.length === 2 && label !== "OK";

const CLOSE: Step[] = [
  [op.SET, ~op.LOCAL_ENTRY, 0],
  [op.SET, ~op.LOCAL_CAPS, 0],
];
const COMMANDS: Partial<Record<string, Step[]>> = {
  Del: [[op.BACKSPACE, BUFF]],
  Esc: CLOSE,
  Caps: [[op.XOR, ~op.LOCAL_CAPS, 1]],
  "+/-": [[op.NEGATE, BUFF]],
};

/** Cells of the built-in font that need no scaling, from the largest. */
const CELLS = [32, 24, 16, 12];

function fontFor(height: number, widthOfCharacter = Infinity): string {
  const cell = CELLS.find((each) => each <= height && each / 2 <= widthOfCharacter) ?? Math.min(...CELLS);
  return `${cell / 2}x${cell}`;
}

/** Each key's box, in a grid over the area. */
function layOut(rows: string[], [x, y, width, height]: Box): Map<string, Box> {
  const keys = new Map<string, Box>();
  rows.forEach((row, down) => {
    const labels = row.split(" ");
    const [wide, tall] = [Math.floor(width / labels.length), Math.floor(height / rows.length)];
    const margin = (width - wide * labels.length) >> 1;
    labels.forEach((label, across) => {
      const [left, top] = [x + margin + across * wide, y + down * tall];
      const [firstLeft, firstTop] = keys.get(label) ?? [left, top];
      keys.set(label, [firstLeft, firstTop, left + wide - firstLeft, top + tall - firstTop]);
    });
  });
  return keys;
}

const inset = ([x, y, width, height]: Box, by: number): Box => [
  x + by,
  y + by,
  Math.max(1, width - 2 * by),
  Math.max(1, height - 2 * by),
];

function accepting(page: PageBuilder, entry: Action<"enter">): Step[] {
  const target = page.variable(entry.vp, VALUES);
  const store = target.isText
    ? [op.COPY_BYTES, target.address, BUFF, STR.size]
    : parsing(page.file, target, BUFF, entry);
  return [store, ...reporting(target, entry.report), ...CLOSE];
}

function limitsOf({ min, max }: Action<"enter">): string {
  if (min !== undefined && max !== undefined) return `${min} to ${max}`;
  return min !== undefined ? `from ${min}` : max !== undefined ? `up to ${max}` : "";
}

async function addPad(
  under: PageBuilder,
  entries: Action<"enter">[],
  firstNumber: number,
  rows: string[],
  widthPart: number,
): Promise<void> {
  const page = under.cover({});
  const [, , screenWidth, height] = page.screen;
  const width = screenWidth > height ? Math.round(screenWidth * widthPart) : screenWidth;
  const gap = Math.max(1, Math.round(Math.min(screenWidth, height) / 160));
  const pad: Box = [(screenWidth - width) >> 1, 0, width, height];
  const [x, y, inner] = inset(pad, 4 * gap);
  const line = Math.max(1, Math.round(height / 13));
  const heading: Box = [x, y, inner, line];
  const field: Box = [x, y + line, inner, Math.round(1.7 * line)];
  const top = field[1] + field[3] + 2 * gap;
  const keys = layOut(rows, [x - gap, top, inner + 2 * gap, height - top - 3 * gap]);

  await page.panel(pad, COLORS.back);
  await page.panel(field, COLORS.field);
  const typed = {
    box: inset(field, 2 * gap),
    font: fontFor(field[3] - 4 * gap),
    color: COLORS.text,
    align: "left" as const,
  };
  addTemplate(page, typed, `${TEMPLATE.string}_`, { type: "bytes", address: BUFF, keepsEnd: true });

  const label = (box: Box, text: string): void =>
    addText(page, { box, font: fontFor(0.62 * box[3], (box[2] - 4 * gap) / text.length), color: COLORS.text }, text);
  const shifting = [...keys].filter(([name]) => shifts(name));
  const press = (box: Box, steps: Step[]): void => page.key(box, { down: [[op.CLICK]], tap: steps }, { inverts: true });
  for (const [name, box] of keys) {
    const [plain, caps = plain] = name === "Space" ? " " : name;
    await page.panel(inset(box, gap), name === "OK" ? COLORS.accept : COMMANDS[name] ? COLORS.command : COLORS.key);
    if (!shifts(name)) label(box, name);
    if (name !== "OK") press(box, COMMANDS[name] ?? [appending(page.file, BUFF, plain, caps, 0)]);
  }
  for (const caps of shifting.length ? [0, 1] : []) {
    await page.group(whileLocal(op.LOCAL_CAPS, caps), () => shifting.forEach(([name, box]) => label(box, name[caps])));
  }

  for (const [index, entry] of entries.entries()) {
    await page.group(whileLocal(op.LOCAL_ENTRY, firstNumber + index), async () => {
      const look = { box: heading, font: fontFor(0.75 * line), color: COLORS.faint };
      addText(page, { ...look, align: "left" }, entry.title);
      if (rows === NUMBER_PAD) {
        await page.group(whileLocal(op.LOCAL_REFUSED, 0), () =>
          addText(page, { ...look, align: "right" }, limitsOf(entry)),
        );
        await page.group(whileLocal(op.LOCAL_REFUSED, 1), () =>
          addText(page, { ...look, align: "right", color: COLORS.refusal }, limitsOf(entry) || "not valid"),
        );
      }
      press(keys.get("OK") as Box, accepting(page, entry));
    });
  }
}

export async function addKeyboards(page: PageBuilder): Promise<void> {
  const { numberEntries, textEntries } = page.composition;
  const pads = [
    [numberEntries, 1, NUMBER_PAD, 0.6],
    [textEntries, FIRST_TEXT_ENTRY + 1, KEYBOARD, 1],
  ] as const;
  for (const [entries, first, rows, widthPart] of pads) {
    const open = whileLocal(op.LOCAL_ENTRY, first, first + entries.length - 1);
    if (entries.length) await page.group(open, () => addPad(page, entries, first, rows, widthPart));
  }
}
