import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { arc, roundedRectangle } from "../../tools/topway/artwork.js";
import type { ElementJson, ProjectJson } from "../../tools/topway/schema.js";
import { png, randomFrom } from "../assets/samples.js";
import { assertSamePicture, boot, type Display, topway } from "../support/display.js";
import { hex, packet } from "../support/topway.js";
import {
  bootPage,
  bootProject,
  BP1,
  compile,
  cost,
  G16,
  N16,
  RED,
  showPage,
  STR,
  tap,
  write16,
  writeText,
} from "./projects.js";

const OTHER = "0x080002";

/** One of everything that moves, overlapping. */
const CROWD: ElementJson[] = [
  { type: "graph", box: [10, 10, 300, 120], vp: G16, points: 40, thickness: 2 },
  { type: "bitmap", box: [200, 100, 64, 8], vp: BP1 },
  { type: "ringSlider", box: [150, 60, 150, 150], vp: N16, background: "#444", rounded: true, knob: {} },
  { type: "ring", box: [20, 150, 90, 120], vp: OTHER, sweep: -360, thickness: 45 },
  { type: "slider", box: [40, 170, 300, 30], vp: OTHER, radius: 4 },
  { type: "progress", box: [280, 20, 30, 250], vp: N16, direction: "up", color: "#f80" },
  { type: "number", box: [140, 120, 170, 40], vp: N16, font: "16x32", decimals: 1, align: "center" },
  { type: "number", box: [20, 60, 200, 70], vp: OTHER, font: "digits", color: "#f00" },
  { type: "string", box: [100, 190, 220, 30], vp: STR, align: "right" },
  { type: "key", box: [0, 0, 60, 60], press: "invert", actions: [{ do: "enter", vp: N16 }] },
  { type: "popup", page: 1, area: [100, 80, 120, 90], visibleWhen: { vp: N16, min: 90 } },
];
const PROJECT: ProjectJson = {
  fonts: { digits: { builtIn: "sevenSegment", cell: [40, 64] } },
  pages: [
    { picture: "stripes.png", elements: CROWD },
    { elements: [{ type: "number", box: [90, 90, 100, 24], vp: OTHER }] },
  ],
};

function randomWrite(random: (limit: number) => number): string {
  const writes = [
    () => write16(random(130) - 15),
    () => write16(random(130) - 15, OTHER),
    () => writeText("Wi|jm".repeat(4).slice(random(20))),
    () => packet(`4E 00060000 0028 ${hex(random(100), 2)}`),
    () => `${packet(`4B ${hex(0x40000 + random(60), 4)} 00000002`)} ${hex(random(65536), 2)}`,
  ];
  return `${writes[random(writes.length)]()}\nwait ${random(3) ** 3 * 3}\n`;
}

const pixelsOf = (display: Display) => Buffer.from(display.view.rgba);

