import assert from "node:assert/strict";
import type { I2cHost } from "../../tools/targets/rp2040/hosts.js";
import { hostOf } from "../support/bus-host.js";
import { assertPixels, cleared, digole, draw } from "./support.js";

describe("Digole host link", () => {
  for (const [ending, command] of Object.entries({
    "CR LF": `"SB115200\\r\\n"`,
    "00": `"SB115200\\0"`,
    silence: `"SB115200"`,
    "four bytes": `"SB" 0001C200`,
  })) {
    it(`SB ended by ${ending} changes the rate`, async () => {
      const display = await draw(`${command} wait 100 baud 115200 "DP" 00 00`);
      assert.deepEqual([display.count(), display.hardware.line.deviceBaud, display.errors], [1, 115200, []]);
    });
  }

  it("SB is ready for the new rate a millisecond after its last byte", async () => {
    const display = await cleared();
    for (const [x, command] of [`"SB115200\\r\\n"`, `"SB115200\\0"`, `"SB" 0001C200`].entries()) {
      await display.send(`wait 100 ${command} wait 1 baud 115200 "DP" 0${x} 00 "SB9600" wait 100 baud 9600`);
    }
    assertPixels(display, `###.`);
  });

  it("SB refuses an impossible rate, and is forgotten at power-off", async () => {
    const display = await draw(`"SB12\\r\\n" "SB57600" wait 100 reboot`);
    assert.deepEqual([display.hardware.line.deviceBaud, display.errors.length], [9600, 1]);
  });

  it("SI2CA and SPIMD are stored", async () => {
    const { session, errors } = await digole(`"SI2CA" 34 "SPIMD2" "SPIMD" 04 "SI2CA" 80 reboot`);
    const stored = [session.settings.get("digole.i2cAddress"), session.settings.get("digole.spiMode")];
    assert.deepEqual([...stored, errors.length], [0x34, 2, 2]);
  });

  it("SB takes 300 to 921,600", async () => {
    for (const [rate, expected] of [
      [299, 9600],
      [300, 300],
      [921600, 921600],
      [921601, 9600],
    ]) {
      assert.equal((await digole(`"SB${rate}\\0"`)).hardware.line.deviceBaud, expected);
    }
  });

  it("SB's digits may be 15 ms apart", async () => {
    assert.equal((await digole(`"SB1200" wait 15 "0" wait 100`)).hardware.line.deviceBaud, 12000);
  });

  it("replies that an I2C host never reads are dropped, and the next command runs", async () => {
    const display = await cleared({ target: "rp2040", settings: { link: "i2c" } });
    (hostOf(display) as I2cHost).collects = false;
    await display.send(`"FLMRD" 000000 000400 "DP" 00 00`);
    assertPixels(display, `#.`);
    assert.deepEqual(display.messages, ["the host does not read its replies; some were dropped"]);
  });

  it("SB leaves an I2C link alone", async () => {
    const display = await draw(`"SB115200\\r\\n" "DP" 00 00`, { target: "rp2040", settings: { link: "i2c" } });
    assert.deepEqual([display.count(), display.errors], [1, []]);
  });
});
