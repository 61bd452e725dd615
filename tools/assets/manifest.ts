import { parseAssignments, type SettingValues } from "../settings.js";
import { InputError } from "../input-error.js";
import { readTextFile } from "../text-file.js";
import { kindOf } from "./numbering.js";

export const MANIFEST = "assets.txt";

export interface ManifestEntry {
  /** The manifest and the line. */
  place: string;
  file: string;
  /** Absent for a file that is skipped. */
  number?: number;
  options: Record<string, unknown>;
}

export interface Manifest {
  entries: ManifestEntry[];
  settings: SettingValues;
}

const USAGE = "write FILE = NUMBER, FILE = skip or set KEY=VALUE";
/** A whole line, or from a space after the `=`: a file's name and a quoted value may hold a `#`. */
const COMMENT = /^\s*#.*|^([^=]*=(?:"[^"]*"|[^"])*?)\s#.*/;
const SETTING = /^set\s+((?:[a-z]+\.)?[a-z\d]+\s*=.*)$/i;
const ENTRY = /^"?(.+?\.\w+)"?\s*=\s*(skip|0x[\da-f]+|\d+)(?:\s+(.*))?$/i;
const OPTION = /(\w+)\s*=\s*(?:"([^"]*)"|((?:,\s*|[^\s"])+))|\S+/g;

function optionValue(key: string, text: string): unknown {
  if (key === "size") return /^\d+$/.test(text) ? Number(text) : text;
  if (key === "encodings") return text.toLowerCase().split(/,\s*/);
  if (key !== "smooth") return text;
  if (/^(on|off)$/i.test(text)) return text.toLowerCase() === "on";
  throw new InputError(`smooth must be on or off, not "${text}"`);
}

function parseOptions(text: string): ManifestEntry["options"] {
  const options = new Map<string, unknown>();
  for (const [all, name, quoted, bare] of text.matchAll(OPTION)) {
    if (!name) throw new InputError(`an option is written KEY=VALUE, not "${all}"`);
    if (bare?.includes("="))
      throw new InputError(`cannot read "${all}"; give each option a value, and only spaces between them`);
    const key = name.toLowerCase();
    if (options.has(key)) throw new InputError(`${key} is given twice`);
    options.set(key, optionValue(key, quoted ?? bare));
  }
  return Object.fromEntries(options);
}

function addLine(manifest: Manifest, line: string, place: string): void {
  if (line.includes("\ufffd")) throw new InputError("not UTF-8; save the file as UTF-8");
  const [, assignment] = SETTING.exec(line) ?? [];
  const [, file, number, options = ""] = ENTRY.exec(line) ?? [];
  // "set up.png = 3" names a file; no setting's key ends like one.
  if (assignment && !kindOf(assignment.split("=")[0].trim())) {
    Object.assign(manifest.settings, parseAssignments([assignment]));
  } else if (file) {
    const skipped = number.toLowerCase() === "skip";
    manifest.entries.push({
      place,
      file,
      number: skipped ? undefined : Number(number),
      options: parseOptions(options),
    });
  } else {
    throw new InputError(`cannot read ${JSON.stringify(line.slice(0, 60))}; ${USAGE}`);
  }
}

export function readManifest(path: string): Manifest {
  const manifest: Manifest = { entries: [], settings: {} };
  for (const [index, text] of readTextFile(path).split("\n").entries()) {
    const line = text.replace(COMMENT, "$1").trim();
    const place = `${path}:${index + 1}`;
    try {
      if (line) addLine(manifest, line, place);
    } catch (error) {
      throw new InputError(`${place}: ${(error as Error).message}`);
    }
  }
  return manifest;
}
