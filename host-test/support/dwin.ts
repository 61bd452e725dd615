import assert from "node:assert/strict";
import { encodePicture } from "../../tools/assets/picture.js";
import { boot, type Display, type DisplayOptions } from "./display.js";

export const KEY = "55 AA 5A A5";
export const TAIL = "cc33c33c";
export const [RED, GREEN, BLUE, WHITE] = [0xf800, 0x07e0, 0x001f, 0xffff];

/** Numbers as two-byte words, in hex. */
export function words(...values: number[]): string {
  return values.map((value) => (value & 0xffff).toString(16).padStart(4, "0")).join(" ");
}

/** A trace of frames, each given without its header and tail. */
export function frames(...bodies: string[]): string {
  return bodies.map((body) => `AA ${body} ${TAIL}\n`).join("");
}

/** The same frames as `Display.reply` has them. */
export function replies(...bodies: string[]): string {
  return frames(...bodies)
    .replace(/\s/g, "")
    .toLowerCase();
}

export function bytesOf(hex: string): Buffer {
  return Buffer.from(hex.replace(/\s/g, ""), "hex");
}

/** A stored picture whose RGB565 pixels come from a function. */
export function picture(width: number, height: number, colorAt: (x: number, y: number) => number): Uint8Array {
  const rgba = new Uint8Array(4 * width * height);
  for (let index = 0; index < width * height; index++) {
    const color = colorAt(index % width, Math.floor(index / width));
    const [red, green, blue] = [color >> 11, (color >> 5) & 63, color & 31];
    rgba.set([(red << 3) | (red >> 2), (green << 2) | (green >> 4), (blue << 3) | (blue >> 2), 255], 4 * index);
  }
  return encodePicture({ width, height, rgba });
}

export interface Stored {
  pictures?: Record<number, Uint8Array>;
  libraries?: Record<number, Uint8Array>;
}

export function bootDwin({
  pictures = {},
  libraries = {},
  ...options
}: Stored & DisplayOptions = {}): Promise<Display> {
  const files = new Map([
    ...Object.entries(pictures).map(([id, bytes]) => [`asset/picture/${id}`, bytes] as const),
    ...Object.entries(libraries).map(([id, bytes]) => [`asset/font/${id}`, bytes] as const),
  ]);
  return boot("dwin", files.size ? { ...options, assets: { files } } : options);
}

/** Sends frames, and returns what the firmware reported about them. */
export async function complaints(display: Display, ...bodies: string[]): Promise<string[]> {
  const before = display.messages.length;
  await display.send(frames(...bodies));
  return display.messages.slice(before);
}

/** Sends frames that must all be accepted. */
export async function run(display: Display, ...bodies: string[]): Promise<void> {
  assert.deepEqual(await complaints(display, ...bodies), []);
}

/** A black screen, with the palette white on blue. */
export const BLANK = frames("40 ffff 0000", "52", "40 ffff 001f");
