import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { packFolder } from "../../tools/assets/pack.js";
import { compileProject } from "../../tools/topway/compile.js";
import { jsonSchema } from "../../tools/topway/schema.js";
import { folderOf, solid } from "../assets/samples.js";
import { compile, N16, STR } from "./projects.js";

const box = [0, 0, 10, 10];

describe("compiling a Topway project", () => {
  const mistakes: [element: object, cause: RegExp][] = [
    [{ type: "number", box, vp: N16, colour: "#fff" }, /\(number "speed"\): Unrecognized key: "colour"/],
    [{ type: "number", box }, /vp: missing/],
    [{ type: "nummer", box }, /type: .*number/],
    [{ type: "panel", box, color: "red" }, /color: must be a colour/],
    [{ type: "panel", box: [480, 0, 9, 9], color: "#fff" }, /lies off the 480x320 page/],
    [{ type: "number", box, vp: "0x080001" }, /0x080001 is not a multiple of 2/],
    [{ type: "number", box, vp: STR }, /0x000080 is not of the right kind/],
    [{ type: "number", box, vp: "constructor" }, /"constructor" is neither an address/],
    [{ type: "number", box, vp: N16, format: "float" }, /a float needs an N32/],
    [{ type: "text", box, text: "", font: "huge" }, /the font "huge" is neither/],
    [{ type: "icon", box, picture: "gone.png" }, /there is no file "gone.png"/],
    [{ type: "icon", box, picture: "block.bdf" }, /block\.bdf: not a PNG/],
    [{ type: "progress", box, vp: N16, min: 5, max: 5 }, /min 5 must be below max 5/],
    [{ type: "progress", box, vp: N16, max: 70000 }, /0 to 70000 is outside 0 to 65535/],
    [{ type: "graph", box, vp: "0x07FFFE" }, /run past the end/],
    [{ type: "key", box, actions: [{ do: "page", page: "nowhere" }] }, /there is no page "nowhere"/],
    [{ type: "key", box, actions: [{ do: "set", vp: N16, value: "x" }] }, /"x" does not suit/],
    [{ type: "key", box, actions: [{ do: "set", vp: STR, value: "я" }] }, /cannot be written in code page 12/],
    [{ type: "key", box, actions: [{ do: "enter", vp: N16, max: 4000, decimals: 1 }] }, /does not fit the signed N16/],
    [
      { type: "key", box, actions: [{ do: "set", vp: "0xFFFF21", value: 100 }] },
      /backlight level must be from 0 to 63/,
    ],
    [{ type: "popup", page: 3, visibleWhen: { vp: N16 } }, /page 3 is a pop-up within itself/],
  ];

  it("names the page, the element and the cause of a mistake", async () => {
    for (const [element, cause] of mistakes) {
      const elements = [
        { type: "clock", box },
        { name: "speed", ...element },
      ];
      await assert.rejects(compile({ pages: [{ id: 3, name: "home", elements }] }), ({ message }: Error) => {
        assert.match(message, /^page 3 "home": element 1 \(\w+ "speed"\): .*$/);
        assert.match(message, cause);
        return true;
      });
    }
  });

  it("refuses mistakes in the whole", async () => {
    await assert.rejects(
      compile({ pages: [{}], variables: { x: { address: "0xFFFF21", initial: 64 } } }),
      /variable "x": a backlight level must be from 0 to 63, not 64/,
    );
    await assert.rejects(compile([]), /expected object/);
    await assert.rejects(compile({ pages: [{}, { id: 0 }] }), /two pages are both 0/);
    await assert.rejects(compile({ pages: [{}], startPage: 4 }), /startPage: there is no page 4/);
    await assert.rejects(compile({ pages: [{}], settings: { baud: 1 } }), /settings: baud must be/);
    await assert.rejects(
      compile({ pages: [{}], variables: { x: { address: N16, initial: 65536 } } }),
      /variable "x": 65536 is outside/,
    );
    await assert.rejects(
      compile({ pages: [{ elements: new Array(513).fill({ type: "clock", box }) }] }),
      /513 shapes, and the most is 512/,
    );
  });

  it("sets the screen and the rotation that the pages were drawn for", async () => {
    const { settings } = await compile({ width: 272, height: 480, settings: { baud: 9600 }, pages: [{}] });
    assert.deepEqual(settings, { protocol: "topway", screen: "272x480", rotation: 90, baud: 9600 });
  });

  it("gives a font grey edges, unless it holds a double-byte set, which would then fill the store", async () => {
    const inter = readFileSync(new URL("../../examples/topway-thermostat/assets/inter.otf", import.meta.url));
    const bitsPerPixel = async (font: object) => {
      const pages = [{ elements: [{ type: "string", box, vp: STR, font: "f" }] }];
      const { bytes } = await compileProject({ fonts: { f: { file: "f", size: 12, ...font } }, pages }, () => inter);
      return bytes[bytes.indexOf("PPF\x01") + 10];
    };
    assert.equal(await bitsPerPixel({}), 4);
    assert.equal(await bitsPerPixel({ encodings: ["gb2312"] }), 1);
    assert.equal(await bitsPerPixel({ encodings: ["gb2312"], smooth: true }), 4);
  });

  it("packs each project of a folder with the files beside it", async () => {
    const project = (more: object) => JSON.stringify({ pages: [{ picture: "Back.png" }], ...more });
    const picture = await solid(1, 1, [0, 0, 0]);
    const files = { "project.json": project({ password: "sesame" }), "back.png": picture, "spare.png": picture };
    const packed = await packFolder(
      folderOf({ ...files, "THMT03/project.json": project({}), "THMT03/back.png": picture, "THMT03/usr.bin": "x" }),
    );
    assert.deepEqual(
      [...packed.files.keys()],
      ["asset/THMT/project", "asset/THMT/password", "asset/THMT03/project", "asset/THMT03/usr.bin"],
    );
    assert.deepEqual(packed.notes, ["left out spare.png: no page uses it"]);
  });

  it("shares the projects' settings, in which the default project's win", async () => {
    const upright = JSON.stringify({
      width: 320,
      height: 480,
      settings: { baud: 9600, "topway.ack": "off" },
      pages: [{}],
    });
    const wide = JSON.stringify({ settings: { baud: 19200 }, pages: [{}] });
    const both = await packFolder(folderOf({ "project.json": wide, "THMT01/project.json": upright }));
    assert.deepEqual(both.settings, { protocol: "topway", screen: "native", baud: 19200, "topway.ack": "off" });
    assert.equal((await packFolder(folderOf({ "THMT01/project.json": upright }))).settings.rotation, 90);
  });

  it("reads nothing outside the folder, and names the project's file", async () => {
    const folder = folderOf({
      "secret.png": await solid(1, 1, [0, 0, 0]),
      "in/project.json": '{"pages": [{"picture": "../secret.png"}]}',
    });
    await assert.rejects(packFolder(`${folder}/in`), /in\/project\.json: page 0: there is no file "\.\.\/secret\.png"/);
  });

  it("has its schema published; npm run schema writes it", () => {
    assert.deepEqual(
      JSON.parse(readFileSync(new URL("../../docs/topway-project.schema.json", import.meta.url), "utf8")),
      jsonSchema(),
    );
  });
});
