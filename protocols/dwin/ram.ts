import Modules from "modules";
import { PAYLOAD, readByte } from "../../storage/source.js";
import { writeSparse } from "../../storage/sparse.js";
import type { Topic } from "../decoder/command.js";
import { byte, rest, word } from "../decoder/fields.js";
import { closeFrame, openFrame, replyFrom } from "../decoder/reply.js";
import { command } from "./command.js";
import type showNumbers from "./numbers.js";
import { checkRam, clearRam, RAM_WORDS } from "./ram-space.js";
import type { Terminal } from "./terminal.js";

/** Stored commands lie this far apart, each after a byte with its length. */
const FRAME_WORDS = 0x80;

function read({ ram }: Terminal, address: number, words: number): void {
  checkRam(address, words);
  openFrame(0xc2, 2 * words);
  replyFrom(ram, 2 * address, 2 * words);
  closeFrame();
}

export const ram: Topic<Terminal> = {
  title: "The RAM",
  commands: [
    command("C0", "Write words", [word, rest(2)], (_, address, words) => {
      checkRam(address, words >> 1);
      writeSparse(2 * address, PAYLOAD, 0, words);
    }),
    command("C2", "Read words", [word, word], read),
    command("C2", "Read words", [word, byte], read, { note: "With a one-byte count." }),
    command("D0", "Clear the RAM", [], () => clearRam(0, RAM_WORDS)),

    command("C1 08", "Numbers from the RAM", [word, byte], (terminal, address, count) => {
      terminal.showNumbers ??= Modules.importNow("protocols/dwin/numbers") as typeof showNumbers;
      terminal.showNumbers(terminal.ram, address, count);
    }),

    command("C1 10", "Run commands from the RAM", [word, byte], ({ ram, device }, address, count) => {
      checkRam(address, count && (count - 1) * FRAME_WORDS + 1);
      for (let frame = 0; frame < count; frame++) {
        const at = 2 * (address + frame * FRAME_WORDS);
        device.decoder.runStored(ram, at + 1, Math.min(at + 1 + readByte(ram, at), 2 * RAM_WORDS));
      }
    }),
  ],
};
