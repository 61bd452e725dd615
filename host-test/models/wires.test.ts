import assert from "node:assert/strict";
import { Clock } from "../../tools/models/clock.js";
import { Pins } from "../../tools/models/pins.js";
import { SerialLine } from "../../tools/models/serial-line.js";

describe("the serial line", () => {
  let clock: Clock;
  let line: SerialLine;
  const takeAt = (microseconds: number) => (clock.advanceTo(microseconds), line.take());

  beforeEach(() => {
    clock = new Clock();
    line = new SerialLine(clock);
    line.setDeviceBaud(10_000); // a byte a millisecond
  });

  it("takes ten bit times for a byte", () => {
    line.send(Uint8Array.of(1, 2));
    line.send(Uint8Array.of(3));
    assert.deepEqual([line.nextArrival(), line.nextArrival(64)], [1000, 3000]);
    assert.deepEqual([takeAt(999), takeAt(2000), takeAt(9000)], [[], [1, 2], [3]]);
    line.send(Uint8Array.of(4));
    assert.equal(line.nextArrival(), 10_000);
  });

  it("ignores BUSY without flow control", () => {
    line.setBusy(true);
    line.send(Uint8Array.of(1, 2));
    assert.deepEqual(takeAt(2000), [1, 2]);
  });

  it("with flow control ends the byte that has begun, then pauses", () => {
    line.flowControl = true;
    line.send(Uint8Array.of(1, 2, 3));
    clock.advanceTo(1500);
    line.setBusy(true);
    assert.deepEqual(takeAt(8000), [1, 2]);
    assert.equal(line.nextArrival(), Infinity);
    line.setBusy(false);
    assert.deepEqual([takeAt(8999), takeAt(9000)], [[], [3]]);
  });

  it("garbles both ways at half the rate, but not at 2% off", () => {
    line.setHostBaud(10_200);
    line.send(Uint8Array.of(0x55));
    assert.deepEqual(takeAt(1000), [0x55]);
    // Each of the host's bits lasts two: the start bit is read once more, then 1 1 0 0 1 1 0.
    line.setHostBaud(5000);
    line.send(Uint8Array.of(0x55));
    assert.deepEqual(takeAt(3000), [0b01100110]);
    // The host samples bits 2, 4 and 6, and then the idle line.
    line.transmit(0x04);
    assert.deepEqual(line.replies, [{ byte: 0x04, heard: 0b11111001, time: 3000 }]);
  });
});

describe("a pin", () => {
  it("follows the processor, else a switch, else its pull-up, and tells of changes only", () => {
    const pins = new Pins();
    const levels: boolean[] = [];
    pins.watch(3, (high) => levels.push(high));
    pins.setInput(3, true);
    pins.drive(3, true);
    pins.drive(3, false);
    pins.setOutput(3, true);
    pins.reset();
    assert.deepEqual(levels, [true, false, true, false]);
  });

  it("stops its PWM at a reset", () => {
    const pins = new Pins();
    pins.setPwm(3, { hertz: 440, duty: 0.5 });
    assert.deepEqual(pins.pwm(3), { hertz: 440, duty: 0.5 });
    pins.reset();
    assert.deepEqual(pins.pwm(3), { hertz: 0, duty: 0 });
  });
});
