// The most work that one command of each protocol can ask for.
import { encodeFont } from "../../tools/assets/font-format.js";
import { encodePicture } from "../../tools/assets/picture.js";
import { imageOf } from "../assets/samples.js";
import * as clever from "../clever/packets.js";
import type { Input, Protocol } from "../support/display.js";
import { frames, picture, words } from "../support/dwin.js";
import { times } from "../support/fuzz.js";
import { hex, packet, packets } from "../support/topway.js";
import { compile, N16 } from "../topway/projects.js";

export interface WorstCase {
  protocol: Protocol;
  title: string;
  screen?: string;
  files?: () => Record<string, Uint8Array> | Promise<Record<string, Uint8Array>>;
  /** Not timed. */
  before?: Input;
  command: Input;
  /** The command is several that are each answered, and the slowest counts. */
  several?: boolean;
}

const WHOLE = words(0, 0, 479, 319);

const speckle = (x: number, y: number) => (Math.imul(x * 977 + y * 131 + x * y, 0x9e3779b1) >>> 13) & 0xffff;
const busyPicture = () => ({ "asset/picture/1": picture(480, 320, speckle) });
const veil = () => encodePicture(imageOf(480, 320, (x, y) => [x, y, 9, 128]));
const largeFile = () => Buffer.alloc(800_000, "polypanel");

function hugeFont() {
  const pixels = Uint8Array.from({ length: 200 * 200 }, (_, at) => speckle(at, 0) & 255);
  const glyph = { code: 65, advance: 1, left: 0, bottom: 0, width: 200, height: 200, pixels };
  return encodeFont({ ascent: 200, descent: 0, glyphs: [glyph] }, 4);
}

/** Digole's flash, from address 0. */
const inFlash = (bytes: Buffer) => `"FLMWR" 000000 ${hex(bytes.length, 3)} ${bytes.toString("hex")}`;
/** DWIN's RAM, from word 0. */
const inRam = (data: string) =>
  frames(
    ...data
      .replace(/\s/g, "")
      .match(/.{1,480}/g)!
      .map((piece, at) => `C0 ${words(120 * at)} ${piece}`),
  );

const longLine = (layer: number, thickness: number, at: number) =>
  clever.line(layer, [at >> 2, at & 3, 479 - (at % 200), 319], thickness, at << 13);

/** The last 110 of these lines pay for sifting and baking Clever's list. */
function fullList(layer: number, thickness: number): Pick<WorstCase, "before" | "command" | "several"> {
  const lines = times(1100, (at) => longLine(layer, thickness, at));
  return { before: lines.slice(0, -110).flat(), command: lines.slice(-110).flat(), several: true };
}

