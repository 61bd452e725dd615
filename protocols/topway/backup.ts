import { TOPWAY_FLASH } from "../../storage/names.js";
import { openSpace, writeSpace } from "../../storage/spaces.js";
import { extent, valueKind, within } from "./addresses.js";
import type { SmartLcd } from "./smart-lcd.js";

const BACKUP_SIZE = 0x400000;

/** Copies VPs to the user flash, or back. */
export default function backUp(
  { variables }: SmartLcd,
  restore: number,
  address: number,
  vp: number,
  count: number,
): void {
  const length = extent(valueKind(vp), vp, count);
  within("the flash address", address, 0, BACKUP_SIZE - length);
  if (within("the direction", restore, 0, 1)) variables.write(vp, openSpace(TOPWAY_FLASH), address, length);
  else writeSpace(TOPWAY_FLASH, address, variables.source, vp, length);
}
