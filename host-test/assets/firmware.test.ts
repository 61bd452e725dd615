import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeBlock } from "uf2";
import { STORE_OFFSET } from "../../build/rp2040.js";
import { loadBoard } from "../../tools/boards.js";
import { readStore } from "../../tools/provision.js";
import { polypanel } from "../support/command-line.js";
import { play } from "../support/display.js";
import { folderOf, solid } from "./samples.js";

const FLASH_BASE = 0x10000000;
const FLASH_SIZE = 2 << 20;
const SECTOR = 4096;
/** What the board's flash holds before. */
const OLD = 0x5a;

/** Runs the command, and does with its UF2 what the boot ROM does. */
async function flashed(cwd: string, ...options: string[]): Promise<Uint8Array> {
  const { status, stderr } = await polypanel(["firmware", ...options], { cwd });
  assert.equal(status, 0, stderr);
  const file = readFileSync(join(cwd, "dist/polypanel-pico.uf2"));
  const flash = new Uint8Array(FLASH_SIZE).fill(OLD);
  for (let number = 0; number < file.length / 512; number++) {
    const block = decodeBlock(Uint8Array.from(file.subarray(512 * number, 512 * (number + 1))));
    const offset = block.flashAddress - FLASH_BASE;
    assert.deepEqual(
      [block.blockNumber, block.totalBlocks, block.boardFamily],
      [number, file.length / 512, 0xe48bff56],
    );
    assert.equal(offset % SECTOR, (256 * number) % SECTOR, "erratum E14 wants whole sectors");
    flash.set(block.payload, offset);
  }
  return flash;
}

describe("polypanel firmware", () => {
  it("leaves the store alone when given nothing to put in it", async () => {
    const flash = await flashed(folderOf({}));
    assert.notEqual(flash[0], OLD);
    assert.ok(flash.subarray(STORE_OFFSET).every((byte) => byte === OLD));
  });

  it("with a protocol alone, keeps the store and switches once", async () => {
    const flash = await flashed(folderOf({}), "--protocol", "clever");
    assert.ok(flash.subarray(STORE_OFFSET).every((byte) => byte === OLD));

    const board = { ...loadBoard(), protocol: "clever" };
    const first = await play("digole", "", { board, settings: { rotation: 90 } });
    assert.deepEqual(first.session.settings.stored, { protocol: "clever", rotation: 90 });
    const later = await play("dwin", "", { board, state: first.state });
    assert.equal(later.session.settings.get("protocol"), "dwin");
  });

  it("writes over an ESP32's earlier store, but not over another file", async () => {
    const cwd = folderOf({ notes: "precious" });
    const writeTo = async (output: string) =>
      (await polypanel(["firmware", "--board", "esp32", "--protocol", "dwin", "-o", output], { cwd })).status;
    assert.deepEqual([await writeTo("store"), await writeTo("store"), await writeTo("notes")], [0, 0, 2]);
    assert.equal((await readStore(readFileSync(join(cwd, "store")))).settings.protocol, "dwin");
  });

  it("replaces the whole store with the settings and assets, and the command line wins", async () => {
    const cwd = folderOf({
      "art/5.png": await solid(2, 2, [0, 0, 0]),
      "art/assets.txt": "set baud=9600\nset rotation=90",
    });
    const flash = await flashed(cwd, "--protocol", "clever", "--set", "baud=57600", "--assets", "art");
    const store = flash.slice(STORE_OFFSET);
    const { settings, files, trouble } = await readStore(store);
    assert.deepEqual([settings, trouble], [{ protocol: "clever", baud: 57600, rotation: 90 }, undefined]);
    assert.ok(files.has("asset/picture/5"));
    assert.ok(!Buffer.from(store).includes(Buffer.alloc(16, OLD)));
  });
});
