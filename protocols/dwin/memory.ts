import Modules from "modules";
import { DWIN_MEMORY } from "../../storage/names.js";
import { PAYLOAD } from "../../storage/source.js";
import { eraseSpace, openSpace, writeSpace } from "../../storage/spaces.js";
import type { Topic } from "../decoder/command.js";
import { byte, long, rest, word } from "../decoder/fields.js";
import { closeFrame, openFrame, replyFrom, replyNumber } from "../decoder/reply.js";
import { answer, command, KEY, OK } from "./command.js";
import type download from "./download.js";
import type { Terminal } from "./terminal.js";

/** The sequential memory lies below this, and the random one from here to the end. */
const RANDOM_MEMORY = 0x01de0000;
const MEMORY_END = 0x01df0000;
const PAGE = 0x20000;

function checkRange(address: number, length: number, end: number): void {
  if (address < 0 || address >= end || address + length > end) throw new RangeError("the data goes beyond the memory");
}

export const memory: Topic<Terminal> = {
  title: "User memory and files",
  commands: [
    command(`90 ${KEY}`, "Write the sequential or the random memory", [long, rest()], (_, address, data) => {
      const sequential = address < RANDOM_MEMORY;
      checkRange(address, data, sequential ? RANDOM_MEMORY : MEMORY_END);
      // Erasing comes first, so that a log that has filled the store can start a page again.
      const page = (address + data - 1) & -PAGE;
      if (sequential && data && page >= address) eraseSpace(DWIN_MEMORY, page, PAGE);
      writeSpace(DWIN_MEMORY, address, PAYLOAD, 0, data);
      answer(0x90, OK, 2);
    }),

    command("91", "Read the memory", [long, word], (_, address, length) => {
      checkRange(address, length, MEMORY_END);
      const space = openSpace(DWIN_MEMORY);
      openFrame(0x91, 6 + length);
      replyNumber(address, 4);
      replyNumber(length, 2);
      replyFrom(space, address, length);
      closeFrame();
    }),

    command(
      "F2 F2 F2 5A A5",
      "Receive a font library or a configuration file",
      [byte],
      (_, library) => (Modules.importNow("protocols/dwin/download") as typeof download)(library),
      { from: "link", note: "The file follows, unframed, and ends with 250 ms of silence." },
    ),
  ],
};
