import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";
import { root } from "../../build/paths.js";

export const POLYPANEL = path.join(root, "tools/polypanel.js");

/** Runs the command as a user would. */
export async function polypanel(
  words: string[],
  { input = "" as string | Uint8Array, cwd = root, bin = POLYPANEL } = {},
) {
  const child = spawn(process.execPath, [bin, ...words], { cwd });
  // A command that refuses its call does not read its input.
  child.stdin.on("error", () => undefined).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status: status as number, stdout, stderr };
}

/** A folder that is removed after the enclosing `describe`. */
export function scratchFolder(): (...names: string[]) => string {
  let folder: string;
  before(() => void (folder = mkdtempSync(path.join(tmpdir(), "polypanel-"))));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => path.join(folder, ...names);
}
