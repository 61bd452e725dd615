import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { PNG } from "pngjs";
import { root } from "../build/paths.js";
import { loadExamples, picturePath } from "../tools/examples.js";
import { boot, type Protocol } from "./support/display.js";

describe("the gallery", () => {
  for (const example of loadExamples()) {
    it(`shows ${example.name} as it plays, with no error`, async () => {
      const { settings, assets, steps } = example;
      const { session } = await boot(settings.protocol as Protocol, { settings, assets });
      await session.play(steps);
      const { errors, violations, lostBytes } = session.outcome();
      assert.deepEqual([errors, violations, lostBytes], [[], [], 0]);

      const file = picturePath(example);
      const shown = PNG.sync.read(readFileSync(file)).data;
      assert.ok(shown.equals(session.view().rgba), `${file} is stale; run: npx tsx tools/gallery.ts`);
      assert.ok(readFileSync(path.join(root, "docs/gallery.md"), "utf8").includes(`images/${path.basename(file)}`));
    });
  }
});
