import assert from "node:assert/strict";
import { PowerCut } from "../../tools/models/nor-flash.js";
import { FirmwareFailure } from "../../tools/targets/target.js";
import { type DisplayOptions, runModule } from "../support/display.js";

// The fixture's line runs at 100,000 baud: 100 microseconds a byte.
const start = (options?: DisplayOptions) => runModule("host-test/firmware/port.ts", options);
const failure = (cause: RegExp) => (error: Error) => error instanceof FirmwareFailure && cause.test(error.message);

describe("the desktop target", () => {
  it("gives bytes their time on the wire, both ways", async () => {
    const display = await start();
    const began = display.hardware.now();
    assert.equal(await display.send(`"E" 01 "E" 02`), "0102");
    const [first, second] = display.hardware.line.replies.map(({ time }) => time - began);
    assert.ok(first >= 500 && first < 550, `the first reply ended after ${first} us`);
    assert.equal(Math.round(second - first), 100);
    assert.ok(display.hardware.now() - began >= second);
  });

  it("wakes the firmware for each byte when asked to", async () => {
    const display = await start({ split: 1 });
    const began = display.hardware.now();
    await display.send(`"E" 01 "E" 02`);
    const first = display.hardware.line.replies[0].time - began;
    assert.ok(first >= 300 && first < 350, `the first reply ended after ${first} us`);
  });

  it("keeps a wait to its length while the firmware is busy", async () => {
    const display = await start();
    const began = display.hardware.now();
    display.hardware.line.send(Uint8Array.of(0x44, 0x03, 0xe8));
    await display.target.drain();
    await display.target.run(10_000);
    assert.equal(Math.round(display.hardware.now() - began), 10_300);
    await display.target.settle();
    assert.equal(Math.floor((display.hardware.now() - began) / 1000), 1000);
  });

  it("repeats a run to the microsecond", async () => {
    const times = async () => {
      const display = await start();
      await display.send(`"E" 01 "F" "D" 00 07 "E" 02 wait 3 "P" 00 02 "E" 03`);
      return display.hardware.line.replies;
    };
    const first = await times();
    assert.equal(first.length, 3);
    assert.deepEqual(await times(), first);
  });

  it("turns a report into an error with its offset", async () => {
    const display = await start();
    await display.send(`"E" 01 "X"`);
    assert.deepEqual(display.errors, [{ offset: 2, message: "as asked" }]);
  });

  it("garbles bytes until the host follows a change of rate", async () => {
    const display = await start();
    assert.equal(await display.send(`"B" 00 25 80 wait 5 "E" 01`), "");
    assert.equal(await display.send(`baud 9600 "E" 02`), "02");
    assert.equal(await display.send(`reboot "E" 03`), "03");
  });

  describe("with 20,000 bytes sent during a three-second command", () => {
    const flood = [`"D" 0b b8`, new Uint8Array(20_000), `"E" 07`];

    it("loses some", async () => {
      const display = await start({ tolerate: true });
      assert.equal(await display.send(...flood), "07");
      assert.ok(display.lostBytes >= 20_002 - 16_384);
    });

    it("loses none if the host honours BUSY", async () => {
      const display = await start({ flowControl: true });
      const levels: boolean[] = [];
      display.hardware.pins.watch(display.hardware.board.host.uart.busy, (high) => levels.push(high));
      assert.equal(await display.send(...flood), "07");
      assert.deepEqual([display.lostBytes, levels], [0, [true, false]]);
    });
  });

  it("comes back from a restart that the firmware asks for, and counts over every boot", async () => {
    const display = await start();
    assert.equal(await display.send(`"?" wait 5 "R" wait 200 "?" reboot "?"`), "000100");
    assert.equal(display.commands, 4);
  });

  it("stops at a power cut, and boots again", async () => {
    const display = await start();
    display.hardware.flash.cutPowerAfter(0);
    await assert.rejects(display.send(`"F" "E" 01`), PowerCut);
    await display.session.boot();
    assert.equal(await display.send(`"E" 02`), "02");
    assert.equal(display.reply, "02");
  });

  it("lets time pass in a polling loop, until the watchdog runs out", async () => {
    const display = await start();
    assert.equal(await display.send(`"P" 00 64 "E" 01`), "01");
    await assert.rejects(display.send(`"P" 0b b8`), failure(/watchdog ran out/));
  });

  it("catches a loop in which no time passes", async () => {
    await assert.rejects((await start()).send(`"S"`), failure(/loops without feeding the watchdog/));
  });

  it("catches a firmware that feeds the watchdog but never catches up", async () => {
    await assert.rejects((await start()).send(`"W"`), failure(/without an end/));
  });
});
