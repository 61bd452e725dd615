// An SGTools editor project as a project of ours.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { LAST_PAGE } from "../../protocols/topway/pages/format.js";
import { blame, InputError } from "../input-error.js";
import { Folder } from "../assets/folder.js";
import { decodeText } from "../text-file.js";
import { LARGEST_SIDE, type ProjectJson, SMALLEST_SIDE } from "../topway/schema.js";
import { operation } from "./actions.js";
import { Archive } from "./archive.js";
import { Context, pageNumber } from "./context.js";
import { attemptAction, convertElement } from "./elements.js";
import { readPage } from "./page-file.js";

export interface ImportedProject {
  project: ProjectJson;
  pictures: Map<string, Buffer>;
  /** What 0x93 and 0x95 read. */
  userData?: Buffer;
  /** Everything that was left out or changed, by name. */
  notes: string[];
}

export const PROJECT_FILE = /^[^./][^/]*\.tp9$/i;
const CONFIG = "Resource/Config.ini";
const USER_DATA = "Resource/USRBIN/usr.bin";
const USUAL_BAUD = 115_200;
const PACKETS = ["basic", "length", "crc"];

/** Options that are not carried over, with the values that an untouched project has. */
const UNREAD_OPTIONS = [
  ["COUNTRY", "17", "the country set"],
  ["CODEPAGE", "256", "the code page"],
  ["SSMODE", "0", "the screen saver"],
  ["CMD_TIMEOUT", "0", "the command time-out"],
];

function readHeading(folder: Folder): { width: number; height: number; baud: number; startPage: string } {
  const found = folder.files.filter((file) => PROJECT_FILE.test(file));
  if (found.length !== 1) {
    throw new InputError(`${folder.root}: an SGTools project has one .tp9 file, and this folder has ${found.length}`);
  }
  const file = new Archive(folder.read(found[0]), folder.path(found[0]));
  file.string();
  const [width, height] = file.int32s(2);
  if (Math.min(width, height) < SMALLEST_SIDE || Math.max(width, height) > LARGEST_SIDE) {
    throw new InputError(`${file.origin}: no screen has ${width}x${height} pixels`);
  }
  file.string();
  const [baud] = file.int32s(6);
  return { width, height, baud: baud || USUAL_BAUD, startPage: file.string().replace(/\.tml$/i, "") };
}

function readSettings({ folder, notes }: Context): Record<string, string> {
  const text = folder.find(CONFIG) ? decodeText(folder.read(CONFIG)) : "";
  const lines = [...text.matchAll(/^[^\S\n]*(\w+)[^\S\n]*=(.*)$/gm)];
  const options = new Map(
    lines.map(([, name, value]) => [name.toUpperCase(), value.trim().replace(/^(["'])(.*)\1$/, "$2")]),
  );
  const prompt = options.get("CMD_PROMPT");
  if (prompt === undefined) notes.push(`${CONFIG}: no CMD_PROMPT was found, so topway.ack stays as it is`);
  for (const [name, usual, meaning] of UNREAD_OPTIONS) {
    if ((options.get(name) ?? usual) !== usual) notes.push(`${CONFIG}: ${meaning} (${name}) is left out`);
  }
  const packet = PACKETS[Number(options.get("CMD_FORMAT") ?? 0)];
  if (!packet) notes.push(`${CONFIG}: the packet format (CMD_FORMAT) is unknown, and is left out`);
  return {
    ...(prompt !== undefined && { "topway.ack": prompt === "0" ? "off" : "on" }),
    ...(packet && { "topway.packet": packet }),
  };
}

function convertPage(id: number, file: string, context: Context): ProjectJson["pages"][number] {
  const raw = readPage(new Archive(context.folder.read(file), context.folder.path(file)));
  const onShow = raw.functions
    .filter(({ call }) => call)
    .flatMap((called) => attemptAction(`${called.name} "${called.call}"`, context, () => operation(called)));
  return {
    id,
    name: posix.basename(file),
    background: raw.background,
    picture: raw.picture ? context.attempt("background", () => context.picture(raw.picture)) : undefined,
    ...(onShow.length > 0 && { onShow }),
    elements: raw.elements.flatMap((element) => convertElement(element, context) ?? []),
  };
}

/** Scripts, sounds, fonts, unused pictures and whatever else the folder holds. */
function filesLeftOut({ folder, pictures }: Context, pageFiles: Iterable<string>): string[] {
  const used = new Set([...pictures.values(), ...pageFiles, folder.find(CONFIG), folder.find(USER_DATA)]);
  // Every project has these indexes. An empty one is all zeros, after the version that the sounds' begins with.
  const isBlank = (file: string, from: number): boolean => !folder.read(file).subarray(from).some(Boolean);
  const isEmptyIndex = (file: string): boolean =>
    /\.twb$/i.test(file) ? isBlank(file, 0) : /waves\.data$/i.test(file) && isBlank(file, 4);
  return folder.files
    .filter((file) => /^Resource\/|\.lua$/i.test(file) && !used.has(file) && !isEmptyIndex(file))
    .map(
      (file) =>
        `${file}: left out${/lua[^/]*\.twb$|\.lua$/i.test(file) ? ", because Lua scripts do not run here" : ""}`,
    );
}

export async function importProject(root: string): Promise<ImportedProject> {
  const folder = await blame(root, () => new Folder(root));
  const { width, height, baud, startPage } = readHeading(folder);
  const pageFiles = new Map<number, string>();
  for (const file of folder.files.filter((file) => /^Resource\/Pages\/[^/]+$/i.test(file))) {
    const id = pageNumber(posix.basename(file));
    if (id !== undefined && id <= LAST_PAGE) pageFiles.set(id, file);
  }
  if (!pageFiles.size) throw new InputError(`${root}: there are no pages in Resource/Pages`);

  const context = new Context(folder, new Set(pageFiles.keys()));
  const pages = [...pageFiles].flatMap(
    ([id, file]) => context.attempt(posix.basename(file), () => convertPage(id, file, context)) ?? [],
  );
  const project: ProjectJson = {
    width,
    height,
    startPage: context.attempt("the choice of start page", () => context.page(startPage)),
    settings: { baud, ...readSettings(context) },
    fonts: context.fonts,
    variables: context.variables,
    pages,
  };
  return {
    project,
    pictures: new Map([...context.pictures].map(([copy, file]) => [copy, folder.read(file)])),
    userData: folder.find(USER_DATA) ? folder.read(USER_DATA) : undefined,
    notes: [...context.notes, ...filesLeftOut(context, pageFiles.values())],
  };
}

export function writeProject({ project, pictures, userData }: ImportedProject, destination: string): void {
  // Boxes and points read better on one line.
  const json = JSON.stringify(project, null, 2).replace(
    /\[\n[-\d,\s]+\]/g,
    (list) => `[${JSON.parse(list).join(", ")}]`,
  );
  for (const [name, contents] of [...pictures, ["project.json", `${json}\n`] as const]) {
    mkdirSync(dirname(join(destination, name)), { recursive: true });
    writeFileSync(join(destination, name), contents);
  }
  if (userData) writeFileSync(join(destination, "usr.bin"), userData);
}
