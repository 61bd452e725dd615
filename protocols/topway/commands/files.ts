import Modules from "modules";
import { byte, bytes, counted, long, string, word } from "../../decoder/fields.js";
import type Drive from "../drive.js";
import type UserFlash from "../user-flash.js";
import { command } from "./command.js";

const drive = () => Modules.importNow("protocols/topway/drive") as typeof Drive;
const userFlash = () => Modules.importNow("protocols/topway/user-flash") as typeof UserFlash;

const GUARDED = { note: "Refused while the drive is locked." };

export const fileCommands = {
  title: "Flash and files",
  commands: [
    command("90", "Write the user flash", [long, word, counted(1)], (_lcd, address, length, _data) =>
      userFlash().write(address, length),
    ),
    command("91", "Read the user flash", [long, word], (_lcd, address, length) => userFlash().read(address, length)),
    command(
      "94",
      "Back up VPs to the user flash, or restore them",
      [byte, long, long, word],
      (lcd, restore, address, vp, count) => userFlash().copy(lcd, restore, address, vp, count),
    ),

    command(
      "93",
      "Read usr.bin",
      [long, word],
      (lcd, offset, length) => drive().readUserFile(lcd, offset, length),
      GUARDED,
    ),
    command(
      "95 01",
      "Load VPs from usr.bin",
      [long, long, word],
      (lcd, offset, vp, count) => drive().preload(lcd, offset, vp, count),
      GUARDED,
    ),
    command("96 55 AA 5A A5", "Receive files by YMODEM", [], (lcd) => drive().receive(lcd), GUARDED),
    command("97", "Read a file's checksum", [bytes(32)], (lcd, _path) => drive().checksum(lcd), GUARDED),
    command("E2 55 AA 5A A5", "Erase every file, the password included", [], (lcd) => drive().format(lcd)),
    command("E3", "Unlock the drive", [string(127)], (lcd, password) => drive().unlock(lcd, password)),
  ],
};
