import { DIGOLE_FLASH } from "../../storage/names.js";
import { readByte, readNumber, type Source } from "../../storage/source.js";
import { openSpace, writtenEnd } from "../../storage/spaces.js";
import type { Topic } from "../decoder/command.js";
import { endStored } from "../decoder/decoder.js";
import { triple } from "../decoder/fields.js";
import { command, OLDER_SET_BYTES } from "./declare.js";
import type { Pen } from "./pen.js";

const ERASED = 0xff;
/** This much unwritten flash ends a set even inside a command, or a text with no 00 would run on for megabytes. */
const ERASED_RUN = 4096;

/** The length that a set from before V3.3 starts with, or 0. Digole's own demo runs such a set on V4.0. */
function leadingLength(flash: Source, address: number): number {
  const length = readNumber(flash, address, 2);
  const end = address + 2 + length;
  const endsThere = readByte(flash, end - 1) !== ERASED && readByte(flash, end) === ERASED;
  return length <= OLDER_SET_BYTES && endsThere ? length : 0;
}

function runSet(pen: Pen, address: number): void {
  const flash = openSpace(DIGOLE_FLASH);
  const length = leadingLength(flash, address);
  const { decoder } = pen.device;
  if (length) decoder.runStored(flash, address + 2, address + 2 + length, true);
  else decoder.runStored(flash, address, writtenEnd(DIGOLE_FLASH, address, ERASED_RUN));
}

export const setCommands: Topic<Pen> = {
  title: "Command sets",
  commands: [
    command("FLMCS", "Run the command set at a flash address", [triple], runSet),
    command("\xff", "End of the command set", [], () => endStored(), { from: "storage" }),
  ],
};
