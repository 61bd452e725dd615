import assert from "node:assert/strict";
import { assertPixels, type Display } from "../support/display.js";
import {
  BLANK,
  BLUE,
  bootDwin,
  bytesOf,
  complaints,
  frames,
  GREEN,
  picture,
  RED,
  replies,
  run,
  WHITE,
  words,
} from "../support/dwin.js";

const SPRITE = [
  [BLUE, RED, BLUE],
  [WHITE, BLUE, WHITE],
];

describe("DWIN pictures", () => {
  let display: Display;
  const draw = (...bodies: string[]) => run(display, ...bodies);

  before(async () => {
    const pictures = { 1: picture(3, 2, (x, y) => SPRITE[y][x]), 300: picture(6, 3, () => GREEN) };
    display = await bootDwin({ pictures, libraries: { 0x1d: bytesOf(words(1, 1, 0, 1, 1, 300, 0, 0, 1, 0, 0xffff)) } });
  });
  beforeEach(() => display.send(BLANK));

  it("shows picture 0 at power-up, or else black", async () => {
    assert.equal((await bootDwin()).count(), 0);
    assertPixels(await bootDwin({ pictures: { 0: picture(2, 1, () => RED) } }), "RR.");
  });

  it("70 takes an id of one byte or two, which the handshake then reports", async () => {
    await draw("70 012C", "70 01");
    assertPixels(display, "BRBGGG. #B#GGG. GGGGGG. .......");
    assert.match(await display.send(frames("70 012C", "00")), /012ccc33c33c$/);
  });

  it("7B answers with the sum of the pixels", async () => {
    assert.equal(await display.send(frames("7B 01")), replies(`7B ${words(3 * BLUE + RED + 2 * WHITE)}`));
    assertPixels(display, "BRB.");
  });

  it("71 cuts a part out, with either length of id", async () => {
    await draw(`71 01 ${words(1, 0, 2, 1, 0, 1)}`, `71 ${words(1, 0, 1, 0, 1, 3, 0)}`);
    assertPixels(display, "...#. RB... B#... .....");
  });

  it("9D leaves out the colour of the cut's corner, and 9C first restores the shown picture", async () => {
    await draw("70 012C", `5B ${words(0, 0, 5, 2)}`, `40 ${words(RED, 0)}`, `5B ${words(0, 0, 5, 1)}`);
    await draw(`9D 01 ${words(0, 0, 2, 1, 0, 1)}`, `9C 01 ${words(0, 0, 2, 1, 3, 1)}`);
    assertPixels(display, "RRRRRR. RRRGRG. ####G#. .......");
  });

  it("9C stands on the background colour once the screen has been cleared", async () => {
    await draw("70 012C", "52", `40 ${words(WHITE, RED)}`, `9C 01 ${words(0, 0, 2, 1, 0, 0)}`);
    assertPixels(display, "RRRB #R#B BBBB");
  });

  it("99 draws the icons of file 1D", async () => {
    await draw(`99 ${words(0, 0, 0, 2, 1, 1)}`);
    assertPixels(display, "R.... B.GG.");
  });

  it("reports what is missing, and draws nothing", async () => {
    const messages = await complaints(
      display,
      "70 07",
      `9C 07 ${words(0, 0, 1, 1, 0, 0)}`,
      `99 ${words(0, 0, 2)}`,
      "70",
    );
    assert.deepEqual(messages.slice(0, 3), ["there is no picture 7", "there is no picture 7", "there is no icon 2"]);
    assert.match(messages[3], /malformed/);
    assert.equal(display.count(), 0);
  });

  it("refuses a cut whose corners are the wrong way round", async () => {
    const messages = await complaints(
      display,
      ...["71", "9C", "9D"].map((code) => `${code} 01 ${words(2, 1, 0, 0, 0, 0)}`),
    );
    assert.deepEqual(messages, Array(3).fill("a cut goes from its top left corner to its bottom right"));
  });

  it("E2 saves the screen, without the cursor, across a power cut", async () => {
    const small = await bootDwin();
    const reply = await small.send(frames(`5B ${words(1, 0, 2, 0)}`, `44 01 ${words(0, 0)} 02 02`, "E2 0101"));
    assert.equal(reply, replies("E2 4F4B"));
    await small.send("reboot", frames("52", "70 0101"));
    assertPixels(small, ".##. ....");
    assert.equal(small.count(), 2);
  });
});
