import { crc32 } from "node:zlib";
import { LONGEST_PIECE } from "../../system/control/terms.js";
import type { StoredSettings } from "../../system/settings.js";
import { storedSize } from "../provision.js";
import type { Channel } from "./channel.js";

type Files = [name: string, bytes: Uint8Array][];

export interface Upload {
  files: ReadonlyMap<string, Uint8Array>;
  settings?: StoredSettings;
  /** Where old and new do not fit together, removes the old first. An interruption then leaves neither. */
  makeRoom?: boolean;
  onProgress?: (sentBytes: number, totalBytes: number) => void;
}

export interface Uploaded {
  sent: number;
  unchanged: number;
  bytes: number;
}

/** Starts a set that keeps what the display has already. */
async function plan(channel: Channel, files: Upload["files"]): Promise<{ missing: Files; free: number }> {
  const free = await channel.ask("upload");
  const missing: Files = [];
  for (const [name, bytes] of files) {
    if (!(await channel.ask("keep", name, bytes.length, crc32(bytes)))) missing.push([name, bytes]);
  }
  return { missing, free };
}

/** Makes the display's assets these files, in one step together with the settings. */
export async function upload(
  channel: Channel,
  { files, settings = {}, makeRoom, onProgress }: Upload,
): Promise<Uploaded> {
  let { missing, free } = await plan(channel, files);
  if (storedSize(missing) > free && makeRoom) {
    await channel.ask("commit", {});
    ({ missing, free } = await plan(channel, files));
  }
  if (storedSize(missing) > free) {
    const advice = makeRoom ? "" : "; --make-room removes the old ones first";
    throw new Error(`the new assets need ${storedSize(missing)} bytes, and the display has ${free} free${advice}`);
  }

  const total = missing.reduce((sum, [, bytes]) => sum + bytes.length, 0);
  let done = 0;
  for (const [name, bytes] of missing) {
    await channel.ask("begin", name);
    for (let at = 0; at < bytes.length; at += LONGEST_PIECE) {
      const piece = bytes.subarray(at, at + LONGEST_PIECE);
      await channel.write(piece);
      done += piece.length;
      onProgress?.(done, total);
    }
    await channel.ask("finish", crc32(bytes));
  }
  const stored = await channel.ask("settings");
  const changed = Object.entries(settings).filter(([key, value]) => String(stored[key]) !== String(value));
  await channel.ask("commit", Object.fromEntries(changed));
  return { sent: missing.length, unchanged: files.size - missing.length, bytes: total };
}
