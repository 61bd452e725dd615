import { isLocked, opensLock } from "../../storage/lock.js";
import { ASSETS } from "../../storage/names.js";
import { PAYLOAD, readText } from "../../storage/source.js";
import { abandonSet, commitSet, fileCrc, isIntact, openFile, removeInSet } from "../../storage/store.js";
import { closeFrame, openFrame, replyFrom, replyNumber } from "../decoder/reply.js";
import { storedName } from "./paths.js";
import type { SmartLcd } from "./smart-lcd.js";

/** The stored assets, as the files of a Topway display's USB drive. A path or password is the command's payload. */
export default {
  checksum(pathSize: number): void {
    const name = storedName(readText(PAYLOAD, 0, pathSize));
    const file = openFile(name);
    if (!file || !isIntact(file, true)) throw new Error(`${name.slice(ASSETS.length)} is missing or damaged`);
    const crc = fileCrc(file);
    openFrame(0x97, pathSize + 4);
    replyFrom(PAYLOAD, 0, pathSize);
    for (let shift = 0; shift < 32; shift += 8) replyNumber((crc >>> shift) & 0xff, 1);
    closeFrame();
  },

  format(lcd: SmartLcd): void {
    abandonSet();
    removeInSet(ASSETS);
    commitSet();
    lcd.unlocked = false;
    lcd.openProject(0);
  },

  unlock(lcd: SmartLcd, passwordLength: number): void {
    if (!isLocked()) return;
    if (!opensLock(readText(PAYLOAD, 0, passwordLength))) throw new Error("the password is wrong");
    lcd.unlocked = true;
  },
};
