import assert from "node:assert/strict";
import { bigEndian, bytesOf, probe, weighing } from "./probe.js";

const [POWER_ON, WATCHDOG, REQUESTED, CRASH] = [0, 1, 2, 3];
const BUSY_PIN = 2;

function assertWithin(value: number, least: number, most: number) {
  assert.ok(value >= least && value <= most, `${value} is not from ${least} to ${most}`);
}

describe("the RP2040 port, in the emulator", () => {
  it("receives in order over many laps of the ring", async () => {
    const { send, target } = await probe();
    const { command, reply } = weighing(70_000);
    assert.deepEqual(await send(command), reply);
    assert.equal(target.lostBytes, 0);
  });

  it("keeps receiving and replying through flash erases", async () => {
    const { send, hardware, target } = await probe();
    const { command, reply } = weighing(10_000);
    const counted = Array.from({ length: 200 }, (_, index) => index);
    assert.deepEqual(await send("n", 0, 200, "E", 2, command), [...counted, ...reply]);
    const { replies } = hardware.line;
    assert.ok(replies[199].time - replies[0].time < 45_000, "the replies waited for an erase");
    assert.deepEqual([hardware.violations, target.lostBytes, hardware.flash.wear[1]], [[], 0, 1]);
  });

  for (const [name, stall] of [
    ["erases", bytesOf("E", 10)],
    ["a long command", bytesOf("d", bigEndian(450, 2))],
  ] as const) {
    it(`holds a host off with BUSY during ${name}`, async () => {
      const { command, reply } = weighing(40_000);
      const polite = await probe();
      polite.hardware.line.flowControl = true;
      assert.deepEqual(await polite.send(stall, command), reply);
      assert.equal(polite.hardware.pins.level(BUSY_PIN), false);

      const rude = await probe();
      await rude.send(stall, new Uint8Array(command.length));
      assert.ok(rude.target.lostBytes > 0);
    });
  }

  it("sleeps when idle, and wakes as a byte ends", async () => {
    const { send, hardware, target } = await probe();
    const before = target.busyCycles;
    await target.run(10e6);
    assert.ok(target.busyCycles - before < 125e6 / 1000, "awake for more than 1 ms of 10 s");
    const start = hardware.now();
    assert.deepEqual(await send("r"), [POWER_ON]);
    // A byte in and a byte out, and less than a third's time to think.
    assertWithin((hardware.line.replies[0].time - start) / (10e6 / 921600), 2, 3);
  });

  it("lets replies leave before it changes the baud rate", async () => {
    const { send, hardware } = await probe();
    for (const baud of [300, 9600, 921600]) {
      assert.equal((await send("n", 0, 100, "c", bigEndian(baud, 3))).length, 100);
      assert.equal(hardware.line.deviceBaud, baud);
      assert.deepEqual(await send("e", 0xa5), [0xa5]);
    }
    assert.deepEqual(hardware.violations, []);
  });

  it("programs across pages at any offset, and nothing else", async () => {
    const { send, hardware } = await probe();
    assert.deepEqual(await send("P", bigEndian(5001, 3)), [299 & 0xff]);
    const written = Array.from({ length: 300 }, (_, index) => index & 0xff);
    assert.deepEqual([...hardware.flash.bytes.subarray(5000, 5302)], [0xff, ...written, 0xff]);
    assert.deepEqual(hardware.violations, []);
  });

  it("fills at 16 clocks a pixel, asleep", async () => {
    const { send, hardware, target } = await probe();
    await send("p");
    target.restartFigures();
    await send("f", bigEndian(320 * 480, 3));
    const { elapsedMs, busyCycles } = target.figures();
    const wireMs = (320 * 480 * 16) / 62_500;
    assertWithin(elapsedMs, wireMs, wireMs + 0.2);
    assert.ok(busyCycles < (wireMs * 125_000) / 100);
    assert.deepEqual(hardware.violations, []);
  });

  it("makes PWM of the frequency and duty asked for", async () => {
    const { send, hardware } = await probe();
    for (const hertz of [20, 440, 25_000]) {
      await send("w", bigEndian(hertz, 3), bigEndian(0x4000, 2));
      assertWithin(hardware.pins.pwm(9).hertz / hertz, 0.999, 1.001);
      assertWithin(hardware.pins.pwm(9).duty, 0.249, 0.251);
    }
    await send("w", bigEndian(1000, 3), 0xff, 0xff);
    assert.equal(hardware.pins.pwm(9).duty, 1);
  });

  it("reads more than a FIFO over I2C, after a repeated start, and notices an absent device", async () => {
    const { send, hardware } = await probe();
    const seen: string[] = [];
    let register = 0;
    hardware.i2c(1).attach({
      start: (address, reading) => address === 0x38 && seen.push(reading ? "read" : "write") > 0,
      write: (byte) => (register = byte) >= 0,
      read: () => register++,
      stop: () => seen.push("stop"),
    });
    assert.equal((await send("i", 0x39))[0], 0);
    assert.deepEqual(await send("i", 0x38), [1, 7, 46]);
    assert.deepEqual([seen, hardware.violations], [["write", "read", "stop"], []]);
  });

  it("knows why it restarted", async () => {
    const { send, target } = await probe();
    assert.deepEqual(await send("r"), [POWER_ON]);
    await send("R");
    assert.deepEqual(await send("r"), [REQUESTED]);
    for (const [misdeed, reason] of [
      [6, CRASH],
      [7, WATCHDOG],
    ]) {
      await assert.rejects(send("!", misdeed));
      await target.settle();
      assert.deepEqual(await send("r"), [reason]);
    }
    await target.boot();
    assert.deepEqual(await send("r"), [POWER_ON]);
  });
});
