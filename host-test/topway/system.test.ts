import assert from "node:assert/strict";
import type { I2cHost } from "../../tools/targets/rp2040/hosts.js";
import { hostOf } from "../support/bus-host.js";
import { boot, type Display } from "../support/display.js";
import { OK, packet, packets } from "../support/topway.js";
import { conversation } from "./conversation.js";

describe("Topway system commands", () => {
  let display: Display;
  beforeEach(async () => (display = await boot("topway")));

  const { accepts, refuses, reads } = conversation(() => display);
  const pwm = (pin: "backlight" | "buzzer") => display.hardware.pins.pwm(display.hardware.board[pin]);
  const level = () => Math.round(pwm("backlight").duty * 63);
  const tone = () => (pwm("buzzer").duty ? pwm("buzzer").hertz : 0);

  /** What `look` sees after each of the waits. */
  async function over(waits: number[], look: () => number): Promise<number[]> {
    const seen = [];
    for (const wait of waits) {
      await display.send(`wait ${wait}`);
      seen.push(look());
    }
    return seen;
  }

  it("E0 leaves the address of an I2C link alone", async () => {
    const other = await boot("topway", { target: "rp2040", settings: { link: "i2c" } });
    await other.send(packet("E0 55AA5AA5 03 83 00"), "wait 20");
    assert.equal(other.commands, 1);
    assert.equal((hostOf(other) as I2cHost).target.address, 0x27);
  });

  it("E0 sets each baud rate until the next reset", async () => {
    for (const [code, baud] of [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200].entries()) {
      await display.send(packet(`E0 55AA5AA5 0${code} 83 00`), `baud ${baud}`);
      assert.equal(display.hardware.line.deviceBaud, baud);
    }
    await refuses("E0 55AA5AA5 08 83 00");
    await display.send(packet("E0 55AA5AA5 03 83 00"), "reboot");
    assert.equal(display.hardware.line.deviceBaud, 115200);
  });

  it("E0 is acknowledged at the old rate", async () => {
    await display.send(packet("E0 55AA5AA5 03 83 00"));
    assert.equal(Buffer.from(display.hardware.line.replies.map(({ heard }) => heard)).toString(), ":>");
    assert.equal(await display.send("baud 9600", packet("32")), packet("32 0000") + OK);
  });

  it("E0 chooses between press, release and no coordinates", async () => {
    const reports = {
      "81": packet("73 0000 0000"),
      "82": packet("72 01DF 013F"),
      "83": "",
      "80": "",
      "01": "",
      "00": "",
    };
    for (const [mode, report] of Object.entries(reports)) {
      await display.send(packet(`E0 55AA5AA5 07 ${mode} 00`));
      assert.equal(await display.send("touch 0 0  touch 479 319  release"), report, mode);
    }
  });

  it("3C reads the registers' defaults, and what 3B wrote to one without a meaning", async () => {
    const defaults = { "00": "00", "07": "00", 20: "02", 21: "3F", 22: "19", 23: "FF", 24: "FF", 30: "01", 31: "01" };
    for (const [register, value] of Object.entries({ ...defaults, 25: "00", 26: "00", 27: "00", 28: "00" })) {
      await reads(`3C 00FFFF${register}`, `3C 00FFFF${register} ${value}`);
    }
    await accepts("3B 00FFFFFF A5");
    await reads("3C 00FFFFFF", "3C 00FFFFFF A5");
  });

  it("5E and 79 write their registers", async () => {
    await accepts("5E 0102 03", "79 3F");
    for (const [register, value] of Object.entries({ 25: "01", 26: "02", 22: "03", 20: "3F" })) {
      await reads(`3C 00FFFF${register}`, `3C 00FFFF${register} ${value}`);
    }
  });

  it("5F and register FFFF21 are one backlight", async () => {
    assert.equal(level(), 63);
    await display.send(packet("5F 28"));
    assert.equal(level(), 40);
    await reads("3C 00FFFF21", "3C 00FFFF21 28");
    await display.send(packet("3B 00FFFF21 00"));
    assert.equal(level(), 0);
    await refuses("5F 40", "3B 00FFFF21 40", "5E 0001 40", "79 40");
    assert.equal(level(), 0);
  });

  it("5E dims after its time, never above the backlight, until a touch", async () => {
    await display.send(packets("5E 0002 0A", "E0 55AA5AA5 07 81 00"));
    assert.deepEqual(await over([1900, 200], level), [63, 10]);
    await display.send(packet("5F 05"));
    assert.equal(level(), 5);
    await display.send(packet("5F 3F"));
    assert.equal(await display.send("touch 1 2  wait 5000"), packet("73 0001 0002"));
    assert.equal(level(), 63);
    await display.send("release");
    assert.deepEqual(await over([1800, 300], level), [63, 10]);
    await display.send(packet("5E 0000 0A"), "wait 3000");
    assert.equal(level(), 63);
  });

  it("goes dark after the second time, and then a touch only wakes it", async () => {
    await display.send(packets("3B 00FFFF28 03", "5E 0001 0A", "E0 55AA5AA5 07 81 00"));
    assert.deepEqual(await over([1100, 2800, 200], level), [10, 10, 0]);
    assert.equal(await display.send("touch 1 2  release"), "");
    assert.equal(level(), 63);
    assert.equal(await display.send("touch 1 2  release"), packet("73 0001 0002"));
  });

  it("7A plays two tones in turn, so many times or for ever", async () => {
    await display.send(packet("7A 02 01 02 05 32"));
    assert.deepEqual(await over([50, 100, 100, 100, 100, 100, 100], tone), [500, 5000, 5000, 500, 5000, 5000, 0]);
    await display.send(packet("7A FF 01 01 0A 00"));
    assert.deepEqual(await over([60_050, 100], tone), [1000, 0]);
    await display.send(packet("7A FF 00 00 0A 0A"));
    assert.deepEqual(await over([50, 100], tone), [0, 0]);
    await accepts("7A FF 0A 0A 0A 0A", "7A 00 0A 0A 0A 0A");
    assert.deepEqual(await over([50], tone), [0]);
    await refuses("7A 01 01 01 04 00", "7A 01 01 01 00 33");
  });

  it("9C sets a clock that runs through month ends, leap days and the century", async () => {
    await reads("9B", "9B 00 01 01 00 00 00");
    for (const [before, after] of [
      ["17 02 1C", "17 03 01"],
      ["18 02 1C", "18 02 1D"],
      ["18 04 1E", "18 05 01"],
      ["18 07 1E", "18 07 1F"],
      ["18 08 1F", "18 09 01"],
      ["63 0C 1F", "00 01 01"],
    ]) {
      await display.send(packet(`9C ${before} 17 3B 3B`), "wait 2100");
      await reads("9B", `9B ${after} 00 00 01`);
    }
    await refuses("9C 17 02 1D 00 00 00", "9C 17 00 01 00 00 00", "9C 64 01 01 00 00 00", "9C 17 01 01 18 00 00");
    await reads("9B", "9B 00 01 01 00 00 01");
  });

  it("shows the clock in its registers, and sets it from them on FFFF16", async () => {
    await display.send(packet("9C 17 0C 12 0C 02 2C"), "wait 3100");
    await reads("3C 00FFFF15", "3C 00FFFF15 2F");
    await display.send(packets("3B 00FFFF13 05", "3B 00FFFF15 00"), "wait 1000");
    await reads("9B", "9B 17 0C 12 0C 02 30");
    await display.send(packet("3B 00FFFF16 01"));
    await reads("9B", "9B 17 0C 12 05 02 00");
    await display.send(packet("3B 00FFFF11 0D"));
    await refuses("3B 00FFFF16 01");
    await display.send("wait 1000");
    await reads("3C 00FFFF11", "3C 00FFFF11 0C");
  });

  it("drops a time that was being written when FFFF16 gets 0", async () => {
    await accepts("9C 17 0C 12 0C 02 2C", "3B 00FFFF13 05", "3B 00FFFF16 00", "3B 00FFFF16 01");
    await reads("3C 00FFFF13", "3C 00FFFF13 0C");
    await reads("9B", "9B 17 0C 12 0C 02 2C");
  });

  it("reports a timer's limit even with touch off", async () => {
    await accepts("E0 55AA5AA5 07 00 00", "44 0002FFE4 00000001", "3B 00FFFF01 01");
    assert.equal(await display.send("wait 1100"), packet("77 0002FFE4 00000000"));
  });

  it("counts timers down and up by the second, and reports each limit once", async () => {
    await display.send(packets("44 0002FFE0 00000002", "3B 00FFFF00 01"), "wait 500");
    await display.send(packets("44 0002FFFC 7FFFFFFD", "3B 00FFFF07 03", "3B 00FFFF01 03"));
    assert.equal(await display.send("wait 1400"), "");
    assert.equal(await display.send("wait 200"), packet("77 0002FFE0 00000000"));
    assert.equal(await display.send("wait 3000"), packet("77 0002FFFC 7FFFFFFF"));
    await display.send(packet("3B 00FFFF01 00"), "wait 3000");
    await reads("83 0002FFE0 02", "83 0002FFE0 02 00000000 00000004");
    assert.equal(await display.send(packet("44 0002FFE0 00000001"), "wait 1000"), OK + packet("77 0002FFE0 00000000"));
  });

  it("calibrates if the top right corner is held at power-on", async () => {
    await display.send("touch 10 10  reboot  release");
    assert.equal(display.count(), 0);
    await display.send("touch 470 10  reboot  release");
    assert.ok(display.count(0xffff) > 50);
    assert.equal(await display.send(packet("32"), "wait 31000"), packet("32 0000") + OK);
    assert.match(display.messages[0], /timed out/);
  });

  it("E7 sets both registers or neither", async () => {
    await display.send(packet("E7 0B 16"));
    await refuses("E7 0C 01", "E7 01 17", "E7 00 01", "E7 01 00");
    await reads("3C 00FFFF30", "3C 00FFFF30 16");
    await reads("3C 00FFFF31", "3C 00FFFF31 0B");
  });

  it("has a thousand blank pages while there is no project, and says so", async () => {
    await accepts("70 03E7", "7E 00 0000 00 00 F800", "7F 00 0000 00 00 F800");
    await refuses("70 03E8");
    await reads("32", "32 03E7");
    assert.match(display.messages[0], /page 999 is blank, because no project/);
  });

  it("refuses projects that are not stored, and modes that do not exist", async () => {
    await refuses("E1 01", "E1 0A", "7F 02 0000 00 00 F800", "7F 00 0000 00 02 F800", "E8 55AA5AA5 02");
    await accepts("E1 00");
  });
});