describe("redrawing Topway pages", () => {
  for (const screen of ["native", "800x480"]) {
    it(`ends with the picture that a fresh page has, whenever the writes come (${screen})`, async () => {
      const display = await bootProject(PROJECT, { settings: { screen } });
      const random = randomFrom(5);
      for (let round = 0; round < 8; round++) {
        await display.send(Array.from({ length: 20 }, () => randomWrite(random)).join(""));
        const patched = pixelsOf(display);
        await display.send(showPage(0));
        const at = pixelsOf(display).findIndex((value, index) => value !== patched[index]) >> 2;
        assert.equal(at, -1, `round ${round} differs at (${at % 480}, ${Math.floor(at / 480)})`);
      }
      assert.deepEqual(display.messages, []);
    });
  }

  it("sends each pixel of a page once, so nothing flickers", async () => {
    const bytes = await cost(await bootProject(PROJECT), showPage(0));
    assert.ok(bytes >= 2 * 480 * 320 && bytes < 2 * 480 * 320 + 100, `${bytes} bytes`);
  });

  it("draws only what changed", async () => {
    const display = await bootPage(
      { type: "number", box: [0, 0, 400, 100], vp: N16, font: "16x32" },
      { type: "progress", box: [0, 200, 400, 10], vp: OTHER },
      { type: "graph", box: [0, 100, 400, 100], vp: G16 },
    );
    await display.send(write16(1234), write16(50, OTHER));
    assert.equal(await cost(display, write16(1234) + write16(9, "0x080004") + packet("4D 00060000 0001 0000")), 0);
    const digit = await cost(display, write16(1235));
    assert.ok(digit >= 2 * 16 * 32 && digit < 2 * 2 * 16 * 32, `${digit} bytes for a digit`);
    const step = await cost(display, write16(51, OTHER));
    assert.ok(step >= 2 * 4 * 10 && step < 100, `${step} bytes for four columns`);
  });

  it("draws only the rows that a graph's line leaves or reaches", async () => {
    const display = await bootPage({ type: "graph", box: [0, 0, 400, 101], vp: G16, points: 2 });
    await display.send(packet("4D 00060000 0002 0032 0033"));
    const bytes = await cost(display, packet("4D 00060000 0002 0034 0033"));
    assert.ok(bytes >= 2 * 400 * 3 && bytes < 2 * 400 * 4, `${bytes} bytes for three rows`);
  });

  for (const [width, height] of [
    [480, 320],
    [240, 160],
  ]) {
    it(`leaves no seam where it skips a panel's middle and a ring's hole (${width}x${height})`, async () => {
      const track = { thickness: 9, start: 10, sweep: 340, rounded: true };
      const files = {
        "panel.png": await png(await roundedRectangle(71, 90, 13, "#d06020")),
        "track.png": await png(await arc({ size: 151, ...track }, "#d06020")),
      };
      const show = (...elements: ElementJson[]) =>
        bootProject({ width, height, pages: [{ picture: "stripes.png", elements }] }, { files });
      const skipping = await show(
        { type: "panel", box: [-4, 3, 71, 90], radius: 13, color: "#d06020" },
        { type: "ring", box: [80, 2, 151, 151], vp: N16, background: "#d06020", color: null, ...track },
      );
      const whole = await show(
        { type: "icon", box: [-4, 3, 71, 90], picture: "panel.png" },
        { type: "icon", box: [80, 2, 151, 151], picture: "track.png" },
      );
      assertSamePicture(skipping, whole);
    });
  }

  it("draws a burst of writes once", async () => {
    const display = await bootPage({ type: "number", box: [0, 0, 400, 100], vp: N16 });
    await display.send(write16(1000));
    const once = await cost(display, write16(2000));
    assert.equal(
      await cost(display, Array.from({ length: 40 }, (_, turn) => write16(3000 + 111 * turn)).join("")),
      once,
    );
  });

  it("keeps up with a host that never pauses", async () => {
    const display = await bootPage({ type: "number", box: [0, 0, 400, 100], vp: N16 });
    const once = await cost(display, write16(2000));
    assert.ok(
      (await cost(display, Array.from({ length: 500 }, (_, turn) => write16(1000 + 17 * turn)).join(""))) > 4 * once,
    );
  });

  describe("a suspension while a page is being drawn", () => {
    const [SUSPEND, RESUME] = [packet("E8 55AA5AA5 01"), packet("E8 55AA5AA5 00")];
    const before = [showPage(0), "wait 5", write16(40), writeText("before")];
    const changes = {
      "variables and colours": [
        write16(70),
        writeText("after"),
        packet("4E 00060000 0028 0032"),
        packet("7E 00 0000 00 00 F800"),
      ],
      "a page change": [showPage(1), write16(7, OTHER)],
      "a fill too long to keep the old values beside": [packet('46 00000000 0400 "after" 00')],
    };

    for (const [name, after] of Object.entries(changes)) {
      it(`shows all that came before it, and ${name} only once it ends`, async () => {
        const [suspended, plain] = [await bootProject(PROJECT), await bootProject(PROJECT)];
        await suspended.send(...before, SUSPEND, ...after);
        await plain.send(...before);
        assertSamePicture(suspended, plain);
        await suspended.send(RESUME);
        await plain.send(...after);
        assertSamePicture(suspended, plain);
        assert.deepEqual(suspended.messages, []);
      });
    }

    it("holds up no reply", async () => {
      const display = await bootProject(PROJECT);
      const start = display.hardware.now();
      const reply = await display.send(showPage(0), SUSPEND, write16(70), packet("3E 00080000"));
      assert.equal(reply, packet("3E 0046"));
      assert.ok(display.hardware.line.replies[0].time - start < 20_000);
      assert.ok(display.hardware.now() - start > 39_000);
    });

    it("leaves the host all of the memory", async () => {
      const display = await bootProject(PROJECT);
      // With the registers' page, these are all 160.
      const fill = (text: string) =>
        Array.from({ length: 159 }, (_, index) => writeText(text + index, String(128 * index))).join("");
      await display.send(fill("old"));
      await display.send(showPage(0), SUSPEND, fill("new"));
      await display.send(RESUME, packet("46 00000000 0400 00"), writeText("kept"));
      await display.send(showPage(0), SUSPEND, fill("again"));
      assert.deepEqual(display.messages, []);
    });
  });

  it("answers a read before the page that precedes it is drawn", async () => {
    const display = await bootProject(PROJECT);
    const start = display.hardware.now();
    await display.send(showPage(0), "wait 5", packet("3E 00080000"));
    // The panel's bus alone takes 39 ms over a page.
    assert.ok(display.hardware.line.replies[0].time - start < 20_000);
    assert.ok(display.hardware.now() - start > 39_000);
  });

  it("draws the pictures of pages larger than the glass in place, at any size of screen", async () => {
    const elements: ElementJson[] = [{ type: "icon", box: [100, 200, 2, 2], picture: "red.png" }];
    const project = { width: 960, height: 640, pages: [{ picture: "stripes.png", elements }] };
    // At half size the green and blue columns mix, and end at 240, 160.
    const halved = await bootProject(project);
    assert.ok(halved.rgb(239, 10)[1] > 64 && halved.rgb(10, 159)[2] > 64);
    assert.deepEqual([halved.count(), halved.pixel(240, 0), halved.pixel(0, 160)], [240 * 160, 0, 0]);
    assert.deepEqual([halved.pixel(50, 100), halved.count(RED)], [RED, 1]);
    const quartered = await bootProject(project, { settings: { screen: "1920x1280" } });
    assert.equal(quartered.count(), 120 * 80);
  });

  it("survives any damage to the project", async () => {
    const { bytes } = await compile({ ...PROJECT, pages: [{ elements: CROWD }, PROJECT.pages[1]] });
    const firstPage = bytes.readUInt32LE(28);
    const random = randomFrom(9);
    const files = new Map(
      Array.from({ length: 9 }, (_, project) => {
        const damaged = Buffer.from(bytes);
        for (let change = 0; change < 40; change++)
          damaged[change % 4 ? firstPage + random(1500) : 4 + random(bytes.length - 4)] = random(256);
        return [`asset/THMT0${project + 1}/project`, damaged];
      }),
    );
    const display = await boot("topway", { assets: { files }, settings: { "topway.ack": "off" }, sanitize: true });
    for (let project = 1; project <= 9; project++) {
      await display.send(packet(`E1 0${project}`), randomWrite(random), write16(95), tap(20, 20), tap(200, 180));
      assert.ok((await display.send(packet("31"))).startsWith("aa31"));
    }
  });

  it("gives the thermostat example the same picture on the RP2040 as on the desktop", async () => {
    const example = (name: string) =>
      fileURLToPath(new URL(`../../examples/topway-thermostat/${name}`, import.meta.url));
    const trace = readFileSync(example("thermostat.trace"), "utf8");
    const desktop = await topway(trace, { assets: example("assets") });
    const emulated = await topway(trace, { assets: example("assets"), target: "rp2040" });
    assertSamePicture(emulated, desktop);
    // The finger takes the target from 21.5 to 22.0.
    assert.deepEqual([emulated.reply, emulated.messages], [packet("77 00080000 00DC"), []]);
  });
});
