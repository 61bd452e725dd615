// SGTools' "call functions" as actions.
import { STR } from "../../protocols/topway/addresses.js";
import { type ActionJson, BUFF_ADDRESS } from "../topway/schema.js";
import { address, type Context, NotCarried } from "./context.js";
import { type Call, type RawElement, TYPE } from "./page-file.js";

function number(text: string): number {
  if (!/^(-?\d+|0x[\da-f]+)$/i.test(text.trim())) throw new NotCarried(`"${text}" is not a whole number`);
  return Number(text);
}

function set({ vp, value }: Call): ActionJson {
  return { do: "set", vp: address(vp), value: Number(address(vp)) < STR.end ? value : number(value) };
}

function add(sign: number, wrap: boolean): (call: Call) => ActionJson {
  return ({ vp, value, min, max }) => ({ do: "add", vp: address(vp), value: sign * number(value), min, max, wrap });
}

/** The value is one character, or a number whose low byte is the character and whose high byte is its capital. */
function typing({ value }: Call): ActionJson {
  if (value.length === 1) return { do: "append", text: value };
  const [text, caps] = [number(value) & 0xff, (number(value) >> 8) & 0xff].map((code) => String.fromCharCode(code));
  return { do: "append", text, ...(caps !== "\0" && caps !== text && { caps }) };
}

/** By name, without spaces and in lower case: the editor and its handbook space them differently. */
const OPERATIONS = new Map<string, (call: Call) => ActionJson>([
  ["vp:=value", set],
  ["vp:=vp+value", add(1, false)],
  ["vp:=vp-value", add(-1, false)],
  ["vp:=vp+value,loop", add(1, true)],
  ["vp:=vp-value,loop", add(-1, true)],
  ["vp:=vpxorvalue", ({ vp, value }) => ({ do: "xor", vp: address(vp), value: number(value) })],
  ["buff:=vp", ({ vp }) => ({ do: "copy", from: address(vp), vp: BUFF_ADDRESS })],
  ["vp:=buff", ({ vp }) => ({ do: "copy", from: BUFF_ADDRESS, vp: address(vp) })],
  ["vp:=concatenate(vp,value)", ({ vp, value }) => ({ do: "append", vp: address(vp), text: value })],
  ["vp:=dellastchar(vp)", ({ vp }) => ({ do: "backspace", vp: address(vp) })],
  ["buf:=con(buff,cap/nom(byte0/byte1))", typing],
  ["caplock", () => ({ do: "caps" })],
  ["esc", () => ({ do: "close" })],
]);

export function operation(call: Call): ActionJson {
  const convert = OPERATIONS.get(call.call.replaceAll(" ", "").toLowerCase());
  if (!convert) throw new NotCarried("that function has no counterpart");
  return convert(call);
}

/** The window's box is its place on the screen. Where it is cut from its page is in two other fields, y first. */
function popup({ parts }: RawElement, context: Context): ActionJson {
  const window = parts.find(({ type }) => type === TYPE.popupWindow);
  if (!window) throw new NotCarried("it has no window");
  const [x, y, width, height] = window.box;
  const [, , top, left] = window.shape;
  return { do: "popup", page: context.page(window.page), area: [left, top, width, height], at: [x, y] };
}

export function keyAction(key: RawElement, context: Context): ActionJson {
  if (key.call === "PIP Menu") return popup(key, context);
  if (!/keyboard/i.test(key.call)) return operation(key);
  const vp = address(key.vp);
  context.note("opens the built-in keyboard, with no limits, in place of the project's own");
  return { do: "enter", vp, decimals: Number(key.decimals) };
}
