import assert from "node:assert/strict";
import { assertPixels, digole, draw } from "./support.js";

describe("Digole outputs, panel and other glass", () => {
  it("DOUT drives the board's outputs", async () => {
    const { pins, board } = (await digole(`"DOUT" 05`)).hardware;
    assert.deepEqual(
      board.outputs.map((pin) => pins.level(pin)),
      [true, false, true],
    );
  });

  it("MCD and MDT reach the panel, and drawing stays right afterwards", async () => {
    const send = (opcode: string, data: string) => `"MCD" ${opcode} ${data.replace(/\w\w/g, `"MDT" $& `)}`;
    const raw = `${send("2A", "00020002")} ${send("2B", "00000000")} ${send("2C", "F800")}`;
    assertPixels(await draw(`"DP" 00 00 ${raw} "SC" 1C "DP" 00 00`), `G.R.`);
  });

  it("MCD cannot reach the one-time-programmable memory", async () => {
    const unlock = `"MCD" F0 "MDT" C3 "MCD" F0 "MDT" 96`;
    const display = await draw(`${unlock} "MCD" D0 "MDT" 01 "MDT" 02 "MCD" D1 "MDT" 55 "DP" 00 00`);
    assert.ok(display.errors.length >= 2);
    assertPixels(display, `#.`);
  });

  it("consumes exactly the parameters of commands for other glass", async () => {
    const others = [
      `"CTC" "L"`,
      `"FSC" "L"`,
      `"STCRCLCLCC" "L"`,
      `"SLCD4CLC" "L"`,
      `"SLCD2" A6 "CLCLCLC" "L"`,
      `"SLCD3" A7 "CLCLCLC" "L"`,
    ];
    const bare = [`"SLCD0"`, `"SLCD" 02`, `"SLCD3" wait 100`];
    const display = await draw([...others, ...bare].map((command, x) => `${command} "DP" 0${x} 00`).join(" "));
    assertPixels(display, `#########.`);
    assert.deepEqual(display.errors, []);
  });
});
