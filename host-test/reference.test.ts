import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { root } from "../build/paths.js";
import { referencePages } from "../tools/reference/pages.js";

describe("command reference", () => {
  it("is what the tables say", async () => {
    for (const [file, text] of await referencePages()) {
      assert.ok(readFileSync(path.join(root, file), "utf8") === text, `${file} is stale; run: npm run reference`);
    }
  });

  it("names a command's parameters after its handler's", async () => {
    const digole = (await referencePages()).get("docs/commands/digole.md")!;
    assert.match(digole, /`CC` +\| `1B 1D` +\| `x:xy` `y:xy` `radius:xy` `filled:u8`/);
  });
});
