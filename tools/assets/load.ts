import { statSync } from "node:fs";
import { readInputFile } from "../text-file.js";
import { blame } from "./blame.js";
import { decodeBundle } from "./bundle.js";
import type { PackedAssets } from "./pack.js";

/** What `--assets` names: a folder, or a bundle made from one. */
export async function loadAssets(path: string): Promise<PackedAssets> {
  // Packing loads the picture and font libraries, which a bundle has no need of.
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return (await import("./pack.js")).packFolder(path);
  const bundle = await blame(path, () => decodeBundle(readInputFile(path)));
  return { ...bundle, origins: new Map(), notes: [] };
}
