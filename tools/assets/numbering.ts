import { extname, parse } from "node:path";
import { FONTS, PICTURES } from "../../storage/names.js";
import { IMAGE_EXTENSIONS } from "./image.js";

export interface Kind {
  noun: "picture" | "font" | "library";
  extensions: string[];
  folder: string;
  highest: number;
}

/** DWIN's raw font libraries and configuration files share the numbers of fonts. */
export const KINDS: Kind[] = [
  { noun: "picture", extensions: IMAGE_EXTENSIONS, folder: PICTURES, highest: 65535 },
  { noun: "font", extensions: [".ttf", ".otf", ".ttc", ".woff", ".bdf"], folder: FONTS, highest: 255 },
  { noun: "library", extensions: [".hzk", ".dzk", ".bin"], folder: FONTS, highest: 0x3b },
];

export function kindOf(file: string): Kind | undefined {
  return KINDS.find(({ extensions }) => extensions.includes(extname(file).toLowerCase()));
}

/** Digits that are not an asset's number: 480x320, 24px, @2x. */
const MEASURES = /\d+px|@\d+x|(?<!\d)[1-9]\d*x\d+/gi;

/** The first number in the name, decimal unless it starts with 0x. */
export function numberInName(file: string): number | undefined {
  const name = parse(file).name.normalize("NFKC");
  // DWIN's manual calls its configuration files 1A to 1E.
  const hex =
    /(?<![a-z\d])0x([\da-f]+)/i.exec(name) ??
    (kindOf(file)?.noun === "library" && /^([0-3][a-f])(?![a-z\d])/i.exec(name));
  if (hex && !/\d/.test(name.slice(0, hex.index))) return parseInt(hex[1], 16);
  const decimal = /\d+/.exec(name.replace(MEASURES, " "));
  return decimal ? Number(decimal[0]) : undefined;
}

/** A font's line height, as in 2-roboto-32px.ttf. */
export function sizeInName(file: string): number | undefined {
  const size = /(\d+)px/i.exec(parse(file).name);
  return size ? Number(size[1]) : undefined;
}
