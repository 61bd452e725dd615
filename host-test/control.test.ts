import "../tools/natives.js";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { SETTINGS } from "../storage/names.js";
import { ESCAPE } from "../system/control/escape.js";
import { GREETING } from "../system/control/terms.js";
import { loadBoard } from "../tools/boards.js";
import { Channel, frame, inSession, type ConnectOptions } from "../tools/control/channel.js";
import { screenshot } from "../tools/control/screenshot.js";
import { send } from "../tools/control/send.js";
import { testCard } from "../tools/control/test-card.js";
import { upload, type Upload } from "../tools/control/upload.js";
import { PowerCut } from "../tools/models/nor-flash.js";
import { fingerAt } from "../tools/models/st7796s.js";
import { provision, readStore } from "../tools/provision.js";
import { parseTrace } from "../tools/trace/parse.js";
import { boot, runModule, type Display } from "./support/display.js";
import { Random } from "./support/fuzz.js";
import { VirtualWire } from "./support/virtual-wire.js";

const escape = Buffer.from(ESCAPE).toString("hex");
const FAST = { baud: 115200, sessionBaud: 921600 };

function talk<Result>(display: Display, job: (channel: Channel) => Promise<Result>, options: ConnectOptions = {}) {
  return inSession(new VirtualWire(display), options, job);
}

const info = (display: Display) => talk(display, (channel) => channel.ask("info"));

function files(sizes: Record<string, number>): Map<string, Buffer> {
  return new Map(Object.entries(sizes).map(([name, size]) => [`asset/${name}`, new Random(size).bytes(size)]));
}

async function assertAssets(display: Display, expected: Map<string, Buffer>): Promise<void> {
  const stored = [...(await readStore(display.state)).files].filter(([name]) => name.startsWith("asset/"));
  assert.deepEqual(stored.map(([name]) => name).sort(), [...expected.keys()].sort());
  for (const [name, bytes] of stored) assert.ok(expected.get(name)!.equals(bytes), `${name} differs`);
}

