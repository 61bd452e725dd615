import assert from "node:assert/strict";
import { decode } from "../../tools/decode/decode.js";
import { parameterNames } from "../../tools/decode/parameter-names.js";
import { parseTrace } from "../../tools/trace/parse.js";
import { polypanel } from "../support/command-line.js";

/** Each event without the command's summary, which is the reference's business. */
async function decoded(trace: string, settings: Record<string, string>) {
  const lines: string[] = [];
  await decode(parseTrace(trace), settings, ({ offset, code, text, detail }) =>
    lines.push([offset, code ?? text, detail].filter((part) => part !== undefined && part !== "").join(" ")),
  );
  return lines;
}

const TAIL = "CC 33 C3 3C";

describe("polypanel decode", () => {
  it("prints a line for each command", async () => {
    const { status, stdout } = await polypanel(["decode"], { input: `"CC" ff 2d 64 20 01` });
    assert.equal(status, 0);
    assert.match(stdout, /^ +0 {2}CC +Circle.* {2}x=300 y=100 radius=32 filled=1\n$/);
  });

  it("shows text, streams and filler, and does not wait for a touch", async () => {
    const trace = `"RPNXYW" "TTa\\"\\x1b\\0" 0d 0a "EDIM2" 00 00 01 02 "CLCL" "DP" 01`;
    const [touch, text, filler, image, ...rest] = await decoded(trace, { protocol: "digole" });
    assert.deepEqual([touch, text, filler], ["0 RPNXYW", String.raw`6 TT "a\"\x1B"`, "12 skipped [0D 0A]"]);
    assert.match(image, /^14 EDIM2 .*height=2 \[43 4C 43 4C\]$/);
    assert.deepEqual(rest, ["27 an unfinished command was dropped", "27 skipped [44 50 01]"]);
  });

  it("follows the settings that change the grammar", async () => {
    assert.deepEqual(await decoded(`"TTa\\rCL"`, { "digole.firmware": "3.0" }), ['0 TT "a"', "4 CL"]);
    const packet = `AA 00 07 70 00 02 ${TAIL}`;
    assert.deepEqual(await decoded(packet, { protocol: "topway", "topway.packet": "length" }), ["0 70 page=2"]);
  });

  it("names a fault, and goes on", async () => {
    assert.deepEqual(await decoded(`AA 01 ${TAIL} AA 40 F8 00 00 1F ${TAIL}`, { protocol: "dwin" }), [
      "0 unsupported command 0x01",
      "0 skipped [AA 01 CC 33 C3 3C]",
      "6 40 foreground=0xF800 background=0x001F",
    ]);
  });

  it("does not look for commands in a file that DWIN's 0xF2 takes", async () => {
    const trace = `AA F2 F2 F2 5A A5 03 ${TAIL} wait 20 AA 52 ${TAIL} wait 300 AA 52 ${TAIL}`;
    assert.deepEqual(await decoded(trace, { protocol: "dwin" }), [
      "0 F2 F2 F2 5A A5 library=3",
      "11 Data [AA 52 CC 33 C3 3C]",
      "17 52",
    ]);
  });

  it("prints lists as numbers", async () => {
    const dwin = `AA 56 000A 0014 012C 0028 ${TAIL} AA 57 01 0100 0064 20 ${TAIL} AA 70 01 02 ${TAIL}`;
    assert.deepEqual(await decoded(`${dwin} AA 76 0000 01 ${"0007 ".repeat(9)} ${TAIL}`, { protocol: "dwin" }), [
      "0 56 points=(10,20) (300,40)",
      "14 57 circles=(1,256,100,32)",
      "26 70 id=258",
      "34 76 x=0 step=1 rows=7 7 7 7 7 7 7 7 ... (9 items)",
    ]);
    assert.deepEqual(await decoded(`AA 3D 00080002 FFFE ${TAIL}`, { protocol: "topway" }), [
      "0 3D address=0x00080002 value=-2",
    ]);
  });

  it("takes a YMODEM batch as one, though its blocks hold packets", async () => {
    const zeros = (count: number) => "00 ".repeat(count);
    const blocks = [`01 00 FF "usr.bin" 00 "6" ${zeros(121)}`, `02 01 FE AA 30 ${TAIL} ${zeros(1020)}`, "04"];
    const batch = `${blocks.join(" wait 50 ")} 01 00 FF ${zeros(130)}`;
    assert.deepEqual(await decoded(`AA 96 55 AA 5A A5 ${TAIL} ${batch} AA 31 ${TAIL}`, { protocol: "topway" }), [
      "0 96 55 AA 5A A5",
      '10 YMODEM batch 1296 bytes, starting with the file "usr.bin"',
      "1306 31",
    ]);
  });

  it("recalls a setting that the trace was written for, unless another was chosen", async () => {
    const input = `# settings: protocol=dwin rotation=0\nAA 52 ${TAIL}`;
    for (const command of ["decode", "run"]) {
      assert.match((await polypanel([command], { input })).stderr, /^polypanel: .*; try --set protocol=dwin\n$/);
    }
    assert.equal((await polypanel(["decode", "--protocol", "topway"], { input })).stderr, "");
  });

  it("undoes the numbers that bundling adds to parameters' names", () => {
    const handler = new Function("return ({ canvas, pen }, x1, x2, color2, _length) => {}")();
    assert.deepEqual(parameterNames(handler), ["x1", "x2", "color", "length"]);
  });
});
