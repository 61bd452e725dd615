import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { crc32 } from "node:zlib";
import { encodeBundle } from "../../tools/assets/bundle.js";
import { readStore } from "../../tools/provision.js";
import { folderOf } from "../assets/samples.js";
import { boot, type Display } from "../support/display.js";
import { hex, OK, packet, packets, REFUSED } from "../support/topway.js";
import { ACK, block, blocksOf, CANCEL, END_OF_BATCH, EOT, header, INVITE, NAK, UPLOAD } from "../support/ymodem.js";

const USER_FILE = "asset/THMT/usr.bin";
const OLD = Buffer.from("123456789");
const noise = (length: number) =>
  Buffer.from(Array.from({ length }, (_, index) => (index * index + (index >> 8)) & 0xff));
const pathField = (path: string) => Buffer.from(path.padEnd(32, "\0")).toString("hex");

const withFiles = (files: Record<string, Buffer>) =>
  boot("topway", { assets: { files: new Map(Object.entries(files)), settings: {} } });
const stored = async (display: Display) =>
  Object.fromEntries(
    [...(await readStore(display.state)).files]
      .filter(([name]) => name.startsWith("asset/"))
      .map(([name, bytes]) => [name, Buffer.from(bytes)]),
  );

async function sendFile(display: Display, path: string, bytes: Buffer): Promise<void> {
  for (const piece of blocksOf(path, bytes)) await display.send(piece);
}

describe("Topway files", () => {
  it("93 and 95 read usr.bin, and refuse to pass its end", async () => {
    const display = await withFiles({ [USER_FILE]: OLD, "asset/THMT03/usr.bin": Buffer.from("third") });
    assert.equal(await display.send(packet("93 00000007 0002")), packet('93 "89"') + OK);
    await display.send(packet("95 01 00000001 00020004 0002"));
    assert.equal(await display.send(packet("45 00020008")), packet('45 "6789"') + OK);
    const beyond = ["93 00000007 0003", "93 FFFFFFFF 0002", "95 01 00000002 00020004 0002"];
    assert.equal(await display.send(packets(...beyond)), REFUSED.repeat(3));
    assert.equal(await display.send(packets("E1 03", "93 00000000 0002")), OK + packet('93 "th"') + OK);
  });

  it("93 reads 1 to 1,024 bytes, and 95 counts in strings too", async () => {
    const file = Buffer.concat([noise(1024), Buffer.from("one".padEnd(128, "\0") + "two".padEnd(128, "\0"))]);
    const display = await withFiles({ [USER_FILE]: file });
    assert.equal(await display.send(packet("93 00000000 0400")), packet(`93 ${noise(1024).toString("hex")}`) + OK);
    const wrong = ["93 00000000 0000", "93 00000000 0401", "95 00 00000000 00080000 0001"];
    assert.equal(await display.send(packets(...wrong)), REFUSED.repeat(3));
    await display.send(packet("95 01 00000400 00000080 0002"));
    assert.equal(await display.send(packet("43 00000100")), packet('43 "two" 00') + OK);
  });

  it("97 gives a file's CRC-32, low byte first, whatever the path's case and slashes", async () => {
    const display = await withFiles({ [USER_FILE]: OLD });
    for (const path of ["THMT/usr.bin", "\\thmt\\USR.BIN"].map(pathField)) {
      assert.equal(await display.send(packet(`97 ${path}`)), packet(`97 ${path} 26 39 F4 CB`) + OK);
    }
    for (const path of ["THMT/other.bin", "../system/settings", ""].map(pathField)) {
      assert.equal(await display.send(packet(`97 ${path}`)), REFUSED);
    }
  });

  it("guards every way of reading or replacing files until E3 gives the password", async () => {
    const display = await withFiles({ [USER_FILE]: OLD, "asset/THMT/password": Buffer.from("1234\r\n") });
    const guarded = ["93 00000000 0001", "95 01 00000000 00080000 0001", "96 55AA5AA5", `97 ${pathField("usr.bin")}`];
    assert.equal(await display.send(packets(...guarded)), REFUSED.repeat(4));
    assert.equal(await display.send(packets("E3 00", 'E3 "123" 00', 'E3 "12345" 00', guarded[0])), REFUSED.repeat(4));
    assert.equal(await display.send(packets('E3 "1234" 00', guarded[0])), OK + packet('93 "1"') + OK);
    assert.equal(await display.send("reboot", packet(guarded[0])), REFUSED);
  });

  it("is locked by any project's password, of up to 127 characters", async () => {
    const password = "p".repeat(127);
    const display = await withFiles({ [USER_FILE]: OLD, "asset/THMT04/password": Buffer.from(password) });
    const read = "93 00000000 0001";
    assert.equal(await display.send(packets(read, `E3 "${password}" 00`, read)), REFUSED + OK + packet('93 "1"') + OK);
  });

  it("E2 erases the files with their lock, and leaves the user flash and the settings", async () => {
    const display = await withFiles({ [USER_FILE]: OLD, "asset/THMT/password": OLD });
    assert.equal(await display.send(packets("90 00000000 0001 42", "E2 55AA5AA5")), OK + OK);
    assert.deepEqual(await stored(display), {});
    assert.equal(await display.send("reboot", packet("91 00000000 0001"), UPLOAD), packet("91 42") + OK + INVITE);
  });
});

