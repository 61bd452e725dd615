import { boot, digole, type DisplayOptions } from "../support/display.js";

export { assertPixels, assertSamePicture, digole } from "../support/display.js";

export const firmware = (version: string): DisplayOptions => ({ settings: { "digole.firmware": version } });

/** Plays the trace on a cleared screen. */
export const draw = (trace: string, options?: DisplayOptions) => digole(`"CL" ${trace}`, options);

/** A cleared display that stays on. */
export async function cleared(options?: DisplayOptions) {
  const display = await boot("digole", options);
  await display.send(`"CL"`);
  return display;
}

export const hex = (bytes: Iterable<number>) => Buffer.from([...bytes]).toString("hex");
export const big = (value: number, size: number) => value.toString(16).padStart(2 * size, "0");

/** A u8glib font of format 0 with one glyph, "A": these rows of four pixels, standing on the baseline, 5 wide. */
export function tinyFont(rows: number[], padding = 0) {
  const height = rows.length;
  const header = [0, 4, height, 0, 0, height, 0, 17, 0, 0, 0x41, 0x41, 0, height, 0, height, 0];
  const glyph = [4, height, height, 5, 0, 0, ...rows.map((row) => row << 4)];
  return [...header, ...glyph, ...new Array<number>(padding).fill(0)];
}

export const writeFlash = (address: number, bytes: Iterable<number>) =>
  `"FLMWR" ${big(address, 3)} ${big([...bytes].length, 3)} ${hex(bytes)}`;

export const latin1 = (text: string) => [...Buffer.from(text, "latin1")];

/** Writes commands, given as a string of bytes, to the flash. */
export const set = (address: number, commands: string) => writeFlash(address, latin1(commands));

export const HOOK = [0b1000, 0b1110];
export const BAR = [0b1111, 0b1111];
export const upload = (section: number, font: number[]) => `"SUF" 0${section} ${big(font.length, 2)} ${hex(font)}`;
export const withHook = `${upload(0, tinyFont(HOOK))} "SF" C8`;
