import type { View } from "../models/st7796s.js";
import type { Channel } from "./channel.js";

const REPEATED = 0x80;

function* unpackRow(runs: Buffer): Generator<number> {
  for (let at = 0; at < runs.length;) {
    const [repeated, count] = [runs[at] >= REPEATED, (runs[at] % REPEATED) + 1];
    for (let index = 0; index < count; index++) yield runs.readUInt16BE(at + 1 + (repeated ? 0 : 2 * index));
    at += 1 + 2 * (repeated ? 1 : count);
  }
}

/** What the panel's memory holds, upright. */
export async function screenshot(channel: Channel): Promise<View> {
  const { width, height } = await channel.ask("screenshot");
  const rgba = new Uint8Array(4 * width * height);
  for (let y = 0; y < height; y++) {
    [...unpackRow(await channel.receive())].forEach((color, x) => {
      const [red, green, blue] = [color >> 11, (color >> 5) & 63, color & 31];
      rgba.set(
        [(red << 3) | (red >> 2), (green << 2) | (green >> 4), (blue << 3) | (blue >> 2), 255],
        4 * (y * width + x),
      );
    });
  }
  return { width, height, rgba };
}
