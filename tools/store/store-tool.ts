import { execFileSync } from "node:child_process";
import path from "node:path";
import { compile, link, SANITIZERS, WARNINGS_AS_ERRORS } from "../../build/compile.js";
import { root } from "../../build/paths.js";
import { SYSTEM } from "../../storage/names.js";
import type { NorFlash } from "../models/nor-flash.js";

const COMPILER = process.env.CC ?? "cc";
const STORE_UNITS = [
  "flash_store",
  "store_blocks",
  "store_crc",
  "store_data",
  "store_index",
  "store_journal",
  "store_objects",
];
const SPACES = 8;

// A message is four little-endian words (kind, two numbers, a length), then that many bytes.
const HEADER_SIZE = 16;
const [FINISHED, ERASED, PROGRAMMED, NAMED, CONTENT] = [0, 1, 2, 3, 4];

function message(kind: number, data: Uint8Array | string = "", first = 0, second = 0): Buffer {
  const bytes = Buffer.from(data);
  return Buffer.concat([Buffer.from(Uint32Array.of(kind, first, second, bytes.length).buffer), bytes]);
}

/** What store_tool.c can be asked. A file is one `begin`, any number of `append` and a `commit`. */
export const request = {
  /** With no image, as after a reboot. */
  mount: (image?: Uint8Array): Buffer => message(0, image),
  begin: (name: string, inSet = false): Buffer => message(1, name, Number(inSet), Number(name.startsWith(SYSTEM))),
  append: (data: Uint8Array | string): Buffer => message(2, data),
  commit: (): Buffer => message(3),
  remove: (name: string): Buffer => message(4, name),
  beginSetReplacing: (prefix: string): Buffer => message(5, prefix),
  commitSet: (): Buffer => message(6),
  writeSpace: (space: number, address: number, data: Uint8Array): Buffer => message(7, data, space, address),
  eraseSpace: (space: number, address: number, length: number): Buffer =>
    message(8, "", address * SPACES + space, length),
  list: (): Buffer => message(9),
  readSpace: (space: number, length: number): Buffer => message(10, "", space, length),
  format: (): Buffer => message(11),
};

/** An erase, or with `data` a program. */
export interface FlashOperation {
  offset: number;
  data?: Uint8Array;
}

export interface StoredObject {
  name: string;
  intact: boolean;
  bytes: Uint8Array;
}

export interface Outcome {
  failure?: string;
  freeBytes: number;
  operations: FlashOperation[];
  objects: StoredObject[];
}

/** Returns the microseconds that it takes. */
export function perform(flash: NorFlash, { offset, data }: FlashOperation): number {
  return data ? flash.program(offset, data) : flash.erase(offset);
}

function outcomes(output: Buffer): Outcome[] {
  const finished: Outcome[] = [];
  let operations: FlashOperation[] = [];
  let objects: StoredObject[] = [];
  for (let at = 0; at < output.length;) {
    const [kind, first, length] = [0, 4, 12].map((field) => output.readUInt32LE(at + field));
    const bytes = output.subarray(at + HEADER_SIZE, (at += HEADER_SIZE + length));
    if (kind === ERASED) operations.push({ offset: first });
    if (kind === PROGRAMMED) operations.push({ offset: first, data: bytes });
    if (kind === NAMED) objects.push({ name: bytes.toString(), intact: first === 1, bytes });
    if (kind === CONTENT) objects[objects.length - 1].bytes = bytes;
    if (kind === FINISHED) {
      finished.push({ failure: bytes.toString() || undefined, freeBytes: first, operations, objects });
      [operations, objects] = [[], []];
    }
  }
  return finished;
}

/** Runs the requests in order, the first a `mount`, and gives the outcome of each. */
export type StoreTool = (requests: readonly Buffer[]) => Outcome[];

export async function buildStoreTool(sanitize = false): Promise<StoreTool> {
  const files = ["tools/store/store_tool.c", ...STORE_UNITS.map((unit) => `storage/${unit}.c`)];
  const units = files.map((file) => ({ file: path.join(root, file), flags: ["-O1", ...WARNINGS_AS_ERRORS] }));
  const flags = sanitize ? SANITIZERS : [];
  const program = await link(COMPILER, "store-tool", await compile(COMPILER, units, flags), flags);
  return (requests) => outcomes(execFileSync(program, { input: Buffer.concat(requests), maxBuffer: Infinity }));
}
