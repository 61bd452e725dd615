import { posix } from "node:path";
import { PROJECT_FILE } from "../../protocols/topway/pages/format.js";
import { TOPWAY_PROJECTS } from "../../storage/names.js";
import { blame, InputError } from "../input-error.js";
import type { Folder } from "../assets/folder.js";
import type { PackedAssets } from "../assets/pack.js";
import { readJsonFile } from "../text-file.js";

/** The default project lies in the folder itself or in THMT, and those that 0xE1 selects in THMT01 to THMT09. */
const TOPWAY_FILE = /^(?:thmt(0[1-9])?\/)?(project\.json|usr\.bin)$/i;

type Settings = PackedAssets["settings"];

/** There is one set of settings, and the default project has the last word. */
function sharedSettings(main: Settings | undefined, others: Settings): Settings {
  // Wide pages set no rotation, so as to keep the user's. Another project's upright ones must not turn them.
  const { rotation, ...unturned } = others;
  return { ...(main && Number(rotation) % 180 ? unturned : others), ...main };
}

/** Adds the folder's projects and their usr.bin files, and returns the files that they used. */
export async function packProjects(folder: Folder, packed: PackedAssets): Promise<Set<string>> {
  const used = new Set<string>();
  let main: Settings | undefined;
  let others: Settings = {};
  const store = (name: string, bytes: Uint8Array, file: string): void => {
    if (packed.files.has(name)) throw new InputError(`"${packed.origins.get(name)}" takes the same place`);
    packed.files.set(name, bytes);
    packed.origins.set(name, file);
  };

  for (const file of folder.files) {
    const [, number = "", name] = TOPWAY_FILE.exec(file) ?? [];
    if (!name) continue;
    const destination = `${TOPWAY_PROJECTS}${number}/`;
    const read = (named: string): Buffer => {
      const beside = posix.join(posix.dirname(file), named.replaceAll("\\", "/"));
      used.add(folder.find(beside) ?? "");
      return folder.read(beside);
    };
    used.add(file);
    if (name.toLowerCase() === "usr.bin") {
      await blame(folder.path(file), () => store(`${destination}usr.bin`, folder.read(file), file));
      continue;
    }
    const json = readJsonFile(folder.path(file));
    await blame(folder.path(file), async () => {
      const { compileProject } = await import("./compile.js");
      const { bytes, settings, password } = await compileProject(json, read);
      store(destination + PROJECT_FILE, bytes, file);
      if (password) store(`${destination}password`, Buffer.from(password), file);
      if (number) others = { ...settings, ...others };
      else main = settings;
    });
  }
  packed.settings = sharedSettings(main, others);
  return used;
}
