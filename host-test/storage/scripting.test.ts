// Files, spaces, sparse RAM and settings as the firmware's script uses them.

import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import { blankFlash, NorFlash } from "../../tools/models/nor-flash.js";
import { provision, readStore } from "../../tools/provision.js";
import { buildStoreTool, perform, request } from "../../tools/store/store-tool.js";
import { runModule, type Display, type DisplayOptions } from "../support/display.js";
import { save } from "../support/store-model.js";
import { Random } from "../support/fuzz.js";

const start = (options?: DisplayOptions) => runModule("host-test/firmware/storage.ts", options);
const hex = (data: string | Uint8Array) => Buffer.from(data).toString("hex");
const text = (reply: string) => Buffer.from(reply, "hex").toString();
/** Numbers of three bytes. */
const triples = (...values: number[]) => values.map((value) => value.toString(16).padStart(6, "0")).join(" ");
const withCrc = (data: string | Uint8Array) => crc32(data).toString(16).padStart(8, "0") + hex(data);

describe("stored files", () => {
  it("take a long stream at 115,200 baud with no flow control, and last", async () => {
    const data = new Random(1).bytes(100_000);
    const display = await start();
    await display.send(`"FW" 07 ${triples(data.length)}`, data, `"FC" 07 7B`, "reboot");
    assert.equal(await display.send(`"FR" 7B`), withCrc(data));
    assert.equal(text(await display.send(`"FL"`)), "f/7 f/123 ");
    assert.deepEqual(display.messages, []);
  });

  it("keep their old content when the host dies in the middle", async () => {
    const display = await start();
    await display.send(`"FT" 00 "123456789" 00 "FW" 00 ${triples(1000)} "new" wait 5000`);
    assert.equal(await display.send(`"FR" 00`), `cbf43926${hex("123456789")}`);
    assert.deepEqual(display.messages, ["the data ended after 3 of 1000 bytes; nothing was stored"]);
  });

  it("read as empty through a handle from before they were replaced", async () => {
    const display = await start();
    assert.equal(await display.send(`"FT" 01 "A" 00 "FH" 01 "FB" "FT" 01 "B" 00 "FB"`), "0041ffff");
  });

  it("are reported, and count as missing, when damaged", async () => {
    const files = new Map([["f/1", Buffer.from("unique")]]).set("f/2", Buffer.from("other"));
    const state = Buffer.from(await provision({ files }));
    state[state.indexOf("unique")] ^= 1;
    const display = await start({ state: new Uint8Array(state) });
    assert.equal(await display.send(`"FR" 01 "FR" 02`), hex("none") + withCrc("other"));
    assert.deepEqual(display.messages, ["the stored file f/1 is damaged"]);
  });
});

describe("a space", () => {
  it("reads as FF around what was written, and after an erase", async () => {
    const display = await start();
    await display.send(`"SW" ${triples(0xfffffd, 5)} "abcde" "SE" ${triples(0xfffffe, 2)} reboot`);
    assert.equal(await display.send(`"SR" ${triples(0xfffffc, 7)}`), "ff61ffff6465ff");
  });
});

describe("sparse RAM", () => {
  const FULL = /variable memory is full/;

  it("equals a plain array, and a refused change changes nothing", async () => {
    const size = 4096;
    const random = new Random(2);
    const display = await start({ sanitize: true });
    await display.send(`"RO" ${triples(size)} 0A`);
    let model = Buffer.alloc(size);
    for (let step = 0; step < 150; step++) {
      const length = 3 + random.below([6, 300, 2000][random.below(3)]);
      const [at, from] = [random.below(size - length + 1), random.below(size - length + 1)];
      const [data, period] = [random.bytes(length), 1 << random.below(8)];
      const pattern = Buffer.concat([data.subarray(0, 3), Buffer.alloc(125)]).subarray(0, period);
      const range = triples(at, length);
      const [trace, bytes] = [
        [`"RW" ${range} ${hex(data)}`, data],
        [`"RN" ${triples(at)} ${hex(data.subarray(0, 3))}`, data.subarray(0, 3)],
        [`"RM" ${range} ${triples(from)}`, model.subarray(from, from + length)],
        [`"RF" ${range} ${hex(Buffer.of(period))} ${hex(data.subarray(0, 3))}`, Buffer.alloc(length, pattern)],
        [`"RF" ${range} 01 000000`, Buffer.alloc(length)],
        [`"RP" ${range} 1234`, Buffer.concat([model.subarray(at + 2, at + length), Buffer.of(0x12, 0x34)])],
      ][random.below(6)] as [string, Buffer];
      const refusals = display.errors.length;
      const reply = await display.send(trace, `"RR" ${triples(0, size)}`);
      if (display.errors.length === refusals) (model = Buffer.from(model)).set(bytes, at);
      assert.ok(reply === hex(model), `step ${step}: ${trace.slice(0, 40)}`);
    }
    for (const message of display.messages) assert.match(message, FULL);
    assert.ok(display.errors.length > 10 && display.errors.length < 100, `${display.errors.length} refusals`);
    assert.equal(await display.send(`"RF" ${triples(0, size)} 01 000000 "R?"`), "0a");
  });

  it("fills a whole range even when it is full, and still overwrites", async () => {
    const display: Display = await start();
    await display.send(`"RO" ${triples(0xa0000)} 02 "RN" ${triples(0, 1)} "RN" ${triples(0x9fffd, 2)}`);
    await display.send(`"RN" ${triples(0x200, 3)}`);
    assert.match(display.messages.join(), FULL);
    await display.send(`"RF" ${triples(0x80000, 0x10000)} 02 ABCD00 "RN" ${triples(0, 4)} "RN" ${triples(0x9fffe, 5)}`);
    assert.equal(await display.send(`"RR" ${triples(0x8fffd, 4)} "RR" ${triples(0, 3)}`), "cdabcd00000004");
    assert.deepEqual(display.messages.slice(1), ["the address is outside the memory"]);
  });
});

