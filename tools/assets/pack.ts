import { libraryCapacity } from "../../protocols/dwin/libraries.js";
import { PROJECT_FILE } from "../../protocols/topway/pages/format.js";
import { MOST_FILES } from "../../storage/names.js";
import { blame, InputError } from "../input-error.js";
import { checked } from "../text-file.js";
import { packProjects } from "../topway/pack.js";
import type { Assets } from "./bundle.js";
import { Folder } from "./folder.js";
import { fontOptions, packFont } from "./font.js";
import { decodeImage } from "./image.js";
import { MANIFEST, type Manifest, type ManifestEntry, readManifest } from "./manifest.js";
import { type Kind, kindOf, KINDS, numberInName, sizeInName } from "./numbering.js";
import { encodePicture } from "./picture.js";

export interface PackedAssets extends Assets {
  /** For each name in the store, the file that it was made from. */
  origins: Map<string, string>;
  /** What the user should know was left out. */
  notes: string[];
}

interface Item {
  file: string;
  make: (bytes: Buffer) => Uint8Array | Promise<Uint8Array>;
}

const PAPERWORK = /\.(txt|md)$|licen[cs]e/i;
/** In a subfolder, or with the second extension that Windows adds and hides. */
const STRAY_MANIFEST = /(^|\/)assets(\.txt)+$/i;

function asItIs(what: string, most: number): Item["make"] {
  return (bytes) => {
    if (bytes.length > most) throw new InputError(`it has ${bytes.length} bytes, and ${what} holds ${most}`);
    return bytes;
  };
}

function converter({ noun }: Kind, { place, file, number = 0, options }: ManifestEntry): Item["make"] {
  if (noun === "font") {
    const chosen = checked(fontOptions, { size: sizeInName(file), ...options }, place);
    return (bytes) => packFont(bytes, chosen);
  }
  if (Object.keys(options).length) throw new InputError(`${place}: a ${noun} takes no options`);
  if (noun === "picture") return async (bytes) => encodePicture(await decodeImage(bytes));
  return asItIs(`library ${number}`, libraryCapacity(number));
}

function entryFromName(folder: Folder, file: string): ManifestEntry {
  const place = folder.path(file);
  const number = numberInName(file);
  if (number !== undefined) return { place, file, number, options: {} };
  throw new InputError(
    `${place}: its name has no number; put one in front, or write "${file} = NUMBER" in ${MANIFEST}`,
  );
}

/** Decides every file's name in the store, so that all mistakes in numbering show before anything is decoded. */
function plan(folder: Folder, entries: ManifestEntry[]): Map<string, Item> {
  const items = new Map<string, Item>();
  for (const entry of entries) {
    const { place, file, number } = entry;
    if (number === undefined) continue;
    const kind = kindOf(file);
    if (!kind)
      throw new InputError(`${place}: "${file}" is none of ${KINDS.flatMap((each) => each.extensions).join(" ")}`);
    if (number > kind.highest) {
      throw new InputError(`${place}: a ${kind.noun}'s number is from 0 to ${kind.highest}, not ${number}`);
    }
    const rival = items.get(kind.folder + number);
    if (rival) throw new InputError(`${folder.root}: "${rival.file}" and "${file}" are both ${kind.noun} ${number}`);
    items.set(kind.folder + number, { file, make: converter(kind, entry) });
  }
  return items;
}

function manifestOf(folder: Folder): Manifest {
  const name = folder.find(MANIFEST);
  const manifest = name ? readManifest(folder.path(name)) : { entries: [], settings: {} };
  for (const entry of manifest.entries) {
    const file = folder.find(entry.file);
    if (!file) throw new InputError(`${entry.place}: there is no file "${entry.file}"`);
    entry.file = file;
  }
  return manifest;
}

/** Nothing for a file that is packed, or that nobody expects to be. */
function whyLeftOut(file: string, hasPages: boolean): string | undefined {
  if (STRAY_MANIFEST.test(file)) return `the manifest is ${MANIFEST}, at the top of the folder`;
  if (PAPERWORK.test(file)) return undefined;
  if (!kindOf(file)) return "not a picture, font or library";
  return hasPages ? "no page uses it" : undefined;
}

/** Gives up early on what cannot fit a store of that many bytes. The exact check is made when the store is filled. */
export async function packFolder(root: string, storeSize = Infinity): Promise<PackedAssets> {
  const folder = await blame(root, () => new Folder(root));
  const { entries, settings } = manifestOf(folder);
  const packed: PackedAssets = { files: new Map(), settings: {}, origins: new Map(), notes: [] };
  const spokenFor = new Set([
    folder.find(MANIFEST),
    ...entries.map(({ file }) => file),
    ...(await packProjects(folder, packed)),
  ]);
  const others = folder.files.filter((file) => !spokenFor.has(file));
  Object.assign(packed.settings, settings);

  // Pages name their pictures and fonts, so those beside a project need no numbers.
  const hasPages = [...packed.files.keys()].some((name) => name.endsWith(`/${PROJECT_FILE}`));
  const numbered = hasPages ? [] : others.filter(kindOf);
  const items = plan(folder, [...entries, ...numbered.map((file) => entryFromName(folder, file))]);
  if (items.size > MOST_FILES)
    throw new InputError(`${root}: it has ${items.size} files, and a store holds ${MOST_FILES}`);
  let size = 0;
  for (const [name, { file, make }] of items) {
    if (size > storeSize) {
      const first = `the first ${packed.files.size} of ${items.size} files need ${size} bytes`;
      throw new InputError(`${root}: ${first}, and the whole store has ${storeSize}`);
    }
    const bytes = await blame(folder.path(file), () => make(folder.read(file)));
    size += bytes.length;
    packed.files.set(name, bytes);
    packed.origins.set(name, file);
  }
  if (!packed.files.size) throw new InputError(`${root}: there are no pictures, fonts, libraries or pages in it`);

  for (const file of others) {
    const reason = whyLeftOut(file, hasPages);
    if (reason) packed.notes.push(`left out ${file}: ${reason}`);
  }
  return packed;
}
