import assert from "node:assert/strict";
import type { ActionJson, ElementJson } from "../../tools/topway/schema.js";
import { assertPixels, type Display } from "../support/display.js";
import { hex, packet } from "../support/topway.js";
import {
  BLUE,
  bootPage,
  bootProject,
  GREEN,
  N16,
  N32,
  N64,
  RED,
  RELEASE,
  reported,
  showPage,
  STR,
  tap,
  touch,
  WHITE,
  write16,
  writeText,
} from "./projects.js";

type Key = Extract<ElementJson, { type: "key" }>;

/** Keys stand in a row, 40 pixels each. */
const key = (place: number, more: Partial<Key> = {}): Key => ({ type: "key", box: [40 * place, 0, 40, 40], ...more });
const doing = (place: number, ...actions: ActionJson[]) => key(place, { actions });
const tapKey = (place: number) => tap(40 * place + 20, 20);
const reported16 = (...values: number[]) => values.map((value) => reported(N16, hex(value & 0xffff, 2))).join("");
const pageOf = async (display: Display) => parseInt((await display.send(packet("32"))).slice(4, 8), 16);

describe("Topway touch keys", () => {
  it("report their page and id as each asks", async () => {
    const elements = [key(0), key(1, { report: "down" }), key(2, { report: "up", id: 15 }), key(3, { report: "both" })];
    const display = await bootProject({ pages: [{ id: 258, elements }] });
    const replies = await display.send(...[0, 1, 2, 3, 4].map(tapKey));
    assert.equal(replies, ["79 0102 01", "78 0102 0F", "79 0102 10", "78 0102 10"].map(packet).join(""));
  });

  it("do nothing once the finger has slid off, but still report a release that is owed", async () => {
    const display = await bootPage(key(0, { report: "both", actions: [{ do: "report", vp: N16 }] }));
    assert.equal(
      await display.send(touch(20, 20), touch(20, 200), RELEASE),
      packet("79 0000 00") + packet("78 0000 00"),
    );
  });

  it("show their press effect only while held", async () => {
    const presses: Key["press"][] = ["invert", { icon: "red.png" }, { crop: "stripes.png" }, { color: "#00f" }];
    const display = await bootPage(...presses.map((press, place) => key(place, { press })));
    for (const [place, color, count] of [
      [0, WHITE, 1600],
      [1, RED, 4],
      [2, GREEN, 800],
      [3, BLUE, 1600],
    ]) {
      await display.send(touch(40 * place + 20, 20));
      assert.deepEqual([display.pixel(40 * place, 0), display.count(color)], [color, count]);
      await display.send(RELEASE);
      assert.equal(display.count(), 0);
    }
  });

  it("change the page, which runs its own actions", async () => {
    const second = { background: "#f00", onShow: [{ do: "add" as const, vp: N16, value: 7, report: true }] };
    const display = await bootProject({
      pages: [{ elements: [key(0, { report: "up", actions: [{ do: "page", page: 1 }] })] }, second],
    });
    assert.equal(await display.send(tapKey(0)), packet("78 0000 00") + reported16(7));
    assert.deepEqual([await pageOf(display), display.count(RED)], [1, 480 * 320]);
  });

  it("do not act for a page that the host has left", async () => {
    const display = await bootProject({ pages: [{ elements: [doing(0, { do: "report", vp: N16 })] }, {}] });
    assert.equal(await display.send(touch(20, 20), showPage(1), RELEASE), "");
  });

  it("set, add, wrap and flip numbers", async () => {
    const on = { vp: N16, report: true };
    const display = await bootPage(
      doing(0, { do: "set", ...on, value: 8 }),
      doing(1, { do: "add", ...on, value: 3, max: 12 }),
      doing(2, { do: "add", ...on, value: -7, min: -1, max: 9, wrap: true }),
      doing(3, { do: "xor", ...on, value: 0x8001 }),
      doing(4, { do: "add", ...on, value: 1, max: 50000 }),
    );
    assert.equal(await display.send(...[0, 1, 1, 2, 2, 3, 4].map(tapKey)), reported16(8, 11, 12, 5, 9, 0x8008, 0x8009));
  });

  it("act at the press if they ask to, and only the topmost does", async () => {
    const display = await bootPage(
      key(0, { report: "both" }),
      key(0, { on: "down", actions: [{ do: "set", vp: N16, value: 5, report: true }] }),
    );
    assert.equal(await display.send(touch(20, 20)), reported16(5));
    assert.equal(await display.send("wait 1000", RELEASE), "");
  });

  it("copy all of an N64, and between numbers of different sizes", async () => {
    const display = await bootPage(
      doing(0, { do: "copy", from: N64, vp: "0x030008", report: true }),
      doing(1, { do: "copy", from: N16, vp: N32, report: true }),
    );
    await display.send(packet("48 00030000 0102030405060708"), write16(-2));
    assert.equal(await display.send(tapKey(0)), reported("0x030008", "0102030405060708"));
    assert.equal(await display.send(tapKey(1)), reported(N32, "FFFFFFFE"));
  });

  it("repeat while held, and obey their enabling variable", async () => {
    const display = await bootPage(
      key(0, { on: "repeat", enabledWhen: { vp: N32 }, actions: [{ do: "add", vp: N16, value: 1, report: true }] }),
    );
    assert.equal(await display.send(tapKey(0)), "");
    // One at once, then at 500, 600 and 700 ms.
    assert.equal(
      await display.send(packet("44 00020000 00000001"), "touch 20 20\nwait 710", RELEASE, "wait 500"),
      reported16(1, 2, 3, 4),
    );
  });

  it("edit strings, and convert them to and from numbers", async () => {
    const display = await bootPage(
      doing(0, { do: "append", vp: STR, text: "1", caps: "2", maxLength: 7 }),
      doing(1, { do: "caps" }),
      doing(2, { do: "backspace", vp: STR, report: true }),
      doing(3, { do: "copy", from: N16, vp: STR, decimals: 1 }),
      doing(4, { do: "copy", from: STR, vp: N32, decimals: 2, report: true }),
    );
    const replies = await display.send(write16(-123), ...[3, 0, 1, 0, 0, 4, 2].map(tapKey));
    // "-12.3", then "-12.312" with no room for more.
    assert.equal(replies, reported(N32, hex(-1231 >>> 0, 4)) + reported(STR, '"-12.31" 00'));
    assert.equal(await display.send(writeText("1x"), tapKey(4)), "");
    assert.equal(await display.send(packet("E7 01 14"), writeText("a\xc4\xe3"), tapKey(2)), reported(STR, '"a" 00'));
  });

  it("are deaf, and nothing is drawn, while the host suspends the page", async () => {
    const display = await bootPage(key(0, { report: "up" }), {
      type: "panel",
      box: [0, 0, 1, 1],
      color: "#fff",
      visibleWhen: { vp: N16 },
    });
    assert.equal(await display.send(packet("E8 55AA5AA5 01"), write16(1), tapKey(0)), "");
    assert.equal(display.count(), 0);
    assert.equal(await display.send(packet("E8 55AA5AA5 00"), tapKey(0)), packet("78 0000 00"));
    assert.equal(display.count(), 1);
  });
});

