import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeBundle, encodeBundle } from "../../tools/assets/bundle.js";
import { loadAssets } from "../../tools/assets/load.js";
import { numberInName } from "../../tools/assets/numbering.js";
import { packFolder } from "../../tools/assets/pack.js";
import { InputError } from "../../tools/input-error.js";
import { polypanel } from "../support/command-line.js";
import { BLOCK_BDF, type Files, folderOf, imageOf, png, randomFrom, solid } from "./samples.js";

const pack = (files: Files) => packFolder(folderOf(files));
const origins = async (files: Files) => Object.fromEntries((await pack(files)).origins);

async function assertRefused(files: Files, pattern: RegExp): Promise<void> {
  await assert.rejects(
    pack(files),
    (error) => error instanceof InputError && (assert.match(error.message, pattern) ?? true),
  );
}

describe("packing assets", () => {
  let dot: Buffer;
  before(async () => (dot = await solid(1, 1, [255, 0, 0])));

  it("takes the first number in a name that is not a size", () => {
    const numbers = {
      "007.png": 7,
      "12-logo-v2.png": 12,
      "DP0003-Frame 37.bmp": 3,
      "home_480x320_4.png": 4,
      "5@2x.png": 5,
      "roboto-32px-2.ttf": 2,
      "0x1E.bin": 30,
      "1D_icons.bin": 29,
      "1d.png": 1,
      "v9/logo.png": undefined,
      "6x13.bdf": undefined,
    };
    assert.deepEqual(Object.fromEntries(Object.keys(numbers).map((name) => [name, numberInName(name)])), numbers);
  });

  it("finds every kind in every folder, whatever the case, and passes over strays", async () => {
    const strays = { "Thumbs.db": "x", ".DS_Store": "x", "._1.png": "x", "__MACOSX/9.png": "x", "README.md": "x" };
    const packed = await pack({
      "1.PNG": dot,
      "icons/2.Jpg": dot,
      "3.BDF": BLOCK_BDF,
      "32.HZK": "raw",
      "USR.BIN": "user",
      "4.gif": "x",
      ...strays,
    });
    const names = ["asset/THMT/usr.bin", "asset/font/3", "asset/font/32", "asset/picture/1", "asset/picture/2"];
    assert.deepEqual([...packed.files.keys()].sort(), names);
    assert.equal(String(packed.files.get("asset/font/32")), "raw");
    assert.deepEqual(packed.notes, ["left out 4.gif: not a picture, font or library"]);
  });

  it("lets the manifest number, repeat and skip files, as any editor saves it", async () => {
    const manifest = "# numbers\r\nMy Logo #1.PNG = 0x10  # hex\r\nsub\\1.png=2\r\nsub/1.png = 3\r\n4.png = skip\r\n";
    const files = { "my logo #1.png": dot, "sub/1.png": dot, "4.png": "broken" };
    const expected = {
      "asset/picture/16": "my logo #1.png",
      "asset/picture/2": "sub/1.png",
      "asset/picture/3": "sub/1.png",
    };
    assert.deepEqual(await origins({ ...files, "assets.txt": manifest }), expected);
    assert.deepEqual(await origins({ ...files, "Assets.TXT": Buffer.from(`\ufeff${manifest}`, "utf16le") }), expected);
  });

  it("takes settings and font options from the manifest", async () => {
    const packed = await pack({
      "a.bdf": BLOCK_BDF,
      "assets.txt": 'set baud = 9600\nset topway.ack=off\na.bdf = 1 smooth=off characters="A #"',
    });
    assert.deepEqual(
      [packed.settings, [...packed.files.keys()]],
      [{ baud: 9600, "topway.ack": "off" }, ["asset/font/1"]],
    );
  });

  it("takes a file whose name starts like a setting", async () => {
    assert.deepEqual(await origins({ "set up.hzk": "raw", "assets.txt": "set up.hzk = 3" }), {
      "asset/font/3": "set up.hzk",
    });
  });

  it("names a manifest that it does not read", async () => {
    const { notes } = await pack({ "1.png": dot, "assets.txt.txt": "1.png = 2" });
    assert.match(notes.join(), /^left out assets\.txt\.txt: the manifest is assets\.txt/);
  });

  it("names the file, the line and the cause of a mistake", async () => {
    await assertRefused({ "logo.png": dot }, /logo\.png: its name has no number/);
    await assertRefused({ "1.png": dot, "01.bmp": dot }, /"0?1\.\w+" and "0?1\.\w+" are both picture 1/);
    await assertRefused({ "70000.png": dot }, /70000\.png: a picture's number is from 0 to 65535/);
    await assertRefused({ "1.png": "text" }, /1\.png: not a PNG/);
    await assertRefused({ "1.ttf": "text" }, /1\.ttf: /);
    await assertRefused({ "1.hzk": Buffer.alloc(131073) }, /131073 bytes, and library 1 holds 131072/);
    await assertRefused({ "notes.txt": "" }, /there are no pictures/);
    await assertRefused({ "assets.txt": "\n../secret.png = 1" }, /assets\.txt:2: there is no file/);
    await assertRefused({ "assets.txt": "1.png 2" }, /assets\.txt:1: cannot read/);
    await assertRefused({ "assets.txt": "set baud=7" }, /assets\.txt:1: baud must be/);
    await assertRefused({ "1.bdf": BLOCK_BDF, "assets.txt": "1.bdf = 1 sise=3" }, /assets\.txt:1: .*sise/);
    await assertRefused({ "assets.txt": "1.bdf = 1 characters=°, smooth=off" }, /:1: .*only spaces between/);
    await assertRefused({ "assets.txt": "1.bdf = 1 size=20 SIZE=30" }, /:1: size is given twice/);
  });
});

describe("bundles", () => {
  const fixture = readFileSync(new URL("version-1.bundle", import.meta.url));

  it("of version 1 still open", () => {
    const { files, settings } = decodeBundle(fixture);
    assert.deepEqual(settings, { protocol: "dwin" });
    assert.deepEqual(
      [...files].map(([name, bytes]) => [name, Buffer.from(bytes).toString("hex")]),
      [
        ["asset/picture/1", "5049010000020001000000000de0f800c0"],
        ["asset/font/30", "ff00"],
      ],
    );
    assert.deepEqual(encodeBundle({ files, settings }), fixture);
  });

  it("are refused with any byte changed or missing", () => {
    for (let at = 0; at < fixture.length; at++) {
      assert.throws(() => decodeBundle(fixture.subarray(0, at)), InputError);
      assert.throws(
        () => decodeBundle(Buffer.from(fixture.map((byte, index) => (index === at ? byte ^ 4 : byte)))),
        InputError,
      );
    }
  });

  it("cannot reach what is not an asset", () => {
    const files = new Map([["system/lock", Buffer.from("x")]]);
    assert.throws(() => decodeBundle(encodeBundle({ files, settings: {} })), /"system\/lock", which is not an asset/);
  });
});

describe("polypanel pack", () => {
  it("writes a bundle that holds what the folder does", async () => {
    const cwd = folderOf({ "art/3-dot.png": await solid(4, 4, [0, 0, 255]) });
    const { status, stdout } = await polypanel(["pack", "art"], { cwd });
    assert.equal(status, 0);
    assert.match(stdout, /picture\/3 +\d+ bytes {2}3-dot\.png/);
    assert.deepEqual((await loadAssets(join(cwd, "art.bundle"))).files, (await loadAssets(join(cwd, "art"))).files);
  });

  it("writes over a bundle of any name, but not over another file", async () => {
    const cwd = folderOf({ "art/3.png": await solid(4, 4, [0, 0, 255]), "art/assets.txt": "3.png = 1" });
    const packTo = async (output: string) => (await polypanel(["pack", "art", "-o", output], { cwd })).status;
    assert.deepEqual([await packTo("out"), await packTo("out"), await packTo("art/assets.txt")], [0, 0, 2]);
    assert.equal(readFileSync(join(cwd, "art/assets.txt"), "utf8"), "3.png = 1");
  });

  it("refuses what does not fit, with the sizes, and writes nothing", async () => {
    const random = randomFrom(3);
    const cwd = folderOf({ "art/1.png": await png(imageOf(800, 800, () => [random(256), random(256), random(256)])) });
    const { status, stderr } = await polypanel(["pack", "art"], { cwd });
    assert.equal(status, 2);
    assert.match(stderr, /^polypanel: art: .* 1\d{6} bytes, and \d+ are free.*\n$/);
    assert.ok(!existsSync(join(cwd, "art.bundle")));
  });
});