describe("settings", () => {
  it("default to the baud rate of the protocol", async () => {
    const display = await start();
    assert.equal(text(await display.send(`"C?"`)), "digole 9600");
    assert.equal(text(await display.send(`"C=" "{\\"protocol\\":\\"dwin\\"}" 00 reboot "C?"`)), "dwin 115200");
  });

  it("change all together or not at all", async () => {
    const display = await start();
    const reply = await display.send(`"C=" "{\\"protocol\\":\\"dwin\\",\\"baud\\":5}" 00 "C?" reboot "C?"`);
    assert.equal(text(reply), "digole 9600".repeat(2));
    assert.deepEqual(display.messages, ['baud must be from 300 to 921600, not "5"']);
  });

  it("keep what another release stored, and report a value that this one cannot use", async () => {
    const flash = new NorFlash({ violation: assert.fail }, blankFlash());
    const { requests } = save("system/settings", Buffer.from('{"future":[1],"protocol":"nextion"}'));
    const outcomes = (await buildStoreTool())([request.mount(flash.bytes), ...requests]);
    for (const operation of outcomes.flatMap(({ operations }) => operations)) perform(flash, operation);
    const display = await start({ state: flash.bytes });
    assert.equal(text(await display.send(`"C=" "{\\"baud\\":300}" 00 "C?"`)), "digole 300");
    assert.match(display.messages.join(), /^protocol must be one of .* not "nextion"$/);
    assert.deepEqual((await readStore(display.state)).settings, { future: [1], protocol: "nextion", baud: 300 });
  });
});

describe("provision", () => {
  const files = (...names: string[]) => new Map(names.map((name) => [name, Buffer.alloc(240_000, name)]));

  it("lays settings over the stored ones, and replaces the assets and nothing else", async () => {
    const first = await provision({ settings: { rotation: "90" }, files: files("asset/a", "asset/b", "digole/c") });
    const second = await provision({ settings: { screen: "800X480" }, files: files("asset/b", "asset/d") }, first);
    const found = await readStore(second);
    assert.deepEqual(found.settings, { rotation: 90, screen: "800x480" });
    found.files.delete("system/settings");
    assert.deepEqual(found.files, files("asset/b", "digole/c", "asset/d"));
  });

  it("tells of the damage that it mends", async () => {
    const told: string[] = [];
    const image = await provision(
      { settings: { baud: 300 }, onDamage: (what) => told.push(what) },
      new Uint8Array(2 ** 20),
    );
    assert.deepEqual(told, ["the store is damaged; what could be read is kept"]);
    assert.equal((await readStore(image)).trouble, undefined);
  });

  it("writes nothing when nothing changes", async () => {
    const wanted = { settings: { baud: 300 }, files: files("asset/a") };
    const image = await provision(wanted);
    assert.equal(Buffer.compare(await provision(wanted, image), image), 0);
  });

  it("refuses what does not fit with the sizes, and a wrong setting with what would do", async () => {
    await assert.rejects(
      provision({ files: files("a", "b", "c", "d") }),
      /4 files need 960036 bytes, and \d+ are free/,
    );
    await assert.rejects(provision({ settings: { rotation: 45 } }), /one of 0, 90, 180, 270, not "45"/);
    await assert.rejects(provision({ settings: { constructor: 1 } }), /no setting called "constructor"/);
  });
});
