// Each command that writes the flash, with the power failing in each of its flash operations in turn.
import assert from "node:assert/strict";
import { encodeBundle } from "../../tools/assets/bundle.js";
import { PowerCut } from "../../tools/models/nor-flash.js";
import { readStore } from "../../tools/provision.js";
import { boot, type Display, type Input, type Protocol } from "../support/display.js";
import { frames, KEY } from "../support/dwin.js";
import { fuzz } from "../support/fuzz.js";
import { hex, packet, packets } from "../support/topway.js";
import { blocksOf, END_OF_BATCH, UPLOAD } from "../support/ymodem.js";
import { assertAlive, PROBES } from "./probes.js";

const BYSTANDER = "asset/bystander";
const SIZE = 300;

/** Writes a version, from 1 to 127, and reads back which one is there. */
type Write = [title: string, write: (version: number) => Input[], read: (display: Display) => Promise<unknown>];

const data = (version: number, size = SIZE) => Buffer.alloc(size, version);
const hexData = (version: number, size = SIZE) => data(version, size).toString("hex");

function versionOf(bytes: Uint8Array | undefined, size = SIZE): number {
  assert.ok(bytes && data(bytes[0], size).equals(bytes), "the data is missing, or a mix of old and new");
  return bytes[0];
}

const file = (name: string, size?: number) => async (display: Display) =>
  versionOf((await readStore(display.state)).files.get(name), size);
const setting = (key: string) => async (display: Display) => (await readStore(display.state)).settings[key];
const answer =
  (trace: string, skipped = 0) =>
  async (display: Display) =>
    versionOf(Buffer.from(await display.send(trace), "hex").subarray(skipped, skipped + SIZE));

function bundle(version: number): Buffer {
  const files = new Map([
    ["asset/a", data(version)],
    [BYSTANDER, data(0)],
  ]);
  return encodeBundle({ files, settings: { "dwin.mode": version } });
}

async function bundleVersion(display: Display): Promise<number> {
  const version = await file("asset/a")(display);
  assert.equal(await setting("dwin.mode")(display), version, "the settings are not those of the files");
  return version;
}

// Clever has no command that stores anything. Its uploads go through the control channel, and control.test.ts cuts those.
const WRITES: Partial<Record<Protocol, Write[]>> = {
  digole: [
    ["FLMWR", (version) => [`"FLMWR" 000F80 ${hex(SIZE, 3)}`, data(version)], answer(`"FLMRD" 000F80 ${hex(SIZE, 3)}`)],
    ["WREP", (version) => [`"WREP" 0010 ${hex(SIZE, 2)}`, data(version)], answer(`"RDEP" 0010 ${hex(SIZE, 2)}`)],
    ["SSS", (version) => [`"SSS" ${hex(SIZE, 2)}`, data(version)], file("digole/start")],
    ["SI2CA", (version) => [`"SI2CA"`, [version]], setting("digole.i2cAddress")],
  ],
  topway: [
    [
      "90",
      (version) => [packet(`90 00000F80 ${hex(SIZE, 2)} ${hexData(version)}`)],
      answer(packet(`91 00000F80 ${hex(SIZE, 2)}`), 2),
    ],
    [
      "94",
      (version) => [
        packets(
          `3F 00080000 ${hex(SIZE / 2, 2)} ${hexData(version, 2)}`,
          `94 00 00000000 00080000 ${hex(SIZE / 2, 2)}`,
        ),
      ],
      answer(packet(`91 00000000 ${hex(SIZE, 2)}`), 2),
    ],
    ["96 with a file", (version) => [UPLOAD, ...blocksOf("a", data(version)), END_OF_BATCH], file("asset/a")],
    [
      "96 with a bundle",
      (version) => [UPLOAD, ...blocksOf("a", bundle(version)), END_OF_BATCH, "wait 500"],
      bundleVersion,
    ],
  ],
  dwin: [
    [
      "90",
      (version) => [frames(`90 ${KEY} 01DE0000 ${hexData(version)}`)],
      answer(frames(`91 01DE0000 ${hex(SIZE, 2)}`), 8),
    ],
    ["F2", (version) => [frames("F2 F2F25AA5 05"), data(version), "wait 300"], file("asset/font/5")],
    ["E0", (version) => [frames(`E0 ${KEY} 00 07 ${hex(version, 1)}`)], setting("dwin.mode")],
    ["E5", (version) => [frames(`E5 ${KEY} ${hexData(version, 64)}`)], file("dwin/keys", 64)],
  ],
};

for (const [protocol, writes] of Object.entries(WRITES) as [Protocol, Write[]][]) {
  describe(`a power cut under ${protocol}`, () => {
    for (const [title, write, read] of writes) {
      fuzz(`leaves all of the old or all of the new data of ${title}`, async (random) => {
        const assets = { files: new Map([[BYSTANDER, data(0)]]) };
        const display = await boot(protocol, { assets, settings: { baud: 921600, "digole.showConfig": "off" } });
        await display.send(...write(1));
        let stored = await read(display);
        let cuts = 0;
        for (; ; cuts++) {
          const version = cuts + 2;
          display.hardware.flash.cutPowerAfter(cuts, random.below(1e6));
          const outcome = await display.send(...write(version)).catch((error: unknown) => error);
          if (typeof outcome === "string") break;
          assert.ok(outcome instanceof PowerCut, String(outcome));
          await display.session.boot();
          const found = await read(display);
          assert.ok(found === stored || found === version, `version ${found} after ${stored} and ${version}`);
          stored = found;
        }
        assert.ok(cuts > 0);
        assert.equal(await read(display), cuts + 2);
        assert.equal(await file(BYSTANDER)(display), 0);
        assert.deepEqual(display.messages, []);
        await assertAlive(display, PROBES[protocol]);
      });
    }
  });
}
