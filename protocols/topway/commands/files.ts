import Modules from "modules";
import { isLocked } from "../../../storage/lock.js";
import { TOPWAY_FLASH } from "../../../storage/names.js";
import { PAYLOAD } from "../../../storage/source.js";
import { openSpace, writeSpace } from "../../../storage/spaces.js";
import { type File, fileSize, openFile } from "../../../storage/store.js";
import { byte, bytes, counted, long, string, word } from "../../decoder/fields.js";
import { extent, LONGEST_STRING, valueKind, within } from "../addresses.js";
import type backUp from "../backup.js";
import type Drive from "../drive.js";
import { projectFolder, type SmartLcd } from "../smart-lcd.js";
import type upload from "../upload.js";
import { command, sendBytes } from "./command.js";

const FLASH_SIZE = 0x40000;
const LONGEST_TRANSFER = 1024;
const PATH_SIZE = 32;
const GUARDED = { note: "Refused while the drive is locked." };

// Loading a module takes milliseconds, which some hosts do not allow a read. So the reads stay out of drive.ts.
const drive = (): typeof Drive => Modules.importNow("protocols/topway/drive") as typeof Drive;

function flashAddress(address: number, length: number): number {
  within("the length", length, 1, LONGEST_TRANSFER);
  return within("the flash address", address, 0, FLASH_SIZE - length);
}

function needAccess(lcd: SmartLcd): void {
  if (!lcd.unlocked && isLocked()) throw new Error("the drive is locked: send its password with command 0xE3");
}

/** The running project's usr.bin, which must hold the range. */
function userFile(lcd: SmartLcd, offset: number, length: number): File {
  needAccess(lcd);
  const file = openFile(`${projectFolder(lcd.project)}usr.bin`);
  if (!file) throw new Error("the project has no usr.bin");
  if (offset < 0 || offset + length > fileSize(file)) throw new RangeError(`usr.bin has only ${fileSize(file)} bytes`);
  return file;
}

export const fileCommands = {
  title: "Flash and files",
  commands: [
    command("90", "Write the user flash", [long, word, counted(1)], (_lcd, address, length, _data) =>
      writeSpace(TOPWAY_FLASH, flashAddress(address, length), PAYLOAD, 0, length),
    ),
    command("91", "Read the user flash", [long, word], (_lcd, address, length) =>
      sendBytes(0x91, openSpace(TOPWAY_FLASH), flashAddress(address, length), length),
    ),
    command(
      "94",
      "Back up VPs to the user flash, or restore them",
      [byte, long, long, word],
      (lcd, restore, address, vp, count) =>
        (Modules.importNow("protocols/topway/backup") as typeof backUp)(lcd, restore, address, vp, count),
    ),

    command(
      "93",
      "Read usr.bin",
      [long, word],
      (lcd, offset, length) =>
        sendBytes(0x93, userFile(lcd, offset, within("the length", length, 1, LONGEST_TRANSFER)), offset, length),
      GUARDED,
    ),
    command(
      "95 01",
      "Load VPs from usr.bin",
      [long, long, word],
      (lcd, offset, vp, count) => {
        const length = extent(valueKind(vp), vp, count);
        lcd.variables.write(vp, userFile(lcd, offset, length), offset, length);
      },
      GUARDED,
    ),
    command(
      "96 55 AA 5A A5",
      "Receive files by YMODEM",
      [],
      (lcd) => {
        needAccess(lcd);
        (Modules.importNow("protocols/topway/upload") as typeof upload)(lcd);
      },
      GUARDED,
    ),
    command(
      "97",
      "Read a file's checksum",
      [bytes(PATH_SIZE)],
      (lcd, path) => {
        needAccess(lcd);
        drive().checksum(path);
      },
      GUARDED,
    ),
    command("E2 55 AA 5A A5", "Erase every file, the password included", [], (lcd) => drive().format(lcd)),
    command("E3", "Unlock the drive", [string(LONGEST_STRING)], (lcd, password) => drive().unlock(lcd, password)),
  ],
};
