import { checkRegister, N16, REGISTER, STR } from "../../protocols/topway/addresses.js";
import * as op from "../../protocols/topway/pages/format.js";
import { InputError } from "../input-error.js";
import { findPage, type PageBuilder, type Step } from "./page-builder.js";
import type { ProjectFile } from "./project-file.js";
import { type Action, BUFF_ADDRESS } from "./schema.js";
import { VALUE_TYPES } from "./shapes.js";
import { type NumberFormat, VALUES, type Variable } from "./variables.js";

export const BUFF = Number(BUFF_ADDRESS);
/** Text entries are numbered from here, and number entries from 1. */
export const FIRST_TEXT_ENTRY = 1000;
/** Room for 64 bits with a sign and a point. */
const LONGEST_NUMBER_ENTRY = 24;

export function setting(file: ProjectFile, target: Variable, value: number | string): Step {
  if (target.isText !== (typeof value === "string")) {
    throw new InputError(`${JSON.stringify(value)} does not suit a variable of the kind ${target.kind.name}`);
  }
  if (target.kind === REGISTER) checkRegister(target.address & 0xff, Number(value));
  if (typeof value === "number") return [op.SET, target.address, target.check(value)];
  const { offset, length } = file.addString(value);
  return [op.WRITE, target.address, offset, length];
}

export function appending(file: ProjectFile, target: number, text: string, caps: string, maxLength: number): Step {
  return [op.APPEND, target, file.addString(text).offset, file.addString(caps).offset, maxLength];
}

interface NumberRules {
  format: NumberFormat;
  decimals: number;
  min?: number;
  max?: number;
}

/** Fails, and so ends its list, unless the string holds a number within the limits. */
export function parsing(
  file: ProjectFile,
  target: Variable,
  from: number,
  { format, decimals, min, max }: NumberRules,
): Step {
  const type = target.typeFor(format);
  const bits = BigInt(type === "float" ? 64 : 8 * target.kind.size);
  const [least, most] = type.startsWith("u") ? [0n, 2n ** bits - 1n] : [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
  const [low, high] = [min, max].map((limit) =>
    limit === undefined ? undefined : BigInt(Math.round(limit * 10 ** decimals)),
  );
  if ((low ?? least) < least || (high ?? most) > most)
    throw new InputError(`min or max does not fit the ${format} ${target.kind.name}`);
  if ((low ?? least) > (high ?? most)) throw new InputError(`min ${min} is above max ${max}`);
  const limits = [low ?? least, high ?? most].map((limit) => file.addString(String(limit)).offset);
  return [
    op.FROM_TEXT,
    target.address,
    from,
    file.addWords([target.kind.size, Number(type === "float"), decimals, ...limits]),
  ];
}

function copying(file: ProjectFile, target: Variable, from: Variable, decimals: number): Step {
  if (target.isText && !from.isText) {
    return [op.TO_TEXT, target.address, from.offset, VALUE_TYPES.indexOf(from.typeFor("signed")), decimals];
  }
  if (from.isText && !target.isText) return parsing(file, target, from.address, { format: "signed", decimals });
  // Strings and N64 are too long for COPY.
  if (target.kind === from.kind && target.kind.size > 4)
    return [op.COPY_BYTES, target.address, from.address, target.kind.size];
  return [op.COPY, target.address, from.address];
}

function adding(target: Variable, { value, min, max, wrap }: Action<"add">): Step {
  const limits = target.limits(max);
  const { low = 0, high = 0, type } = target.between(min ?? limits.min, max ?? limits.max);
  const mask = target.kind === N16 && type === "u16" ? 0xffff : -1;
  return [wrap ? op.ADD_WRAPPING : op.ADD, target.address, value, low, high, mask];
}

/** The place of an item in a list, from 1, where it is added if it is new. */
function numberOf<Item>(list: Item[], item: Item): number {
  return list.findIndex((each) => JSON.stringify(each) === JSON.stringify(item)) + 1 || list.push(item);
}

function entering({ file, composition }: PageBuilder, target: Variable, action: Action<"enter">): Step[] {
  const clear = [op.WRITE, BUFF, 0, 0];
  // Only to find a mistake now, while it can be blamed on its key.
  if (!target.isText) parsing(file, target, BUFF, action);
  const number = target.isText
    ? FIRST_TEXT_ENTRY + numberOf(composition.textEntries, action)
    : numberOf(composition.numberEntries, action);
  return [
    target.isText ? [op.COPY_BYTES, BUFF, target.address, STR.size] : clear,
    [
      op.SET,
      ~op.LOCAL_ENTRY_LENGTH,
      target.isText ? action.maxLength : Math.min(action.maxLength, LONGEST_NUMBER_ENTRY),
    ],
    [op.SET, ~op.LOCAL_REFUSED, 0],
    [op.SET, ~op.LOCAL_ENTRY, number],
  ];
}

function changing(page: PageBuilder, action: Action<"set" | "add" | "xor" | "copy" | "append" | "backspace">): Step[] {
  const { file } = page;
  const kinds =
    action.do === "append" || action.do === "backspace"
      ? [STR]
      : action.do === "add" || action.do === "xor"
        ? undefined
        : VALUES;
  const target = page.variable(action.vp, kinds);
  const step = (): Step => {
    switch (action.do) {
      case "set":
        return setting(file, target, action.value);
      case "add":
        return adding(target, action);
      case "xor":
        return [op.XOR, target.address, target.check(action.value)];
      case "copy":
        return copying(file, target, page.variable(action.from, VALUES), action.decimals);
      case "append":
        return appending(file, target.address, action.text, action.caps ?? action.text, action.maxLength);
      case "backspace":
        return [op.BACKSPACE, target.address];
    }
  };
  return [step(), ...reporting(target, action.report)];
}

export function reporting({ address }: Variable, wanted: boolean): Step[] {
  return wanted ? [[op.REPORT_VARIABLE, address]] : [];
}

export function stepsOf(page: PageBuilder, action: Action): Step[] {
  switch (action.do) {
    case "page":
      return [[op.SHOW_PAGE, findPage(page.file, action.page).id]];
    case "popup":
      findPage(page.file, action.page);
      return [[op.SET, ~op.LOCAL_POPUP, numberOf(page.composition.popups, action)]];
    case "close":
      return page.layer.close;
    case "caps":
      return [[op.XOR, ~op.LOCAL_CAPS, 1]];
    case "report":
      return reporting(page.variable(action.vp, VALUES), true);
    case "enter":
      return entering(page, page.variable(action.vp, VALUES), action);
    default:
      return changing(page, action);
  }
}
