import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { manifest, portableFiles } from "../build/manifest.js";
import { filesUnder, root } from "../build/paths.js";
import { withDefaults } from "../drivers/boards/defaults.js";
import { boardNames, loadBoard } from "../tools/boards.js";

const readJson = (file: string) => JSON.parse(readFileSync(path.join(root, file), "utf8"));
const STALE = "run: npm run format";

describe("the Moddable SDK's manifest", () => {
  const committed = readJson("manifest.json");

  it("takes in every script and C file of the firmware", () => {
    const patterns = new Set(Object.values(committed.modules).flat());
    const missed = portableFiles().filter((file) => {
      const { dir, name, ext } = path.posix.parse(`./${file}`);
      return [".ts", ".c"].includes(ext) && !patterns.has(`${dir}/*`) && !patterns.has(`${dir}/${name}`);
    });
    assert.deepEqual(missed, [], STALE);
  });

  it("preloads every module that is loaded on demand, and names nothing that has gone", () => {
    assert.deepEqual(committed, manifest(), STALE);
  });

  it("meets no two C files of one name, of which mcconfig would silently drop the second", () => {
    const ports = ["rp2040", "esp32", "moddable"].flatMap((port) => filesUnder(`drivers/ports/${port}`));
    const names = [...portableFiles(), ...ports]
      .map((file) => path.basename(file))
      .filter((name) => /\.[ch]$/.test(name));
    assert.deepEqual(
      names.filter((name, index) => names.indexOf(name) !== index),
      [],
    );
  });

  it("gives the firmware the same boards as the other builds do", () => {
    for (const name of boardNames()) {
      assert.deepEqual(withDefaults(readJson(`drivers/boards/${name}.json`)), loadBoard(name));
    }
  });
});
