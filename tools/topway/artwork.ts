// Round shapes are drawn here, with smooth edges, and reach the firmware as pictures.
import sharp from "sharp";
import "../natives.js";
import { rgb } from "../../graphics/color.js";
import type { Image } from "../assets/image.js";
import type { Shape } from "./shapes.js";

function channels(color: string): [red: number, green: number, blue: number] {
  const digits = color.length === 4 ? color.slice(1).replace(/./g, "$&$&") : color.slice(1);
  const [red, green, blue] = Buffer.from(digits, "hex");
  return [red, green, blue];
}

export function toRgb565(color: string): number {
  return rgb(...channels(color));
}

/** As a shape has them. Without a background it is transparent. */
export function colorsOf({ color, background }: { color: string; background?: string }): Partial<Shape> {
  return {
    color: toRgb565(color),
    background: toRgb565(background ?? "#000"),
    hasBackground: background !== undefined,
  };
}

/** Only the outline is rendered, so that every pixel has exactly the colour. */
async function stencil(width: number, height: number, color: string, outline: string): Promise<Image> {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${outline}</svg>`;
  const rgba = await sharp(Buffer.from(svg)).ensureAlpha().raw().toBuffer();
  const fill = channels(color);
  for (let at = 0; at < rgba.length; at += 4) rgba.set(fill, at);
  return { width, height, rgba };
}

export async function resized(image: Image, width: number, height: number): Promise<Image> {
  const raw = { width: image.width, height: image.height, channels: 4 } as const;
  const rgba = await sharp(image.rgba, { raw }).resize(width, height, { fit: "fill", kernel: "cubic" }).toBuffer();
  return { width, height, rgba };
}

export function roundedRectangle(width: number, height: number, radius: number, color: string): Promise<Image> {
  const corner = Math.min(radius, width / 2, height / 2);
  return stencil(width, height, color, `<rect width="${width}" height="${height}" rx="${corner}"/>`);
}

/** The way from a ring's middle, for an angle in degrees clockwise from twelve o'clock. */
export function towards(angle: number, length: number): [x: number, y: number] {
  return [length * Math.sin((angle * Math.PI) / 180), -length * Math.cos((angle * Math.PI) / 180)];
}

export interface Arc {
  size: number;
  thickness: number;
  start: number;
  sweep: number;
  rounded: boolean;
}

export function arc({ size, thickness, start, sweep, rounded }: Arc, color: string): Promise<Image> {
  const radius = (size - thickness) / 2;
  const point = (part: number): string =>
    towards(start + sweep * part, radius)
      .map((way) => size / 2 + way)
      .join(" ");
  // In halves, since one arc cannot be a whole circle.
  const half = (part: number): string => `A ${radius} ${radius} 0 0 ${sweep > 0 ? 1 : 0} ${point(part)}`;
  const path = `M ${point(0)} ${half(0.5)} ${half(1)} ${Math.abs(sweep) === 360 ? "Z" : ""}`;
  const stroke = `stroke="black" stroke-width="${thickness}" stroke-linecap="${rounded ? "round" : "butt"}"`;
  return stencil(size, size, color, `<path d="${path}" fill="none" ${stroke}/>`);
}

/** The arc with square ends, shading from one colour at its start to another at its end. */
export async function shadedArc(outline: Arc, from: string, to: string): Promise<Image> {
  const { size, start, sweep } = outline;
  const image = await arc({ ...outline, rounded: false }, from);
  const [first, last] = [channels(from), channels(to)];
  for (let at = 0; at < size * size; at++) {
    if (!image.rgba[4 * at + 3]) continue;
    const [x, y] = [(at % size) + 0.5 - size / 2, Math.floor(at / size) + 0.5 - size / 2];
    // Counted from the middle of the sweep, so that the smooth edge beyond an end takes that end's colour.
    const turned = (Math.atan2(x, -y) * 180) / Math.PI - start - sweep / 2;
    const part = Math.max(0, Math.min(1, 0.5 + (turned - 360 * Math.round(turned / 360)) / sweep));
    const shade = first.map((level, index) => Math.round(level + (last[index] - level) * part));
    image.rgba.set(shade, 4 * at);
  }
  return image;
}

/** A copy in which the pixels of that colour, as the panel sees it, are clear. */
export function without(image: Image, color: string): Image {
  const rgba = Uint8Array.from(image.rgba);
  const key = toRgb565(color);
  for (let at = 0; at < rgba.length; at += 4) if (rgb(rgba[at], rgba[at + 1], rgba[at + 2]) === key) rgba[at + 3] = 0;
  return { ...image, rgba };
}
