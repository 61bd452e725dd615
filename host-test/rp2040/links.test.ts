import assert from "node:assert/strict";
import type { I2cHost, SpiHost } from "../../tools/targets/rp2040/hosts.js";
import { bigEndian, bytesOf, probe, weighing } from "./probe.js";

const counted = (length: number) => Array.from({ length }, (_, index) => index & 0xff);

describe("the RP2040 as an I2C target", () => {
  const ADDRESS = 0x27;

  async function bench() {
    const display = await probe("i2c", ADDRESS);
    const host = display.target.machine.chip.host as I2cHost;
    host.collects = false;
    const bus = host.target;
    const write = (bytes: Uint8Array) => {
      assert.ok(bus.hostStarts(ADDRESS, false));
      for (const byte of bytes) assert.ok(bus.hostWrites(byte));
    };
    /** Returns the byte, and for how many microseconds the clock was held. */
    const read = async () => {
      for (let held = 0; held < 1e6; held += 10) {
        const byte = bus.hostReads();
        if (byte !== undefined) return { byte, held };
        await display.target.run(10);
      }
      assert.fail("the clock is never released");
    };
    return { ...display, bus, write, read };
  }

  it("holds the clock until the reply is ready, even after a repeated start with no pause", async () => {
    const { bus, write, read } = await bench();
    write(bytesOf("d", 0, 30, "e", 0x42));
    bus.hostStarts(ADDRESS, true);
    const { byte, held } = await read();
    assert.equal(byte, 0x42);
    assert.ok(held >= 30_000 && held < 30_200, `held for ${held} us`);
  });

  it("answers FF at once when no reply can come", async () => {
    const { bus, read } = await bench();
    bus.hostStarts(ADDRESS, true);
    assert.deepEqual(await read(), { byte: 0xff, held: 10 });
  });

  it("keeps the rest of a reply for the next read", async () => {
    const { bus, write, read } = await bench();
    write(bytesOf("n", 0, 40));
    const bytes = [];
    while (bytes.length < 41) {
      if (bytes.length % 3 === 0) assert.ok((bus.hostStops(), bus.hostStarts(ADDRESS, true)));
      bytes.push((await read()).byte);
    }
    assert.deepEqual(bytes, [...counted(40), 0xff]);
  });

  it("answers its own address only, and moves to a new one after the transfer", async () => {
    const { bus, write, target, hardware } = await bench();
    assert.equal(bus.hostStarts(0x34, false), false);
    write(bytesOf("c", bigEndian(0x34, 3)));
    await target.run(1000);
    assert.equal(bus.address, ADDRESS);
    bus.hostStops();
    await target.settle();
    assert.deepEqual([bus.hostStarts(ADDRESS, false), bus.hostStarts(0x34, false)], [false, true]);
    assert.deepEqual(hardware.violations, []);
  });

  it("leaves general calls to the other chips on the bus", async () => {
    const { bus } = await bench();
    assert.equal(bus.hostStarts(0, false), false);
  });

  it("holds the clock rather than lose a byte", async () => {
    const { send, hardware, target } = await probe("i2c", ADDRESS);
    const { command, reply } = weighing(30_000);
    assert.deepEqual(await send("E", 50, command), reply);
    assert.deepEqual([hardware.violations, target.lostBytes], [[], 0]);
  });
});

describe("the RP2040 as an SPI target", () => {
  const [OUTPUT, ATTENTION] = [3, 4];

  async function bench(mode = 0) {
    const display = await probe("spi", mode);
    const host = display.target.machine.chip.host as SpiHost;
    host.collects = false;
    const signals = () => ({
      ready: display.hardware.pins.level(OUTPUT),
      attention: !display.hardware.pins.level(ATTENTION),
    });
    return { ...display, host, signals };
  }

  for (const mode of [0, 1, 2, 3]) {
    it(`takes bytes at 10 MHz and gives them at 4 MHz in mode ${mode}, with select held or pulsed`, async () => {
      const { host, target } = await bench(mode);
      const { command, reply } = weighing(500);
      host.hertz = 10e6;
      host.transfer([...command.subarray(0, 300)]);
      for (const byte of command.subarray(300)) host.transfer([byte]);
      await target.settle();
      host.hertz = 4e6;
      assert.deepEqual([...host.transfer([0, 0]), ...host.transfer([0]), ...host.transfer([0, 0])], [...reply, 0]);
    });
  }

  it("signals a reply on its output and on INT, until the last byte is out", async () => {
    const { host, target, signals } = await bench();
    host.transfer([...bytesOf("d", 0, 5, "n", 0, 2)]);
    await target.run(4000);
    assert.deepEqual(signals(), { ready: false, attention: false });
    await target.settle();
    for (const byte of [0, 1]) {
      assert.deepEqual(signals(), { ready: true, attention: true });
      assert.deepEqual(host.transfer([0]), [byte]);
    }
    assert.deepEqual(signals(), { ready: false, attention: false });
  });

  it("shows the busy flag in D0", async () => {
    const { host, target } = await bench();
    host.transfer([...bytesOf("d", 0, 5)]);
    await target.run(4000);
    assert.deepEqual(host.transfer([1]), [1]);
    await target.settle();
    assert.deepEqual(host.transfer([1]), [0]);
  });

  it("drops a byte that is cut short, and ignores clocks for other chips", async () => {
    const { host, target } = await bench();
    host.transfer([...bytesOf("e", 0xff)], 3);
    host.talkPast(0x33);
    host.transfer([0x96]);
    await target.settle();
    assert.deepEqual(host.transfer([0]), [0x96]);
  });

  it("gives a reply that is longer than its queue", async () => {
    const { send, hardware } = await probe("spi", 0);
    assert.deepEqual(await send("n", bigEndian(1000, 2)), counted(1000));
    assert.deepEqual(hardware.violations, []);
  });
});
