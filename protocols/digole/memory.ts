import { DIGOLE_EEPROM, DIGOLE_FLASH, type Space } from "../../storage/names.js";
import { eraseSpace, openSpace, sourceOfSpace, writeSpace } from "../../storage/spaces.js";
import type { Topic } from "../decoder/command.js";
import { streamed, triple, word } from "../decoder/fields.js";
import { replyFrom, replyNumber } from "../decoder/reply.js";
import { command, refuseInSet } from "./declare.js";
import type { Pen } from "./pen.js";

const FLASH_BYTES = 0x1000000;
const EEPROM_BYTES = 976;
/** XON, which libraries wait for after a write. */
const WRITTEN = 0x11;

function checkRange(space: Space, address: number, length: number): void {
  const size = space === DIGOLE_FLASH ? FLASH_BYTES : EEPROM_BYTES;
  if (address + length <= size) return;
  throw new Error(`${length} bytes at ${address} pass the end of the ${space === DIGOLE_FLASH ? "flash" : "EEPROM"}`);
}

/** Libraries wait for their bytes for ever, so even a read past the end gets them all, as FF. */
function read(space: Space, address: number, length: number): void {
  refuseInSet();
  replyFrom(openSpace(space), address, length);
  checkRange(space, address, length);
}

function flashChanged(pen: Pen): void {
  if (pen.font === sourceOfSpace(DIGOLE_FLASH)) pen.reloadFont();
}

const data = streamed((_address, length) => length);

export const memoryCommands: Topic<Pen> = {
  title: "Flash and EEPROM",
  commands: [
    command(
      "FLMWR",
      "Write to the flash, and answer 11 once it is safe",
      [triple, triple, data],
      (pen, address, length, bytes) => {
        refuseInSet();
        checkRange(DIGOLE_FLASH, address, length);
        writeSpace(DIGOLE_FLASH, address, bytes, 0, length);
        flashChanged(pen);
        replyNumber(WRITTEN, 1);
      },
      { note: "Needs no erase and no pauses. A refused write changes nothing and is not answered." },
    ),
    command("FLMRD", "Read from the flash", [triple, triple], (_pen, address, length) =>
      read(DIGOLE_FLASH, address, length),
    ),
    command("FLMER", "Erase exactly this range of the flash", [triple, triple], (pen, address, length) => {
      refuseInSet();
      eraseSpace(DIGOLE_FLASH, address, Math.min(length, FLASH_BYTES - address));
      flashChanged(pen);
    }),
    command("WREP", "Write to the 976 bytes of EEPROM", [word, word, data], (_pen, address, length, bytes) => {
      refuseInSet();
      checkRange(DIGOLE_EEPROM, address, length);
      writeSpace(DIGOLE_EEPROM, address, bytes, 0, length);
    }),
    command("RDEP", "Read from the EEPROM", [word, word], (_pen, address, length) =>
      read(DIGOLE_EEPROM, address, length),
    ),
  ],
};
