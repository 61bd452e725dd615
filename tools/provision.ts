import "./natives.js";
import { digest } from "../build/cache.js";
import { STORE_OFFSET } from "../build/rp2040.js";
import type { Board } from "../drivers/boards/board.js";
import { ASSETS, SETTINGS } from "../storage/names.js";
import type { StoredSettings } from "../system/settings.js";
import { blankFlash, NorFlash } from "./models/nor-flash.js";
import { checkedSettings } from "./settings.js";
import { buildStoreTool, perform, request, type StoreTool } from "./store/store-tool.js";
import { InputError } from "./input-error.js";

/** Besides its name, a file stores two CRCs. */
const LABEL_SIZE = 8;
const REMEMBERED_ANSWERS = 32;

export interface Provisions {
  /** Laid over the settings that the image has. */
  settings?: Record<string, unknown>;
  /** By their names in the store. They replace all the assets that the image has. */
  files?: ReadonlyMap<string, Uint8Array>;
  /** Writing mends a damaged store, so the firmware will not see what this is told. */
  onDamage?: (message: string) => void;
}

export interface StoreContents {
  settings: StoredSettings;
  /** Every file that matches its checksum, the settings among them. */
  files: Map<string, Uint8Array>;
  freeBytes: number;
  /** What is wrong with the store, if anything. */
  trouble?: string;
}

let building: Promise<StoreTool> | undefined;

/** Sessions ask the same few things again and again, and starting a process costs more than hashing an image. */
function remembering(run: StoreTool): StoreTool {
  const answers = new Map<string, ReturnType<StoreTool>>();
  return (requests) => {
    const key = digest(...requests);
    const answer = answers.get(key) ?? run(requests);
    if (answers.size >= REMEMBERED_ANSWERS) answers.clear();
    answers.set(key, answer);
    return answer;
  };
}

function storeTool(): Promise<StoreTool> {
  return (building ??= buildStoreTool().then(remembering));
}

function parseStoredSettings(file: Uint8Array | undefined): StoredSettings {
  try {
    return { ...(JSON.parse(Buffer.from(file ?? []).toString()) as StoredSettings) };
  } catch {
    return {};
  }
}

function contents(run: StoreTool, image: Uint8Array): StoreContents {
  const [{ failure, freeBytes }, { objects }] = run([request.mount(image), request.list()]);
  const files = new Map(objects.filter(({ intact }) => intact).map(({ name, bytes }) => [name, bytes]));
  const damaged = objects.find(({ intact }) => !intact);
  const trouble = failure ?? (damaged && `the stored file ${damaged.name} is damaged`);
  return { settings: parseStoredSettings(files.get(SETTINGS)), files, freeBytes, trouble };
}

export async function readStore(image: Uint8Array): Promise<StoreContents> {
  return contents(await storeTool(), image);
}

/** `readStore`, for callers that cannot wait. */
export async function storeReader(): Promise<(image: Uint8Array) => StoreContents> {
  const run = await storeTool();
  return (image) => contents(run, image);
}

/** The room that files take in the store. */
export function storedSize(files: Iterable<readonly [string, { length: number }]>): number {
  return [...files].reduce((total, [name, { length }]) => total + name.length + LABEL_SIZE + length, 0);
}

/** An RP2040's store is the rest of its flash. An ESP32's is a partition, of the same size on every board. */
export function blankStore({ chip, flashBytes }: Board): Uint8Array {
  return chip === "rp2040" ? blankFlash(flashBytes - STORE_OFFSET) : blankFlash();
}

/** Returns a copy of the flash image with the settings and files in its store. What is there already is not rewritten. */
export async function provision(provisions: Provisions, image: Uint8Array = blankFlash()): Promise<Uint8Array> {
  const settings = checkedSettings(provisions.settings ?? {});
  const flash = new NorFlash({ violation: () => undefined }, new Uint8Array(image));
  if (!provisions.files && Object.keys(settings).length === 0) return flash.bytes;

  const before = await readStore(image);
  const wanted = new Map(provisions.files);
  if (Object.keys(settings).length > 0) {
    wanted.set(SETTINGS, Buffer.from(JSON.stringify({ ...before.settings, ...settings })));
  }
  const isStored = (name: string): boolean => {
    const [old, next] = [before.files.get(name), wanted.get(name)];
    return old !== undefined && next !== undefined && Buffer.compare(old, next) === 0;
  };
  // No power fails here, so the old files go first and their room is there for the new.
  const stale = [...before.files.keys()].filter(
    (name) => !isStored(name) && (wanted.has(name) || (provisions.files && name.startsWith(ASSETS))),
  );
  const added = [...wanted].filter(([name]) => !isStored(name));
  if (stale.length + added.length === 0) return flash.bytes;

  if (before.trouble) provisions.onDamage?.(before.trouble);
  const [, ...outcomes] = (await storeTool())([
    request.mount(image),
    ...stale.map(request.remove),
    ...added.flatMap(([name, bytes]) => [request.begin(name, true), request.append(bytes), request.commit()]),
    request.commitSet(),
  ]);
  const failure = outcomes.find((outcome) => outcome.failure)?.failure;
  if (failure) {
    const room = outcomes[stale.length - 1]?.freeBytes ?? before.freeBytes;
    const sizes = `${added.length} file${added.length === 1 ? " needs" : "s need"} ${storedSize(added)} bytes`;
    throw new InputError(failure.includes("full") ? `${failure} (${sizes}, and ${room} are free)` : failure);
  }
  for (const { operations } of outcomes) for (const operation of operations) perform(flash, operation);
  return flash.bytes;
}
