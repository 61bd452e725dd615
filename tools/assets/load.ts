import { statSync } from "node:fs";
import { readInputFile } from "../text-file.js";
import { blame } from "../input-error.js";
import { decodeBundle } from "./bundle.js";
import type { PackedAssets } from "./pack.js";

async function loadFolder(path: string, storeSize?: number): Promise<PackedAssets> {
  // Packing loads the picture and font libraries, which a bundle has no need of.
  const [{ packFolder }, sgtools] = await Promise.all([import("./pack.js"), import("../sgtools/pack.js")]);
  return (await blame(path, () => sgtools.isSgtoolsProject(path)))
    ? sgtools.packSgtoolsProject(path)
    : packFolder(path, storeSize);
}

/** What `--assets` names: a folder, an SGTools project, or a bundle made from either. */
export async function loadAssets(path: string, storeSize?: number): Promise<PackedAssets> {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return loadFolder(path, storeSize);
  const bundle = await blame(path, () => decodeBundle(readInputFile(path)));
  return { ...bundle, origins: new Map(), notes: [] };
}
