import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { cached, digest } from "./cache.js";
import { compile, link } from "./compile.js";
import type { Engine } from "./engine.js";
import { execute } from "./execute.js";
import { filesUnder } from "./paths.js";

/** The modulus of the engine's table of names; build/xs/image.h has the same. */
const NAME_BUCKETS = 251;

/** Methods that the engine itself calls, or gives a second name, whether or not a script mentions them. */
const ENGINE_METHODS = "join next return toString trimEnd trimStart valueOf values".split(" ");

interface Key {
  name: string;
  kind: "symbol" | "used" | "unused";
}

function cBytes(bytes: Uint8Array): string {
  return `"${Array.from(bytes, (byte) => `\\${byte.toString(8)}`).join("")}"`;
}

/** The engine's own hash of a name. */
function nameSum(name: string): number {
  return Buffer.from(name).reduce((sum, byte) => (sum * 2 + byte) >>> 0, 0) & 0x7fffffff;
}

/** Every property name, as the slots that the engine would otherwise build in RAM: 20 bytes for each of thousands. */
function keyTables(keys: readonly Key[]): string {
  const buckets = new Array<string>(NAME_BUCKETS).fill("0");
  const slots = keys.map(({ name, kind }, id) => {
    const text = cBytes(Buffer.from(name));
    if (kind === "symbol") return `SYMBOL_KEY(${text})`;
    const sum = nameSum(name);
    const next = buckets[sum % NAME_BUCKETS];
    buckets[sum % NAME_BUCKETS] = `&keys[${id}]`;
    return `NAME_KEY(${next}, ${id}, ${text}, ${sum})`;
  });
  const used = keys.map(({ name, kind }) => Number(kind !== "unused" || ENGINE_METHODS.includes(name)));
  return `static const txSlot keys[${keys.length}] = {${slots.join(",\n")}};
const txSlot *const image_keys[] = {${keys.map((_, id) => `&keys[${id}]`).join()}};
const txSlot *const image_names[IMAGE_NAME_BUCKETS] = {${buckets.join()}};
const bool image_key_used[] = {${used.join()}};
const int image_key_count = ${keys.length};
`;
}

function nativeTable(scripts: readonly string[]): string {
  const mentions = scripts.flatMap((script) => [...script.matchAll(/native\("(\w+)"\)/g)].map(([, name]) => name));
  const names = [...new Set(mentions)].sort();
  return `${names.map((name) => `void ${name}(txMachine *);`).join("\n")}
const image_native image_natives[] = {${names.map((name, index) => `NATIVE(${index}, ${name})`).join(",\n")}};
const int image_native_count = ${names.length};
`;
}

function blobTable(table: string, blobs: readonly { name: string; bytes: Uint8Array }[]): string {
  const rows = blobs.map(({ name, bytes }) => `{${JSON.stringify(name)}, ${cBytes(bytes)}, ${bytes.length}}`);
  return `const image_blob ${table}[] = {${[...rows, "{0}"].join(",\n")}};\n`;
}

function cFile(name: string, key: string, make: (workshop: string) => Promise<string> | string): Promise<string> {
  return cached(`generated/${digest(key, readFileSync(new URL(import.meta.url)))}-${name}`, async (output) =>
    writeFile(output, `#include "image.h"\n${await make(path.dirname(output))}`),
  );
}

/** A C file with the scripts as bytecode that runs in place, their names, and the natives that they bind. */
export async function bytecodeFile(xs: Engine, scripts: readonly string[]): Promise<string> {
  const objects = await compile("cc", [...xs.parser, xs.ours("build/xs/compiler.c", "-DmxParse=1")]);
  const compiler = await link("cc", "xs-compiler", objects, ["-lm"]);
  return cFile("bytecode.c", digest(path.basename(compiler), ...scripts), async (workshop) => {
    const files = scripts.map((_, index) => path.join(workshop, `${index}.js`));
    await Promise.all(files.map((file, index) => writeFile(file, scripts[index])));
    const records = (await execute(compiler, files)).trimEnd().split("\n");
    const fields = records.map((record) => record.split(" ")).map(([kind, hex]) => ({ kind, bytes: fromHex(hex) }));
    const code = fields.filter(({ kind }) => kind === "code").map(({ bytes }) => ({ name: "", bytes }));
    const keys = fields.filter(({ kind }) => kind !== "code").map(({ kind, bytes }) => ({ kind, name: `${bytes}` }));
    return keyTables(keys as Key[]) + blobTable("image_scripts", code) + nativeTable(scripts);
  });
}

function fromHex(hex = ""): Buffer {
  return Buffer.from(hex, "hex");
}

/** A C file with the built-in fonts and tables. */
export function resourceFile(): Promise<string> {
  const blobs = filesUnder("fonts/data").map((file) => ({ name: path.basename(file), bytes: readFileSync(file) }));
  const key = digest(...blobs.flatMap(({ name, bytes }) => [name, bytes]));
  return cFile("resources.c", key, () => blobTable("image_resources", blobs));
}
