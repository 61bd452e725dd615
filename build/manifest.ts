// mcconfig's wildcards do not enter subfolders, and its `preload` takes none for TypeScript. So manifest.json names
// each folder and each module that is loaded on demand. Running this file brings it up to date.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { FIRMWARE_FOLDERS } from "./image.js";
import { filesUnder, root } from "./paths.js";

const inPackage = (file: string): string => path.relative(root, file).replaceAll(path.sep, "/");
const distinct = (names: string[]): string[] => [...new Set(names)].sort();

/** Every file of the firmware that is the same on all chips. */
export function portableFiles(): string[] {
  const files = FIRMWARE_FOLDERS.flatMap((folder) => filesUnder(folder)).map(inPackage);
  return ["main.ts", ...files.filter((file) => !file.startsWith("drivers/ports/"))];
}

function modulesLoadedOnDemand(files: string[]): string[] {
  const scripts = files.filter((file) => file.endsWith(".ts")).map((file) => readFileSync(path.join(root, file)));
  return distinct([...scripts.join("\n").matchAll(/Modules\.importNow\(\s*"([^"]+)"/g)].map(([, name]) => name));
}

export function manifest(): object {
  const files = portableFiles();
  const boards = "drivers/boards";
  const modules: Record<string, string | string[]> = { main: "./main", "board-file": "$(POLYPANEL_BOARD)" };
  for (const folder of distinct(files.map(path.posix.dirname))) {
    if (folder !== "." && folder !== boards) modules[`${folder}/*`] = `./${folder}/*`;
  }
  // A wildcard would make a module of every board file.
  modules[`${boards}/*`] = files
    .filter((file) => file.startsWith(boards) && file.endsWith(".ts"))
    .map((file) => `./${file.slice(0, -".ts".length)}`);
  return {
    include: "./drivers/ports/moddable/manifest.json",
    modules,
    preload: ["main", ...modulesLoadedOnDemand(files)],
    data: { "*": "./fonts/data/*" },
    platforms: {
      pico: { build: { "POLYPANEL_BOARD ?=": `./${boards}/pico.json` } },
      esp32: { build: { "POLYPANEL_BOARD ?=": `./${boards}/esp32.json` } },
    },
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(path.join(root, "manifest.json"), `${JSON.stringify(manifest(), null, 2)}\n`);
}
