import assert from "node:assert/strict";
import type { I2cHost } from "../../tools/targets/rp2040/hosts.js";
import { hostOf } from "../support/bus-host.js";
import { assertPixels, type Display } from "../support/display.js";
import { BLANK, BLUE, bootDwin, complaints, frames, KEY, replies, run, TAIL, words } from "../support/dwin.js";

const VERSION = Buffer.from("OK_V1.0").toString("hex");

describe("the DWIN module", () => {
  let display: Display;
  const ask = (...bodies: string[]) => display.send(frames(...bodies));

  before(async () => (display = await bootDwin()));

  const panels: [settings: Record<string, string | number>, id: string][] = [
    [{}, "01"],
    [{ rotation: 90 }, "06"],
    [{ screen: "800x480" }, "03"],
    [{ screen: "320x240" }, "00"],
  ];
  for (const [settings, id] of panels) {
    it(`answers the handshake with panel ${id} for ${JSON.stringify(settings)}`, async () => {
      const other = await bootDwin({ settings });
      assert.equal(await other.send(frames("00")), replies(`00 ${VERSION} ${id} 07 00 0000`));
    });
  }

  it("E0 answers at the old rate, then keeps the new rate and mode across a power cut", async () => {
    const other = await bootDwin();
    assert.equal(await other.send(frames(`E0 ${KEY} 00 03 04`)), replies("E0 4F4B 00 03 04"));
    const handshake = replies(`00 ${VERSION} 06 03 04 0000`);
    assert.equal(await other.send("baud 9600", frames("00")), handshake);
    assert.equal(await other.send("reboot", frames("00", `51 ${words(0, 0)}`)), handshake);
    assert.equal(other.pixel(479, 0), 0xffff);
    assert.deepEqual(other.messages, []);
  });

  it("E0 has the manual's eight rates, and only echoes the panel id", async () => {
    const other = await bootDwin();
    for (const [code, baud] of [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200].entries()) {
      assert.equal(await other.send(frames(`E0 ${KEY} 04 0${code} 00`)), replies(`E0 4F4B 04 0${code} 00`));
      assert.equal(await other.send(`baud ${baud}`, frames("00")), replies(`00 ${VERSION} 01 0${code} 00 0000`));
    }
  });

  it("E0 leaves the address of an I2C link alone", async () => {
    const other = await bootDwin({ target: "rp2040", settings: { link: "i2c" } });
    await run(other, `E0 ${KEY} 00 03 00`);
    assert.equal((hostOf(other) as I2cHost).target.address, 0x27);
  });

  it("E0 leaves a rate that has no code alone", async () => {
    const other = await bootDwin({ settings: { baud: 921600 } });
    await other.send(frames(`E0 ${KEY} 00 07 08`));
    assert.equal(await other.send(frames("00")), replies(`00 ${VERSION} 01 07 08 0000`));
  });

  it("5E and 5F set the backlight", async () => {
    const levels = [];
    for (const body of ["5E", "5F 15", "5F", "5F 00", "5F 40"])
      levels.push((await ask(body), Math.round(63 * display.hardware.backlight)));
    assert.deepEqual(levels, [0, 21, 63, 0, 63]);
  });

  it("79 beeps for tens of milliseconds", async () => {
    const sounding = () => display.hardware.pins.pwm(display.hardware.board.buzzer).duty > 0;
    await display.send(frames("79 0A"), "wait 90");
    assert.ok(sounding());
    await display.send("wait 20");
    assert.ok(!sounding());
  });

  it("E7 sets the time and 9B 5A reads it, as in the manual's example", async () => {
    assert.equal(
      await display.send(frames(`E7 ${KEY} 08 12 25 09 57 58`), "wait 2100", frames("9B 5A")),
      replies("9B 5A 08 12 25 04 09 58 00"),
    );
    assert.equal((await complaints(display, `E7 ${KEY} 08 02 30 00 00 00`, `E7 ${KEY} 08 01 1A 00 00 00`)).length, 2);
    assert.match(await ask("9B 5A"), /^aa9b5a081225/);
  });

  it("starts the clock at 1 January 2000, a Saturday, and counts Sunday as day 0", async () => {
    const other = await bootDwin();
    assert.equal(await other.send(frames("9B 5A")), replies("9B 5A 00 01 01 06 00 00 00"));
    await run(other, `E7 ${KEY} 00 01 02 00 00 00`);
    assert.equal(await other.send(frames("9B 5A")), replies("9B 5A 00 01 02 00 00 00 00"));
  });

  it("B002 multiplies, adds and divides, up to 32 bits", async () => {
    assert.equal(await ask(`B0 02 ${words(1000, 1000, 7, 300)}`), replies(`B0 02 ${words(0, 3333, 107)}`));
    assert.equal(await ask(`B0 02 ${words(65535, 65535, 65535, 1)}`), replies("B0 02 ffff0000 0000"));
  });

  it("B002 answers a division by zero with all ones, and reports it", async () => {
    assert.equal(await ask(`B0 02 ${words(2, 3, 4, 0)}`), replies("B0 02 ffffffff ffff"));
    assert.equal(display.messages.at(-1), "division by zero");
  });

  it("B003 sorts unsigned words", async () => {
    assert.equal(await ask(`B0 03 ${words(300, 65535, 2, 10, 2)}`), replies(`B0 03 ${words(2, 2, 10, 300, 65535)}`));
    const rising = Array.from({ length: 124 }, (_, n) => 500 * n);
    assert.equal(await ask(`B0 03 ${words(...rising.toReversed())}`), replies(`B0 03 ${words(...rising)}`));
  });

  const damage = {
    "an opcode outside the manual": [frames("97 0001 0002 00"), /unsupported command 0x97/],
    "6C, which the manual never describes": [frames(`6C ${words(0, 0, 9, 9)}`), /unsupported command 0x6C/],
    "E0 without its key": [frames("E0 00 03 00"), /malformed command 0xE0/],
    "a baud code above 7": [frames(`E0 ${KEY} 00 08 00`), /0 to 7/],
    "too few parameters": [frames("40 ffff"), /malformed command 0x40/],
    "half a point": [frames("51 0001 0001 0002"), /malformed command 0x51/],
    "a frame with no header": ["00 CC 33 C3 3C", /outside a frame/],
    "a frame cut short": ["AA 40 ff", /unfinished|malformed/],
    "a frame that ends before its text": [frames("53 00"), /malformed command 0x53/],
    "a write that ends inside its address": [frames(`90 ${KEY} 00`), /malformed command 0x90/],
    "rectangles with no corners": [frames("69"), /malformed/],
    "a text that never ends": [`AA 53 0010 0010 "abc"\nwait 1100`, /unfinished/],
  } as const;
  for (const [name, [trace, cause]] of Object.entries(damage)) {
    it(`reports ${name}, and runs the next frame`, async () => {
      await display.send(BLANK);
      const before = display.messages.length;
      assert.equal(await display.send(trace, frames(`51 ${words(0, 0)}`)), "");
      assert.match(display.messages.slice(before).join(), cause);
      assertPixels(display, "#.");
      assert.equal(display.count(), 1);
    });
  }

  it("takes a frame of 1,024 bytes, and one with a pause of under a second", async () => {
    await display.send(BLANK);
    await run(display, `53 ${words(0, 100)} "${" ".repeat(1014)}"`);
    assert.equal(display.count(BLUE), 1014 * 64);
    await display.send(BLANK, `AA 53 ${words(0, 0)} " " wait 900 " " ${TAIL}`);
    assert.equal(display.count(BLUE), 2 * 64);
  });

  it("takes a tail among fixed parameters for data", async () => {
    await display.send(frames("40 CC33 C33C", `51 ${words(0, 0)}`, `50 ${words(1, 0)}`));
    assert.deepEqual([display.pixel(0, 0), display.pixel(1, 0)], [0xcc33, 0xc33c]);
    await display.send(frames(`98 ${words(0, 0)} 00 C0 00 CC33 C33C " "`));
    assert.equal(display.count(0xc33c), 64);
  });
});
