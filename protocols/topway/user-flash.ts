import { TOPWAY_FLASH } from "../../storage/names.js";
import { PAYLOAD } from "../../storage/source.js";
import { openSpace, writeSpace } from "../../storage/spaces.js";
import { extent, hex, valueKind } from "./addresses.js";
import { sendBytes } from "./commands/command.js";
import { within } from "./registers.js";
import type { SmartLcd } from "./smart-lcd.js";

/** The manual lets Flash_write and Flash_read reach this far, and VP_Backup farther. */
const DIRECT_SIZE = 0x40000;
const BACKUP_SIZE = 0x400000;
const LONGEST_TRANSFER = 1024;

function checkRange(address: number, length: number, size: number): void {
  if (address < 0 || address + length > size) {
    throw new RangeError(
      `${length} bytes at ${hex(address)} are outside the user flash, which ends at ${hex(size - 1)}`,
    );
  }
}

/** The host's own memory, which lasts through a power cut. */
export default {
  write(address: number, length: number): void {
    checkRange(address, within("the length", length, 1, LONGEST_TRANSFER), DIRECT_SIZE);
    writeSpace(TOPWAY_FLASH, address, PAYLOAD, 0, length);
  },

  read(address: number, length: number): void {
    checkRange(address, within("the length", length, 1, LONGEST_TRANSFER), DIRECT_SIZE);
    sendBytes(0x91, openSpace(TOPWAY_FLASH), address, length);
  },

  copy({ variables }: SmartLcd, restore: number, address: number, vp: number, count: number): void {
    const length = extent(valueKind(vp), vp, count);
    checkRange(address, length, BACKUP_SIZE);
    if (within("the direction", restore, 0, 1)) variables.write(vp, openSpace(TOPWAY_FLASH), address, length);
    else writeSpace(TOPWAY_FLASH, address, variables.source, vp, length);
  },
};
