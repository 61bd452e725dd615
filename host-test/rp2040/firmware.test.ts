import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inSession } from "../../tools/control/channel.js";
import type { I2cHost, SpiHost } from "../../tools/targets/rp2040/hosts.js";
import { hostOf } from "../support/bus-host.js";
import { assertSamePicture, boot, digole, type Display } from "../support/display.js";
import { VirtualWire } from "../support/virtual-wire.js";

/** Short runs, long fills, rows of pixels and read-back, in turn, since each takes another way onto the panel's bus. */
const SCENE = `
  "BGC" 25 "CL" "SC" E0 "LN" 00 00 FF 64 C8 "DP" 05 09 "DP" 06 09 "FR" 10 40 60 90 "SC" 1C "CC" 80 80 30 00
  "CC" 05 05 0A 01 "SF" 12 "ETP" 20 30 "TTOver the wire" 00 "LN" 09 00 00 FF 20 "EDIM1" 90 10 02 02 E0 1C 03 FF
  "DM^" "CC" 50 60 20 01 "DMC" "MA" 00 00 40 40 7F 7F "SD1" "LN" 00 00 40 C8 "DR" 03 03 08 08
  "WREP" 00 10 00 03 61 62 63 "RDEP" 00 10 00 03`;

describe("the firmware on the emulated RP2040", () => {
  let desktop: Display;
  before(async () => (desktop = await digole(SCENE)));

  for (const link of ["uart", "i2c", "spi"]) {
    it(`draws and replies as on the desktop, over ${link}`, async () => {
      const emulated = await digole(SCENE, { target: "rp2040", settings: { link } });
      assertSamePicture(emulated, desktop);
      assert.deepEqual([emulated.reply, emulated.errors, emulated.commands], ["616263", [], desktop.commands]);
      assert.equal(emulated.spiBytes, desktop.spiBytes);
    });
  }

  it("draws the Digole example as on the desktop", async () => {
    const trace = readFileSync("examples/digole-weather/weather.trace", "utf8");
    assertSamePicture(await digole(trace, { target: "rp2040" }), await digole(trace));
  });

  it("reads the touch controller between drawings, on the panel's bus", async () => {
    const display = await boot("digole", { target: "rp2040" });
    const reply = Buffer.from(await display.send(`"CL" "LN" 00 00 50 20 "RPNXYW" "DP" 01 05 touch 300 100`), "hex");
    assert.ok(Math.hypot(reply.readUInt16BE(0) - 300, reply.readUInt16BE(2) - 100) < 2);
    assert.equal(display.pixel(1, 5), 0xffff);
  });

  // Between them: both capacitive controllers, and a slower panel clock.
  for (const board of ["pico-lcdwiki-capacitive", "52pi-ep-0172"]) {
    it(`draws and is touched as on the desktop, on ${board}`, async () => {
      const trace = `${SCENE} "SD0" "RPNXYW" touch 300 100`;
      const [emulated, expected] = [await digole(trace, { board, target: "rp2040" }), await digole(trace, { board })];
      assertSamePicture(emulated, expected);
      assert.deepEqual([emulated.reply, emulated.errors], ["616263012c0064", expected.errors]);
    });
  }

  it("keeps a control session open while a long answer leaves at a low rate", async () => {
    const display = await boot("dwin", { target: "rp2040", settings: { baud: 600 } });
    const info = await inSession(new VirtualWire(display), { baud: 600 }, (channel) => channel.ask("info"));
    assert.equal(info.settings.baud, 600);
  });

  it("keeps the address from SI2CA, and the mode from SPIMD, over a reboot", async () => {
    const i2c = await boot("digole", { target: "rp2040", settings: { link: "i2c" } });
    assert.equal((hostOf(i2c) as I2cHost).target.address, 0x27);
    await i2c.send(`"SI2CA" 34`);
    assert.equal((hostOf(i2c) as I2cHost).target.address, 0x34);
    await i2c.send("reboot");
    assert.equal((hostOf(i2c) as I2cHost).target.address, 0x34);

    const spi = await boot("digole", { target: "rp2040", settings: { link: "spi" } });
    const clockIdlesHigh = () => spi.hardware.pins.level(spi.hardware.board.host.spi!.clock);
    await spi.send(`"SPIMD" 02`);
    assert.equal(clockIdlesHigh(), false);
    assert.equal(await spi.send(`reboot "RDEP" 00 00 00 01`), "ff");
    assert.equal(clockIdlesHigh(), true);
  });

  it("takes Digole commands as SMBus block writes, whose register byte ends the text before", async () => {
    const display = await boot("digole", { target: "rp2040", settings: { link: "i2c" } });
    const { target: bus } = hostOf(display) as I2cHost;
    // Ten and thirteen bytes make the count a line feed and a carriage return.
    const blocks = ["CL", "SC\xe0", "TTSMBus 10", "TP\x00\x02", "TTin thirteen", "DP\x05\x50"];
    for (const block of blocks) {
      assert.ok(bus.hostStarts(0x27, false));
      for (const byte of [0, block.length, ...Buffer.from(block, "latin1")]) assert.ok(bus.hostWrites(byte));
      bus.hostStops();
    }
    await display.target.settle();
    const plain = await digole(`"CL" "SC" E0 "TTSMBus 10" 00 "TP" 00 02 "TTin thirteen" 00 "DP" 05 50`);
    assertSamePicture(display, plain);
    assert.deepEqual([display.errors, display.commands], [[], blocks.length]);
  });

  it("shows a Clever host on SPI the busy flag, and a touch by INT", async () => {
    const display = await boot("clever", { target: "rp2040", settings: { link: "spi" } });
    const host = hostOf(display) as SpiHost;
    host.collects = false;
    const interrupts = () => !display.hardware.pins.level(display.hardware.board.host.interrupt);

    assert.deepEqual([host.transfer([1]), interrupts()], [[0], false]);
    // Going to sleep takes the panel 5 ms.
    host.transfer([0x31, 0x04, 0x38, 0x21, 0x01, 0x0a, 0x00, 0x0d]);
    await display.target.run(2000);
    assert.deepEqual(host.transfer([1]), [1]);
    await display.target.settle();
    assert.deepEqual(host.transfer([1]), [0]);

    await display.send("touch 150 180 wait 100 release wait 100");
    assert.equal(interrupts(), true);
    const report = Buffer.alloc(5);
    for (const index of report.keys()) {
      [report[index]] = host.transfer([0]);
      // A byte's time at 4 MHz. The core stands still during a transfer, and has a FIFO of four to refill.
      await display.target.run(2);
    }
    assert.equal(report[0], 0x41);
    assert.ok(Math.hypot(report.readUInt16BE(1) - 150, report.readUInt16BE(3) - 180) < 2);
    await display.target.settle();
    assert.deepEqual([interrupts(), display.errors, display.commands], [false, [], 1]);
  });

  it("takes the link that a jumper chooses, and answers an I2C read when it has nothing to say", async () => {
    const display = await boot("digole", { target: "rp2040" });
    display.hardware.pins.drive(display.hardware.board.host.i2cJumper, false);
    await display.send("reboot");
    const { target: bus } = hostOf(display) as I2cHost;
    assert.ok(bus.hostStarts(0x27, true));
    bus.hostReads();
    await display.target.run(100);
    assert.equal(bus.hostReads(), 0xff);
  });
});
