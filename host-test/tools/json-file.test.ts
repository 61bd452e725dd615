import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { readJsonFile } from "../../tools/text-file.js";
import { scratchFolder } from "../support/command-line.js";

describe("a JSON file", () => {
  const at = scratchFolder();
  const read = (text: string) => {
    writeFileSync(at("a.json"), text);
    return readJsonFile(at("a.json"));
  };

  it("is refused when an object has a key twice", () => {
    const text = '{ "panel": {\n"inverted": true, "touch": {},\n"inverted" : false } }';
    assert.throws(() => read(text), /a\.json:3: "inverted" is given twice/);
  });

  it("may have a key in several objects, and inside strings", () => {
    const value = { a: [{ a: 1 }, { a: "a" }], b: '} "a": {', c: "\\" };
    assert.deepEqual(read(JSON.stringify(value)), value);
  });
});
