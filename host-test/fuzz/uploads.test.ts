// The ways in which files reach the store: the packer, a bundle, YMODEM and the control channel.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { ESCAPE } from "../../system/control/escape.js";
import { decodeBundle, encodeBundle } from "../../tools/assets/bundle.js";
import { packFolder } from "../../tools/assets/pack.js";
import { Channel, frame, Refusal } from "../../tools/control/channel.js";
import { readStore } from "../../tools/provision.js";
import { InputError } from "../../tools/input-error.js";
import { BLOCK_BDF, folderOf, photograph, png, sharpOf } from "../assets/samples.js";
import { boot, type Display } from "../support/display.js";
import { bytesOf } from "../support/dwin.js";
import { fuzz, times, type Random } from "../support/fuzz.js";
import { OK, packet } from "../support/topway.js";
import { VirtualWire } from "../support/virtual-wire.js";
import { block, blocksOf, CANCEL, END_OF_BATCH, header, UPLOAD } from "../support/ymodem.js";
import { assertAlive, PROBES } from "./probes.js";

const OLD = new Map([["asset/old", Buffer.from("old")]]);
const NESTED = "[".repeat(500) + "]".repeat(500);

async function assetsOf(display: Display): Promise<Map<string, Buffer>> {
  const { files, trouble } = await readStore(display.state);
  assert.equal(trouble, undefined);
  return new Map(
    [...files].filter(([name]) => name.startsWith("asset/")).map(([name, bytes]) => [name, Buffer.from(bytes)]),
  );
}

