import Modules from "modules";
import { isLocked, opensLock } from "../../storage/lock.js";
import { ASSETS } from "../../storage/names.js";
import { PAYLOAD, readText } from "../../storage/source.js";
import {
  abandonSet,
  commitSet,
  type File,
  fileCrc,
  fileSize,
  isIntact,
  openFile,
  removeInSet,
} from "../../storage/store.js";
import { closeFrame, openFrame, replyFrom, replyNumber } from "../decoder/reply.js";
import { extent, valueKind } from "./addresses.js";
import { sendBytes } from "./commands/command.js";
import { storedName } from "./paths.js";
import { within } from "./registers.js";
import { projectFolder, type SmartLcd } from "./smart-lcd.js";
import type upload from "./upload.js";

const PATH_SIZE = 32;

function needAccess(lcd: SmartLcd): void {
  if (!lcd.unlocked && isLocked()) throw new Error("the drive is locked: send its password with command 0xE3");
}

/** The running project's usr.bin, which must hold the range. */
function userFile(lcd: SmartLcd, offset: number, length: number): File {
  needAccess(lcd);
  const file = openFile(`${projectFolder(lcd.project)}usr.bin`);
  if (!file) throw new Error("the project has no usr.bin");
  const size = fileSize(file);
  if (offset < 0 || offset + length > size) {
    throw new RangeError(`${length} bytes at ${offset >>> 0} are outside usr.bin, which has ${size}`);
  }
  return file;
}

/** The stored assets, as the files of a Topway display's USB drive. */
export default {
  readUserFile(lcd: SmartLcd, offset: number, length: number): void {
    sendBytes(0x93, userFile(lcd, offset, within("the length", length, 1, 1024)), offset, length);
  },

  preload(lcd: SmartLcd, offset: number, vp: number, count: number): void {
    const length = extent(valueKind(vp), vp, count);
    lcd.variables.write(vp, userFile(lcd, offset, length), offset, length);
  },

  checksum(lcd: SmartLcd): void {
    needAccess(lcd);
    const name = storedName(readText(PAYLOAD, 0, PATH_SIZE));
    const file = openFile(name);
    if (!file || !isIntact(file, true)) throw new Error(`${name.slice(ASSETS.length)} is missing or damaged`);
    const crc = fileCrc(file);
    openFrame(0x97, PATH_SIZE + 4);
    replyFrom(PAYLOAD, 0, PATH_SIZE);
    for (let shift = 0; shift < 32; shift += 8) replyNumber((crc >>> shift) & 0xff, 1);
    closeFrame();
  },

  receive(lcd: SmartLcd): void {
    needAccess(lcd);
    (Modules.importNow("protocols/topway/upload") as typeof upload)(lcd);
  },

  format(lcd: SmartLcd): void {
    abandonSet();
    removeInSet(ASSETS);
    commitSet();
    lcd.unlocked = false;
    lcd.openProject(0);
  },

  unlock(lcd: SmartLcd, length: number): void {
    if (!isLocked()) return;
    if (!opensLock(readText(PAYLOAD, 0, length))) throw new Error("the password is wrong");
    lcd.unlocked = true;
  },
};
