import { basename, resolve } from "node:path";
import { Command } from "commander";
import { BUNDLE_MAGIC } from "../../storage/bundle-format.js";
import { ASSETS } from "../../storage/names.js";
import { blame } from "../input-error.js";
import { encodeBundle } from "../assets/bundle.js";
import { loadAssets } from "../assets/load.js";
import type { PackedAssets } from "../assets/pack.js";
import { loadBoard } from "../boards.js";
import { checkReplaceable, type FileKind, writeOutput } from "../output-file.js";
import { blankStore, provision, readStore } from "../provision.js";
import { printNote } from "../terminal.js";

const BUNDLE_FILE: FileKind = { noun: "bundle", extension: ".bundle", signature: BUNDLE_MAGIC };

function listing({ files, origins, settings }: PackedAssets): string[] {
  const rows = [...files].map(([name, { length }]) => [name.slice(ASSETS.length), length, origins.get(name)] as const);
  const width = Math.max(...rows.map(([name]) => name.length));
  return [
    ...rows.map(([name, size, origin = ""]) => `${name.padEnd(width)} ${String(size).padStart(8)} bytes  ${origin}`),
    ...Object.entries(settings).map(([key, value]) => `sets ${key}=${value}`),
  ];
}

async function pack(folder: string, options: { output?: string; board?: string }): Promise<void> {
  const board = loadBoard(options.board);
  const output = options.output ?? `${basename(resolve(folder), ".bundle")}.bundle`;
  checkReplaceable(output, BUNDLE_FILE);
  const blank = blankStore(board);
  const assets = await loadAssets(folder, blank.length);
  const { freeBytes } = await readStore(await blame(folder, () => provision(assets, blank)));
  const bundle = encodeBundle(assets);
  writeOutput(output, bundle);
  for (const note of assets.notes) printNote(note);
  console.log(listing(assets).join("\n"));
  console.log(`wrote ${output}: ${bundle.length} bytes, which leave ${freeBytes} free on ${board.name}`);
}

export default new Command("pack")
  .summary("turn a folder of pictures, fonts and pages into a bundle")
  .description(
    "Packs PNG, BMP and JPEG pictures, TTF, OTF and BDF fonts, DWIN libraries and Topway projects into one file for " +
      "--assets. A file's number is the first one in its name, unless assets.txt in the folder says otherwise.",
  )
  .argument("<folder>", "the assets")
  .option("-o, --output <file>", "the bundle (default: the folder's name with .bundle)")
  .option("--board <name>", "the board whose store it must fit (default: pico)")
  .addHelpText("after", "\nExample:\n  polypanel pack artwork --output artwork.bundle")
  .action(pack);
