import { IMAGE_PROTOCOL, SETTINGS } from "../storage/names.js";
import { fileText, openFile, saveFile } from "../storage/store.js";
import { messageOf, report } from "./diagnostics.js";

/** Each setting's default and what it accepts: choices, a range, or a size. tools/settings.ts describes them. */
export const DECLARED = {
  protocol: ["digole", "digole|clever|topway|dwin"],
  baud: [115200, "300..921600"],
  link: ["uart", "uart|i2c|spi"],
  rotation: [0, "0|90|180|270"],
  screen: ["native", "native|WIDTHxHEIGHT"],
  "digole.firmware": ["4.0", "3.0|3.2|4.0"],
  "digole.startScreen": ["on", "on|off"],
  "digole.showConfig": ["on", "on|off"],
  "digole.i2cAddress": [0x27, "1..127"],
  "digole.spiMode": [0, "0..3"],
  "clever.firstPicture": [0, "0|1"],
  "topway.packet": ["basic", "basic|length|crc"],
  "topway.ack": ["on", "on|off"],
  "topway.timeout": [0, "0..20"],
  "dwin.mode": [0, "0..255"],
  "dwin.dialect": ["dwin", "dwin|stone"],
} as const;

const DIGOLE_BAUD = 9600;
const SMALLEST_SCREEN = 16;
const LARGEST_SCREEN = 2048;

type Choices<Rule> = Rule extends `${infer First}|${infer Rest}`
  ? First | Choices<Rest>
  : Rule extends "WIDTHxHEIGHT"
    ? `${number}x${number}`
    : Rule;

export type SettingKey = keyof typeof DECLARED;
export type SettingValue<Key extends SettingKey> = (typeof DECLARED)[Key][0] extends number
  ? number
  : Choices<(typeof DECLARED)[Key][1]>;
/** As kept in flash, in JSON: only what was set, and keys that another release knows. */
export type StoredSettings = Record<string, unknown>;

function within(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

/** Turns what a user typed into the setting's value, or throws an error that says what would do. */
export function parseSetting(key: string, given: unknown): string | number {
  if (!Object.hasOwn(DECLARED, key)) throw new Error(`there is no setting called "${key}"`);
  const [fallback, rule] = DECLARED[key as SettingKey];
  const text = String(given);
  const range = rule.split("..");
  if (range.length === 2) {
    if (text.trim() && within(Number(text), Number(range[0]), Number(range[1]))) return Number(text);
    throw new Error(`${key} must be from ${range[0]} to ${range[1]}, not "${text}"`);
  }
  if (key === "screen" && text !== fallback) {
    const size = text.toLowerCase().split("x").map(Number);
    if (size.length === 2 && size.every((side) => within(side, SMALLEST_SCREEN, LARGEST_SCREEN))) return size.join("x");
    throw new Error(
      `screen must be native or a size such as 800x480, from ${SMALLEST_SCREEN} to ${LARGEST_SCREEN} a side, not "${text}"`,
    );
  }
  const choices = rule.split("|");
  if (choices.includes(text)) return typeof fallback === "number" ? Number(text) : text;
  throw new Error(`${key} must be one of ${choices.join(", ")}, not "${text}"`);
}

function readStored(): StoredSettings {
  const file = openFile(SETTINGS);
  try {
    if (file) return { ...(JSON.parse(fileText(file)) as StoredSettings) };
  } catch {
    report("the stored settings are unreadable");
  }
  return {};
}

export class Settings {
  /** With nothing stored, every setting has its default. */
  constructor(readonly stored: StoredSettings = {}) {}

  /** Reads the mounted store. A value that this release does not accept is reported and gives way to the default. */
  static load(): Settings {
    const stored = readStored();
    for (const key in DECLARED) {
      try {
        if (key in stored) stored[key] = parseSetting(key, stored[key]);
      } catch (error) {
        report(messageOf(error));
        stored[key] = undefined;
      }
    }
    return new Settings(stored);
  }

  get<Key extends SettingKey>(key: Key): SettingValue<Key> {
    const fallback = key === "baud" && this.get("protocol") === "digole" ? DIGOLE_BAUD : DECLARED[key][0];
    return (this.stored[key] ?? fallback) as SettingValue<Key>;
  }

  /** Checks and stores a value. Storing what is there already costs no flash. */
  set<Key extends SettingKey>(key: Key, value: SettingValue<Key>): void {
    if (this.stored[key] !== value) this.change({ [key]: value });
  }

  /** Checks and stores several values, all or none. Null is the default. `inSet` waits for `commitSet`. */
  change(values: StoredSettings, inSet = false): void {
    const checked: StoredSettings = {};
    for (const key in values) checked[key] = values[key] === null ? undefined : parseSetting(key, values[key]);
    // After a safe boot the flash holds more than this object does.
    saveFile(SETTINGS, JSON.stringify({ ...readStored(), ...checked }), inSet);
    Object.assign(this.stored, checked);
  }
}

/** Stores an image's protocol at its first boot. Later ones leave it alone, as the user may have chosen another. */
export function adoptProtocol(protocol: string): void {
  const adopted = openFile(IMAGE_PROTOCOL);
  if (adopted && fileText(adopted) === protocol) return;
  try {
    new Settings().change({ protocol });
    saveFile(IMAGE_PROTOCOL, protocol);
  } catch (error) {
    report(messageOf(error));
  }
}
