// The commands as a user runs them, through `serialport` to the simulator's port.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { polypanel, scratchFolder } from "../support/command-line.js";
import { type RunningSimulator, startSimulator } from "../support/simulator.js";

describe("the commands for a display on a serial port", () => {
  const scratch = scratchFolder();
  let simulator: RunningSimulator;

  before(async () => void (simulator = await startSimulator(scratch("port"))));
  after(() => simulator.stop());

  async function run(words: string[], input?: string): Promise<string> {
    const { status, stdout, stderr } = await polypanel([...words, "--port", simulator.serial], { input });
    assert.deepEqual([status, stderr], [0, ""]);
    return stdout;
  }

  it("change the protocol, upload a picture, show it and take its screenshot", async () => {
    assert.match(await run(["info"]), /^Line +9600 baud\n[^]*^Trouble +none$/m);
    assert.equal(await run(["config", "protocol=dwin", "baud"]), "protocol=dwin\nbaud=115200\n");

    const picture = new PNG({ width: 480, height: 320 });
    picture.data.fill(Buffer.of(255, 0, 0, 255, 0, 0, 255, 255, 0, 0, 255, 255));
    mkdirSync(scratch("assets"));
    writeFileSync(scratch("assets", "3.png"), PNG.sync.write(picture));
    assert.match(await run(["upload", scratch("assets")]), /^files sent: 1 \(\d+ bytes\), unchanged: 0\n$/);
    assert.equal(await run(["upload", scratch("assets")]), "files sent: 0 (0 bytes), unchanged: 1\n");

    const trace = "AA 70 03 CC33C33C  AA B0 02 0006 0007 0001 000A CC33C33C";
    assert.equal(await run(["send", "--linger", "3000"], trace), "aa b0 02 00 00 00 04 00 03 cc 33 c3 3c\n");
    await run(["screenshot", scratch("shot.png")]);
    assert.ok(PNG.sync.read(readFileSync(scratch("shot.png"))).data.equals(picture.data));
  });

  it("name what an upload leaves out", async () => {
    writeFileSync(scratch("assets", "4.gif"), "GIF89a");
    const { status, stderr } = await polypanel(["upload", scratch("assets"), "--port", simulator.serial]);
    assert.equal(status, 0);
    assert.match(stderr, /^polypanel: .*4\.gif/);
  });

  it("show the test card, and return to the factory's settings", async () => {
    assert.match(await run(["testcard", "--seconds", "1"]), /Touch the crosses/);
    assert.equal(await run(["config", "--factory-reset", "protocol"]), "protocol=digole\n");
    const { storage, resetReason } = JSON.parse(await run(["info", "--json"]));
    assert.deepEqual([storage.files, resetReason], [0, "requested"]);
  });

  it("refuse a mistake in one line", async () => {
    const port = ["--port", scratch("absent")];
    for (const [words, message] of [
      [["info", ...port], /absent: cannot open the port \(No such file or directory\)/],
      [["info", "--port", scratch()], /cannot open the port \(it is not a serial port\)/],
      [["config", "rotation=45", ...port], /rotation must be one of/],
      [["send", ...port], /standard input:1: "touch" cannot be sent/],
    ] as const) {
      const { status, stderr } = await polypanel([...words], { input: "touch 1 1" });
      assert.deepEqual([status, stderr.split("\n").length], [2, 2]);
      assert.match(stderr, message);
    }
  });
});
