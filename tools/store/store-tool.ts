import { execFileSync } from "node:child_process";
import { buildHelper } from "../../build/compile.js";
import { SYSTEM } from "../../storage/names.js";
import { BANK_SIZE, type NorFlash } from "../models/nor-flash.js";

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

// As store_tool.c numbers them.
enum Request {
  Mount,
  Begin,
  Append,
  Commit,
  Remove,
  Doom,
  CommitSet,
  WriteSpace,
  EraseSpace,
  List,
  ReadSpace,
  Format,
}
enum Report {
  Finished,
  Erased,
  ErasedBank,
  Programmed,
  Named,
  Content,
}

function message(kind: Request, data: Uint8Array | string = "", first = 0, second = 0): Buffer {
  const bytes = Buffer.from(data);
  return Buffer.concat([Buffer.from(Uint32Array.of(kind, first, second, bytes.length).buffer), bytes]);
}

/** What store_tool.c can be asked. A file is one `begin`, any number of `append` and a `commit`. */
export const request = {
  /** With no image, as after a reboot. */
  mount: (image?: Uint8Array): Buffer => message(Request.Mount, image),
  begin: (name: string, inSet = false): Buffer =>
    message(Request.Begin, name, Number(inSet), Number(name.startsWith(SYSTEM))),
  append: (data: Uint8Array | string): Buffer => message(Request.Append, data),
  commit: (): Buffer => message(Request.Commit),
  remove: (name: string): Buffer => message(Request.Remove, name),
  beginSetReplacing: (prefix: string): Buffer => message(Request.Doom, prefix),
  commitSet: (): Buffer => message(Request.CommitSet),
  writeSpace: (space: number, address: number, data: Uint8Array): Buffer =>
    message(Request.WriteSpace, data, space, address),
  eraseSpace: (space: number, address: number, length: number): Buffer =>
    message(Request.EraseSpace, "", address * SPACES + space, length),
  list: (): Buffer => message(Request.List),
  readSpace: (space: number, length: number): Buffer => message(Request.ReadSpace, "", space, length),
  format: (): Buffer => message(Request.Format),
};

/** An erase, of a sector unless it has a `size`, or with `data` a program. */
export interface FlashOperation {
  offset: number;
  size?: number;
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
export function perform(flash: NorFlash, { offset, size, data }: FlashOperation): number {
  return data ? flash.program(offset, data) : flash.erase(offset, size);
}

function outcomes(output: Buffer): Outcome[] {
  const finished: Outcome[] = [];
  let operations: FlashOperation[] = [];
  let objects: StoredObject[] = [];
  for (let at = 0; at < output.length;) {
    const [kind, first, length] = [0, 4, 12].map((field) => output.readUInt32LE(at + field));
    const bytes = output.subarray(at + HEADER_SIZE, (at += HEADER_SIZE + length));
    if (kind === Report.Erased) operations.push({ offset: first });
    if (kind === Report.ErasedBank) operations.push({ offset: first, size: BANK_SIZE });
    if (kind === Report.Programmed) operations.push({ offset: first, data: bytes });
    if (kind === Report.Named) objects.push({ name: bytes.toString(), intact: first === 1, bytes });
    if (kind === Report.Content) objects[objects.length - 1].bytes = bytes;
    if (kind === Report.Finished) {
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
  const program = await buildHelper("store-tool", files, sanitize);
  return (requests) => outcomes(execFileSync(program, { input: Buffer.concat(requests), maxBuffer: Infinity }));
}
