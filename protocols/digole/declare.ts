import type { Settings } from "../../system/settings.js";
import { declare, type Declare } from "../decoder/command.js";
import { isStored } from "../decoder/decoder.js";
import type { Pen } from "./pen.js";

export { escaped as coordinate } from "../decoder/fields.js";

export const command: Declare<Pen> = declare;

/** The room that modules before V3.3 have for a start screen. */
export const OLDER_SET_BYTES = 2048;

export const DIGIT_ZERO = 0x30;

/** Libraries send a flag as 0 and 1 or as "0" and "1". */
export function isOn(flag: number): boolean {
  return flag !== 0 && flag !== DIGIT_ZERO;
}

// The generations of Digole's firmware, which docs/digole.md compares.
export const isCurrent = (settings: Settings): boolean => settings.get("digole.firmware") === "4.0";
export const isOlder = (settings: Settings): boolean => !isCurrent(settings);
export const isOldest = (settings: Settings): boolean => settings.get("digole.firmware") === "3.0";

/** A command set may only draw and set up drawing. */
export function refuseInSet(): void {
  if (isStored()) throw new Error("a command set cannot read, write or configure");
}
