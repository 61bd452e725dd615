import assert from "node:assert/strict";
import type { ElementJson } from "../../tools/topway/schema.js";
import { assertPixels, assertSamePicture, type Display } from "../support/display.js";
import { hex, packet, packets } from "../support/topway.js";
import {
  BLUE,
  bootPage,
  bootProject,
  BP1,
  G16,
  GREEN,
  N16,
  N32,
  N64,
  RED,
  showPage,
  STR,
  WHITE,
  write16,
  writeText,
} from "./projects.js";

const row = (index: number): [number, number, number, number] => [0, 16 * index, 400, 16];

/** The elements, one to a row, must look like these fixed texts. */
async function assertTexts(cases: [element: object, expected: string][], input: string): Promise<void> {
  const display = await bootPage(
    ...cases.map(([element], index) => ({ box: row(index), font: "8x16", ...element }) as ElementJson),
  );
  await display.send(input);
  const texts = await bootPage(
    ...cases.map(([, text], index): ElementJson => ({ type: "text", box: row(index), font: "8x16", text })),
  );
  assert.ok(texts.count() > 10 * cases.length);
  assertSamePicture(display, texts);
}

describe("Topway page elements", () => {
  it("lie on the page's colour and picture, later ones on top", async () => {
    const elements: ElementJson[] = [
      { type: "panel", box: [1, 1, 3, 2], color: "#fff" },
      { type: "icon", box: [3, 2, 9, 9], picture: "green.png" },
    ];
    assertPixels(
      await bootProject({ pages: [{ background: "#00f", picture: "red.png", elements }] }),
      "RRBBBB R###BB B##GGB BBBGGB BBBBBB",
    );
  });

  it("crop an icon, and leave out its transparent colour", async () => {
    assertPixels(
      await bootPage({ type: "icon", box: [0, 0, 3, 1], picture: "stripes.png", crop: [1, 0], transparent: "#0f0" }),
      "B.B.. .....",
    );
  });

  it("round a panel's corners", async () => {
    const display = await bootPage({ type: "panel", box: [0, 0, 100, 60], color: "#f00", radius: 20 });
    assert.deepEqual(
      [display.pixel(3, 3), display.pixel(8, 8), display.pixel(50, 0), display.pixel(96, 56)],
      [0, RED, RED, 0],
    );
  });

  it("align text in its box, on its background, and cut it at the edge", async () => {
    const look = { type: "text", font: "block", text: "A", background: "#00f" } as const;
    const elements: ElementJson[] = [
      { ...look, box: [0, 0, 7, 8], verticalAlign: "top" },
      { ...look, box: [8, 0, 7, 8], align: "center" },
      { ...look, box: [16, 0, 7, 8], align: "right", verticalAlign: "bottom" },
      { ...look, box: [24, 0, 7, 8], text: "AAA" },
    ];
    assertPixels(
      await bootProject({ fonts: { block: { file: "block.bdf" } }, pages: [{ elements }] }),
      `####BBB.BBBBBBB.BBBBBBB.BBBBBBB..
       ####BBB.B####BB.BBBBBBB.####B##..
       ${"####BBB.B####BB.BB####B.####B##.. ".repeat(4)}
       BBBBBBB.B####BB.BB####B.####B##..
       BBBBBBB.BBBBBBB.BB####B.BBBBBBB..`,
    );
  });

  it("share a box among the lines of a text", async () => {
    const elements: ElementJson[] = [
      { type: "text", box: [0, 0, 9, 16], font: "block", text: "A\nA", verticalAlign: "top" },
    ];
    assertPixels(
      await bootProject({ fonts: { block: { file: "block.bdf" } }, pages: [{ elements }] }),
      `${"####. ".repeat(6)} ..... ..... `.repeat(2),
    );
  });

  it("format numbers of every size", async () => {
    const number = (vp: string, more = {}) => ({ type: "number", vp, ...more });
    await assertTexts(
      [
        [number(N16), "-5"],
        [number(N16, { decimals: 2 }), "-0.05"],
        [number(N16, { digits: 3, prefix: "T=", suffix: " °C" }), "T=-005 °C"],
        [number(N16, { format: "unsigned", decimals: 1, plus: true }), "+6553.1"],
        [number("0x080002", { plus: true }), "0"],
        [number(N32), "-2147483648"],
        [number(N32, { format: "unsigned" }), "2147483648"],
        [number("0x020004", { format: "float", decimals: 3 }), "-3.142"],
        [number("0x020008", { format: "float" }), "---"],
        [number(N64, { decimals: 4 }), "-922337203685477.5808"],
        [number("0x030008", { format: "unsigned" }), "18446744073709551615"],
        [number("0xFFFF21"), "40"],
      ],
      write16(-5) +
        packets(
          "82 00020000 03 80000000 C0490FDB 7FC00000",
          "82 00030000 02 8000000000000000 FFFFFFFFFFFFFFFF",
          "5F 28",
        ),
    );
  });

  it("draw seven-segment digits at the size of their cell", async () => {
    const elements: ElementJson[] = [{ type: "text", box: [0, 0, 160, 128], font: "digits", text: "17" }];
    const display = await bootProject({
      fonts: { digits: { builtIn: "sevenSegment", cell: [80, 128] } },
      pages: [{ elements }],
    });
    // The middles of segments a to g.
    const middles = [
      [40, 14],
      [64, 39],
      [64, 89],
      [40, 114],
      [16, 89],
      [16, 39],
      [40, 64],
    ];
    const lit = (cell: number) =>
      [..."abcdefg"]
        .filter((_, index) => display.pixel(80 * cell + middles[index][0], middles[index][1]) === WHITE)
        .join("");
    assert.deepEqual([lit(0), lit(1)], ["bc", "abc"]);
  });

  it("show strings in the code page and country set that are current", async () => {
    await assertTexts(
      [[{ type: "string", vp: STR }, "Да£"]],
      writeText("\xc4\xe0#") + "\nwait 100\n" + packet("E7 04 0B"),
    );
  });

  it("show the clock, and follow it", async () => {
    const clock = (format: string) => ({ type: "clock", format });
    await assertTexts(
      [
        [clock("yyyy-MM-dd HH:mm:ss"), "2032-01-01 00:00:01"],
        [clock("dd/yy hh tt"), "01/32 12 AM"],
      ],
      `${packet("9C 1F 0C 1F 17 3B 3B")}\nwait 2500`,
    );
  });

  it("take the host's colours, even before their page is shown", async () => {
    const look = { box: [0, 0, 6, 6], font: "block" } as const;
    const elements = [{ type: "string", id: 4, vp: STR, ...look }] as unknown as ElementJson[];
    const display = await bootProject({ fonts: { block: { file: "block.bdf" } }, pages: [{}, { elements }] });
    await display.send(writeText("A"), packets("7E 00 0001 04 00 F800", "7F 00 0001 04 00 001F"), showPage(1));
    assertPixels(display, "RRRRBB.");
    await display.send(packets("7F 00 0001 04 01 0000", "7E 01 0001 04 00 FFFF"));
    assertPixels(display, "RRRR...");
    assert.deepEqual(
      display.messages.map((message) => /page 1 has no number 4/.test(message)),
      [true],
    );
  });

  it("choose icons by value and by bit", async () => {
    const display = await bootPage(
      { type: "indexedIcon", box: [0, 0, 2, 2], vp: N16, min: 4, pictures: ["red.png", null, "blue.png"] },
      { type: "bitIcon", box: [2, 0, 2, 2], vp: N16, bit: 9, on: "green.png", off: "red.png" },
    );
    for (const [value, art] of [
      [4, "RRRR"],
      [5, "..RR"],
      [6, "BBRR"],
      [7, "..RR"],
      [3, "..RR"],
      [512, "..GG"],
    ] as const) {
      await display.send(write16(value));
      assertPixels(display, art);
    }
  });

  it("animate while visible", async () => {
    const pictures = ["red.png", "green.png", "blue.png"];
    const display = await bootPage({
      type: "animation",
      box: [0, 0, 2, 2],
      pictures,
      interval: 400,
      visibleWhen: { vp: N16, max: 0 },
    });
    const seen = [];
    for (const input of ["wait 100", "wait 400", "wait 400", "wait 400", write16(1)]) {
      await display.send(input);
      seen.push(display.pixel(0, 0));
    }
    assert.deepEqual(seen, [RED, GREEN, BLUE, RED, 0]);
  });

  it("fill bars in every direction, and stop at their ends", async () => {
    const bar = { type: "progress", vp: N16, min: -10, max: 30, color: "#fff", background: "#00f" } as const;
    const display = await bootPage(
      { ...bar, box: [0, 0, 4, 1] },
      { ...bar, box: [0, 1, 4, 1], direction: "left" },
      { ...bar, box: [0, 3, 4, 1], picture: "stripes.png", background: undefined },
      { ...bar, box: [5, 0, 1, 4], direction: "up" },
      { ...bar, box: [6, 0, 1, 4], direction: "down" },
    );
    await display.send(write16(1000));
    assertPixels(display, "####.## ####.## .....## GBGB.##");
    await display.send(write16(0));
    assertPixels(display, "#BBB.B# BBB#.BB .....BB G....#B");
    await display.send(write16(-1000));
    assertPixels(display, "BBBB.BB BBBB.BB .....BB .....BB");
  });

  for (const sweep of [270, -200, 360]) {
    it(`sweep a ring of ${sweep} degrees`, async () => {
      const display = await bootPage({
        type: "ring",
        box: [100, 50, 200, 200],
        vp: N16,
        start: 200,
        sweep,
        thickness: 20,
        color: "#f00",
        background: "#00f",
      });
      const at = (turn: number, radius: number) => {
        const angle = ((200 + turn * Math.sign(sweep)) * Math.PI) / 180;
        return display.pixel(Math.floor(200 + radius * Math.sin(angle)), Math.floor(150 - radius * Math.cos(angle)));
      };
      for (const value of [30, 90, 100, 10, 0]) {
        await display.send(write16(value));
        for (let turn = 3; turn < 360; turn += 6) {
          const end = (Math.abs(sweep) * value) / 100;
          if (Math.abs(turn - end) < 2 || Math.abs(turn - Math.abs(sweep)) < 2) continue;
          const expected = turn < end ? RED : turn < Math.abs(sweep) ? BLUE : 0;
          assert.deepEqual(
            [at(turn, 77), at(turn, 90), at(turn, 103)],
            [0, expected, 0],
            `${turn} degrees at ${value}`,
          );
        }
      }
    });
  }

  describe("graphs", () => {
    const graph = { type: "graph", vp: G16, min: 0, max: 3 } as const;
    const writeGraph = (display: Display, values: number[]) =>
      display.send(
        packet(`4D 00060000 ${hex(values.length, 2)} ${values.map((value) => hex(value & 0xffff, 2)).join("")}`),
      );

    it("are drawn as lines, dots and areas, and scroll", async () => {
      const display = await bootPage(
        { ...graph, box: [0, 0, 5, 4] },
        { ...graph, box: [6, 0, 5, 4], style: "dots", background: "#00f" },
        { ...graph, box: [12, 0, 5, 4], style: "area" },
      );
      await writeGraph(display, [-9, 1, 99, 3, 0]);
      assertPixels(display, "..##..BB##B...##. ..#.#.BBBBB...##. .#..#.B#BBB..###. #...#.#BBB#.#####");
      await display.send(packet("4E 00060000 0005 0001"));
      assertPixels(display, ".##.. .#.#. #..## ...#.");
    });

    it("spread a few points, and keep a spike among many", async () => {
      const display = await bootPage(
        { ...graph, box: [0, 0, 4, 4], points: 2 },
        { ...graph, box: [0, 10, 4, 4], points: 100 },
      );
      await writeGraph(display, [0, 3]);
      assertPixels(display, "...# ..#. .#.. #...");
      assertPixels(display, ".#.. .#.. .#.. ####", { y: 10 });
    });
  });

  it("show a bitmap whose rows are padded to bytes", async () => {
    const display = await bootPage(
      { type: "bitmap", box: [-1, 0, 10, 2], vp: BP1, background: "#00f" },
      { type: "bitmap", box: [0, 2, 10, 2], vp: BP1, color: "#f00" },
    );
    await display.send(`${packet("4B 00040000 00000004")} C1 7F 0F 80`);
    assertPixels(display, "#BBBBB#B#.. BBB#####B.. RR.....R.R. ....RRRRR..");
  });

  it("are visible by any kind of condition", async () => {
    const conditions = [
      {},
      { equals: -2 },
      { equals: 65534 },
      { min: -3, max: 1 },
      { min: 40000 },
      { bit: 0 },
      { bit: 0, equals: 0 },
    ];
    const display = await bootPage(
      ...conditions.map((condition, x): ElementJson => ({
        type: "panel",
        box: [x, 0, 1, 1],
        color: "#fff",
        visibleWhen: { vp: N16, ...condition },
      })),
    );
    for (const [value, art] of [
      [0, "...#..#"],
      [-2, "#####.#"],
      [3, "#....#."],
    ] as const) {
      await display.send(write16(value));
      assertPixels(display, art);
    }
  });

  it("start from the project's own page, values and registers", async () => {
    const elements: ElementJson[] = [{ type: "progress", box: [0, 0, 10, 1], vp: "level", color: "#fff" }];
    const variables = {
      level: { address: N32, initial: 30 },
      name: { address: STR, initial: "é" },
      light: { address: "0xFFFF21", initial: 9 },
    };
    const display = await bootProject({
      startPage: "gauge",
      variables,
      pages: [{}, { id: 700, name: "gauge", elements }],
    });
    assert.equal(display.count(WHITE), 3);
    const replies = await display.send(packets("32", "43 00000080", "3C 00FFFF21", "70 0001"));
    assert.equal(replies, packet("32 02BC") + packet("43 E9 00") + packet("3C 00FFFF21 09"));
    assert.match(display.messages.join(), /there is no page 1/);
  });
});
