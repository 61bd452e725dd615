import assert from "node:assert/strict";
import { frame } from "../../tools/control/channel.js";
import { ControlFilter } from "../../tools/simulator/control-filter.js";

describe("the simulator's log", () => {
  const session = Buffer.concat([Buffer.from("Polypanel!"), frame(7), frame({ value: "x".repeat(600) })]);

  it("leaves out a control session, and keeps the reports around it", () => {
    let sessions = 0;
    const filter = new ControlFilter(() => sessions++);
    const bytes = Buffer.concat([Buffer.of(0x06), session, Buffer.of(0x41, 0, 1, 0, 2)]);
    const kept = [bytes.subarray(0, 12), bytes.subarray(12, 300), bytes.subarray(300)].map((part) => filter.pass(part));
    assert.deepEqual([[...Buffer.concat(kept)], sessions], [[0x06, 0x41, 0, 1, 0, 2], 1]);
  });

  it("shows the answer to the first command after one", () => {
    const filter = new ControlFilter(() => {});
    filter.pass(session);
    filter.endSession();
    assert.deepEqual([...filter.pass(Uint8Array.of(0, 5))], [0, 5]);
  });
});