describe("Topway sliders", () => {
  it("follow the finger along a bar in steps, and past its ends", async () => {
    // The knob's middle travels from x = 110 to 310.
    const display = await bootPage({
      type: "slider",
      box: [100, 100, 220, 40],
      vp: N16,
      min: -50,
      max: 50,
      step: 10,
      knob: { size: 20 },
      report: "change",
    });
    assert.equal(
      await display.send(touch(270, 120), touch(274, 130), touch(450, 200), touch(20, 120), touch(150, 120), RELEASE),
      reported16(30, 50, -50, -30),
    );
    assert.deepEqual([display.pixel(150, 113), display.pixel(270, 113)], [WHITE, 0]);
  });

  it("count upwards, and report on release", async () => {
    const display = await bootPage({
      type: "slider",
      box: [100, 40, 40, 220],
      vp: N16,
      direction: "up",
      step: 5,
      knob: { size: 20 },
    });
    assert.equal(await display.send(touch(120, 200), touch(120, 100), RELEASE), reported16(75));
  });

  it("obey their enabling variable, and may report nothing", async () => {
    const display = await bootPage({
      type: "slider",
      box: [0, 0, 200, 40],
      vp: N16,
      report: "none",
      enabledWhen: { vp: N32 },
    });
    const read = packet("3E 00080000");
    assert.equal(await display.send(tap(199, 20), read), packet("3E 0000"));
    assert.equal(await display.send(packet("44 00020000 00000001"), tap(199, 20), read), packet("3E 0064"));
  });

  it("follow it round a ring, to the nearer end in the gap, and leave the middle alone", async () => {
    const display = await bootPage({ type: "ringSlider", box: [100, 50, 200, 200], vp: N16, max: 270, step: 15 });
    const taps = [tap(106, 150), tap(200, 56), tap(294, 150), tap(190, 244), tap(210, 244), tap(200, 150)];
    assert.equal(await display.send(...taps), reported16(45, 135, 225, 0, 270));
  });
});

