import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { root } from "../build/paths.js";
import { readTextFile } from "./text-file.js";
import { parseTrace, settingsHeader, type Step } from "./trace/parse.js";

export interface Example {
  /** Its folder's name, with the trace's if the folder has several. */
  name: string;
  /** The first sentence of the trace's comments. */
  summary: string;
  settings: Record<string, string>;
  assets?: string;
  steps: Step[];
}

/** Every `NAME/*.trace` in a folder. An `assets` folder beside a trace goes with it. */
export function loadExamples(folder = path.join(root, "examples")): Example[] {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  return names.sort().flatMap((name) => {
    const traces = readdirSync(path.join(folder, name)).filter((file) => file.endsWith(".trace"));
    const assets = path.join(folder, name, "assets");
    return traces.sort().map((file) => {
      const text = readTextFile(path.join(folder, name, file));
      return {
        name: traces.length > 1 ? `${name}/${path.parse(file).name}` : name,
        summary: /^#(?!\s*settings:)\s*(.+?)(?:(?<=\.) |$)/m.exec(text)?.[1] ?? "",
        settings: { protocol: "digole", ...settingsHeader(text) },
        assets: existsSync(assets) ? assets : undefined,
        steps: parseTrace(text, `${name}/${file}`),
      };
    });
  });
}

/** Where the manual keeps its picture. */
export function picturePath({ name }: Example): string {
  return path.join(root, "docs/images", `${name.replace("/", "-")}.png`);
}
