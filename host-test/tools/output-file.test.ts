import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { closeSync, constants, lstatSync, openSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { writeOutput } from "../../tools/output-file.js";
import { scratchFolder } from "../support/command-line.js";

describe("a result", () => {
  const at = scratchFolder();

  it("goes to the file behind a link", () => {
    writeFileSync(at("file"), "old");
    symlinkSync(at("file"), at("link"));
    writeOutput(at("link"), Buffer.from("new"));
    assert.deepEqual([readFileSync(at("file"), "utf8"), lstatSync(at("link")).isSymbolicLink()], ["new", true]);
  });

  it("goes into a pipe, which stays one", () => {
    execFileSync("mkfifo", [at("pipe")]);
    const reader = openSync(at("pipe"), constants.O_RDONLY | constants.O_NONBLOCK);
    writeOutput(at("pipe"), Buffer.from("new"));
    assert.deepEqual([readFileSync(reader, "utf8"), lstatSync(at("pipe")).isFIFO()], ["new", true]);
    closeSync(reader);
  });
});
