// Writes each example's picture for docs/gallery.md.
import { writeFileSync } from "node:fs";
import { loadExamples, picturePath } from "./examples.js";
import { openSession } from "./session.js";

for (const example of loadExamples()) {
  const session = await openSession({ settings: example.settings, assets: example.assets });
  try {
    await session.boot();
    await session.play(example.steps);
    writeFileSync(picturePath(example), session.png());
  } finally {
    await session.close();
  }
}
