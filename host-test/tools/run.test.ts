import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import pico from "../../drivers/boards/pico.json";
import { polypanel, scratchFolder } from "../support/command-line.js";

describe("polypanel run", () => {
  const at = scratchFolder();
  const run = async (input: string, ...words: string[]) => {
    const { status, stdout, stderr } = await polypanel(["run", "--json", ...words], { input, cwd: at() });
    return { status, stderr, ...JSON.parse(stdout) };
  };
  const picture = (name: string) => {
    const { width, height, data } = PNG.sync.read(readFileSync(at(name)));
    const rgb = (x: number, y: number) => [...data.subarray(4 * (y * width + x)).subarray(0, 3)];
    return { size: [width, height], rgb };
  };

  it("plays files in order, writes the glass undimmed, and prints one object", async () => {
    writeFileSync(at("first.trace"), `"CL" "BL" 0a "SC" e0 "D"`);
    writeFileSync(at("second.bin"), Buffer.from("P\x03\x02"));
    const { spiBytes, ...result } = await run("", "first.trace", "second.bin", "--png", "dot.png");
    assert.deepEqual(result, {
      status: 0,
      stderr: "",
      reply: "",
      commands: 4,
      errors: [],
      violations: [],
      lostBytes: 0,
    });
    // CL alone is 480 x 320 x 2 bytes, and the start screen came before the firmware was ready.
    assert.ok(spiBytes > 307_200 && spiBytes < 307_300, `${spiBytes} SPI bytes`);
    const { size, rgb } = picture("dot.png");
    assert.deepEqual(
      [size, rgb(3, 2), rgb(2, 3)],
      [
        [480, 320],
        [255, 0, 0],
        [0, 0, 0],
      ],
    );
  });

  it("keeps settings and memory in --state, where a refused call leaves them", async () => {
    await run(`"WREP" 00 00 00 01 5a`, "--state", "kept", "--set", "rotation=90");
    const flash = readFileSync(at("kept/flash.bin"));
    const refused = await polypanel(["run", "--state", at("kept"), "--set", "rotation=0"], { input: "touch 10 400" });
    assert.deepEqual([refused.status, refused.stdout], [2, ""]);
    assert.match(refused.stderr, /^polypanel: standard input:1: touch 10 400 is outside the 480x320 picture\n$/);
    assert.ok(readFileSync(at("kept/flash.bin")).equals(flash));

    const { reply } = await run(`"CL" "DP" 01 02 "RDEP" 00 00 00 01`, "--state", "kept", "--png", "upright.png");
    const { size, rgb } = picture("upright.png");
    assert.deepEqual([reply, size, rgb(1, 2)], ["5a", [320, 480], [255, 255, 255]]);
  });

  it("ends with 0 when a command is rejected, and says which", async () => {
    const { status, errors } = await run("AA 52 CC 33 C3 3C  AA 01 CC 33 C3 3C", "--protocol", "dwin");
    assert.deepEqual([status, errors], [0, [{ offset: 6, message: "unsupported command 0x01" }]]);
  });

  it("names both rates when the host's is not the display's", async () => {
    const { commands, stderr } = await run("baud 19200\nAA 52 CC 33 C3 3C", "--protocol", "dwin");
    assert.equal(commands, 0);
    assert.match(stderr, /sent at 19200 baud while the display listened at 115200; try --set baud=19200/);
  });

  it("ends with 1 when bytes are lost, which --flow-control prevents", async () => {
    const flood = `"DLY" 08 ${"00".repeat(20_000)}`;
    const careless = await run(flood, "--set", "baud=115200");
    assert.ok(careless.lostBytes > 0);
    assert.equal(careless.status, 1);
    const careful = await run(flood, "--set", "baud=115200", "--flow-control");
    assert.deepEqual([careful.status, careful.lostBytes], [0, 0]);
  });

  it("does not replace a state that is not a flash image", async () => {
    mkdirSync(at("other"));
    writeFileSync(at("other/flash.bin"), "precious");
    const { status, stderr } = await polypanel(["run", "--state", at("other")]);
    assert.deepEqual([status, readFileSync(at("other/flash.bin"), "utf8")], [2, "precious"]);
    assert.match(stderr, /holds 8 bytes/);
  });

  it("does not write the picture over a trace, as when its name is forgotten", async () => {
    writeFileSync(at("mine.trace"), `"CL"`);
    const { status, stderr } = await polypanel(["run", "--png", at("mine.trace")]);
    assert.deepEqual([status, readFileSync(at("mine.trace"), "utf8")], [2, `"CL"`]);
    assert.match(stderr, /mine.trace: exists and is not a PNG/);
  });

  it("says that a board has no touch screen for a trace's touch", async () => {
    writeFileSync(at("numb.json"), JSON.stringify({ ...pico, touch: undefined }));
    const { status, stderr } = await run("touch 1 1", "--board", "numb.json");
    assert.equal(status, 0);
    assert.match(stderr, /^polypanel: standard input:1: .* has no touch screen/);
  });

  it("gives a board with more flash its whole store", async () => {
    writeFileSync(at("large.json"), JSON.stringify({ ...pico, flashBytes: 4 << 20 }));
    const words = ["--board", "large.json", "--target", "rp2040", "--state", "large"];
    const { status, reply } = await run(`"WREP" 00 00 00 01 5a "RDEP" 00 00 00 01`, ...words);
    assert.deepEqual([status, reply, readFileSync(at("large/flash.bin")).length], [0, "5a", 3 << 20]);
  });

  for (const [words, cause] of [
    [["run", "missing.trace"], /missing.trace: no such file/],
    [["run", "--protocol", "nextion"], /protocol must be one of digole/],
    [["run", "--png", "no/folder.png"], /cannot write/],
    [["run", "--png", ""], /"": cannot write/],
    [["run", "--assets", "missing"], /missing: no such file/],
    [["run", "--jsno"], /unknown option '--jsno' \(Did you mean --json\?\)/],
  ] as const) {
    it(`answers ${words.join(" ")} with one line and status 2`, async () => {
      const { status, stdout, stderr } = await polypanel([...words, "--state", "untouched"], { cwd: at() });
      assert.deepEqual([status, stdout, existsSync(at("untouched"))], [2, "", false]);
      assert.match(stderr, /^polypanel: .*\n$/);
      assert.match(stderr, cause);
    });
  }
});
