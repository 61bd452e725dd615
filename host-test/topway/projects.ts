import type { Assets } from "../../tools/assets/bundle.js";
import { compileProject } from "../../tools/topway/compile.js";
import type { ElementJson, ProjectJson } from "../../tools/topway/schema.js";
import { BLOCK_BDF, type Files, imageOf, png, solid } from "../assets/samples.js";
import { boot, type Display, type DisplayOptions } from "../support/display.js";
import { hex, packet } from "../support/topway.js";

export const [N16, N32, N64, STR, BP1, G16] = ["0x080000", "0x020000", "0x030000", "0x000080", "0x040000", "0x060000"];
export const [RED, GREEN, BLUE, WHITE] = [0xf800, 0x07e0, 0x001f, 0xffff];

/** Every project can use these. The plain pictures are 2x2. */
async function usualFiles(): Promise<Files> {
  return {
    "red.png": await solid(2, 2, [255, 0, 0]),
    "green.png": await solid(2, 2, [0, 255, 0]),
    "blue.png": await solid(2, 2, [0, 0, 255]),
    "stripes.png": await png(imageOf(480, 320, (x) => (x % 2 ? [0, 0, 255] : [0, 255, 0]))),
    "block.bdf": BLOCK_BDF,
  };
}

export async function compile(project: unknown, more: Files = {}): ReturnType<typeof compileProject> {
  const files = { ...(await usualFiles()), ...more };
  return compileProject(project, (name) => {
    if (!(name in files)) throw new Error(`there is no file "${name}"`);
    return Buffer.from(files[name]);
  });
}

/** Projects by their folders, without their settings. */
export async function assetsOf(projects: Record<string, ProjectJson>): Promise<Assets> {
  const files = new Map<string, Uint8Array>();
  for (const [folder, project] of Object.entries(projects)) {
    files.set(`asset/${folder}/project`, (await compile(project)).bytes);
  }
  return { files, settings: {} };
}

export async function bootProject(
  project: ProjectJson,
  { files, ...options }: DisplayOptions & { files?: Files } = {},
): Promise<Display> {
  const { bytes, settings } = await compile(project, files);
  const assets = { files: new Map([["asset/THMT/project", bytes]]), settings: { ...settings, "topway.ack": "off" } };
  return boot("topway", { assets, ...options });
}

export const bootPage = (...elements: ElementJson[]) => bootProject({ pages: [{ elements }] });

const address = (vp: string) => hex(Number(vp), 4);

export const write16 = (value: number, vp = N16) => packet(`3D ${address(vp)} ${hex(value & 0xffff, 2)}`);
export const writeText = (text: string, vp = STR) => packet(`42 ${address(vp)} "${text}" 00`);
export const showPage = (page: number) => packet(`70 ${hex(page, 2)}`);
/** The 0x77 report of a variable whose bytes are these. */
export const reported = (vp: string, bytes: string) => packet(`77 ${address(vp)} ${bytes}`);

export const touch = (x: number, y: number) => `touch ${x} ${y}\nwait 60\n`;
export const RELEASE = "release\nwait 60\n";
export const tap = (x: number, y: number) => touch(x, y) + RELEASE;

/** The bytes on the panel's bus that the input causes. */
export async function cost(display: Display, input: string): Promise<number> {
  const before = display.spiBytes;
  await display.send(input);
  return display.spiBytes - before;
}
