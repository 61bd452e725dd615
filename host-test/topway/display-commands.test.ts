import assert from "node:assert/strict";
import type { Assets } from "../../tools/assets/bundle.js";
import type { ActionJson, Box, ElementJson, ProjectJson } from "../../tools/topway/schema.js";
import { assertPixels, boot, type Display } from "../support/display.js";
import { hex, OK, packet, packets, REFUSED } from "../support/topway.js";
import { assetsOf, BLUE, RED, WHITE } from "./projects.js";

const key = (id: number, box: Box, actions: ActionJson[] = []): ElementJson => ({
  type: "key",
  id,
  box,
  report: "both",
  actions,
});
const set = (vp: string, value: number | string): ActionJson => ({ do: "set", vp, value, report: true });

const PROJECT: ProjectJson = {
  pages: [
    {
      elements: [
        { type: "bitmap", box: [0, 0, 16, 3], vp: "0x04007E" },
        { type: "bitmap", box: [0, 100, 16, 1], vp: "0x057FFE" },
        { type: "graph", box: [100, 0, 3, 3], vp: "0x060000", max: 2, style: "dots" },
        { type: "string", id: 4, box: [200, 0, 100, 24], vp: "0x000080" },
        { type: "number", id: 4, box: [200, 100, 100, 24], vp: "0x020000" },
        key(7, [0, 200, 50, 50], [set("0x080002", -2), set("0x030000", -3), set("0x000100", "on")]),
        key(8, [100, 200, 50, 50], [set("0xFFFF21", 9)]),
      ],
    },
    { id: 300, background: "#0000ff", elements: [key(1, [0, 0, 480, 320])] },
  ],
};

