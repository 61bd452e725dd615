import "./natives.js";
import { DECLARED, parseSetting, type SettingKey, Settings, type StoredSettings } from "../system/settings.js";
import { InputError } from "./input-error.js";

export type SettingValues = Record<string, string | number>;

/** What each setting means. The firmware has no use for these, so they are kept out of its RAM. */
export const DESCRIPTIONS: Record<SettingKey, string> = {
  protocol: "The module whose commands the display obeys",
  baud: "The serial line's rate at power-up; the default is 9600 under Digole",
  link: "How the host is wired, unless a jumper on the board says otherwise",
  rotation: "Degrees by which the picture is turned; 0 is landscape",
  screen: "The size that the host draws for, such as 800x480",
  "digole.firmware": "The generation of Digole module that the host was written for",
  "digole.startScreen": "Whether the start screen is shown at power-up",
  "digole.showConfig": "Whether the link's configuration is shown at power-up",
  "digole.i2cAddress": "The display's address on an I2C link",
  "digole.spiMode": "Clock polarity and phase on an SPI link",
  "clever.firstPicture": "The number of the picture that a host asks for as 0",
  "topway.packet": "What a packet carries besides its command",
  "topway.ack": "Whether each command is answered with :> or !>",
  "topway.timeout": "Seconds of silence that drop an unfinished packet; 0 waits for ever",
  "dwin.mode": "The working mode, Para1 of command 0xE0",
  "dwin.dialect": "With stone, 0x98 is upright when mode bit 5 is set, and UTF-16 comes low byte first",
};

/** Settings as the store keeps them, from values as a user gives them. */
export function checkedSettings(given: object): SettingValues {
  try {
    return Object.fromEntries(Object.entries(given).map(([key, value]) => [key, parseSetting(key, value)]));
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}

function splitAssignment(assignment: string): [key: string, value: string] {
  const at = assignment.indexOf("=");
  if (at < 1) throw new InputError(`a setting is written KEY=VALUE, not "${assignment}"`);
  return [assignment.slice(0, at).trim(), assignment.slice(at + 1).trim()];
}

/** Checks the KEY=VALUE arguments of a command line. The last of a key wins. */
export function parseAssignments(assignments: readonly string[]): SettingValues {
  return Object.assign(
    {},
    ...assignments.map(splitAssignment).map(([key, value]) => checkedSettings({ [key]: value })),
  );
}

/** A table of the settings, for --help. */
export function settingsHelp(): string {
  const rows = Object.entries(DECLARED).map(([key, [, rule]]) => [`${key}=${rule}`, DESCRIPTIONS[key as SettingKey]]);
  const width = Math.max(...rows.map(([usage]) => usage.length));
  return rows.map(([usage, description]) => `  ${usage.padEnd(width)}  ${description}`).join("\n");
}

/** Every setting's value, given those that are stored. */
export function effectiveSettings(stored: StoredSettings): SettingValues {
  const settings = new Settings(stored);
  return Object.fromEntries(Object.keys(DECLARED).map((key) => [key, settings.get(key as SettingKey)]));
}
