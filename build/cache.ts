import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { cacheFolder } from "./paths.js";

export function digest(...inputs: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(`${input.length}:`).update(input);
  return hash.digest("hex").slice(0, 24);
}

const underWay = new Map<string, Promise<string>>();

/**
 * The path of a file or folder that `make` writes once for this name. It appears whole or not at all, so interrupted
 * and concurrent builds are safe.
 */
export function cached(name: string, make: (output: string) => Promise<unknown>): Promise<string> {
  const target = path.join(cacheFolder, name);
  if (existsSync(target)) return Promise.resolve(target);
  const result = underWay.get(target) ?? produce(target, make).finally(() => underWay.delete(target));
  underWay.set(target, result);
  return result;
}

async function produce(target: string, make: (output: string) => Promise<unknown>): Promise<string> {
  await mkdir(path.dirname(target), { recursive: true });
  const workshop = await mkdtemp(`${target}.part-`);
  try {
    const output = path.join(workshop, path.basename(target));
    await make(output);
    await rename(output, target).catch((error: unknown) => {
      if (!existsSync(target)) throw error;
    });
    return target;
  } finally {
    await rm(workshop, { recursive: true, force: true });
  }
}

/** Generated text as a file. */
export function cachedText(name: string, text: string): Promise<string> {
  return cached(`generated/${digest(text)}-${name}`, (output) => writeFile(output, text));
}

/** Runs `make` once for each distinct argument. Even a build from the cache takes a moment, and tests ask for many. */
export function oncePer<Argument, Result>(make: (argument: Argument) => Result): (argument: Argument) => Result {
  const results = new Map<string, Result>();
  return (argument) => {
    const key = JSON.stringify(argument);
    const result = results.get(key) ?? make(argument);
    results.set(key, result);
    return result;
  };
}
