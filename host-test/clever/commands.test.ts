import assert from "node:assert/strict";
import { FONTS, PICTURES } from "../../storage/names.js";
import { encodeFont } from "../../tools/assets/font-format.js";
import { assertPixels, assertSamePicture, boot, clever, type Display } from "../support/display.js";
import { glyph } from "../support/fonts.js";
import {
  ACK,
  assets,
  BACKGROUND,
  BLUE,
  DISPLAY,
  erase,
  eraseIcons,
  FLAG,
  graphic,
  GREEN,
  ICON,
  line,
  NAK,
  packet,
  pixel,
  RED,
  square,
  text,
  TURNED,
  WHITE,
  words,
} from "./packets.js";

/** One glyph, an L, in a cell of 3 by 3. */
const TINY_FONT = encodeFont({ ascent: 3, descent: 0, glyphs: [glyph("L", "#. #. ##")] }, 1);

/** A tap on each of these points in turn. */
const taps = (...points: [x: number, y: number][]) =>
  points.map(([x, y]) => `wait 100 touch ${x} ${y} wait 200 release wait 100`);

describe("Clever commands", () => {
  it("Text: the manual's example, whose checksum is 1C", async () => {
    const display = await boot("clever");
    await display.send(square(BACKGROUND, [0, 0, 39, 19], 10, GREEN));
    assert.equal(await display.send("01 17 02 04 31 00 00 00 00 00 00 00 00 00 FF FF FF 41 42 43 0A 1C 0D"), ACK);
    const inked = 40 * 20 - display.count(0x07e0);
    assert.ok(inked > 40 && inked < 150, `${inked} pixels`);
    assert.equal(display.count(0xffff), 0);
  });

  it("Text: a stored font, transparent, on its background, and turned", async () => {
    const files = new Map([[FONTS + 5, TINY_FONT]]);
    const display = await boot("clever", { assets: { files } });
    await display.send(
      square(BACKGROUND, [0, 0, 7, 6], 9, BLUE),
      text(ICON, 1, 0, "LL", { font: 5 }),
      text(ICON, 1, 3, "LL", { font: 5, color: GREEN, background: RED }),
      text(ICON | TURNED, 0, 0, "L", { font: 5 }),
    );
    assertPixels(
      display,
      `
      B#BB#BBB
      B#BB#BBB
      B##B##BB
      BGRRGRRB
      BGRRGRRB
      BGGRGGRB
      BBBBBBBB`,
    );
    assertPixels(display, `.## ..# ..#`, { x: 477, y: 317 });
  });

  it("Text: each empty slot has the built-in font at a size of its own", async () => {
    const display = await boot("clever");
    for (const [font, height] of [16, 24, 32, 40, 48, 64, 96, 12].entries()) {
      await display.send(erase(0, 0, 479, 319), text(ICON, 5, 5, "8°", { font, background: BLUE }));
      assert.equal(display.count(), height * height);
      assert.ok(display.count(0xffff) > height);
    }
  });

  it("Text: none, and as much as a packet holds", async () => {
    const display = await clever([...text(ICON, 0, 0, ""), ...text(ICON, 0, 0, "W".repeat(235), { background: BLUE })]);
    assert.deepEqual([display.reply, display.count()], [ACK + ACK, 480 * 16]);
  });

  it("Text: control characters are skipped, and 00 ends it", async () => {
    const showing = (string: string) => clever(text(ICON, 0, 0, string, { background: BLUE }));
    assertSamePicture(await showing("A\r\n\x01B\0C"), await showing("AB"));
  });

  it("Text: is Latin-1", async () => {
    const files = new Map([[FONTS + 0, encodeFont({ ascent: 1, descent: 0, glyphs: [glyph("é", "#.#")] }, 1)]]);
    assertPixels(await clever(text(ICON, 0, 0, "é"), { assets: { files } }), `#.#.`);
  });

  it("Text: has smooth edges on its background, and hard ones without", async () => {
    const display = await clever(text(ICON, 0, 0, "S", { font: 6, background: BLUE }));
    assert.ok(display.count() > display.count(0xffff) + display.count(0x001f));
    const bare = await clever(text(ICON, 0, 0, "S", { font: 6 }));
    assert.equal(bare.count(), bare.count(0xffff));
  });

  it("Graphic: upright, turned, and partly off the screen", async () => {
    const display = await clever(
      [graphic(ICON, 1, 1, FLAG), graphic(ICON | TURNED, 0, 0, FLAG), graphic(ICON, 478, 0, FLAG)].flat(),
      { assets },
    );
    assertPixels(display, `..... .RGB. .BBB. .....`);
    assertPixels(display, `.BBB .BGR`, { x: 476, y: 318 });
    assertPixels(display, `.RG .BB`, { x: 477 });
  });

  it("Graphic: 09 is picture 10, as in the manual's example, when pictures count from 1", async () => {
    const files = new Map([[PICTURES + 10, assets.files.get(PICTURES + FLAG)!]]);
    const display = await clever(graphic(ICON, 0, 0, 9), { assets: { files }, settings: { "clever.firstPicture": 1 } });
    assertPixels(display, `RGB. BBB.`);
  });

  it("Pixel: 24 bits keep their top 5, 6 and 5", async () => {
    const display = await clever(
      [pixel(ICON, 300, 258, 0x123456), pixel(DISPLAY | TURNED, 1, 0, RED), pixel(ICON, 4095, 0, RED)].flat(),
    );
    assert.deepEqual([display.pixel(300, 258), display.pixel(478, 319), display.count()], [0x11aa, 0xf800, 2]);
    assert.equal(display.reply, ACK.repeat(3));
  });

  it("Line: both ends, any direction, and sizes", async () => {
    const display = await clever(
      [
        line(ICON, [0, 3, 3, 0], 1, WHITE),
        line(ICON, [8, 1, 5, 1], 3, RED),
        line(ICON, [10, 0, 10, 3], 2, GREEN),
      ].flat(),
    );
    assertPixels(
      display,
      `
      ...#.RRRR.GG.
      ..#..RRRR.GG.
      .#...RRRR.GG.
      #.........GG.
      .............`,
    );
  });

  it("Square: an outline that thickens inwards", async () => {
    const display = await clever(
      [
        square(ICON, [0, 0, 3, 4], 1, WHITE),
        square(ICON, [5, 0, 10, 4], 2, RED),
        square(ICON, [12, 0, 13, 4], 200, BLUE),
      ].flat(),
    );
    assertPixels(
      display,
      `
      ####.RRRRRR.BB.
      #..#.RRRRRR.BB.
      #..#.RR..RR.BB.
      #..#.RRRRRR.BB.
      ####.RRRRRR.BB.
      ...............`,
    );
  });

  it("Erase and Erase Icon Layer: both corners, and both layers or only the icons", async () => {
    const display = await clever(
      [
        square(BACKGROUND, [0, 0, 6, 2], 9, BLUE),
        square(ICON, [0, 0, 6, 2], 9, RED),
        erase(1, 0, 2, 1),
        eraseIcons(2, 1, 5, 2),
      ].flat(),
    );
    assertPixels(
      display,
      `
      R..RRRR.
      R..BBBR.
      RRBBBBR.
      ........`,
    );
  });

  it("PWM: frequency and duty, and off, by either reading of the setting or at 0 Hz", async () => {
    const display = await boot("clever");
    const output = async (setting: number, hertz: number) => {
      assert.equal(await display.send(packet(0x37, setting, ...words(hertz, 25))), ACK);
      const pwm = display.hardware.pins.pwm(display.hardware.board.pwm);
      return pwm.duty ? [pwm.hertz, Math.round(pwm.duty * 100)] : "off";
    };
    assert.deepEqual([await output(0x11, 200), await output(0x10, 200)], [[200, 25], "off"]);
    assert.deepEqual([await output(0x01, 65535), await output(0x00, 200)], [[65535, 25], "off"]);
    assert.deepEqual([await output(0x11, 1), await output(0x11, 0)], [[1, 25], "off"]);
  });

  it("Backlight: full at power-up, and from 0 to 255", async () => {
    const display = await boot("clever");
    assert.equal(display.hardware.backlight, 1);
    await display.send(packet(0x39, 0, 0));
    assert.equal(display.hardware.backlight, 0);
    await display.send(packet(0x39, 0, 255));
    assert.equal(display.hardware.backlight, 1);
  });

  it("Sleep: also with the setting 23, and touches and switches are still reported", async () => {
    const display = await boot("clever");
    assert.deepEqual([await display.send(packet(0x38, 0x23, 1)), display.hardware.backlight], [ACK, 0]);
    assert.equal(await display.send(...taps([150, 180]), "press 1 wait 100"), "41009600b4" + "4041");
  });

  it("Backlight and Sleep: dark while asleep, and all comes back", async () => {
    const display = await boot("clever");
    await display.send(packet(0x39, 0, 51), packet(0x38, 0x21, 1), pixel(ICON, 0, 0, RED));
    assert.deepEqual([display.hardware.backlight, display.count()], [0, 0]);
    await display.send(packet(0x38, 0x21, 0));
    assert.deepEqual([display.hardware.backlight, display.count(0xf800), display.reply], [0.2, 1, ACK.repeat(4)]);
  });

  it("TP Compensation: answers after five touches, and brings both layers back", async () => {
    const display = await boot("clever");
    await display.send(pixel(BACKGROUND, 0, 0, RED), pixel(ICON, 1, 0, GREEN));
    assert.equal(await display.send(packet(0x7e)), "");
    assert.equal(await display.send(...taps([40, 279], [40, 40], [439, 40], [439, 279], [240, 159])), ACK);
    assertPixels(display, `RG.`);
    assert.equal(display.count(), 2);
  });

  it("TP Compensation: is refused when nobody touches", async () => {
    const display = await boot("clever");
    assert.equal(await display.send(pixel(ICON, 0, 0, RED), packet(0x7e), "wait 31000"), ACK + NAK);
    assert.equal(display.count(), 1);
  });

  it("TP Compensation: is refused when the touches miss the crosses", async () => {
    const display = await boot("clever");
    const stray = taps([100, 100], [400, 60], [110, 250], [240, 30], [30, 300]);
    assert.equal(await display.send(packet(0x7e), ...stray), NAK);
  });

  it("TP Compensation: also starts with the two bytes of the manual's summary tables", async () => {
    const display = await boot("clever");
    assert.equal(await display.send(packet(0x7e, 0, 0)), "");
    assert.ok(display.count() > 0, "a cross is shown");
  });
});

