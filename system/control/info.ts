import board from "board";
import type { Board } from "../../drivers/boards/board.js";
import { DIGOLE_EEPROM, DIGOLE_FLASH, DWIN_MEMORY, TOPWAY_FLASH } from "../../storage/names.js";
import { isLocked } from "../../storage/lock.js";
import { sourceOfSpace } from "../../storage/spaces.js";
import { fileName, fileSize, freeBytes, isIntact, nextFile, storeTrouble } from "../../storage/store.js";
import type { Device } from "../device.js";
import { Settings, type StoredSettings } from "../settings.js";
import { status, type Status } from "../status.js";
import { VERSION } from "../version.js";

const MOST_FILES_NAMED = 5;

export interface Info extends Status {
  version: string;
  board: string;
  /** As stored, which a safe boot or a change not yet restarted makes differ from those in use. */
  settings: StoredSettings;
  safeBoot: boolean;
  storage: { files: number; fileBytes: number; freeBytes: number; locked: boolean };
  /** What is wrong, in words. */
  troubles: string[];
}

/** Reads everything that is stored, to check it. */
export default function info({ touch, safeBoot }: Device): Info {
  const storage = { files: 0, fileBytes: 0, freeBytes: freeBytes(), locked: isLocked() };
  const troubles = [touch.trouble(), storeTrouble()].filter((trouble) => trouble !== undefined);
  const health = status();
  if (health.lostBytes) troubles.push(`the receive buffer overran: ${health.lostBytes} bytes were lost`);

  let damaged = 0;
  for (let file = nextFile(""); file; file = nextFile("", file)) {
    storage.files++;
    storage.fileBytes += fileSize(file);
    if (isIntact(file, true) || ++damaged > MOST_FILES_NAMED) continue;
    troubles.push(`the stored file ${fileName(file)} is damaged`);
  }
  if (damaged > MOST_FILES_NAMED) troubles.push(`${damaged} stored files are damaged in all`);
  for (const space of [DIGOLE_FLASH, DIGOLE_EEPROM, TOPWAY_FLASH, DWIN_MEMORY]) {
    if (!isIntact(sourceOfSpace(space), true)) troubles.push(`some bytes of stored user memory ${space} are damaged`);
  }
  return {
    version: VERSION,
    board: (board as Board).name,
    settings: Settings.load().stored,
    safeBoot,
    storage,
    troubles,
    ...health,
  };
}
