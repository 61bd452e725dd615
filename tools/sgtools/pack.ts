// An SGTools project straight into the store's files, by way of a folder that lasts only as long as that takes.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type PackedAssets, packFolder } from "../assets/pack.js";
import { InputError } from "../input-error.js";
import { importProject, PROJECT_FILE, writeProject } from "./import.js";

export function isSgtoolsProject(folder: string): boolean {
  const names = readdirSync(folder);
  return names.some((name) => PROJECT_FILE.test(name)) && !names.includes("project.json");
}

export async function packSgtoolsProject(folder: string): Promise<PackedAssets> {
  const imported = await importProject(folder);
  const scratch = mkdtempSync(join(tmpdir(), "polypanel-import-"));
  try {
    writeProject(imported, scratch);
    const packed = await packFolder(scratch);
    return { ...packed, notes: [...imported.notes, ...packed.notes] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replaceAll(scratch, `${folder} (as imported)`), { cause: error });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