describe("Topway YMODEM", () => {
  let display: Display;
  beforeEach(async () => (display = await withFiles({ [USER_FILE]: OLD })));

  async function changedNothing(cause: RegExp): Promise<void> {
    await display.send("wait 200");
    assert.ok(display.reply.endsWith(REFUSED));
    assert.match(display.messages.at(-1), cause);
    assert.deepEqual(await stored(display), { [USER_FILE]: OLD });
    assert.equal(await display.send(packet("93 00000000 0001")), packet('93 "1"') + OK);
  }

  describe("with sb", () => {
    /** The display's time stands still while sb works, so a busy machine cannot cause a time-out there. */
    async function sb(options: string[], files: Record<string, Buffer>): Promise<void> {
      const sender = spawn("sb", [...options, ...Object.keys(files)], {
        cwd: folderOf(files),
        stdio: ["pipe", "pipe", "ignore"],
      });
      const closed = once(sender, "close");
      sender.stdin.on("error", () => {});
      sender.stdin.write(await display.send(UPLOAD), "hex");
      for await (const bytes of sender.stdout) sender.stdin.write(await display.send(bytes), "hex");
      assert.deepEqual(await closed, [0, null]);
    }

    it("takes a batch of files, in blocks of either size, past block 255", async () => {
      const files = { "THMT/USR.BIN": noise(33_000), "thmt01/usr.bin": noise(128), empty: noise(0) };
      await sb(["-f"], files);
      assert.deepEqual(await stored(display), {
        [USER_FILE]: files["THMT/USR.BIN"],
        "asset/THMT01/usr.bin": noise(128),
        "asset/empty": noise(0),
      });
      await sb(["-k"], { "usr.bin": noise(5000) });
      const checksum = Buffer.from(hex(crc32(noise(5000)), 4), "hex")
        .reverse()
        .toString("hex");
      const path = pathField("THMT/usr.bin");
      assert.equal(await display.send(packet(`97 ${path}`)), packet(`97 ${path} ${checksum}`) + OK);
      assert.deepEqual(display.messages, []);
    });

    it("installs a bundle in place of every asset, keeps the user flash, and restarts with its settings", async () => {
      const files = { "asset/THMT02/usr.bin": noise(3000), "asset/picture/1": noise(1) };
      const bundle = encodeBundle({ files: new Map(Object.entries(files)), settings: { "topway.ack": "off" } });
      await display.send(packet("90 00000000 0001 42"));
      await sb(["-k"], { "assets.bundle": bundle });
      assert.deepEqual(await stored(display), files);
      assert.equal(await display.send("wait 500", packet("91 00000000 0001")), packet("91 42"));
    });
  });

  it("says so on the screen, invites a sender every three seconds for 200, and then gives up", async () => {
    assert.equal(await display.send(UPLOAD), INVITE);
    assert.ok(display.count(0xffff) > 100);
    assert.match(await display.send("wait 199000"), /^(43){66}$/);
    await display.send("wait 3000");
    await changedNothing(/no sender/);
    assert.equal(display.count(0xffff), 0);
  });

  it("stops waiting for a sender at two CAN bytes", async () => {
    await display.send(UPLOAD, CANCEL.repeat(2));
    await changedNothing(/cancelled/);
  });

  it("puts a password without a folder into THMT", async () => {
    await display.send(UPLOAD);
    await sendFile(display, "Password", OLD);
    await display.send(END_OF_BATCH);
    assert.deepEqual(await stored(display), { [USER_FILE]: OLD, "asset/THMT/password": OLD });
  });

  it("asks again for a garbled block, and takes a repeated one once", async () => {
    const garbled = block(2, "second");
    garbled[5] ^= 1;
    await display.send(UPLOAD);
    assert.equal(await display.send(header("usr.bin", 134)), ACK + INVITE);
    assert.equal(await display.send(header("usr.bin", 134)), ACK + INVITE);
    assert.equal(await display.send(block(1, noise(128))), ACK);
    assert.equal(await display.send(block(1, noise(128))), ACK);
    assert.equal(await display.send(garbled, "wait 200"), NAK);
    assert.equal(await display.send(garbled.subarray(0, 50), "wait 1300"), NAK);
    assert.equal(await display.send(block(2, "second")), ACK);
    assert.equal(await display.send(EOT), ACK + INVITE);
    assert.equal(await display.send(EOT), ACK + INVITE);
    assert.equal(await display.send(END_OF_BATCH), ACK + OK);
    assert.deepEqual(await stored(display), { [USER_FILE]: Buffer.concat([noise(128), Buffer.from("second")]) });
  });

  it("keeps the old files if the sender dies, cancels or skips a block, even after a whole file", async () => {
    for (const [end, cause] of [
      ["wait 40000", /stopped/],
      [CANCEL.repeat(8), /cancelled/],
      [block(3, "skipped"), /sequence/],
    ]) {
      await display.send(UPLOAD);
      await sendFile(display, "usr.bin", noise(2000));
      await display.send(header("other", 300), block(1, "first"), end);
      await changedNothing(cause);
    }
  });

  it("keeps the old files through a power cut", async () => {
    await display.send(UPLOAD);
    await sendFile(display, "usr.bin", noise(2000));
    assert.equal(await display.send("reboot", packet("93 00000000 0001")), packet('93 "1"') + OK);
  });

  it("refuses a file that cannot fit, be named or stand for a project, at its first block", async () => {
    for (const [path, size, cause] of [
      ["huge", 50_000_000, /only \d+ are free/],
      ["x".repeat(70), 10, /no file can be called/],
      ["THMT/project", 10, /not a compiled project/],
    ]) {
      assert.ok((await display.send(UPLOAD, header(path, size), block(1, "data"))).includes(CANCEL.repeat(4)));
      await changedNothing(cause);
    }
  });

  it("refuses a bundle that is damaged, has bad settings, or reaches outside the assets", async () => {
    const bundleOf = (name: string, settings = {}) => encodeBundle({ files: new Map([[name, noise(100)]]), settings });
    const damaged = bundleOf(USER_FILE);
    damaged[damaged.length - 10] ^= 1;
    for (const [bundle, cause] of [
      [damaged, /damaged/],
      [bundleOf(USER_FILE).subarray(0, 100), /not whole/],
      [bundleOf(USER_FILE, { baud: 1 }), /baud must be/],
      [bundleOf("system/settings"), /no file can be called/],
    ]) {
      await display.send(UPLOAD, header("assets.bundle", bundle.length), block(1, bundle, 1024));
      await changedNothing(cause);
    }
  });
});
