import assert from "node:assert/strict";
import fc from "fast-check";
import { InputError } from "../../tools/input-error.js";
import { parseInput, parseTrace, settingsHeader, type Step } from "../../tools/trace/parse.js";

function described(steps: Step[]) {
  return steps.map(({ place: _, ...step }) =>
    step.kind === "bytes" ? Buffer.from(step.bytes).toString("hex") : Object.values(step).join(" "),
  );
}
const read = (text: string) => described(parseTrace(text));

describe("a trace", () => {
  it("joins bytes over lines and comments", () => {
    assert.deepEqual(read(`# start\n43 4C  # clear\n\n"TT#1\\0"\n0d`), ["434c" + "5454233100" + "0d"]);
  });

  for (const form of [
    "43 4c 0A",
    "434C0a",
    "0x43, 0x4C, 0x0A",
    "{0x43,0X4c,0xA};",
    "43 4C A",
    "43:4C:0A",
    "43-4C-0A",
    "[43][4C][0A]",
    "$43 $4C $0A",
    "43h 4Ch 0Ah",
    String.raw`\x43\x4c\x0a`,
    "0x430x4C0x0A",
    "43\u00a04C\t0A",
    "12:34:56.789 -> 43 4C\n12:34:56.801 -> 0A",
    "0x43, 0x4C, // clear\n0x0A",
  ]) {
    it(`reads hex written as ${JSON.stringify(form)}`, () => assert.deepEqual(read(form), ["434c0a"]));
  }

  it("reads C escapes, and other text as UTF-8", () => {
    assert.deepEqual(read(String.raw`"\a\b\t\n\v\f\r\e\\\"\'\?"`), ["0708090a0b0c0d1b5c22273f"]);
    assert.deepEqual(read(String.raw`"\0\1011\377\x7\xffe"`), ["004131ff07ff65"]);
    assert.deepEqual(read(String.raw`"é\u20ac😀"`), ["c3a9e282acf09f9880"]);
    assert.deepEqual(read(String.raw`"\u00e9\ud83d\ude00"`), ["c3a9f09f9880"]);
  });

  it("reads directives, several to a line", () => {
    assert.deepEqual(read(`01 wait 1.5 02 baud 115200// fast\ntouch 120 80 TOUCH 1,2 press 3 release reboot"A"`), [
      ...["01", "wait 1.5", "02", "baud 115200", "touch 120 80", "touch 1 2"],
      ...["press 3", "release", "reboot", "41"],
    ]);
  });

  it("is the same with a byte-order mark, UTF-16 or CRLF", () => {
    const text = `# é\n"é" 01\nwait 5\n`;
    const files = [
      Buffer.from(`\ufeff${text}`),
      Buffer.from(text.replaceAll("\n", "\r\n")),
      Buffer.from(text.replaceAll("\n", "\r")),
      Buffer.from(`\ufeff${text}`, "utf16le"),
      Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
      Buffer.from(text, "utf16le"),
    ];
    for (const file of files) assert.deepEqual(described(parseInput(file, "a.txt")), ["c3a901", "wait 5"]);
  });

  it("is not looked for in a .bin file", () => {
    assert.deepEqual(described(parseInput(Buffer.from("43 #"), "A.BIN")), ["34332023"]);
  });

  for (const [mistake, cause] of [
    ["43 4G", /"4G" is not hex/],
    ["434", /odd number of hex digits/],
    ['"open', /no closing quote/],
    [String.raw`"C:\path"`, /\\p is not a C escape/],
    [String.raw`"\400"`, /more than a byte/],
    ["“TT”", /straight double quotes/],
    ['"caf\ufffd"', /not UTF-8/],
    ["\x01\x02", /named \*\.bin/],
    ["00000010: 4142", /"00000010:" is not hex/],
    ["wait\n10", /wait takes milliseconds/],
    ["wait 100ms", /wait takes milliseconds/],
    ["wait 1,5", /wait takes milliseconds/],
    ["wait -1", /wait takes milliseconds/],
    ["wait 1e99", /wait takes milliseconds/],
    ["wait 999999999999", /a day at most/],
    ["baud 0", /baud runs from/],
    ["baud 115,200", /baud takes a rate/],
    [String.raw`"\ud83d"`, /half of a surrogate pair/],
    ["press 1 release 1", /release takes no number/],
    ["touch 12", /touch takes x and y/],
  ] as const) {
    it(`names the file, the line and the cause of ${JSON.stringify(mistake)}`, () => {
      assert.throws(
        () => parseTrace(`00\r\n# fine\n${mistake}`, "my.trace"),
        (error: Error) =>
          error instanceof InputError && /^my.trace:3: /.test(error.message) && cause.test(error.message),
      );
    });
  }

  it("is read or refused, whatever it holds", () => {
    const piece = fc.constantFrom(...`0x 4 f " \\ # wait touch , : - u // \u2028`.split(" "), " ", "\n");
    fc.assert(
      fc.property(fc.string({ unit: fc.oneof(piece, fc.string({ unit: "binary", maxLength: 1 })) }), (text) => {
        try {
          return parseTrace(text).every(({ place }) => place.startsWith("trace:"));
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it("may name its settings in a comment", () => {
    assert.deepEqual(settingsHeader("# A demo\n# settings: protocol=topway topway.packet=crc\n00"), {
      protocol: "topway",
      "topway.packet": "crc",
    });
  });
});
