import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { root } from "../../build/paths.js";
import { importProject } from "../../tools/sgtools/import.js";
import { InputError } from "../../tools/input-error.js";
import { project as schema } from "../../tools/topway/schema.js";
import { folderOf } from "../assets/samples.js";
import { boot } from "../support/display.js";
import { bmp, type Element, pageFile, type Project, writeSgtoolsProject } from "../support/sgtools.js";
import { fuzz } from "../support/fuzz.js";
import { packet } from "../support/topway.js";
import { BLUE, GREEN, RED, tap } from "../topway/projects.js";

const [KEY, STRING, STATIC, NUMBER, CLOCK, GRAPH, BIT_ICON, TACHOMETER, RING] = [
  100, 101, 102, 103, 104, 109, 125, 127, 129,
];
const BLACK = 0;

const resources = {
  "Background Images/DP0000-home.bmp": bmp(480, 320, "#0000ff"),
  "Background Images/DP0001-home pressed.bmp": bmp(480, 320, "#00ff00"),
  "Icons/DI0000-lamp.bmp": bmp(10, 10, "#ff0000"),
};

const panel: Project = {
  resources,
  pages: [
    {
      picture: "DP0000-home",
      elements: [
        {
          type: KEY,
          id: 7,
          box: [0, 0, 100, 50],
          options: [127, 3],
          image: "DP0001-home pressed",
          report: 1,
          page: "PG0001",
        },
        {
          type: KEY,
          id: 8,
          box: [0, 100, 100, 50],
          call: "PIP Menu",
          window: { box: [200, 100, 80, 60], page: "PG0002", shape: [1, 1, 20, 30] },
        },
        {
          type: BIT_ICON,
          box: [400, 0, 10, 10],
          vp: "0x080000",
          image: "DI0000-lamp",
          value: "None",
          format: "00000004",
        },
      ],
    },
    {
      functions: [["VP := Value", "0x080002", "258"]],
      elements: [
        {
          type: KEY,
          id: 0,
          box: [0, 0, 100, 50],
          call: "VP := Concatenate(VP,Value)",
          vp: "0x000000-BUFF",
          value: "4",
        },
        { type: STATIC, box: [200, 200, 24, 24], value: " ", background: "#00ff00", controls: ["0x080004"] },
        { type: RING, box: [300, 0, 100, 100], vp: "0x080006", shape: [20, 50, 0, 360], range: [0, 100] },
        {
          type: TACHOMETER,
          box: [300, 0, 100, 100],
          vp: "0x080006",
          options: [2, 0],
          shape: [50, 50, 0, 360],
          range: [0, 100],
          radii: [30, 50],
          colors: ["#ff0000", "#ff0000"],
        },
      ],
    },
    { background: "#ff0000", elements: [{ type: KEY, box: [30, 20, 20, 20], call: "Esc" }] },
  ],
};

