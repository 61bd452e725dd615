// Clever's packets, built as the manual's tables lay them out.
import { PICTURES } from "../../storage/names.js";
import { encodePicture } from "../../tools/assets/picture.js";

export const [ICON, BACKGROUND, ERASE_ICON, DISPLAY, TURNED] = [0, 1, 2, 3, 0x10];
export const [RED, GREEN, BLUE, WHITE] = [0xff0000, 0x00ff00, 0x0000ff, 0xffffff];
export const [ACK, NAK] = ["06", "15"];

export const words = (...values: number[]) => values.flatMap((value) => [value >> 8, value & 255]);
const rgb = (color: number) => [color >> 16, (color >> 8) & 255, color & 255];

export function packet(...body: number[]): number[] {
  const bytes = [0x01, body.length + 7, 0x02, 0x04, ...body, 0x0a];
  return [...bytes, bytes.reduce((sum, byte) => sum + byte) & 255, 0x0d];
}

type Corners = [x: number, y: number, endX: number, endY: number];

export const pixel = (options: number, x: number, y: number, color: number) =>
  packet(0x33, options, ...words(x, y), ...rgb(color));
export const line = (options: number, corners: Corners, size: number, color: number) =>
  packet(0x34, options, ...words(...corners), size, ...rgb(color));
export const square = (options: number, corners: Corners, size: number, color: number) =>
  packet(0x35, options, ...words(...corners), size, ...rgb(color));
export const graphic = (options: number, x: number, y: number, number: number) =>
  packet(0x32, options, ...words(x, y, number));
export const erase = (...corners: Corners) => packet(0x36, ...words(...corners));
export const eraseIcons = (...corners: Corners) => packet(0x41, ...words(...corners));

export function text(
  options: number,
  x: number,
  y: number,
  string: string,
  { font = 0, color = WHITE, background = -1 } = {},
) {
  const style = (background < 0 ? 0 : 0x10) | (options & TURNED ? 1 : 0);
  const colors = [...rgb(color), ...rgb(Math.max(background, 0))];
  return packet(0x31, (font << 4) | (options & 3), style, ...words(x, y), ...colors, ...Buffer.from(string, "latin1"));
}

function picture(width: number, height: number, paint: (x: number, y: number) => number[]): Uint8Array {
  const rgba = new Uint8Array(4 * width * height);
  for (let at = 0; at < width * height; at++) rgba.set(paint(at % width, Math.floor(at / width)), 4 * at);
  return encodePicture({ width, height, rgba });
}

export const [WALLPAPER, FLAG, GHOST] = [0, 9, 300];

export const assets = {
  files: new Map([
    [PICTURES + WALLPAPER, picture(480, 320, (x, y) => [(x >> 4) * 8, (y >> 4) * 12, (x + y) & 32 ? 200 : 40, 255])],
    [PICTURES + FLAG, picture(3, 2, (x, y) => [...rgb([RED, GREEN, BLUE][y ? 2 : x]), 255])],
    [PICTURES + GHOST, picture(30, 30, (x) => [255, 255, 255, [0, 128, 255][x % 3]])],
  ]),
};
