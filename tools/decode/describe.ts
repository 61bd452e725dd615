import type { Command } from "../../protocols/decoder/command.js";
import type { Excerpt, TracedCommand } from "../targets/desktop/observer.js";
import { parameterNames } from "./parameter-names.js";

const SHOWN_BYTES = 32;
const SHOWN_CHARACTERS = 200;
const NAMED_ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\r": "\\r", "\n": "\\n", "\t": "\\t" };

// Field kinds, as protocols/decoder/fields.ts has them.
const PAYLOADS = ["n", "c", "s", "r"];
const TEXTS = ["z", "Z"];
const MEASURED = "";
const HEX_DIGITS: Record<string, number | undefined> = { w: 4, v: 4, t: 6, l: 8 };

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

function data(bytes: Excerpt, name: string): string {
  const text = /text|string/i.test(name) && !bytes.start.subarray(0, -1).includes(0);
  return text ? quoted(bytes) : `[${hexDump(bytes)}]`;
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
  const parts = command.layout.map(({ kind }, index) => {
    const name = names[index] ?? "";
    // For bytes, a handler names their length or their source, which says nothing here.
    if (stream && TEXTS.includes(kind)) return quoted({ ...stream, length: Math.max(0, stream.length - 1) });
    if (stream && kind === MEASURED) return `[${hexDump(stream)}]`;
    if (kind === "s") return quoted(traced.payload);
    if (PAYLOADS.includes(kind)) return data(traced.payload, `${name} ${command.summary}`);
    return (name && `${name}=`) + number(traced.values[index], name, kind);
  });
  return parts.join(" ");
}