describe("the control channel", () => {
  for (const [protocol, baud] of [
    ["digole", 9600],
    ["clever", 57600],
    ["topway", 921600],
    ["dwin", 1200],
  ] as const) {
    it(`is found under ${protocol} at ${baud} baud`, async () => {
      const display = await boot(protocol, { settings: { baud } });
      const found = await talk(display, async (channel) => ({ ...(await channel.ask("info")), baud: channel.baud }));
      const { version } = JSON.parse(readFileSync("package.json", "utf8"));
      assert.deepEqual([found.baud, found.settings.protocol, found.version], [baud, protocol, version]);
      assert.deepEqual([found.commands, found.resetReason, found.troubles], [0, "power-on", []]);
    });
  }

  it("waits for an answer to leave the RP2040's queue at a low rate", async () => {
    const display = await boot("dwin", { settings: { baud: 600 }, target: "rp2040" });
    assert.equal((await talk(display, (channel) => channel.ask("info"), { baud: 600 })).settings.baud, 600);
  });

  it("is found after the start of a frame that never ends", async () => {
    const display = await boot("topway");
    await display.send("AA 42");
    assert.equal((await info(display)).settings.protocol, "topway");
  });

  it("is found while Digole waits for a touch, but not in the data that follows the wait", async () => {
    const display = await boot("digole");
    await display.send(`"RPNXYW" "WREP" 0000 000D wait 200 ${escape} 00 wait 200 touch 0 0 release`);
    assert.equal(await display.send(`"RDEP" 0000 000C "RPNXYC"`), escape);
    assert.deepEqual(display.messages, []);
    await info(display);
    assert.deepEqual(display.messages, ["the control channel ended the wait for a touch"]);
  });

  for (const command of ["CS1", "DNMCU", "DNALL"]) {
    it(`is found at the first try after Digole's ${command}`, async () => {
      const display = await boot("digole");
      const reply = await display.send(`"${command}" wait 1000 ${escape} wait 500`);
      assert.ok(Buffer.from(reply, "hex").includes(GREETING));
    });
  }

  it("leaves the protocol as it was, at its own rate", async () => {
    const display = await boot("digole");
    await display.send(`"CL" "SC" E0`);
    await talk(display, screenshot, { sessionBaud: 921600 });
    await display.send(`"DP" 05 05`);
    assert.deepEqual([display.pixel(5, 5), display.messages], [0xf800, []]);
  });

  it("does not hear its escape without silence, nor inside a command", async () => {
    const display = await boot("digole");
    assert.equal(await display.send(`"CL" ${escape} wait 200 "WREP" 0000 000C wait 200 ${escape} wait 200`), "");
    assert.equal(await display.send(`"RDEP" 0000 000C`), escape);
  });

  it("obeys no recording of a session", async () => {
    const display = await boot("dwin");
    const wire = new VirtualWire(display);
    const recorded: Uint8Array[] = [];
    wire.tamper = (bytes) => (recorded.push(bytes), bytes);
    await inSession(wire, {}, (channel) => channel.ask("info"));
    const reply = await display.send(
      "wait 333",
      Buffer.concat([...recorded.slice(0, 2), frame(["reset"])]),
      "wait 2000",
    );
    assert.ok(Buffer.from(reply, "hex").includes(GREETING));
    assert.equal((await readStore(display.state)).settings.protocol, "dwin");
  });

  it("falls back when the cable cannot carry the session's rate", async () => {
    const display = await boot("dwin");
    const wire = Object.assign(new VirtualWire(display), { fastest: 115200 });
    assert.equal((await inSession(wire, FAST, (channel) => channel.ask("info"))).settings.protocol, "dwin");
  });

  describe("info", () => {
    it("names a damaged store, a damaged file and a missing touch controller", async () => {
      const state = Buffer.from(
        await provision({ settings: { protocol: "digole" }, files: files({ big: 70_000, x: 1 }) }),
      );
      state[state.indexOf(files({ big: 70_000 }).get("asset/big")!.subarray(5000, 5010))] ^= 1;
      state[state.indexOf("asset/x")] ^= 1;
      const display = await boot("digole", { state: new Uint8Array(state) });
      display.hardware.touch!.connected = false;
      await display.session.boot();
      const { troubles } = await info(display);
      assert.match(troubles.join("\n"), /XPT2046.*\nthe store is damaged.*\n.*asset\/big is damaged$/);
    });

    it("names an overrun and a full store", async () => {
      const display = await boot("digole", { settings: { baud: 921600 }, tolerate: true });
      await display.send(`"DLY" 04`, Buffer.alloc(20_000), "wait 1000", `"FLMWR" 000000 200000 wait 5000`);
      const found = await talk(display, (channel) => channel.ask("info"), { baud: 921600 });
      assert.match(found.troubles.join("\n"), /store is full\n.*overran/);
      assert.equal(found.lostBytes, display.lostBytes);
      assert.deepEqual(found.recentErrors, display.errors);
    });
  });

  describe("config", () => {
    it("changes the protocol, and restarts into it", async () => {
      const display = await boot("digole", { settings: { rotation: 90 } });
      await talk(display, (channel) => channel.ask("configure", { protocol: "topway", rotation: null }));
      const found = await talk(display, async (channel) => ({ ...(await channel.ask("info")), baud: channel.baud }));
      assert.deepEqual([found.settings, found.baud, found.resetReason], [{ protocol: "topway" }, 115200, "requested"]);
    });

    it("changes all or nothing, and keeps a key of another release", async () => {
      const files = new Map([[SETTINGS, Buffer.from(`{"protocol":"digole","future":1}`)]]);
      const display = await runModule("main.ts", { state: await provision({ files }) });
      const settings = await talk(display, async (channel) => {
        await assert.rejects(channel.ask("configure", { screen: "160x128", baud: 1 }), /baud must be/);
        await channel.ask("configure", { rotation: 90 });
        return channel.ask("settings");
      });
      assert.deepEqual(settings, { protocol: "digole", future: 1, rotation: 90 });
    });

    it("removes everything in a factory reset", async () => {
      const display = await boot("digole", { assets: { files: files({ a: 100 }) } });
      await display.send(`"WREP" 0000 0001 55`);
      await talk(display, (channel) => channel.ask("reset"));
      assert.equal((await readStore(display.state)).files.size, 0);
      assert.equal(await display.send(`"RDEP" 0000 0001`), "ff");
    });

    it("reaches a display whose settings lock the host out, if a switch is held at power-up", async () => {
      const display = await boot("dwin", { settings: { baud: 12345, rotation: 90 } });
      display.hardware.setSwitch(1, true);
      await display.session.boot();
      await talk(display, async (channel) => {
        assert.deepEqual([channel.baud, (await channel.ask("info")).safeBoot], [9600, true]);
        await channel.ask("configure", { baud: null });
      });
      assert.deepEqual((await readStore(display.state)).settings, { protocol: "dwin", rotation: 90 });
    });
  });

  describe("upload", () => {
    const old = files({ same: 9000, changed: 5000, dropped: 10 });
    const next = files({ same: 9000, changed: 9001, added: 0 });
    const put = (display: Display, job: Upload, options = {}) =>
      talk(display, (channel) => upload(channel, job), { ...FAST, ...options });

    it("sends what differs, removes the rest, and brings its settings", async () => {
      const display = await boot("dwin", { assets: { files: old } });
      const progress: number[] = [];
      const job = { files: next, settings: { rotation: "180" }, onProgress: (sent: number) => progress.push(sent) };
      assert.deepEqual(await put(display, job), { sent: 2, unchanged: 1, bytes: 9001 });
      assert.deepEqual(progress, [4096, 8192, 9001]);
      await assertAssets(display, next);
      assert.deepEqual((await readStore(display.state)).settings, { protocol: "dwin", rotation: 180 });

      const { operations } = display.hardware.flash;
      assert.equal((await put(display, job)).sent, 0);
      assert.equal(display.hardware.flash.operations, operations);
    });

    it("keeps the old assets when a byte is changed on the line, or the tool dies", async () => {
      const display = await boot("dwin", { assets: { files: old } });
      const wire = new VirtualWire(display);
      wire.tamper = (bytes) => bytes.map((byte, at) => (at === 3000 ? byte ^ 1 : byte));
      await assert.rejects(
        inSession(wire, FAST, (channel) => upload(channel, { files: next })),
        /arrived damaged/,
      );
      await assertAssets(display, old);

      wire.tamper = (bytes) => bytes.subarray(0, 3000);
      await assert.rejects(
        inSession(wire, FAST, (channel) => upload(channel, { files: next })),
        /ended after/,
      );
      await assertAssets(display, old);
      await put(display, { files: next });
      await assertAssets(display, next);
    });

    it("leaves the old assets and settings, or the new, when the power fails", async () => {
      const seen = new Set<unknown>();
      const [before, after] = [files({ a: 300, b: 20 }), files({ a: 301, c: 30 })];
      const display = await boot("dwin", { assets: { files: before } });
      const start = display.state.slice();
      for (let count = 0; !seen.has(180); count++) {
        display.state.set(start);
        await display.session.boot();
        display.hardware.flash.cutPowerAfter(count);
        await assert.rejects(put(display, { files: after, settings: { rotation: 180 } }), PowerCut);
        await display.session.boot();
        const { rotation } = (await readStore(display.state)).settings;
        await assertAssets(display, rotation ? after : before);
        seen.add(rotation);
      }
      assert.equal(seen.size, 2);
    });

    it("refuses with the sizes when old and new do not fit together, unless it may make room", async () => {
      const large = files({ a: 831_000, b: 5 });
      const display = await boot("dwin", { assets: { files: large } });
      const wanted = files({ b: 5, c: 30_000 });
      await assert.rejects(put(display, { files: wanted }), /need 30015 bytes, and the display has 24\d\d\d free/);
      await assertAssets(display, large);
      assert.equal((await put(display, { files: wanted, makeRoom: true })).unchanged, 1);
      await assertAssets(display, wanted);
    });

    it("honours Topway's password, as does a change of protocol", async () => {
      const locked = new Map([["asset/THMT/password", Buffer.from("sesame")]]);
      const display = await boot("topway", { assets: { files: locked } });
      await assert.rejects(put(display, { files: next }), /locked/);
      await assert.rejects(put(display, { files: next }, { password: "sesam" }), /password is wrong/);
      await assert.rejects(
        talk(display, (channel) => channel.ask("configure", { protocol: "dwin" })),
        /locked/,
      );
      await assertAssets(display, locked);
      await put(display, { files: next }, { password: "sesame" });
      await assertAssets(display, next);
    });
  });

  describe("screenshot", () => {
    it("is what a viewer sees, however the host has turned and scaled its screen", async () => {
      const display = await boot("digole", { settings: { rotation: 270, screen: "160x128", baud: 115200 } });
      await display.send(`"SD1" "TTHello\\0" "EDIM2" 10 20 50 08`, new Random(2).bytes(0x50 * 8 * 2));
      const { width, height, rgba } = await talk(display, screenshot, FAST);
      assert.deepEqual([width, height], [320, 480]);
      assert.ok(display.count() > 1000);
      assert.equal(Buffer.compare(rgba, display.view.rgba), 0);
    });

    it("is refused on a panel that cannot be read", async () => {
      const board = loadBoard();
      const display = await boot("digole", { board: { ...board, panel: { ...board.panel, in: -1 } } });
      await assert.rejects(talk(display, screenshot), /cannot be read/);
    });
  });

  it("shows a test card, and measures a touch on it that the protocol does not hear", async () => {
    const display = await boot("dwin", { settings: { screen: "800x480" } });
    await talk(display, async (channel) => {
      display.hardware.touch!.touch(fingerAt(443, 34, 0));
      const { value: tap } = await testCard(channel, () => false).next();
      assert.deepEqual(tap.cross, { x: 449, y: 30 });
      assert.ok(Math.abs(tap.distance - Math.hypot(6, 4)) < 2, `${tap.distance} pixels`);
      const colors = [
        [0, 0],
        [479, 319],
        [2, 2],
        [70, 70],
        [240, 70],
        [410, 70],
      ].map(([x, y]) => display.pixel(x, y));
      assert.deepEqual(colors, [0xffff, 0xffff, 0, 0xf800, 0x07e0, 0x001f]);
    });
  });

  it("works on the emulated RP2040, beside the largest protocol", async () => {
    const display = await boot("topway", { target: "rp2040" });
    const wanted = files({ a: 5000 });
    await talk(
      display,
      async (channel) => {
        await upload(channel, { files: wanted });
        await channel.ask("testCard");
        assert.deepEqual((await channel.ask("info")).storage.files, 2);
      },
      FAST,
    );
    await assertAssets(display, wanted);
    assert.equal((await info(display)).resetReason, "requested");
  });

  it("sends a trace at the display's rate, through a reboot", async () => {
    const display = await boot("digole", { settings: { baud: 19200 } });
    const steps = parseTrace(`"WREP" 0000 0002 1234 reboot "RDEP" 0000 0002`);
    assert.equal((await send(new VirtualWire(display), steps, 500)).toString("hex"), "1234");
  });
});
