import assert from "node:assert/strict";
import { assertPixels, type Display } from "../support/display.js";
import { BLUE, bootDwin, bytesOf, frames, GREEN, KEY, picture, RED, replies, TAIL, words } from "../support/dwin.js";

const NONE = 0xffff;

describe("DWIN touch and keys", () => {
  let display: Display;
  let beeps: number;
  const countBeeps = ({ hardware }: Display) =>
    hardware.pins.watchPwm(hardware.board.buzzer, ({ duty }) => (beeps += Number(duty > 0)));
  const setMode = (mode: string) => display.send(frames(`E0 ${KEY} 00 07 ${mode}`));
  const hold = (what: string, milliseconds = 70) => display.send(`${what}\nwait ${milliseconds}`);
  const letGo = () => display.send("release\nwait 80");
  const tap = async (what: string, milliseconds?: number) => (await hold(what, milliseconds)) + (await letGo());
  const codes = (reply: string) =>
    reply
      .split(TAIL)
      .filter(Boolean)
      .map((frame) => frame.slice(2, 4));
  const position = (reply: string) => [4, 8].map((at) => parseInt(reply.slice(at, at + 4), 16));
  const level = (lit = display) => Math.round(63 * lit.hardware.backlight);

  before(async () => {
    const pictures = Object.fromEntries([RED, GREEN, BLUE].map((color, id) => [id, picture(60, 60, () => color)]));
    const libraries = {
      0x1a: Buffer.concat([Buffer.alloc(256), bytesOf("03 616263")]),
      0x1b: bytesOf(words(0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0x51, 1, 1, 0xfe00, 2, 0, 0, 1, 0, 1, 0, NONE, NONE)),
      0x1e: bytesOf(`${words(0, 10, 10, 29, 29, 1, 2, 0x31)} ${words(0, 30, 10, 49, 29, NONE, 2, 0xf001)}
        ${words(1, 10, 10, 29, 29, 9, NONE, 0x32)} ${words(NONE, 0, 0, 0, 0, 0, 0, 0)} ${words(0, 0, 0, 479, 319, 1, 1, 1)}`),
    };
    display = await bootDwin({ pictures, libraries });
    countBeeps(display);
  });
  beforeEach(async () => {
    await display.send(frames("70 00"));
    beeps = 0;
  });

  it("repeats 73 every 100 ms while touched, then sends 72, and beeps", async () => {
    await setMode("00");
    const reply = await tap("touch 120 80", 160);
    assert.deepEqual(codes(reply), ["73", "73", "73", "72"]);
    const [x, y] = position(reply);
    assert.ok(Math.abs(x - 120) <= 1 && Math.abs(y - 80) <= 1, `(${x}, ${y})`);
    assert.equal(beeps, 1);
  });

  it("beeps once for a touch on the emulated RP2040", async () => {
    const emulated = await bootDwin({ target: "rp2040" });
    countBeeps(emulated);
    await emulated.send("touch 120 80 wait 70 release wait 80");
    assert.deepEqual([beeps, emulated.hardware.pins.pwm(emulated.hardware.board.buzzer).duty], [1, 0]);
  });

  it("drops the repeats for bit 6, the release for bit 7 and the beep for bit 3", async () => {
    await setMode("48");
    assert.deepEqual(codes(await tap("touch 120 80", 160)), ["73", "72"]);
    await setMode("C8");
    assert.deepEqual(codes(await tap("touch 120 80", 160)), ["73"]);
    assert.equal(beeps, 0);
  });

  it("sends a key's code five times a second, and E5 changes it for good", async () => {
    await setMode("00");
    assert.equal(await tap("press 2", 500), replies("71 01", "71 01", "71 01"));
    const other = await bootDwin();
    await other.send(frames(`E5 ${KEY} 10 20 30 40 ${"00".repeat(60)}`), "reboot");
    assert.equal(await other.send("press 4\nwait 70"), replies("71 40"));
  });

  it("follows one press at a time", async () => {
    await setMode("40");
    assert.deepEqual(codes(await hold("touch 120 80")), ["73"]);
    assert.equal(await hold("press 1", 300), "");
    assert.deepEqual(codes(await letGo()), ["72"]);
  });

  it("turns touches with the drawing for bit 2", async () => {
    await setMode("C4");
    const [x, y] = position(await tap("touch 400 30"));
    await setMode("00");
    assert.ok(Math.abs(x - 30) <= 1 && Math.abs(y - 79) <= 1, `(${x}, ${y})`);
  });

  it("follows file 1E: a pressed look, then the next picture and the code", async () => {
    await setMode("20");
    assert.equal(await hold("touch 20 20"), "");
    assertPixels(display, "RRR RBB RBB", { x: 9, y: 9 });
    assert.equal(await letGo(), replies("78 0031"));
    assert.equal(display.count(GREEN), 60 * 60);
  });

  it("sends 79 on the press for bit 0, repeated unless bit 6", async () => {
    await setMode("21");
    assert.equal(await tap("touch 20 20", 60), replies("79 0031", "79 0031", "78 0031"));
    await display.send(frames("70 00"));
    await setMode("61");
    assert.equal(await tap("touch 20 20", 60), replies("79 0031", "78 0031"));
  });

  it("restores a button with no next picture, and takes an indexed report from file 1A", async () => {
    await setMode("20");
    assert.equal(await tap("touch 40 20"), replies("78 616263"));
    assert.equal(display.count(RED), 60 * 60);
  });

  it("still sends the code when the next picture is missing", async () => {
    await setMode("20");
    await display.send(frames("70 01"));
    assert.equal(await tap("touch 20 20"), replies("78 0032"));
    assert.equal(display.messages.at(-1), "there is no picture 9");
  });

  it("leaves a picture that the host showed while the button was down", async () => {
    await setMode("20");
    await hold("touch 20 20");
    await display.send(frames("70 02"));
    assert.equal(await letGo(), replies("78 0031"));
    assert.equal(display.count(BLUE), 60 * 60);
  });

  it("reports nothing outside the buttons, where bit 1 also stops the beep", async () => {
    await setMode("21");
    assert.deepEqual([await tap("touch 200 200"), beeps], ["", 1]);
    await setMode("23");
    assert.deepEqual([await tap("touch 200 200"), beeps], ["", 1]);
    await tap("touch 40 20");
    assert.equal(beeps, 2);
  });

  it("follows file 1B: a key changes the picture, or a part of it", async () => {
    await setMode("20");
    assert.equal(await tap("press 1"), replies("78 0051"));
    assert.equal(await tap("press 2"), "");
    assertPixels(display, "GBBG GGGG");
  });

  it("changes the picture on a key's press, and reports a key that file 1B lacks with 71", async () => {
    await setMode("20");
    assert.equal(await tap("press 3"), replies("71 02"));
    assert.deepEqual([await hold("press 1"), display.count(GREEN)], ["", 60 * 60]);
    await letGo();
  });

  it("dims the backlight for bit 4, and the touch that wakes it does nothing else", async () => {
    await display.send(frames(`5E ${KEY} 30 05 02`), "wait 1200");
    assert.equal(level(), 63);
    await setMode("50");
    await display.send("wait 900");
    assert.equal(level(), 0x30);
    await display.send("wait 200");
    assert.equal(level(), 5);
    assert.deepEqual([await tap("touch 120 80"), level()], ["", 0x30]);
    assert.deepEqual(codes(await tap("touch 120 80")), ["73", "72"]);
    await display.send(frames("5E"));
    assert.deepEqual([await tap("touch 120 80"), level()], ["", 0x30]);
  });

  it("keeps the backlight's timing across a power cut, and never dims for a time of 0", async () => {
    const other = await bootDwin({ settings: { "dwin.mode": 0x10 } });
    await other.send(frames(`5E ${KEY} 30 05 01`), "reboot", "wait 600");
    assert.equal(level(other), 5);
    await other.send(frames(`5E ${KEY} 20 05 00`), "wait 3000");
    assert.equal(level(other), 0x20);
  });

  it("E4 keeps the backlight on while it waits, and does not answer if nobody touches", async () => {
    const other = await bootDwin({ settings: { "dwin.mode": 0x10 } });
    await other.send(frames(`5E ${KEY} 30 00 02`), "wait 1100", frames(`E4 ${KEY}`), "wait 5000");
    assert.equal(level(other), 0x30);
    await other.send("wait 27000");
    assert.deepEqual([other.reply, level(other)], ["", 0]);
    assert.match(other.messages.join(), /timed out/);
  });

  it("E4 answers once the crosses are touched, and shows the picture again", async () => {
    await setMode("00");
    let reply = await display.send(frames(`E4 ${KEY}`), "wait 100");
    for (let touches = 0; !reply && touches < 6; touches++) {
      const { x, y } = crossOn(display);
      reply = await display.send(`touch ${x} ${y}\nwait 400\nrelease\nwait 400`);
    }
    assert.equal(reply, replies("E4 4F4B"));
    assert.equal(display.count(RED), 60 * 60);
  });
});

/** The middle of what is lit, which during calibration is one cross. */
function crossOn(display: Display): { x: number; y: number } {
  let [x, y, count] = [0, 0, 0];
  for (let at = 0; at < 480 * 320; at++) {
    if (display.view.rgba[4 * at + 1] > 128) [x, y, count] = [x + (at % 480), y + Math.floor(at / 480), count + 1];
  }
  return { x: Math.round(x / count), y: Math.round(y / count) };
}
