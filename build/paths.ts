import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url)).slice(0, -1);

/** Everything in it can be made again, and is named by its inputs, so checkouts and releases may share it. */
export const cacheFolder = path.resolve(
  process.env.POLYPANEL_CACHE || path.join(process.env.XDG_CACHE_HOME || path.join(homedir(), ".cache"), "polypanel"),
);

/** The files below a folder of the package, or an absolute one, in a stable order. */
export function filesUnder(folder: string, extension = ""): string[] {
  return readdirSync(path.resolve(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(extension))
    .map((entry) => path.join(entry.parentPath, entry.name))
    .sort();
}