// prettier-ignore
export const WORST_CASES: WorstCase[] = [
  { protocol: "digole", title: "`CC`, filled in XOR mode, radius 510", before: `"DM^"`, command: `"CC" F0 A0 FFFF 01` },
  { protocol: "digole", title: "`CC` the same, reduced from 2048x2048", screen: "2048x2048", before: `"DM^"`, command: `"CC" F0 A0 FFFFFF 01` },
  { protocol: "digole", title: "`MA` of the whole screen", command: `"MA" 00 00 FFFF FFFF 01 01` },
  { protocol: "digole", title: "`FLMER` of all 16 MB, with 60 KB written", before: inFlash(Buffer.alloc(60_000, 7)), command: `"FLMER" 000000 FFFFFF` },
  { protocol: "digole", title: "`FLMCS` of a set that calls itself", before: inFlash(Buffer.from("CLFLMCS\0\0\0".repeat(9))), command: `"FLMCS" 000000` },
  { protocol: "digole", title: "`FLMCS` of 60,000 large letters in XOR mode", before: inFlash(Buffer.from(`DM^SF{TT${"8\r".repeat(30_000)}\0`)), command: `"FLMCS" 000000` },

  { protocol: "clever", title: "The longest, thickest line", command: clever.line(clever.DISPLAY, [0, 0, 4095, 2700], 255, clever.RED) },
  { protocol: "clever", title: "230 overlapping letters of 200x200", files: () => ({ "asset/font/1": hugeFont() }), command: clever.text(clever.DISPLAY, 0, 0, "A".repeat(230), { font: 1 }) },
  { protocol: "clever", title: "Erase Icon Layer over 10 translucent screens", files: () => ({ "asset/picture/1": veil() }), before: times(10, (x) => clever.graphic(clever.BACKGROUND, x, 0, 1)).flat(), command: clever.eraseIcons(0, 0, 479, 319) },
  { protocol: "clever", title: "The slowest of 1,100 long lines, while they are sifted and baked", ...fullList(clever.ICON, 1) },
  { protocol: "clever", title: "The same with lines 9 pixels thick", ...fullList(clever.BACKGROUND, 9) },
  { protocol: "clever", title: "Erase Icon Layer over 750 long lines", before: times(750, (at) => longLine(clever.BACKGROUND, 1, at)).flat(), command: clever.eraseIcons(0, 0, 479, 319) },

  { protocol: "topway", title: "`46`, `3F` and `4A` over their whole ranges", command: packets(`46 00000000 0400 "${"x".repeat(127)}" 00`, "3F 00080000 8000 1234", "4A 00030000 2000 0102030405060708") },
  { protocol: "topway", title: "`4E` on a graph of 65,535", before: packet(`4D 00060000 0400 ${words(...times(1024, (at) => at))}`), command: packet("4E 00060000 FFFF 1234") },
  { protocol: "topway", title: "`94`, backing up 128 KB of strings", before: packet(`46 00000000 0400 "x" 00`), command: packet("94 00 00000000 00000000 0400") },
  { protocol: "topway", title: "`95`, loading 32,768 numbers", files: () => ({ "asset/THMT/usr.bin": Buffer.alloc(70_000, "ab") }), command: packet("95 01 00000000 00080000 8000") },
  { protocol: "topway", title: "`97` on a file of 800 KB", files: () => ({ "asset/THMT/usr.bin": largeFile() }), command: packet(`97 ${Buffer.from("usr.bin".padEnd(32, "\0")).toString("hex")}`) },
  { protocol: "topway", title: "`E2` with 800 KB stored", files: () => ({ "asset/THMT/usr.bin": largeFile() }), command: packet("E2 55AA5AA5") },
  {
    protocol: "topway",
    title: "`70` to 200 full-screen elements",
    async files() {
      const elements = times(200, () => ({ type: "number", vp: N16, box: [0, 0, 480, 320] }));
      return { "asset/THMT/project": (await compile({ pages: [{ elements: [] }, { elements }] })).bytes };
    },
    command: packet("70 0001") + " wait 5",
  },

  { protocol: "dwin", title: "`5C`, 127 whole screens", command: frames(`5C ${WHOLE.repeat(127)}`) },
  { protocol: "dwin", title: "`60`, 113 whole screens", command: frames(`60 ${`${WHOLE} 07`.repeat(113)}`) },
  { protocol: "dwin", title: "`57`, 169 inverted discs of radius 255", command: frames(`57 ${`02 ${words(240, 160)} FF`.repeat(169)}`) },
  { protocol: "dwin", title: "`57 04`, an arc of radius 1,023", command: frames(`57 04 ${words(240, 1100, 1023, 0, 719)}`) },
  { protocol: "dwin", title: "`64` in a random maze", files: () => ({ "asset/picture/1": picture(480, 320, (x, y) => (y && speckle(x, y) % 10 < 3 ? 0xffff : 0)) }), before: frames("70 01"), command: frames(`64 ${words(0, 0, 0xf800)}`) },
  { protocol: "dwin", title: "`9C` and `E2` of a screen of noise", files: busyPicture, before: frames("70 01"), command: frames(`9C 01 ${WHOLE} ${words(0, 0)}`, "E2 02") },
  { protocol: "dwin", title: "`C1 02`, 1,600 diagonals", before: inRam(words(0, 0, 479, 319, 0xffff).repeat(1600)), command: frames(`C1 02 ${words(0, 8192)}`) },
  { protocol: "dwin", title: "`C1 07 02`, a buffer of 800x800", before: inRam("55".repeat(16_000)), command: frames(`C1 07 02 ${words(0, 800, 800, 0, 0, 0xffff)}`) },
  { protocol: "dwin", title: "`C1 08`, 255 numbers of 30 large digits", before: inRam(words(0xff87, 0, 0, 0xffff, 0, 0x7fff, 0xffff).repeat(255)), command: frames("C1 08 0000 FF") },
  { protocol: "dwin", title: "`C1 10`, 60 commands that fill 31 screens each", before: inRam(`F9 5B ${WHOLE.repeat(31)} ${"00".repeat(6)}`.repeat(60)), command: frames("C1 10 0000 3C") },
];
