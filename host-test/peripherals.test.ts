import assert from "node:assert/strict";
import { peripherals } from "./support/peripherals.js";

describe("peripherals", () => {
  it("reports each switch going down and up, and several at once", async () => {
    const { ask } = await peripherals();
    assert.deepEqual(await ask('"keys" press 1 wait 1000 release'), ["0 true", "0 false"]);
    assert.deepEqual(await ask("press 4 press 2 release"), ["3 true", "1 true", "1 false", "3 false"]);
  });

  it("takes a bouncing contact for one press, and a glitch for none", async () => {
    const { ask, display } = await peripherals();
    async function contact(levels: string): Promise<string[]> {
      const lines = [];
      for (const level of levels) {
        display.hardware.setSwitch(3, level === "1");
        lines.push(...(await ask("wait 2")));
      }
      return lines.concat(await ask("wait 41"));
    }
    await ask('"keys"');
    for (let phase = 0; phase < 8; phase++) {
      assert.deepEqual(await contact("1110"), []);
      assert.deepEqual(await contact("1010101"), ["2 true"]);
      assert.deepEqual(await contact("0101010"), ["2 false"]);
    }
  });

  it("drives the digital outputs, PENIRQ and the PWM output", async () => {
    const { ask, display } = await peripherals({ board: "pico-lcdwiki-capacitive" });
    const { pins } = display.hardware;
    await ask('"out" FD "pen" 00 "pwm" 00 C8 19');
    assert.deepEqual(
      [26, 27, 28, 5].map((pin) => pins.level(pin)),
      [true, false, true, true],
    );
    assert.deepEqual([pins.pwm(22).hertz, pins.pwm(22).duty.toFixed(3)], [200, "0.250"]);
    await ask('"out" 02 "pen" 01 "pwm" 00 00 19');
    assert.deepEqual(
      [26, 27, 28, 5].map((pin) => pins.level(pin)),
      [false, true, false, false],
    );
    assert.equal(pins.pwm(22).duty, 0);
  });

  it("gives a passive buzzer a tone and an active one a level", async () => {
    for (const [board, hertz] of [
      ["pico", 2700],
      ["52pi-ep-0172", 0],
    ]) {
      const { ask, display } = await peripherals({ board });
      const sound = () => display.hardware.pins.pwm(display.hardware.board.buzzer);
      await ask('wait 100 "beep" 00 64 wait 90');
      assert.deepEqual([sound().hertz, sound().duty > 0], [hertz, true]);
      await ask("wait 20");
      assert.equal(sound().duty, 0);
    }
  });

  it("agrees with Date on the last day and the weekday of every month of the century", async () => {
    const { ask, display } = await peripherals();
    const days = Array.from({ length: 1200 }, (_, month) => new Date(Date.UTC(2000, month + 1, 0)));
    const fields = (day: Date) => [day.getUTCFullYear() - 2000, day.getUTCMonth() + 1, day.getUTCDate()];
    const set = (values: number[]) => `"set" ${Buffer.from(values).toString("hex")}`;
    const trace = days
      .map(fields)
      .map(([year, month, day]) => `${set([year, month, day])} ${set([year, month, day + 1])} "date"`);
    assert.deepEqual(
      await ask(trace.join("\n")),
      days.map((day) => [...fields(day), day.getUTCDay()].join(" ")),
    );
    assert.equal(display.errors.length, 1200);
  });
});
