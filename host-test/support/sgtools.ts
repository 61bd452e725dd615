// Writes SGTools editor projects, as docs/sgtools.md lays them out.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const int16 = (value: number) => Buffer.from(Uint16Array.of(value).buffer);
const int32s = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);
const color = (hex: string) => Buffer.from(`${hex.slice(1)}00`, "hex");
const string = (text: string) =>
  Buffer.concat([
    Buffer.from([0xff, 0xfe, 0xff, Math.min(text.length, 0xff)]),
    ...(text.length >= 0xff ? [int16(text.length)] : []),
    Buffer.from(text, "utf16le"),
  ]);
const strings = (...texts: string[]) => Buffer.concat(texts.map(string));
// The editor leaves whatever was in its memory in the fields that it does not use.
const unused = (count: number) => Buffer.alloc(count, 0xcd);

function list(className: string, items: Buffer[]) {
  const first = Buffer.concat([int16(0xffff), int16(0), int16(className.length), Buffer.from(className)]);
  return Buffer.concat([int16(items.length), ...items.flatMap((item, index) => [index ? int16(0x8001) : first, item])]);
}

const BLANK = {
  id: 0,
  type: 0,
  box: [0, 0, 100, 40],
  background: "#ffffff",
  foreground: "#000000",
  transparent: false,
  options: [0, 0],
  call: "None",
  font: "24_ASCII_SimSun-ExtB (12x24)",
  align: "Left",
  image: "None",
  value: "",
  page: "None",
  vp: "None",
  compileAs: "Auto",
  decimals: "0",
  format: "HH:mm:ss",
  shape: [1, 1, 0, 0x7fff],
  report: 0,
  range: [0, 0x7fff],
  controls: [""],
  radii: [0, 0],
  colors: ["#000000", "#000000"],
};

export type Element = Partial<typeof BLANK> & { window?: Element };

function element(given: Element): Buffer {
  const e = { ...BLANK, ...given };
  const [x, y, width, height] = e.box;
  const parts = e.window ? [{ type: 113 }, { type: 114, ...e.window }, { type: 220 }] : [];
  return Buffer.concat([
    int32s(e.id, e.type, x, y, x + width, y + height),
    ...["#ffff00", e.background, e.foreground].map(color),
    int16(e.transparent ? 0xffff : 0),
    int32s(0, ...e.options),
    strings(e.call, e.font, e.align, "", e.image, e.value, e.page, e.vp, "VP_N16", e.compileAs, e.decimals, e.format),
    int32s(0),
    strings("Horizontal", "preview"),
    int32s(...e.shape, 0, 0, 0xff00, e.report, Number(parts.length > 0)),
    strings("", "None", "0x0000"),
    color("#ffffff"),
    ...parts.map(element),
    Buffer.alloc(6),
    int32s(...e.range, 0),
    unused(4),
    strings(...Array.from({ length: 23 }, (_, index) => e.controls[index] ?? "")),
    int32s(e.radii[0], 0, e.radii[1]),
    unused(12),
    ...e.colors.map(color),
    Buffer.alloc(100),
  ]);
}

export interface Page {
  background?: string;
  picture?: string;
  elements?: Element[];
  functions?: [call: string, vp: string, value: string][];
}

export function pageFile({ background = "#000000", picture = "None", elements = [], functions = [] }: Page): Buffer {
  const calls = functions.map((call, index) =>
    Buffer.concat([
      int32s(index),
      strings(...call),
      int32s(59),
      string(`Function${index}`),
      int32s(0),
      strings("Auto", "32767", "-32768"),
    ]),
  );
  return Buffer.concat([
    string("PG0000"),
    int32s(1),
    color(background),
    string(picture),
    int32s(0),
    string("None"),
    int32s(0),
    list("CPageElement", elements.map(element)),
    list("CPageEvent", calls),
    Buffer.alloc(176),
  ]);
}

/** A 24-bit BMP of one colour. */
export function bmp(width: number, height: number, hex: string): Buffer {
  const pixel = Buffer.from(hex.slice(1), "hex").reverse();
  const row = Buffer.concat([Buffer.alloc(3 * width, pixel), Buffer.alloc(width % 4)]);
  const size = row.length * height;
  const header = [
    Buffer.from("BM"),
    int32s(54 + size, 0, 54, 40, width, height),
    int16(1),
    int16(24),
    Buffer.alloc(24),
  ];
  return Buffer.concat([...header, Buffer.alloc(size, row)]);
}

export interface Project {
  size?: [number, number];
  baud?: number;
  startPage?: string;
  pages: Page[];
  /** More files, by their paths within Resource. */
  resources?: Record<string, Buffer | string>;
}

export function writeSgtoolsProject(folder: string, project: Project): string {
  const { size = [480, 320], baud = 0, startPage = "PG0000", pages, resources } = project;
  const heading = [
    string("Demo"),
    int32s(...size),
    string(""),
    int32s(baud, 10, 63, 1, 600, 12),
    string(`${startPage}.TML`),
  ];
  const files: Record<string, Buffer | string> = {
    "../Demo.tp9": Buffer.concat(heading),
    "Config.ini": "[PROJECT SETTING]\r\nCMD_PROMPT=0\r\nCMD_FORMAT=0\r\n",
    "USRBIN/luaScript.twb": Buffer.alloc(8),
    "Wave/waves.data": int32s(1, 0, 0),
    ...Object.fromEntries(pages.map((page, id) => [`Pages/PG${String(id).padStart(4, "0")}`, pageFile(page)])),
    ...resources,
  };
  for (const [name, contents] of Object.entries(files)) {
    const path = join(folder, "Resource", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
  return folder;
}