describe("SGTools import", () => {
  const written = (project: Project) => writeSgtoolsProject(folderOf({}), project);
  const imported = (project: Project) => importProject(written(project));

  async function converted(...elements: Element[]) {
    const { project, notes } = await imported({ resources, pages: [{ elements }] });
    const all = schema.parse(project).pages[0].elements as Record<string, unknown>[];
    return { all, first: all[0], project, notes: notes.filter((note) => note.startsWith("PG")) };
  }
  const assertHas = (actual: object, expected: object) => assert.deepEqual(actual, { ...actual, ...expected });

  it("brings the size, the start page and the link's settings", async () => {
    const config = Buffer.from("\ufeff[PROJECT SETTING]\r\nCMD_PROMPT = 1\r\nCMD_FORMAT=2\r\n", "utf16le");
    const { project } = await imported({
      size: [800, 480],
      baud: 9600,
      startPage: "PG0001",
      pages: [{}, {}],
      resources: { "Config.ini": config },
    });
    assertHas(project, {
      width: 800,
      height: 480,
      startPage: 1,
      settings: { baud: 9600, "topway.ack": "on", "topway.packet": "crc" },
    });
    const plain = await imported({ pages: [{}] });
    assert.deepEqual(plain.project.settings, { baud: 115200, "topway.ack": "off", "topway.packet": "basic" });
    assert.deepEqual(plain.notes, []);
  });

  it("converts strings, numbers, clocks and graphs", async () => {
    const long = "ü".repeat(300);
    const { all, notes } = await converted(
      {
        type: STRING,
        id: 3,
        box: [5, 6, 70, 24],
        vp: "0x000080-name",
        foreground: "#123456",
        background: "#abcdef",
        align: "Right",
      },
      { type: NUMBER, vp: "0x020004", decimals: "2", transparent: true, align: "Center" },
      { type: STATIC, value: long },
      { type: CLOCK, format: "yyyy-MM-dd" },
      { type: GRAPH, vp: "0x060000_(array=40)", shape: [1, 1, -5, 2000], foreground: "#ffff00" },
    );
    assertHas(all[0], {
      type: "string",
      id: 3,
      box: [5, 6, 70, 24],
      vp: "0x000080",
      color: "#123456",
      background: "#abcdef",
      align: "right",
    });
    assertHas(all[1], { type: "number", vp: "0x020004", decimals: 2, align: "center" });
    assert.equal(all[1].background, undefined);
    assertHas(all[2], { type: "text", text: long });
    assertHas(all[3], { type: "clock", format: "yyyy-MM-dd" });
    assertHas(all[4], { type: "graph", vp: "0x060000", points: 40, min: -5, max: 2000, color: "#ffff00" });
    assert.deepEqual(notes, []);
  });

  it("replaces each font by one with the same cell", async () => {
    const names = [
      "32_ASCII_NewSong (16x32)",
      "20x40_Calibri_160",
      "48_GB2312_SONG (48x48)",
      "64_NUM_SevenSegment (40x64)",
      "Arial.ttf",
    ];
    const { all, project, notes } = await converted(...names.map((font, id) => ({ type: CLOCK, id, font })));
    assert.deepEqual(
      all.map(({ font }) => font),
      ["16x32", "20x40", "24x48", "segments-40x64", "12x24"],
    );
    assert.deepEqual(project.fonts, { "segments-40x64": { builtIn: "sevenSegment", cell: [40, 64] } });
    assert.match(notes.join("\n"), /^PG0000, clock 4 at 0,0: the font "Arial.ttf" [^\n]*$/);
  });

  const operations: [call: string, vp: string, value: string, expected: object][] = [
    ["VP := Value", "0x080000", "0x10", { do: "set", vp: "0x080000", value: 16 }],
    ["VP := Value", "0x000080", "12", { do: "set", vp: "0x000080", value: "12" }],
    ["VP := VP + Value", "0x020000", "2", { do: "add", value: 2, min: 10, max: 30, wrap: false }],
    ["VP := VP - Value", "0x020000", "2", { do: "add", value: -2, wrap: false }],
    ["VP:= VP + Value, loop", "0x020000", "1", { do: "add", value: 1, wrap: true }],
    ["VP := VP XOR Value", "0x080000", "0x00AA", { do: "xor", value: 0xaa }],
    ["BUFF := VP", "0x020000", "", { do: "copy", from: "0x020000", vp: "0x000000" }],
    ["VP := BUFF", "0x020000", "", { do: "copy", from: "0x000000", vp: "0x020000" }],
    ["VP := DelLastChar(VP)", "0x000100", "", { do: "backspace", vp: "0x000100" }],
    ["Buf := Con(Buff,Cap/Nom(Byte0/Byte1))", "None", "0x4161", { do: "append", text: "a", caps: "A" }],
    ["Buf := Con(Buff,Cap/Nom(Byte0/Byte1))", "None", "4", { do: "append", text: "4" }],
    ["CapLock", "None", "", { do: "caps" }],
    ["PIP Number Keyboard", "0x020000", "", { do: "enter", vp: "0x020000" }],
  ];
  for (const [call, vp, value, expected] of operations) {
    it(`converts ${call} with "${value}"`, async () => {
      const { first } = await converted({ type: KEY, call, vp, value, shape: [0, 0, 10, 30] });
      assertHas((first.actions as object[])[0], expected);
    });
  }

  it("converts every press effect and report of a key", async () => {
    const { all } = await converted(
      ...[0, 1, 2, 3].map((n) => ({ type: KEY, id: n, options: [0, n], report: n, image: "DI0000-lamp" })),
    );
    const lamp = "pictures/DI0000-lamp.bmp";
    assert.deepEqual(
      all.map(({ press }) => press),
      ["none", "invert", { icon: lamp }, { crop: lamp }],
    );
    assert.deepEqual(
      all.map(({ report }) => report),
      ["none", "up", "down", "both"],
    );
  });

  it("keeps the rest of a page, and names each thing that it leaves out or changes", async () => {
    const { all, notes } = await converted(
      { type: 140, id: 2, box: [8, 9, 10, 10], vp: "0x080000" },
      { type: 141, image: "DI0000-lamp" },
      { type: KEY, id: 1, call: "Draw Pad", page: "PG0009" },
      { type: BIT_ICON, vp: "0x080000", format: "00000001", image: "../../../secret" },
      { type: NUMBER, id: 0, vp: "0x080000", box: [0, 0, 0, 10] },
      { type: NUMBER, id: 1, vp: "0x080000", compileAs: "VP_N32", controls: ["", "0x080010"] },
    );
    assert.deepEqual(
      all.map(({ type }) => type),
      ["icon", "key", "number"],
    );
    const expected = [
      /type 140, number 2 at 8,9: left out/,
      /type 141.*static icon/,
      /touch key 1 .*"Draw Pad": left out/,
      /touch key 1 .*no page "PG0009"/,
      /bit icon 0 .*no picture "..\/..\/..\/secret"/,
      /number 0 .*box/,
      /number 1 .*0x080010/,
      /number 1 .*VP_N32/,
    ];
    assert.equal(notes.length, expected.length);
    expected.forEach((pattern, index) => assert.match(notes[index], pattern));
  });

  it("lists scripts, sounds, fonts and options that are left out", async () => {
    const { notes } = await imported({
      pages: [{}],
      resources: {
        "Config.ini": "CMD_PROMPT=0\nSSMODE=1\n",
        "USRBIN/luaScript.twb": Buffer.of(1, 0, 0, 0, 0, 0, 0, 0),
        "USRBIN/main.lua": "luamain = function() end",
        "Wave/beep.wav": "RIFF",
        "Font/160A_16x32.bin": "glyphs",
      },
    });
    for (const name of ["SSMODE", "luaScript.twb", "main.lua", "beep.wav", "160A_16x32.bin"]) {
      assert.equal(notes.filter((note) => note.includes(name)).length, 1, name);
    }
  });

  it("names the file and the place when a page is cut short", async () => {
    const cut = pageFile(panel.pages[0]).subarray(0, 500);
    await assert.rejects(
      imported({ pages: [{}], resources: { "Pages/PG0000": cut } }),
      /PG0000: the file ends too soon at byte \d+/,
    );
  });

  fuzz("gives a valid project or one clear error, however a file is damaged", async (_, seed) => {
    const folder = written({
      ...panel,
      resources: Object.fromEntries(Object.keys(resources).map((name) => [name, ""])),
    });
    const files = ["Demo.tp9", "Resource/Pages/PG0000", "Resource/Pages/PG0001"].map((name) => join(folder, name));
    const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff)));
    const damage = fc.record({
      file: fc.constantFrom(...files),
      edits: fc.array(edit, { minLength: 1, maxLength: 12 }),
      keep: fc.nat(40_000),
    });
    const outcomes = new Set<string>();
    await fc.assert(
      fc.asyncProperty(damage, async ({ file, edits, keep }) => {
        const intact = readFileSync(file);
        const damaged = Buffer.from(intact);
        for (const [place, byte] of edits) damaged[place % damaged.length] = byte;
        writeFileSync(file, damaged.subarray(0, keep));
        try {
          schema.parse((await importProject(folder)).project);
          outcomes.add("imported");
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          assert.ok(error.message.startsWith(`${file}: `) && !error.message.includes("\n"), error.message);
          outcomes.add("refused");
        } finally {
          writeFileSync(file, intact);
        }
      }),
      { seed, numRuns: 400 },
    );
    assert.equal(outcomes.size, 2);
  });

  it("polypanel import writes a folder, lists what it left out, and overwrites nothing unasked", () => {
    const source = written({ ...panel, resources: { ...resources, "USRBIN/main.lua": "" } });
    const output = join(folderOf({}), "output");
    const run = () =>
      spawnSync(
        process.execPath,
        [join(root, "tools/polypanel.js"), "import", join(source, "Demo.tp9"), "-o", output],
        { encoding: "utf8" },
      );
    const first = run();
    assert.equal(first.status, 0, first.stderr);
    assert.match(first.stderr, /main\.lua: left out/);
    assert.equal(schema.parse(JSON.parse(readFileSync(join(output, "project.json"), "utf8"))).pages.length, 3);
    assert.deepEqual(readFileSync(join(output, "pictures/DI0000-lamp.bmp")), resources["Icons/DI0000-lamp.bmp"]);

    writeFileSync(join(output, "project.json"), "edited");
    assert.equal(run().status, 2);
    assert.equal(readFileSync(join(output, "project.json"), "utf8"), "edited");
  });

  describe("given to the display as it is", () => {
    const start = () => boot("topway", { assets: written(panel) });

    it("shows a key's crop while it is held, then reports it, jumps and runs the page's function", async () => {
      const display = await start();
      assert.equal(display.pixel(50, 25), BLUE);
      await display.send("touch 50 25\nwait 100");
      assert.deepEqual([display.pixel(99, 49), display.pixel(100, 49)], [GREEN, BLUE]);
      assert.equal(await display.send("release\nwait 100"), packet("78 000007"));
      assert.equal(display.pixel(50, 25), BLACK);
      assert.equal(await display.send(packet("3E 00080002")), packet("3E 0102"));
    });

    it("gives the host its usr.bin", async () => {
      const project = { ...panel, resources: { ...resources, "USRBIN/USR.BIN": Buffer.of(1, 2, 3, 4) } };
      const display = await boot("topway", { assets: written(project) });
      assert.equal(await display.send(packet("93 00000001 0002")), packet("93 0203"));
      assert.ok(!(await imported(project)).notes.some((note) => /usr/i.test(note)));
    });

    it("shades a tachometer from its first colour to its second", async () => {
      const tachometer: Element = { ...panel.pages[1].elements![3], colors: ["#ff0000", "#0000ff"] };
      const display = await boot("topway", { assets: written({ pages: [{ elements: [tachometer] }] }) });
      await display.send(packet("3D 00080006 0064"));
      // From six o'clock, nine, twelve and three are a quarter, a half and three quarters of the way.
      const points = [display.rgb(310, 50), display.rgb(350, 10), display.rgb(390, 50)];
      points.forEach(([red, green, blue], index) => {
        const expected = (255 * (index + 1)) / 4;
        assert.ok(Math.abs(blue - expected) < 9 && Math.abs(255 - red - expected) < 9 && !green, `${points[index]}`);
      });
    });

    it("shows a bit icon by its bit", async () => {
      const display = await start();
      await display.send(packet("3D 00080000 0003"), "wait 100");
      assert.equal(display.pixel(405, 5), BLUE);
      await display.send(packet("3D 00080000 0004"), "wait 100");
      assert.equal(display.pixel(405, 5), RED);
    });

    it("opens a pop-up menu, whose keys move with it", async () => {
      const display = await start();
      await display.send(tap(50, 125));
      assert.equal(display.count(RED), 80 * 60);
      assert.equal(display.pixel(200, 100), RED);
      await display.send(tap(210, 110));
      assert.equal(display.count(RED), 0);
    });

    it("types, hides an element by its Enable VP, and turns a tachometer by the ring over it", async () => {
      const display = await start();
      await display.send(tap(50, 25), tap(50, 25));
      assert.equal(await display.send(packet("43 00000000")), packet("43 3400"));
      assert.equal(display.pixel(210, 210), GREEN);
      await display.send(packet("3D 00080004 0000"), "wait 100");
      assert.equal(display.pixel(210, 210), BLACK);
      // Twelve o'clock is half a turn from six.
      await display.send(tap(350, 10));
      assert.equal(await display.send(packet("3E 00080006")), packet("3E 0032"));
      assert.deepEqual([display.pixel(310, 50), display.pixel(390, 50)], [RED, BLACK]);
    });
  });
});
