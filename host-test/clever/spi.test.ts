import assert from "node:assert/strict";
import { assertSamePicture, boot, clever } from "../support/display.js";
import {
  assets,
  BACKGROUND,
  BLUE,
  eraseIcons,
  FLAG,
  GHOST,
  graphic,
  ICON,
  line,
  pixel,
  RED,
  square,
  text,
  TURNED,
} from "./packets.js";

const SPI = { settings: { link: "spi" }, assets };
const BUSY_POLL = 0x01;

/** The same command in the manual's shorter frame, and a poll of the busy flag after it. */
const overSpi = (packet: number[]) => [0x31, 0x04, ...packet.slice(4, -3), 0x0a, 0x00, 0x0d, BUSY_POLL];

const SCENE = [
  square(BACKGROUND, [0, 0, 99, 49], 30, BLUE),
  // The end bytes, as a colour and as a position.
  text(ICON, 5, 5, "SPI 1\x04", { font: 1, color: 0x0a000d }),
  pixel(ICON, 0x0a, 0x0d, 0x0a000d),
  line(ICON | TURNED, [0, 0, 80, 30], 3, RED),
  graphic(ICON, 60, 10, GHOST),
  graphic(BACKGROUND, 62, 12, FLAG),
  eraseIcons(20, 0, 25, 49),
];

describe("Clever over SPI", () => {
  for (const target of ["desktop", "rp2040"] as const) {
    it(`draws what the UART's packets draw, with no ACK, on ${target}`, async () => {
      const display = await clever(SCENE.flatMap(overSpi), { ...SPI, target });
      assertSamePicture(display, await clever(SCENE.flat(), { assets }));
      assert.deepEqual([display.reply, display.errors, display.commands], ["", [], SCENE.length]);
    });
  }

  it("reports a bad frame without a NAK, and runs the next", async () => {
    const good = overSpi(pixel(ICON, 1, 1, RED));
    const display = await clever([...overSpi(graphic(ICON, 0, 0, 77)), ...good.slice(0, 7), ...good], SPI);
    assert.deepEqual([display.reply, display.errors.length, display.count(0xf800)], ["", 2, 1]);
  });

  it("sends a touch and a switch as over the UART", async () => {
    const display = await boot("clever", SPI);
    assert.equal(await display.send("touch 150 180 wait 100 release wait 100"), "41009600b4");
    assert.equal(await display.send("press 2 wait 100 release wait 100"), "404220");
  });
});
