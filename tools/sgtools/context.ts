import { posix } from "node:path";
import type { Folder } from "../assets/folder.js";
import { isCell, type ProjectJson } from "../topway/schema.js";

/** Something that has no counterpart here. What it belongs to is left out, and listed with this message. */
export class NotCarried extends Error {}

const PICTURE_FOLDERS = ["Resource/Background Images", "Resource/Icons"];
const PAGE_NAME = /^PG(\d{4})$/i;

export const pageNumber = (name: string): number | undefined =>
  PAGE_NAME.test(name) ? Number(name.slice(2)) : undefined;

/** A variable goes by its address and an optional label: "0x000000-BUFF". */
export const VARIABLE_NAME = /^0x[\da-f]{6}/i;

export function address(name: string): string {
  const digits = VARIABLE_NAME.exec(name);
  if (!digits) throw new NotCarried(name ? `"${name}" is not a variable` : "it has no variable");
  return digits[0];
}

/** What the elements of one project refer to, gathered while they are converted. */
export class Context {
  readonly fonts: NonNullable<ProjectJson["fonts"]> = {};
  readonly variables: NonNullable<ProjectJson["variables"]> = {};
  /** For each picture of the new project, the file that it is a copy of. */
  readonly pictures = new Map<string, string>();
  readonly notes: string[] = [];
  #subject = "";

  constructor(
    readonly folder: Folder,
    readonly pageNumbers: Set<number>,
  ) {}

  note(text: string): void {
    this.notes.push(`${this.#subject}: ${text}`);
  }

  /** Converts one thing. If it cannot be carried over, notes that under its name and gives undefined. */
  attempt<Result>(subject: string, convert: () => Result): Result | undefined {
    const outer = this.#subject;
    this.#subject = outer ? `${outer}, ${subject}` : subject;
    try {
      return convert();
    } catch (error) {
      if (!(error instanceof NotCarried)) throw error;
      this.note(`left out, because ${error.message}`);
    } finally {
      this.#subject = outer;
    }
  }

  page(name: string): number {
    const number = pageNumber(name);
    if (number === undefined || !this.pageNumbers.has(number)) throw new NotCarried(`there is no page "${name}"`);
    return number;
  }

  /** Pages name a picture without its folder and extension. */
  picture(name: string): string {
    const file = PICTURE_FOLDERS.flatMap((folder) => ["bmp", "png", "jpg"].map((kind) => `${folder}/${name}.${kind}`))
      .map((candidate) => this.folder.find(candidate))
      .find(Boolean);
    if (!file) throw new NotCarried(`there is no picture "${name}"`);
    const copy = `pictures/${posix.basename(file)}`;
    this.pictures.set(copy, file);
    return copy;
  }

  /** A built-in font with the same cell, which the name gives: "80_NUM_SevenSegment (48x80)", "16x32_Calibri_160". */
  font(name: string): string {
    const size = /\((\d+)x(\d+)\)$/.exec(name) ?? /^(\d+)x(\d+)/.exec(name);
    const [width, height] = size ? [Number(size[1]), Number(size[2])] : [0, 0];
    // The name of an Asian font gives its square cell, of which a Latin letter takes half.
    const cell: [number, number] = [/GB2312|GBK|BIG5|JIS|KS[CX]/i.test(name) ? width >> 1 : width, height];
    if (!isCell(cell)) {
      this.note(`the font "${name}" has no cell size that can be used, so it is 12x24`);
      return "12x24";
    }
    if (!/SevenSegment/i.test(name)) return cell.join("x");
    const key = `segments-${cell.join("x")}`;
    this.fonts[key] = { builtIn: "sevenSegment", cell };
    return key;
  }

  /** A Topway module sets every "Enable VP" to 1 at power-on. */
  enabler(name: string): { vp: string } {
    const vp = address(name);
    this.variables[`enable-${vp}`] = { address: vp, initial: 1 };
    return { vp };
  }
}