describe("Topway commands that show on a page", () => {
  let assets: Assets;
  let display: Display;
  before(async () => (assets = await assetsOf({ THMT: PROJECT })));
  beforeEach(async () => (display = await boot("topway", { assets })));

  const BITMAP = `
    #......#.######.
    ................
    ################`;

  it("4B takes the bytes after its packet, and answers once they have come", async () => {
    assert.equal(await display.send(packet("4B 0004007E 00000006"), "81 7E 00"), "");
    assert.equal(await display.send("00 FF FF"), OK);
    assertPixels(display, BITMAP);
  });

  it("4C expands runs of 00 and FF, across pages", async () => {
    await display.send(packet("4B 0004007E 00000006"), "55".repeat(6));
    assert.equal(await display.send(packet("4C 00040000 00000008"), "00 7E 81 7E 00 02 FF 02"), OK);
    assertPixels(display, BITMAP);
  });

  it("takes a bitmap of the greatest length if little of it differs, raw or compressed", async () => {
    const raw = Buffer.alloc(98304).fill(0xff, 50_000).fill(0xf0, 98303);
    assert.equal(await display.send(packet("4B 00040000 00018000"), raw), OK);
    assertPixels(display, "############....", { y: 100 });
    const runs = `${"FF80".repeat(767)} FF7E 0F 0001`;
    assert.equal(await display.send(packet(`4C 00040000 ${hex(2 * 767 + 5, 4)}`), runs), OK);
    assertPixels(display, "....####........", { y: 100 });
  });

  it("refuses a bad bitmap, keeps the old one, and never runs its data as commands", async () => {
    await display.send(packet("4B 0004007E 00000006"), "81 7E 00 00 FF FF");
    const distinct = Buffer.from(Array.from({ length: 40_000 }, (_, index) => 1 + (index % 251)));
    for (const bad of [
      [packet("4B 00060000 00000006"), packet("30")],
      [packet("4B 0005FFFF 00000006"), packet("30")],
      [packet("4B 00040000 7FFFFFFF")],
      [packet("4B 00040000 00000000")],
      [packet("4B 00040000 00018001"), Buffer.alloc(98305)],
      [packet("4C 0004007E 00000002"), "55 FF"],
      [packet("4C 0005FFFE 00000002"), "FF 03"],
      [packet("4C 0004007E 00000009"), "55 55 wait 4500"],
      [packet(`4B 00040000 ${hex(distinct.length, 4)}`), distinct],
    ]) {
      assert.equal(await display.send(...bad), REFUSED, bad[0]);
    }
    await display.send(packet("70 0000"));
    assertPixels(display, BITMAP);
    assert.equal(await display.send(packet(`4B 00050000 ${hex(19_200, 4)}`), distinct.subarray(0, 19_200)), OK);
  });

  it("4D writes a graph, and 4E moves it left by one", async () => {
    await display.send(packet("4D 00060000 0003 0000 0001 0002"));
    assertPixels(display, "..#\n.#.\n#..", { x: 100 });
    assert.equal(await display.send(packet(`4D 00060000 0401 ${"0002".repeat(1025)}`)), REFUSED);
    await display.send(packet("4E 00060000 0003 0000"));
    assertPixels(display, ".#.\n#..\n..#", { x: 100 });
  });

  it("refuses a page or an element that the project lacks, and stays where it is", async () => {
    const reply = await display.send(packets("70 012C", "70 0001", "7E 00 0000 05 00 F800", "32"));
    assert.equal(reply, OK + REFUSED + REFUSED + packet("32 012C") + OK);
  });

  it("E7 chooses the code page, 7E and 7F colour a string, and E8 holds the picture", async () => {
    // DB is a full block in code page 437 only.
    await display.send(packets("42 00000080 DB 00", "7E 00 0000 04 00 F800", "7F 00 0000 04 00 001F"));
    assert.ok(display.count(RED) < 144);
    await display.send(packet("E7 01 01"));
    assert.deepEqual([display.pixel(201, 1), display.pixel(210, 22), display.pixel(250, 12)], [RED, RED, BLUE]);
    await display.send(packets("E8 55AA5AA5 01", "7E 00 0000 04 00 FFFF", "7F 00 0000 04 01 001F"));
    assert.equal(await display.send("touch 10 210 release"), "");
    assert.equal(display.pixel(205, 12), RED);
    await display.send(packet("E8 55AA5AA5 00"));
    assert.deepEqual([display.pixel(205, 12), display.pixel(250, 12)], [WHITE, 0]);
  });

  it("7E and 7F colour a number, and not the string with the same id", async () => {
    await display.send(packets('42 00000080 "0" 00', "7E 01 0000 04 00 F800", "7F 01 0000 04 00 001F"));
    assert.deepEqual([display.pixel(250, 112), display.pixel(250, 12)], [BLUE, 0]);
    assert.ok(display.count(RED) > 0 && display.count(WHITE) > 0);
  });

  it("reports keys and their VPs in mode 83 alone, and keys still act in mode 81", async () => {
    const reports = [
      "79 0000 07",
      "78 0000 07",
      "77 00080002 FFFE",
      "77 00030000 FFFFFFFFFFFFFFFD",
      '77 00000100 "on" 00',
    ];
    const heard = (await display.send("touch 10 210 release")).match(/aa.*?cc33c33c/g);
    assert.deepEqual(heard.sort(), reports.map(packet).sort());
    await display.send(packet("E0 55AA5AA5 07 00 00"), "touch 110 210 release");
    assert.equal(display.hardware.backlight, 1);
    await display.send(packet("E0 55AA5AA5 07 81 00"));
    assert.equal(await display.send("touch 110 210 release"), packet("73 006E 00D2"));
    assert.equal(Math.round(display.hardware.backlight * 63), 9);
  });

  it("lets keys act in mode 80, and reports nothing", async () => {
    await display.send(packet("E0 55AA5AA5 07 80 00"));
    assert.equal(await display.send("touch 10 210 release", packet("3E 00080002")), packet("3E FFFE") + OK);
  });

  it("79 sets how long a key sounds", async () => {
    const sounding = () => display.hardware.pins.pwm(display.hardware.board.buzzer).duty > 0;
    await display.send(packet("79 14"), "touch 10 210 wait 100");
    assert.ok(sounding());
    await display.send("wait 100");
    assert.ok(!sounding());
    await display.send("release", packet("79 00"), "touch 10 210");
    assert.ok(!sounding());
  });

  it("shows the screen saver's page, and goes back on a touch that presses no key", async () => {
    await display.send(packets("3B 00FFFF23 01", "3B 00FFFF24 2C", "5E 0001 0A"), "wait 1200");
    assert.equal(await display.send(packet("32")), packet("32 012C") + OK);
    assert.equal(display.pixel(400, 300), BLUE);
    assert.equal(await display.send("touch 10 210 release", packet("32")), packet("32 0000") + OK);
    assert.equal(display.pixel(400, 300), 0);
  });

  it("E2 blanks the screen, even while the screen saver shows its page", async () => {
    await display.send(packets("3B 00FFFF23 01", "3B 00FFFF24 2C", "5E 0001 0A"), "wait 1200");
    assert.equal(await display.send(packet("E2 55AA5AA5")), OK);
    assert.deepEqual([display.count(), display.hardware.backlight], [0, 1]);
  });

  for (const board of ["pico", "pico-lcdwiki-capacitive"]) {
    it(`E4 calibrates, and then shows the page again (${board})`, async () => {
      display = await boot("topway", { assets, board });
      await display.send(packet("70 012C"));
      assert.equal(await display.send(packet("E4 55AA5AA5")), "");
      assert.equal(display.count(BLUE), 0);
      for (let cross = 0; cross < 5; cross++) {
        const white = display.view.rgba.findIndex((_, at, rgba) => at % 4 === 2 && rgba[at] === 255) >> 2;
        await display.send(`touch ${white % 480} ${Math.floor(white / 480) + 14} release`);
      }
      assert.deepEqual([display.reply, display.messages, display.count(BLUE)], [OK + OK, [], 480 * 320]);
    });
  }
});
