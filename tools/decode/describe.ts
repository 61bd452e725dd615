import type { Command } from "../../protocols/decoder/command.js";
import type { Field } from "../../protocols/decoder/fields.js";
import type { Excerpt, TracedCommand } from "../targets/desktop/observer.js";
import { parameterNames } from "./parameter-names.js";

const SHOWN_BYTES = 32;
const SHOWN_CHARACTERS = 200;
const SHOWN_ITEMS = 8;
const NAMED_ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\r": "\\r", "\n": "\\n", "\t": "\\t" };

// Field kinds, as protocols/decoder/fields.ts has them.
const PAYLOADS = ["n", "c", "s", "r"];
const TEXTS = ["z", "Z"];
const STRING = "s";
const MEASURED = "";
const HEX_DIGITS: Record<string, number | undefined> = { w: 4, v: 4, t: 6, l: 8 };

/**
 * Payloads that are lists of numbers, by the name that their handlers give them. A form has a digit for each number of
 * an item, which is its size in bytes. The first form that divides the payload is taken.
 */
const LISTS: Record<string, string[] | undefined> = {
  points: ["22"],
  corners: ["2222"],
  circles: ["1221"],
  areas: ["22221", "22222"],
  rows: ["2"],
  placedIcons: ["222"],
  id: ["2", "1"],
  idAndCut: ["1222222", "2222222"],
};
/** A YMODEM batch starts with block 0, which names its first file. */
const YMODEM_HEADER = /^[^]\0\xff([^\0]+)\0\d/;

export const hex = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, "0");

export function hexDump({ start, length }: Excerpt): string {
  const shown = Array.from(start.subarray(0, SHOWN_BYTES), hex).join(" ");
  return length > SHOWN_BYTES ? `${shown} ... (${length} bytes)` : shown;
}

/** As a trace would write it, so no control character reaches a terminal. */
function quoted({ start, length }: Excerpt): string {
  const text = Buffer.from(start).toString("latin1", 0, Math.min(length, SHOWN_CHARACTERS));
  const escaped = text.replace(/[^ -~]|["\\]/g, (odd) => NAMED_ESCAPES[odd] ?? `\\x${hex(odd.charCodeAt(0))}`);
  return length > SHOWN_CHARACTERS ? `"${escaped}"... (${length} bytes)` : `"${escaped}"`;
}

const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);

function list({ start, length }: Excerpt, sizes: number[], signed: boolean): string {
  const count = length / sum(sizes);
  let at = 0;
  const next = (size: number): bigint => {
    const value = BigInt(`0x${Buffer.from(start.subarray(at, (at += size))).toString("hex")}`);
    return signed ? BigInt.asIntN(8 * size, value) : value;
  };
  const item = (): string => (sizes.length > 1 ? `(${sizes.map(next).join(",")})` : String(next(sizes[0])));
  const shown = Array.from({ length: Math.min(count, SHOWN_ITEMS) }, item).join(" ");
  return count > SHOWN_ITEMS ? `${shown} ... (${count} items)` : shown;
}

function payload(bytes: Excerpt, { size = 1 }: Field, name: string, summary: string): string {
  // Topway's numbers are signed, and as wide as their field says.
  const isValue = /^values?$/.test(name);
  const forms = isValue ? [[size]] : LISTS[name]?.map((form) => Array.from(form, Number));
  const sizes = forms?.find((form) => bytes.length % sum(form) === 0);
  if (sizes && bytes.length) return `${name}=${list(bytes, sizes, isValue)}`;
  const text = /text|string/i.test(`${name} ${summary}`) && !bytes.start.subarray(0, -1).includes(0);
  return text ? quoted(bytes) : `[${hexDump(bytes)}]`;
}

/** What a command took from the link that its layout does not describe. */
export function describeTransfer(bytes: Excerpt): { text: string; detail: string } {
  const file = YMODEM_HEADER.exec(Buffer.from(bytes.start).toString("latin1"))?.[1];
  if (file === undefined) return { text: "Data", detail: `[${hexDump(bytes)}]` };
  const name = quoted({ start: Buffer.from(file, "latin1"), length: file.length });
  return { text: "YMODEM batch", detail: `${bytes.length} bytes, starting with the file ${name}` };
}

/** Colours and addresses are written in hex in every manual. */
function number(value: number, name: string, kind: string): string {
  if (!/colou?r|ground|address/i.test(name)) return String(value);
  const digits = (value >>> 0).toString(16).toUpperCase();
  return `0x${digits.padStart(HEX_DIGITS[kind] ?? 2, "0")}`;
}

export function hasStream({ layout }: Command<unknown>): boolean {
  return layout.some(({ kind }) => kind === MEASURED || TEXTS.includes(kind));
}

/** The parameters as `name=value`, named as the handler names them. */
export function describeParameters(command: Command<unknown>, traced: TracedCommand, stream?: Excerpt): string {
  const names = command.names?.split(" ") ?? parameterNames(command.run);
  const parts = command.layout.map((field, index) => {
    const { kind } = field;
    const name = names[index] ?? "";
    // For bytes, a handler names their length or their source, which says nothing here.
    if (stream && TEXTS.includes(kind)) return quoted({ ...stream, length: Math.max(0, stream.length - 1) });
    if (stream && kind === MEASURED) return `[${hexDump(stream)}]`;
    if (kind === STRING) return quoted(traced.payload);
    if (PAYLOADS.includes(kind)) return payload(traced.payload, field, name, command.summary);
    return (name && `${name}=`) + number(traced.values[index], name, kind);
  });
  return parts.join(" ");
}