/** Gives a bundle the size and checksum that let its damage through. */
function resealed(bytes: Buffer): Buffer {
  if (bytes.length < 16) return bytes;
  bytes.writeUInt32BE(bytes.length, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
  return bytes;
}

function damagedBundle(random: Random): Buffer {
  const files = new Map(times(random.below(4), (id) => [`asset/picture/${id}`, random.bytes(random.below(40))]));
  return resealed(random.damage(encodeBundle({ files, settings: { "dwin.mode": random.below(9) } }), 2));
}

function assertClear(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  assert.doesNotMatch(error.message, /\n|undefined|Cannot read|is not a function|is not iterable|out of range/);
}

describe("the packer", () => {
  fuzz("packs a damaged picture or font, or refuses it in one line", async (random) => {
    const image = photograph(9, 7);
    const sound = Object.entries({
      "1.png": await png(image),
      "1.jpg": await sharpOf(image).jpeg({ progressive: true }).toBuffer(),
      "1.bmp": bytesOf(`424D 46000000 00000000 36000000 28000000 02000000 02000000 0100 1800 ${"00".repeat(40)}`),
      "1.bdf": Buffer.from(BLOCK_BDF),
      "1-8px.otf": readFileSync("examples/topway-thermostat/assets/inter.otf"),
    });
    for (const [name, bytes] of sound) {
      assert.equal((await packFolder(folderOf({ [name]: bytes }))).files.size, 1);
      for (let count = 0; count < 8; count++)
        await packFolder(folderOf({ [name]: random.damage(bytes) })).catch(assertClear);
    }
  });
});

describe("a folder that cannot fit", () => {
  const folderWith = (count: number, bytes: Uint8Array) =>
    Object.fromEntries(times(count, (id) => [`${id}.png`, bytes]));

  it("is refused by its number of files, before any is decoded", async () => {
    await assert.rejects(
      packFolder(folderOf(folderWith(501, Buffer.from("no picture")))),
      /501 files, and a store holds 500/,
    );
  });

  it("is refused as soon as it outgrows the store", async () => {
    const folder = folderOf(folderWith(9, await png(photograph(9, 7))));
    await assert.rejects(packFolder(folder, 10), /the first 1 of 9 files need \d+ bytes, and the whole store has 10/);
  });
});

describe("a damaged bundle with a good checksum", () => {
  fuzz("gives the tools nothing but assets, or one clear error", (random) => {
    for (let count = 0; count < 1000; count++) {
      try {
        for (const name of decodeBundle(damagedBundle(random)).files.keys()) assert.match(name, /^asset\/[!-~]*$/);
      } catch (error) {
        assertClear(error);
      }
    }
  });

  fuzz("is installed whole over YMODEM, as the tools read it, or not at all", async (random) => {
    const display = await boot("topway", { assets: { files: OLD }, settings: { baud: 921600 }, sanitize: true });
    for (let count = 0; count < 12; count++) {
      const [before, bundle] = [await assetsOf(display), damagedBundle(random)];
      if (bundle.length < 12 || !bundle.includes("PPAB")) continue;
      const reply = await display.send(UPLOAD, ...blocksOf("a", bundle), END_OF_BATCH, "wait 300");
      assert.deepEqual(await assetsOf(display), reply.endsWith(`06${OK}`) ? decodeBundle(bundle).files : before);
      await assertAlive(display, PROBES.topway);
    }
  });
});

describe("YMODEM", () => {
  fuzz("stores the file that was sent or nothing, whatever the line does to its blocks", async (random) => {
    const display = await boot("topway", { assets: { files: OLD }, settings: { baud: 921600 }, sanitize: true });
    let stored = await assetsOf(display);
    for (let count = 0; count < 6; count++) {
      const file = random.bytes(random.below(3000));
      await display.send(UPLOAD);
      for (const piece of [...blocksOf("new", file), END_OF_BATCH]) {
        const mishap = random.pick([piece, random.damage(piece), random.bytes(random.below(9))]);
        if (!random.below(3)) await display.send(mishap, "wait 1200");
        if (random.below(20)) await display.send(piece);
      }
      await display.send("wait 1200", CANCEL.repeat(2), "wait 4400");
      const now = await assetsOf(display);
      if (!now.get("asset/new")?.equals(file)) assert.deepEqual(now, stored);
      stored = now;
      await assertAlive(display, PROBES.topway);
    }
  });

  fuzz("takes any name and size in a header, and touches only assets", async (random) => {
    const display = await boot("topway", { settings: { baud: 921600 }, sanitize: true });
    const paths = [
      "",
      "/",
      "a/",
      "../system/settings",
      "THMT/project",
      "\xff\xc3",
      "x".repeat(126),
      "a b",
      "THMT99/usr.bin",
    ];
    for (let count = 0; count < 12; count++) {
      const sound = header(random.pick(paths), random.pick([0, 5, 128, -1, "", "0x10", "9".repeat(30), 2 ** 32 + 5]));
      const first = random.below(2) ? sound : block(0, random.damage(sound.subarray(3, -2)));
      await display.send(UPLOAD, first, block(1, random.bytes(128)), "04", END_OF_BATCH, "wait 200 18 18 wait 1000");
      await assertAlive(display, PROBES.topway);
    }
    const { files, settings } = await readStore(display.state);
    assert.deepEqual(
      [...files.keys()].filter((name) => !name.startsWith("asset/")),
      ["system/settings"],
    );
    assert.deepEqual(settings, { protocol: "topway", baud: 921600 });
  });

  it("refuses a bundle whose settings nest deeper than the RP2040's stack", async () => {
    const display = await boot("topway", { target: "rp2040", settings: { baud: 921600 } });
    const bundle = encodeBundle({ files: OLD, settings: { baud: JSON.parse(NESTED) } });
    await display.send(UPLOAD, ...blocksOf("a", bundle), END_OF_BATCH, "wait 300");
    assert.match(display.messages[0], /the upload changed nothing/);
    await assertAlive(display, PROBES.topway);
  });
});

describe("the control channel", () => {
  const NAMES = "info settings unlock configure upload keep begin finish commit touch constructor __proto__".split(" ");
  // prettier-ignore
  const VALUES = [
    null, true, -1, 0, 0.5, 4097, 2 ** 31, 1e300, "", "7", "asset/", "asset/old", "asset/é\0", "\ud800", "system/settings",
    `asset/${"x".repeat(300)}`, [], [[]], {}, { toString: 1, valueOf: 1 }, { length: 1e9 }, { baud: {} }, { "dwin.mode": 3 },
  ];

  fuzz("answers any request, and is gone five seconds after any bytes", async (random) => {
    const display = await boot("topway", { assets: { files: OLD }, settings: { baud: 921600 }, sanitize: true });
    await display.send(packet("90 00000000 0002 1234"));
    for (let session = 0; session < 3; session++) {
      const channel = await Channel.open(new VirtualWire(display), { baud: 921600 });
      const refused = (error: unknown) => assert.ok(error instanceof Refusal, String(error));
      const ask = (...request: unknown[]) => channel.ask(...(request as ["info"])).catch(refused);
      const data = random.bytes(random.below(600));
      const steps = [
        () => ask("upload"),
        () => ask("begin", `asset/${random.below(3)}`),
        () => channel.write(data).catch(refused),
        () => ask("finish", crc32(data) | 0),
        () => ask("commit", {}),
      ];
      for (let count = 0; count < 30; count++) {
        if (random.below(6)) await steps[count % steps.length]();
        if (random.below(2)) await ask(random.pick(NAMES), ...times(random.below(4), () => random.pick(VALUES)));
      }
      const last = frame(["write", random.pick(VALUES)]);
      await display.send(
        random.pick([last, random.damage(last)]),
        random.bytes(random.pick([0, 1, 9, 900])),
        "wait 5000",
      );
      await assertAlive(display, PROBES.topway);
    }
    await assetsOf(display);
    assert.equal(await display.send(packet("91 00000000 0002")), packet("91 1234") + OK);
  });

  it("outlives a request or a greeting that nests deeper than the RP2040's stack", async () => {
    const display = await boot("topway", { target: "rp2040", settings: { baud: 921600 } });
    await display.send("wait 200", ESCAPE, "wait 50", frame(JSON.parse(NESTED)), "wait 1000");
    const channel = await Channel.open(new VirtualWire(display), { baud: 921600 });
    await assert.rejects(channel.ask("configure", { baud: JSON.parse(NESTED) }), /stopped answering/);
    await assertAlive(display, PROBES.topway);
  });
});
