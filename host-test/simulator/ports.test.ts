import assert from "node:assert/strict";
import { once } from "node:events";
import { lstatSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { get } from "node:http";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { WebSocket } from "ws";
import { polypanel, scratchFolder } from "../support/command-line.js";
import { pyserial, type RunningSimulator, startSimulator } from "../support/simulator.js";

const write = (address: number, bytes: Uint8Array) =>
  Buffer.concat([Buffer.from("WREP"), Uint8Array.of(address >> 8, address, bytes.length >> 8, bytes.length), bytes]);
const read = (address: number, count: number) =>
  Buffer.concat([Buffer.from("RDEP"), Uint8Array.of(address >> 8, address, count >> 8, count)]);

describe("the simulator's ports", () => {
  const at = scratchFolder();
  let simulator: RunningSimulator;
  const live = (options = {}) => new WebSocket(`${simulator.page.replace("http", "ws")}live`, options);
  const overTcp = (bytes: Uint8Array | string) => buffer(connect(simulator.tcp, "127.0.0.1").end(bytes));

  before(async () => {
    // As a simulator that was running when the power failed leaves it.
    symlinkSync("/dev/pts/no-longer", at("tty"));
    simulator = await startSimulator(at("tty"), ["--set", "baud=115200", "--state", at("state")]);
  });
  after(() => simulator?.stop());

  it("take every byte from a host that sets nothing up, and answer the next host", async () => {
    const every = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    await writeFile(simulator.serial, write(0, every));
    assert.deepEqual(await pyserial(simulator.serial, read(0, 256), 256), every);
    assert.deepEqual(await pyserial(simulator.serial, read(13, 1), 1), Buffer.of(13));
  });

  it("hold back a host that is far ahead of the line, and lose nothing", async () => {
    const bytes = Buffer.concat([Buffer.alloc(24_000), write(300, Buffer.of(0x77)), read(300, 1)]);
    assert.deepEqual(await pyserial(simulator.serial, bytes, 1), Buffer.of(0x77));
  });

  it("answer over TCP, even a host that has ended its side", async () => {
    assert.equal(String(await overTcp(Buffer.concat([write(400, Buffer.from("tcp")), read(400, 3)]))), "tcp");
  });

  it("do not take a browser's request for a host", async () => {
    await overTcp(write(410, Buffer.from("A")));
    const request = Buffer.concat([Buffer.from("POST / HTTP/1.1\r\n\r\n"), write(410, Buffer.from("B"))]);
    await overTcp(request).catch(() => undefined);
    assert.equal(String(await overTcp(read(410, 1))), "A");
  });

  it("serve the page only under its own name and to its own origin", async () => {
    const status = async (path: string, headers = {}) => {
      const [response] = await once(get(simulator.page, { path, headers }), "response");
      return response.resume().statusCode;
    };
    assert.equal(await status("/"), 200);
    assert.equal(await status("/", { host: "localhost.example" }), 403);
    assert.equal(await status("/", { origin: "http://site.example" }), 403);
    assert.equal(await status("/../simulator.ts"), 404);
    for (const origin of ["http://site.example", "http://127.0.0.1:1", "null"]) {
      await assert.rejects(once(live({ origin }), "open"), /403/);
    }
  });

  it("drop a page that talks nonsense, and go on for one that has stopped reading", async () => {
    const [confused, stalled] = [live(), live()];
    await Promise.all([once(confused, "open"), once(stalled, "open")]);
    stalled.pause();
    confused.send('{"type":"touch","x":"left"}');
    assert.equal((await once(confused, "close"))[0], 1008);
    const flashes = Buffer.from("BGC\x03CLBGC\xe0CL".repeat(10), "latin1");
    const bytes = Buffer.concat([flashes, write(420, Buffer.of(9)), read(420, 1)]);
    assert.deepEqual(await pyserial(simulator.serial, bytes, 1), Buffer.of(9));
    stalled.terminate();
  });

  it("carry the control channel", async () => {
    const { status, stdout } = await polypanel(["info", "--port", simulator.serial]);
    assert.equal(status, 0);
    assert.match(stdout, /digole/);
  });

  it("are not taken from a running simulator, nor put over a file", async () => {
    writeFileSync(at("notes"), "precious");
    for (const [place, advice] of [
      [simulator.serial, "stop the simulator"],
      [at("notes"), "it is not a serial port"],
    ]) {
      const { status, stderr } = await polypanel(["sim", "--serial", place, "--http", "0", "--no-demo"]);
      assert.equal(status, 2);
      assert.match(stderr, new RegExp(`^polypanel: .* exists; ${advice}.*--serial\n$`));
    }
    assert.equal(readFileSync(at("notes"), "utf8"), "precious");
    assert.ok(lstatSync(simulator.serial).isSymbolicLink());
  });

  it("are gone after Ctrl-C, and --state has what the host stored", async () => {
    await pyserial(simulator.serial, Buffer.concat([write(500, Buffer.of(0x5a)), read(500, 1)]), 1);
    assert.equal(await simulator.stop(), 0);
    assert.equal(lstatSync(simulator.serial, { throwIfNoEntry: false }), undefined);
    const { stdout } = await polypanel(["run", "--json", "--state", at("state")], { input: `"RDEP" 01 f4 00 01` });
    assert.equal(JSON.parse(stdout).reply, "5a");
  });
});