describe("Clever reports", () => {
  it("a touch and a drag, as in the manual's two examples", async () => {
    const display = await clever("touch 150 180 wait 100 touch 300 100 wait 100 release wait 100");
    assert.equal(display.reply, "41009600b4" + "41012c0064");
  });

  it("a touch in the host's own pixels", async () => {
    const display = await clever("touch 60 46 wait 100 release wait 100", { settings: { screen: "800x480" } });
    assert.equal(display.reply, "4100640032");
  });

  it("each switch, and no bounce", async () => {
    const display = await boot("clever");
    for (const number of [1, 2, 3, 4])
      assert.equal(await display.send(`press ${number} wait 100 release wait 100`), `404${number}20`);
    for (let bounce = 0; bounce < 5; bounce++) {
      display.hardware.setSwitch(2, bounce % 2 === 0);
      await display.send("wait 1");
    }
    await display.send("wait 100");
    assert.equal(display.reply.slice(4 * 6), "4042");
  });
});

describe("Clever refuses", () => {
  let display: Display;
  before(async () => (display = await boot("clever", { assets })));

  const good = pixel(ICON, 9, 9, RED);
  const changed = (at: number, to: number) => good.map((byte, index) => (index === at ? to : byte));
  const faults: [string, number[]][] = [
    ["a wrong checksum", changed(14, good[14] ^ 1)],
    ["a length that is too short", changed(1, 0x0f)],
    ["a length that is too long", changed(1, 0x11)],
    ["a length that no packet has", changed(1, 0)],
    ["a wrong end byte", changed(15, 0x0c)],
    ["a packet that stops short", good.slice(0, 9)],
    ["an unknown mode", packet(0x3a, 0, 0)],
    ["too few parameters for the mode", packet(0x33, 0, 0, 9, 0, 9, 255, 0)],
    ["too many", packet(0x39, 0, 0, 0)],
    ["undefined option bits", pixel(0x24, 9, 9, RED)],
    ["undefined text bits", packet(0x31, 0, 2, ...Array(10).fill(1), 65)],
    ["a position of more than 12 bits", pixel(ICON, 0x1009, 9, RED)],
    ["an end of more than 12 bits", square(ICON, [0, 0, 9, 0x1009], 1, RED)],
    ["a missing picture", graphic(ICON, 0, 0, 1)],
    ["a line of size 0", line(ICON, [0, 0, 9, 9], 0, RED)],
    ["a square of size 0", square(ICON, [0, 0, 9, 9], 0, RED)],
    ["a square that starts beyond its end", square(ICON, [9, 0, 0, 9], 1, RED)],
    ["an erasure that starts beyond its end", erase(9, 0, 0, 9)],
    ["an erasure of icons that starts beyond its end", eraseIcons(0, 9, 9, 0)],
    ["a duty cycle above 100", packet(0x37, 0x11, ...words(100, 101))],
    ["an unknown PWM setting", packet(0x37, 0x12, ...words(100, 50))],
    ["an unknown power mode", packet(0x38, 0x22, 1)],
    ["a power function that is neither on nor off", packet(0x38, 0x21, 2)],
    ["a brightness above 255", packet(0x39, 1, 0)],
  ];
  for (const [fault, bytes] of faults) {
    it(`${fault}, with one NAK and no effect`, async () => {
      const [errors, spiBytes] = [display.errors.length, display.spiBytes];
      assert.equal(await display.send(bytes), NAK);
      assert.deepEqual([display.errors.length - errors, display.spiBytes - spiBytes], [1, 0]);
      assert.equal(await display.send(good), ACK);
    });
  }

  it("a packet only once it has stopped for 200 ms", async () => {
    assert.equal(await display.send(good.slice(0, 9), "wait 190", good.slice(9)), ACK);
    assert.equal(await display.send(good.slice(0, 9), "wait 210", good.slice(9)), NAK);
  });

  it("a packet for another display as noise, with no answer", async () => {
    await display.send(good);
    const errors = display.errors.length;
    assert.equal(await display.send(changed(3, 0x05)), "");
    assert.deepEqual(display.messages.slice(errors), ["bytes outside a frame were skipped"]);
  });

  it("a cut packet, and runs the very next one, wherever the cut", async () => {
    const long = text(DISPLAY, 0, 100, "x".repeat(200));
    for (const cut of [1, 2, 3, 4, 5, 17, 100, long.length - 17, long.length - 16, long.length - 2, long.length - 1]) {
      const reply = await display.send([...long.slice(0, cut), ...pixel(ICON, cut, 0, GREEN)]);
      assert.match(reply, /^(15)?06$/, `cut after ${cut}`);
      assert.equal(display.pixel(cut, 0), 0x07e0);
    }
  });

  it("noise in silence, and runs every packet of a stream that follows the start of a long one", async () => {
    assert.equal(await display.send("00 FF 0A 0D 55", good), ACK);
    const stream = Array.from({ length: 40 }, (_, x) => pixel(ICON, x, 1, BLUE)).flat();
    assert.equal(await display.send([0x01, 0xff, 0x02, 0x04, ...stream]), NAK + ACK.repeat(40));
  });

  it("nothing in a text that holds a whole packet", async () => {
    assert.equal(await display.send(text(DISPLAY, 0, 200, String.fromCharCode(...pixel(ICON, 99, 99, RED)))), ACK);
    assert.equal(display.pixel(99, 99), 0);
  });
});