describe("Topway pop-ups", () => {
  const dialogue = {
    id: 9,
    background: "#00f",
    elements: [
      key(0, { report: "up", actions: [{ do: "close" }] }),
      { type: "icon" as const, box: [79, 0, 2, 2] as Key["box"], picture: "red.png" },
    ],
  };
  const window = { page: 9, area: [0, 0, 80, 40] as Key["box"], at: [200, 100] as [number, number] };

  it("open from a key, take every touch, and give the page back", async () => {
    const display = await bootProject({
      pages: [{ elements: [doing(0, { do: "popup", ...window }), key(1, { report: "up" })] }, dialogue],
    });
    assert.equal(await display.send(tapKey(0), tapKey(1)), "");
    assert.deepEqual([display.count(), await pageOf(display)], [80 * 40, 0]);
    assertPixels(display, "... BR. BR. BB.", { x: 278, y: 99 });
    assert.equal(await display.send(tap(220, 120), tapKey(1)), packet("78 0009 00") + packet("78 0000 01"));
    assert.equal(display.count(), 0);
  });

  it("open from a variable, which closing clears", async () => {
    const display = await bootProject({
      pages: [{ elements: [{ type: "popup", ...window, visibleWhen: { vp: N16, equals: 3 } }] }, dialogue],
    });
    await display.send(write16(3));
    assert.equal(display.count(), 80 * 40);
    await display.send(tap(220, 120));
    assert.deepEqual([display.count(), await display.send(packet("3E 00080000"))], [0, packet("3E 0000")]);
  });

  it("close whatever their condition, even one that holds at 0", async () => {
    for (const [condition, opening] of [
      [{ equals: 0 }, 0],
      [{ max: 5 }, 0],
      [{ min: -5 }, 0],
      [{ bit: 2 }, 5],
    ] as const) {
      const popup = { type: "popup" as const, ...window, visibleWhen: { vp: N16, ...condition } };
      const display = await bootProject({ pages: [{ elements: [popup] }, dialogue] });
      await display.send(write16(opening));
      assert.equal(display.count(), 80 * 40);
      await display.send(tap(220, 120));
      assert.equal(display.count(), 0, JSON.stringify(condition));
    }
  });
});

describe("Topway triggers", () => {
  it("fire once, and clear their variable", async () => {
    const display = await bootPage({ type: "trigger", vp: N16, equals: 5, actions: [{ do: "report", vp: N16 }] });
    assert.equal(await display.send(write16(4), "wait 20", write16(5), "wait 20"), reported16(0));
  });

  it("are stopped when they set each other off", async () => {
    const display = await bootPage({ type: "trigger", vp: N16, actions: [{ do: "set", vp: N16, value: 1 }] });
    await display.send(write16(1));
    assert.match(display.messages.join(), /keep setting each other off/);
  });
});

describe("Topway on-screen entry", () => {
  const PAD = ["789<", "456~", "123!", "-0.!"];
  const KEYBOARD = ["1234567890", "qwertyuiop", "asdfghjkl-", "^^zxcvbnm.", "~~/;  <<!!"];
  /** Taps keys by their place in the grid: < is Del, ~ is Esc, ! is OK and ^ is Caps. */
  const typing = (rows: string[], width: number) => (text: string) =>
    [...text]
      .map((character) => {
        const down = rows.findIndex((each) => each.includes(character));
        const across = (rows[down].indexOf(character) + 0.5) / rows[down].length - 0.5;
        return tap(Math.round(240 + across * width), Math.round(80 + ((down + 0.5) * 232) / rows.length));
      })
      .join("");
  const [onPad, onKeyboard] = [typing(PAD, 276), typing(KEYBOARD, 460)];

  it("takes a number within its limits, and stays open for one outside them", async () => {
    const display = await bootPage(doing(0, { do: "enter", vp: N16, min: -20, max: 20, decimals: 1 }));
    assert.equal(await display.send(tapKey(0), onPad("!25!")), "");
    assert.ok(display.count() > 50_000);
    assert.equal(await display.send(onPad("<<12.46-!")), reported16(-125));
    assert.equal(display.count(), 0);
    assert.equal(await display.send(tapKey(0), onPad("3~"), packet("3E 00080000")), packet("3E FF83"));
  });

  it("takes all 64 bits, and floats", async () => {
    const display = await bootPage(
      doing(0, { do: "enter", vp: N64 }),
      doing(1, { do: "enter", vp: N32, format: "float", decimals: 2 }),
    );
    assert.equal(await display.send(tapKey(0), onPad("9007199254740993-!")), reported(N64, "FFDFFFFFFFFFFFFF"));
    assert.equal(await display.send(tapKey(1), onPad("1.25!")), reported(N32, "3FA00000"));
  });

  it("edits a string up to its length", async () => {
    const display = await bootPage(doing(0, { do: "enter", vp: STR, maxLength: 6 }));
    assert.equal(
      await display.send(writeText("Hix"), tapKey(0), onKeyboard("< ^a1^bc!")),
      reported(STR, '"Hi A!b" 00'),
    );
    assert.equal(display.count(), 0);
  });
});
