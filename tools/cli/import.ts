import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { Command } from "commander";
import { blame, InputError } from "../input-error.js";
import { importProject, writeProject } from "../sgtools/import.js";
import { printNote } from "../terminal.js";

async function importCommand(given: string, options: { output?: string; force?: boolean }): Promise<void> {
  const found = statSync(given, { throwIfNoEntry: false });
  if (!found) throw new InputError(`${given}: no such file or folder`);
  if (!found.isDirectory() && !/\.tp9$/i.test(given)) throw new InputError(`${given}: not a folder or a .tp9 file`);
  const source = found.isDirectory() ? given : dirname(given);
  const output = options.output ?? `${basename(resolve(source))}-imported`;
  const imported = await importProject(source);

  await blame(output, () => {
    if (!options.force && existsSync(output) && readdirSync(output).length > 0) {
      throw new InputError("it is not empty; choose another folder, or give --force to write over it");
    }
    writeProject(imported, output);
  });
  for (const note of imported.notes) printNote(note);
  const { pages } = imported.project;
  const elements = pages.flatMap((page) => page.elements ?? []).length;
  console.log(`wrote ${output}; pages: ${pages.length}, elements: ${elements}, pictures: ${imported.pictures.size}`);
}

export default new Command("import")
  .summary("turn a Topway SGTools project into a project.json and its pictures")
  .description(
    "Converts a project of Topway's SGTools editor into a folder that --assets and pack take, and that you can edit. " +
      "Whatever is not carried over is listed by name.",
  )
  .argument("<project>", "the editor's project folder, or the .tp9 file in it")
  .option("-o, --output <folder>", "the new project (default: the folder's name with -imported)")
  .option("--force", "write into a folder that is not empty, over files of the same name")
  .addHelpText("after", "\nExample:\n  polypanel import Thermostat --output thermostat")
  .action(importCommand);
