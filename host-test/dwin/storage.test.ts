import assert from "node:assert/strict";
import { assertPixels, type Display } from "../support/display.js";
import { BLANK, bootDwin, bytesOf, complaints, frames, KEY, picture, replies, words } from "../support/dwin.js";

const [RED, GREEN, BLUE, WHITE] = [0xf800, 0x07e0, 0x001f, 0xffff];
const SPRITE = [
  [BLUE, RED, BLUE],
  [WHITE, BLUE, WHITE],
];

describe("DWIN pictures", () => {
  let display: Display;
  const draw = async (...bodies: string[]) => assert.deepEqual(await complaints(display, ...bodies), []);

  before(async () => {
    const pictures = { 1: picture(3, 2, (x, y) => SPRITE[y][x]), 300: picture(6, 3, () => GREEN) };
    display = await bootDwin({ pictures, libraries: { 0x1d: bytesOf(words(1, 1, 0, 1, 1, 300, 0, 0, 1, 0, 0xffff)) } });
  });
  beforeEach(() => display.send(BLANK));

  it("shows picture 0 at power-up", async () => {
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

describe("DWIN memory and files", () => {
  let display: Display;
  const ask = (...bodies: string[]) => display.send(frames(...bodies));
  const SAVED = Buffer.from("******One Text Lib Saved OK!******").toString("hex");

  async function download(id: string, hex: string): Promise<void> {
    assert.equal(await ask(`F2 F2 F2 5A A5 ${id}`), Buffer.from("Please Tx Text Lib!").toString("hex"));
    assert.equal(await display.send(hex), SAVED);
  }

  before(async () => (display = await bootDwin()));

  it("90 rewrites the random memory in place, and 91 reads it after a power cut", async () => {
    assert.equal(await ask(`90 ${KEY} 01DE FFFD 010203`, `90 ${KEY} 01DE FFFE 09`), replies("90 4F4B", "90 4F4B"));
    await display.send("reboot");
    assert.equal(await ask("91 01DE FFFC 0004"), replies("91 01DEFFFC 0004 ff010903"));
  });

  it("erases a page of the sequential memory when a write reaches its head, and no other", async () => {
    await ask(`90 ${KEY} 0002 0004 11`, `90 ${KEY} 0003 FFFF 22`, `90 ${KEY} 0004 0001 33`, `90 ${KEY} 0001 FFFE 44`);
    assert.equal(await ask("91 0002 0004 0001"), replies("91 00020004 0001 11"));
    await ask(`90 ${KEY} 0001 FFFF 5566`);
    assert.equal(await ask("91 0001 FFFE 0007"), replies("91 0001FFFE 0007 445566ffffffff"));
    assert.equal(await ask("91 0003 FFFF 0003"), replies("91 0003FFFF 0003 ffff33"));
  });

  it("refuses addresses beyond the memory, and a write without its key", async () => {
    const before = display.reply;
    const bodies = [
      `90 ${KEY} 01DE FFFF 0102`,
      `90 ${KEY} 01DD FFFF 0102`,
      `90 ${KEY} FFFF FFFF 01`,
      "91 01DF 0000 0001",
      "90 00000000 01DE0000 01",
    ];
    assert.equal((await complaints(display, ...bodies)).length, bodies.length);
    assert.equal(display.reply, before);
  });

  it("F2 stores a library, whatever bytes it holds", async () => {
    await download("05", "00".repeat(8) + "AA 52 CC 33 C3 3C 00 00");
    await display.send("reboot", frames(`98 ${words(0, 0)} 05 80 00 ${words(WHITE, 0)} 01`));
    assertPixels(display, "#.#.#.#.. .#.#..#.. ##..##... ..##..##.");
  });

  it("keeps the old library when none is sent, or one too large", async () => {
    const before = display.messages.length;
    await display.send(frames("F2 F2 F2 5A A5 05"), "wait 5000");
    await display.send(
      frames("F2 F2 F2 5A A5 05"),
      new Uint8Array(128 * 1024 + 1),
      "wait 400",
      frames("F2 F2 F2 5A A5 3C"),
    );
    assert.deepEqual(display.messages.slice(before), [
      "no library was sent",
      "library 5 holds 131072 bytes, not 131073",
      "libraries are 0x00 to 0x3B",
    ]);
    await display.send(BLANK, frames(`98 ${words(0, 0)} 05 80 00 ${words(WHITE, 0)} 01`));
    assertPixels(display, "#.#.#.#..");
  });

  it("9A plays a group of file 1C round and round, until 9A FF", async () => {
    const step = (delay: number, body: string) =>
      Buffer.from([delay, bytesOf(body).length, ...bytesOf(body)])
        .toString("hex")
        .padEnd(256, "0");
    const paint = (color: number) => `72 000000 ${words(color)}`;
    await download(
      "1C",
      step(0, "9A 00") + "00".repeat(63 * 128) + step(25, paint(RED)) + step(99, "") + step(50, paint(GREEN)),
    );
    const colorAfter = async (milliseconds: number) => (
      await display.send(`wait ${milliseconds}`),
      display.pixel(0, 0)
    );
    await ask("9A 01");
    assert.deepEqual(
      [await colorAfter(150), await colorAfter(100), await colorAfter(300), await colorAfter(100)],
      [RED, GREEN, GREEN, RED],
    );
    await ask("9A FF");
    assert.equal(await colorAfter(300), RED);

    // Group 0 starts itself again at once, for ever.
    assert.equal(await display.send(frames("9A 00"), "wait 50", frames("B0 03", "9A FF")), replies("B0 03"));
    assert.deepEqual(await complaints(display, "9A 02", "9A 10"), [
      "command group 2 is empty",
      "command groups are 0 to 15",
    ]);
  });
});
