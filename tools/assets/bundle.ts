import { crc32 } from "node:zlib";
import "../natives.js";
import {
  BUNDLE_CRC_SIZE,
  BUNDLE_HEADER_SIZE,
  BUNDLE_MAGIC,
  BUNDLE_VERSION,
  SETTINGS_ENTRY,
} from "../../storage/bundle-format.js";
import { ASSETS, LONGEST_NAME } from "../../storage/names.js";
import { checkedSettings, type SettingValues } from "../settings.js";
import { InputError } from "../input-error.js";
import { bigEndian } from "./big-endian.js";

/** What goes into the store. */
export interface Assets {
  /** By their names in the store. */
  files: Map<string, Uint8Array>;
  /** Settings that the assets bring. Those on a command line win over them. */
  settings: SettingValues;
}

export function encodeBundle({ files, settings }: Assets): Buffer {
  const entries = [[SETTINGS_ENTRY, Buffer.from(JSON.stringify(settings))] as const, ...files];
  const body = Buffer.concat(
    entries.flatMap(([name, bytes]) => [Buffer.of(name.length), Buffer.from(name), bigEndian(bytes.length, 4), bytes]),
  );
  const size = BUNDLE_HEADER_SIZE + body.length + BUNDLE_CRC_SIZE;
  const all = Buffer.concat([Buffer.from(BUNDLE_MAGIC), bigEndian(BUNDLE_VERSION, 4), bigEndian(size, 4), body]);
  return Buffer.concat([all, bigEndian(crc32(all), BUNDLE_CRC_SIZE)]);
}

function* entriesOf(body: Buffer): Generator<[name: string, bytes: Buffer]> {
  for (let at = 0; at < body.length;) {
    const sizeAt = at + 1 + body[at];
    const end = sizeAt + 4 > body.length ? Infinity : sizeAt + 4 + body.readUInt32BE(sizeAt);
    if (end > body.length) throw new InputError("an entry runs past the end of the bundle");
    yield [body.toString("latin1", at + 1, sizeAt), body.subarray(sizeAt + 4, end)];
    at = end;
  }
}

function settingsIn(bytes: Buffer): SettingValues {
  try {
    return checkedSettings(JSON.parse(bytes.toString()) as object);
  } catch (error) {
    throw new InputError(`the bundle's settings are not usable: ${(error as Error).message}`);
  }
}

export function decodeBundle(bytes: Buffer): Assets {
  if (bytes.length < BUNDLE_HEADER_SIZE + BUNDLE_CRC_SIZE || bytes.toString("latin1", 0, 4) !== BUNDLE_MAGIC) {
    throw new InputError("not a bundle; give a folder of assets, or a file made by polypanel pack");
  }
  const version = bytes.readUInt32BE(4);
  if (version !== BUNDLE_VERSION)
    throw new InputError(`the bundle is of version ${version}, and this release reads ${BUNDLE_VERSION}`);
  const size = bytes.readUInt32BE(8);
  if (size !== bytes.length) throw new InputError(`the bundle has ${bytes.length} bytes, and should have ${size}`);
  const checked = bytes.subarray(0, -BUNDLE_CRC_SIZE);
  if (crc32(checked) !== bytes.readUInt32BE(checked.length)) {
    throw new InputError("the bundle is damaged: its checksum does not match");
  }

  const assets: Assets = { files: new Map(), settings: {} };
  for (const [name, content] of entriesOf(checked.subarray(BUNDLE_HEADER_SIZE))) {
    // A bundle must not reach the password, the calibration or what a host has saved.
    const allowed = name.startsWith(ASSETS) && name.length <= LONGEST_NAME && /^[!-~]+$/.test(name);
    if (name === SETTINGS_ENTRY) assets.settings = settingsIn(content);
    else if (allowed) assets.files.set(name, content);
    else throw new InputError(`the bundle holds ${JSON.stringify(name)}, which is not an asset`);
  }
  return assets;
}
