import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import type { ZodType } from "zod";
import { InputError } from "./input-error.js";

function encodingOf(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32be";
  // With no mark, UTF-16 shows in the zero half of the first character, which is ASCII in every format read here.
  if (a !== 0 && b === 0) return "utf-16le";
  if (a === 0 && b > 0) return "utf-16be";
  return "utf-8";
}

/** Text as any editor saves it: UTF-8 or UTF-16, with or without a byte-order mark. Lines come back ending in LF. */
export function decodeText(bytes: Uint8Array): string {
  return iconv.decode(Buffer.from(bytes), encodingOf(bytes)).replace(/\r\n?/g, "\n");
}

const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  EISDIR: "is a folder, not a file",
  EACCES: "permission denied",
};

export function readInputFile(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? message}`);
  }
}

export function readTextFile(path: string): string {
  return decodeText(readInputFile(path));
}

/** A mistake is named with the file and the line. */
export function readJsonFile(path: string): unknown {
  const text = readTextFile(path);
  if (!text.trim()) throw new InputError(`${path}: the file is empty`);
  // Bytes of a legacy code page decode to the replacement character, and which page was meant cannot be known.
  const undecoded = text.indexOf("\ufffd");
  if (undecoded >= 0) throw new InputError(`${path}:${lineAt(text, undecoded)}: not UTF-8; save the file as UTF-8`);
  const value = parseJson(text, path);
  refuseRepeatedKeys(text, path);
  return value;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message);
    const line = position ? `:${lineAt(text, Number(position[1]))}` : "";
    const cause = message.replace(/( in JSON)? at position.*/s, "").replace(/\s+/g, " ");
    throw new InputError(`${path}${line}: not valid JSON: ${cause}`);
  }
}

/** Of two equal keys JSON.parse keeps the last, so an edit that adds the first would do nothing. */
function refuseRepeatedKeys(validJson: string, path: string): void {
  const openObjects: Set<string>[] = [];
  for (const { 0: token, 1: quoted, 2: colon, index } of validJson.matchAll(/[{}]|("(?:[^"\\]|\\.)*")(\s*:)?/g)) {
    if (token === "{") openObjects.push(new Set());
    if (token === "}") openObjects.pop();
    if (!colon) continue;
    const keys = openObjects[openObjects.length - 1];
    if (keys.has(quoted)) throw new InputError(`${path}:${lineAt(validJson, index)}: ${quoted} is given twice`);
    keys.add(quoted);
  }
}

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split("\n").length;
}

/** Checks a value from the file `origin`. The first mistake is named with its place, such as `panel.clock`. */
export function checked<Value>(schema: ZodType<Value>, value: unknown, origin: string): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  // A misspelt key also leaves one missing, and is the better clue.
  const { issues } = result.error;
  const { path, message } = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  throw new InputError([origin, path.join("."), message].filter(Boolean).join(": "));
}
