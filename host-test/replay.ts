// Replays a folder of recorded host programs on desktop XS and on the emulated RP2040. Each names its settings in a
// "# settings:" line. None may break a datasheet rule or lose a byte, and the two targets have to agree.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { filesUnder } from "../build/paths.js";
import { parseTrace, settingsHeader } from "../tools/trace/parse.js";
import { assertSamePicture, play, type Protocol } from "./support/display.js";

async function replay(file: string) {
  const trace = readFileSync(file, "utf8");
  const settings = settingsHeader(trace);
  assert.ok(settings.protocol, "it has no settings line that names a protocol");
  // A host that opens at its own rate expects a module that was set to it beforehand.
  const [first] = parseTrace(trace);
  if (first.kind === "baud") settings.baud ??= String(first.baud);
  const [desktop, emulated] = await Promise.all(
    (["desktop", "rp2040"] as const).map((target) => play(settings.protocol as Protocol, trace, { settings, target })),
  );
  assert.ok(desktop.commands > 0, "no command ran");
  assert.deepEqual(emulated.errors, desktop.errors);
  assert.equal(emulated.commands, desktop.commands);
  assert.equal(emulated.reply, desktop.reply);
  assertSamePicture(emulated, desktop);
  return `${desktop.commands} commands, ${desktop.errors.length} rejected`;
}

const files = filesUnder(path.resolve(process.argv[2]), ".hex");
let failed = 0;
for (const file of files) {
  const outcome = await replay(file).catch((error: Error) => `FAILED (${++failed}): ${error.message}`);
  console.log(`${path.relative(process.argv[2], file)}: ${outcome}`);
}
console.log(`${files.length - failed} passed, ${failed} failed`);
process.exit(failed || !files.length ? 1 : 0);
