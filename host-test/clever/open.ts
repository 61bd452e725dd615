import { readStore } from "../../tools/provision.js";
import { boot, type DisplayOptions } from "../support/display.js";
import { assets } from "./packets.js";

export const open = (options: DisplayOptions = {}) =>
  boot("clever", { assets, flowControl: true, ...options, settings: { baud: 921600, ...options.settings } });

/** With a store that is too full to bake into. */
export async function openFull() {
  const { freeBytes } = await readStore((await open()).state);
  const files = new Map([...assets.files, ["asset/ballast", new Uint8Array(freeBytes - 2000).fill(1)]]);
  return open({ assets: { files } });
}
