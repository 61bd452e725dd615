import assert from "node:assert/strict";
import type { Display } from "../support/display.js";
import { assertPixels, cleared, draw } from "./support.js";

describe("Digole power", () => {
  const brightness = ({ hardware }: Display) => Math.round(100 * hardware.pins.pwm(hardware.board.backlight).duty);

  it("BL is a percentage, with 1 as fully on", async () => {
    const display = await cleared();
    for (const [level, expected] of [
      ["32", 50],
      ["00", 0],
      ["01", 100],
      ["05", 5],
      ["FF", 100],
    ] as const) {
      await display.send(`"BL" ${level}`);
      assert.equal(brightness(display), expected);
    }
  });

  for (const [off, on] of [
    [`"SOO" 00`, `"SOO" 01`],
    [`"DNALL"`, `00`],
  ]) {
    it(`${off} goes dark, and ${on} brings picture and brightness back`, async () => {
      const display = await cleared();
      await display.send(`"BL" 28 "DP" 00 00 ${off} wait 5000`);
      assert.deepEqual([display.count(), brightness(display)], [0, 0]);
      await display.send(on);
      assert.deepEqual([display.count(), brightness(display)], [1, 40]);
    });
  }

  it("DNMCU keeps the screen, and the command that wakes it runs", async () => {
    assertPixels(await draw(`"DP" 00 00 "DNMCU" wait 5000 "DP" 01 00`), `##.`);
  });

  it("PENIRQ follows the finger while the module sleeps", async () => {
    const display = await cleared({ board: "pico-lcdwiki-capacitive" });
    const { pins, board } = display.hardware;
    const levels = [];
    for (const step of [`"CS1" "DNALL" wait 1000`, `touch 5 5`, `release`, `"DNMCU" wait 1000 touch 5 5`]) {
      await display.send(step);
      levels.push(pins.level(board.host.penDown));
    }
    assert.deepEqual([levels, display.count()], [[true, false, true, false], 0]);
  });

  it("DLY waits in quarters of a second, for longer than the watchdog would", async () => {
    const display = await cleared();
    const start = display.hardware.now();
    await display.send(`"DLY" 0C "RDEP" 0000 0001`);
    assert.equal(Math.floor((display.hardware.line.replies[0].time - start) / 250_000), 12);
  });

  it("DNALL puts the panel to sleep, and DNMCU does not", async () => {
    const display = await cleared();
    const awake = [];
    for (const step of [`"DNMCU" wait 500`, `"DNALL" wait 500`, `00 wait 500`]) {
      await display.send(step);
      awake.push(display.hardware.panel.registers.awake);
    }
    assert.deepEqual(awake, [true, false, true]);
  });

  it("DNALL does not sleep while a command waits", async () => {
    const display = await cleared();
    const start = display.hardware.now();
    await display.send(`"DLY" 01 "DNALL" "RDEP" 0000 0001`);
    // A panel that was put to sleep cannot be woken for 120 ms.
    assert.ok(display.hardware.line.replies[0].time - start < 250_000 + 120_000);
  });

  it("waking leaves a screen off that SOO turned off", async () => {
    const display = await cleared();
    await display.send(`"DP" 00 00 "SOO0" "DNALL" wait 500 00`);
    assert.deepEqual([display.count(), brightness(display)], [0, 0]);
  });
});
