import { join } from "node:path";
import { Command } from "commander";
import { buildRp2040, encodeUf2, STORE_OFFSET } from "../../build/rp2040.js";
import { loadAssets } from "../assets/load.js";
import { blankStore, storeImage, writeOutput } from "../assets/output.js";
import { loadBoard } from "../boards.js";
import { addSettingOptions, chosenSettings, type SettingOptions } from "../display-options.js";
import { InputError } from "../text-file.js";

interface FirmwareOptions extends SettingOptions {
  board?: string;
  assets?: string;
  output?: string;
}

const SECTOR = 4096;
const ESP32_STORE = "0x180000";

/** Erratum RP2040-E14: the boot ROM can skip an erase if a sector that is not the file's last is partly filled. */
function inWholeSectors(bytes: Uint8Array): Uint8Array {
  const padded = new Uint8Array(Math.ceil(bytes.length / SECTOR) * SECTOR).fill(0xff);
  padded.set(bytes);
  return padded;
}

async function firmware(options: FirmwareOptions): Promise<void> {
  const board = loadBoard(options.board);
  const chosen = chosenSettings(options);
  const assets = options.assets === undefined ? undefined : await loadAssets(options.assets, blankStore(board).length);
  for (const note of assets?.notes ?? []) console.error(`polypanel: ${note}`);
  const settings = { ...assets?.settings, ...chosen };
  const provisioned =
    assets !== undefined || options.set !== undefined || (board.chip === "esp32" && "protocol" in chosen);
  const store = provisioned ? await storeImage(board, { settings, files: assets?.files }) : undefined;
  const stem = join("dist", `polypanel-${board.name.replace(/[^\w.-]+/g, "-")}`);

  if (board.chip === "esp32") {
    if (!store)
      throw new InputError(
        `${board.name} has an ESP32, whose firmware is built with mcconfig; give settings or assets to make its store`,
      );
    const output = options.output ?? `${stem}-store.bin`;
    writeOutput(output, store);
    console.log(`wrote ${output}; it replaces all stored data: esptool write-flash ${ESP32_STORE} ${output}`);
    return;
  }

  const protocol = store ? undefined : chosen.protocol;
  const parts = [{ offset: 0, bytes: inWholeSectors((await buildRp2040({ board: { ...board, protocol } })).image) }];
  // Blank sectors go in too: a journal left from before could otherwise outrank the new one.
  if (store) parts.push({ offset: STORE_OFFSET, bytes: store });
  const output = options.output ?? `${stem}.uf2`;
  writeOutput(output, encodeUf2(parts));
  console.log(`wrote ${output}; it ${store ? "replaces all stored data" : "leaves stored data alone"}`);
}

export default addSettingOptions(new Command("firmware"))
  .summary("write a UF2 to drag onto an RP2040 board")
  .description(
    "Builds the firmware as one UF2 file. With --set or --assets it holds a whole new store, which replaces " +
      "everything saved on the board. Without them it leaves stored data alone. For an ESP32 board it writes " +
      "only the store, for esptool.",
  )
  .option("--board <name>", "a shipped board, or the path of a board file (default: pico)")
  .option("--assets <path>", "pictures, fonts and pages: a folder or a bundle")
  .option("-o, --output <file>", "the UF2 (default: dist/polypanel-BOARD.uf2)")
  .addHelpText("after", "\nExample:\n  polypanel firmware --board pico --protocol clever --assets artwork")
  .action(firmware);
