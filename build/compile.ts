import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { cached, digest, oncePer } from "./cache.js";
import { execute } from "./execute.js";
import { cacheFolder, root } from "./paths.js";

/** One C or assembly file, and what it needs on any target. */
export interface Unit {
  file: string;
  flags: readonly string[];
  /** Headers that it reaches other than by a relative `#include "..."`. */
  dependsOn?: readonly string[];
}

export const WARNINGS_AS_ERRORS = ["-Wall", "-Wextra", "-Werror"];
export const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-g"];

/** The text of a file and of all that it includes. Files in the cache never change, so their names stand for them. */
function fingerprints(file: string, seen: Set<string>): string[] {
  if (seen.has(file) || !existsSync(file)) return [];
  seen.add(file);
  if (file.startsWith(cacheFolder + path.sep)) return [path.relative(cacheFolder, file)];
  const text = readFileSync(file, "utf8");
  const included = [...text.matchAll(/^\s*#\s*include\s+"([^"]+)"/gm)];
  return [text, ...included.flatMap(([, name]) => fingerprints(path.resolve(path.dirname(file), name), seen))];
}

/** Without the folders of this computer, so that checkouts share their objects. */
function placeless(args: readonly string[]): string {
  return args.join("\n").replaceAll(cacheFolder, "").replaceAll(root, "");
}

const versionOf = oncePer((compiler: string) => execute(compiler, ["--version"]));

async function compileUnit(compiler: string, unit: Unit, targetFlags: readonly string[]): Promise<string> {
  const args = [...targetFlags, ...unit.flags, "-c", unit.file];
  const seen = new Set<string>();
  const inputs = [unit.file, ...(unit.dependsOn ?? [])].flatMap((file) => fingerprints(file, seen));
  const key = digest(await versionOf(compiler), placeless(args), ...inputs);
  return cached(`objects/${key}-${path.parse(unit.file).name}.o`, (output) =>
    execute(compiler, [...args, "-o", output]),
  );
}

/** Compiles what is not in the cache, on every core, and returns the objects. A unit's own flags come last. */
export async function compile(
  compiler: string,
  units: readonly Unit[],
  targetFlags: readonly string[] = [],
): Promise<string[]> {
  const objects: string[] = [];
  const queue = units.entries();
  const work = async (): Promise<void> => {
    for (const [index, unit] of queue) objects[index] = await compileUnit(compiler, unit, targetFlags);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return objects;
}

/** Links objects into the cache. `dependsOn` lists files that the flags name, such as a linker script. */
export function link(
  compiler: string,
  name: string,
  objects: readonly string[],
  flags: readonly string[],
  dependsOn: readonly string[] = [],
): Promise<string> {
  const args = [...objects, ...flags];
  const key = digest(compiler, placeless(args), ...dependsOn.map((file) => readFileSync(file)));
  return cached(`programs/${key}-${name}`, (output) => execute(compiler, [...args, "-o", output]));
}

/** Builds a small program for this computer from files of the package. */
export async function buildHelper(name: string, files: readonly string[], sanitize = false): Promise<string> {
  const units = files.map((file) => ({ file: path.join(root, file), flags: ["-O1", ...WARNINGS_AS_ERRORS] }));
  const checks = sanitize ? SANITIZERS : [];
  return link("cc", name, await compile("cc", units, checks), checks);
}
