import { join } from "node:path";
import { Command } from "commander";
import { buildRp2040, encodeUf2, STORE_OFFSET } from "../../build/rp2040.js";
import { loadAssets } from "../assets/load.js";
import { storeImage, writeOutput } from "../assets/output.js";
import { loadBoard } from "../boards.js";
import { addSettingOptions, chosenSettings, type SettingOptions } from "../display-options.js";
import { InputError } from "../text-file.js";

interface FirmwareOptions extends SettingOptions {
  board?: string;
  assets?: string;
  output?: string;
}

const SECTOR = 4096;

/** Erratum RP2040-E14: the boot ROM can skip an erase if a sector that is not the file's last is partly filled. */
function inWholeSectors(bytes: Uint8Array): Uint8Array {
  const padded = new Uint8Array(Math.ceil(bytes.length / SECTOR) * SECTOR).fill(0xff);
  padded.set(bytes);
  return padded;
}

async function firmware(options: FirmwareOptions): Promise<void> {
  const board = loadBoard(options.board);
  if (board.chip !== "rp2040") {
    throw new InputError(`${board.name} is an ${board.chip} board, which takes no UF2; build for it with mcconfig`);
  }
  const chosen = chosenSettings(options);
  const assets = options.assets === undefined ? undefined : await loadAssets(options.assets);
  for (const note of assets?.notes ?? []) console.error(`polypanel: ${note}`);
  const settings = { ...assets?.settings, ...chosen };

  // Blank sectors go in too: a journal left from before could otherwise outrank the new one.
  const provisioned = assets !== undefined || Object.keys(settings).length > 0;
  const store = provisioned
    ? [{ offset: STORE_OFFSET, bytes: await storeImage(board, { settings, files: assets?.files }) }]
    : [];
  const { image } = await buildRp2040({ board });

  const output = options.output ?? join("dist", `polypanel-${board.name.replace(/[^\w.-]+/g, "-")}.uf2`);
  writeOutput(output, encodeUf2([{ offset: 0, bytes: inWholeSectors(image) }, ...store]));
  console.log(`wrote ${output}; it ${provisioned ? "replaces all stored data" : "leaves stored data alone"}`);
}

export default addSettingOptions(new Command("firmware"))
  .summary("write a UF2 to drag onto an RP2040 board")
  .description(
    "Builds the firmware as one UF2 file. With settings or assets it holds a whole new store, which replaces " +
      "everything saved on the board. Without them it leaves stored data alone.",
  )
  .option("--board <name>", "a shipped board, or the path of a board file (default: pico)")
  .option("--assets <path>", "pictures, fonts and pages: a folder or a bundle")
  .option("-o, --output <file>", "the UF2 (default: dist/polypanel-BOARD.uf2)")
  .addHelpText("after", "\nExample:\n  polypanel firmware --board pico --protocol clever --assets artwork")
  .action(firmware);
