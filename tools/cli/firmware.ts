import { join } from "node:path";
import { Command } from "commander";
import { buildRp2040, encodeUf2, STORE_OFFSET } from "../../build/rp2040.js";
import type { Board } from "../../drivers/boards/board.js";
import { loadAssets } from "../assets/load.js";
import { loadBoard } from "../boards.js";
import {
  addSettingOptions,
  assetsOption,
  boardOption,
  chosenSettings,
  type SettingOptions,
} from "../display-options.js";
import { blankFlash, SECTOR_SIZE } from "../models/nor-flash.js";
import { checkReplaceable, type FileKind, writeOutput } from "../output-file.js";
import { blankStore, provision } from "../provision.js";
import { printNote } from "../terminal.js";
import { InputError } from "../input-error.js";

interface Options extends SettingOptions {
  board?: string;
  assets?: string;
  output?: string;
}

const UF2_FILE: FileKind = { noun: "UF2", extension: ".uf2", signature: "UF2\n" };
const STORE_FILE: FileKind = { noun: "store image", extension: ".bin", signature: "PPJ" };
/** As in drivers/ports/esp32/partitions.csv. */
const ESP32_STORE = "0x180000";

/** Erratum RP2040-E14: the boot ROM can skip an erase if a sector that is not the file's last is partly filled. */
function inWholeSectors(bytes: Uint8Array): Uint8Array {
  const padded = blankFlash(Math.ceil(bytes.length / SECTOR_SIZE) * SECTOR_SIZE);
  padded.set(bytes);
  return padded;
}

function defaultOutput({ name }: Board, ending: string): string {
  return join("dist", `polypanel-${name.replace(/[^\w.-]+/g, "-")}${ending}`);
}

async function newStore(board: Board, options: Options): Promise<Uint8Array> {
  const chosen = chosenSettings(options);
  const blank = blankStore(board);
  const assets = options.assets === undefined ? undefined : await loadAssets(options.assets, blank.length);
  for (const note of assets?.notes ?? []) printNote(note);
  return provision({ settings: { ...assets?.settings, ...chosen }, files: assets?.files }, blank);
}

async function writeEsp32Store(board: Board, options: Options): Promise<void> {
  if ((options.assets ?? options.set ?? options.protocol) === undefined) {
    throw new InputError(
      `${board.name} has an ESP32, whose firmware is built with mcconfig; give settings or assets to make its store`,
    );
  }
  const output = options.output ?? defaultOutput(board, "-store.bin");
  checkReplaceable(output, STORE_FILE);
  writeOutput(output, await newStore(board, options));
  console.log(`wrote ${output}; it replaces all stored data: esptool write-flash ${ESP32_STORE} ${output}`);
}

async function writeUf2(board: Board, options: Options): Promise<void> {
  const output = options.output ?? defaultOutput(board, ".uf2");
  checkReplaceable(output, UF2_FILE);
  const store = (options.assets ?? options.set) === undefined ? undefined : await newStore(board, options);
  // With no store to hold it, the protocol travels in the image, which stores it at its first boot.
  const protocol = store ? undefined : chosenSettings(options).protocol;
  const { image } = await buildRp2040({ board: { ...board, protocol } });
  const parts = [{ offset: 0, bytes: inWholeSectors(image) }];
  // Blank sectors go in too: a journal left from before could otherwise outrank the new one.
  if (store) parts.push({ offset: STORE_OFFSET, bytes: store });
  writeOutput(output, encodeUf2(parts));
  console.log(`wrote ${output}; it ${store ? "replaces all stored data" : "leaves stored data alone"}`);
}

function firmware(options: Options): Promise<void> {
  const board = loadBoard(options.board);
  return board.chip === "esp32" ? writeEsp32Store(board, options) : writeUf2(board, options);
}

export default addSettingOptions(new Command("firmware"))
  .summary("write a UF2 to drag onto an RP2040 board")
  .description(
    "Builds the firmware as one UF2 file. With --set or --assets it holds a whole new store, which replaces " +
      "everything saved on the board. Without them it leaves stored data alone. For an ESP32 board it writes " +
      "only the store, for esptool.",
  )
  .addOption(boardOption())
  .addOption(assetsOption())
  .option("-o, --output <file>", "the UF2 (default: dist/polypanel-BOARD.uf2)")
  .addHelpText("after", "\nExample:\n  polypanel firmware --board pico --protocol clever --assets artwork")
  .action(firmware);
