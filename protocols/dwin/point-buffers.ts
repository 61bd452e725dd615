// Bitmaps in the RAM, a bit for each point, in reading order with no padding between rows.
import { PAYLOAD, readByte, readNumber } from "../../storage/source.js";
import { writeSparseNumber } from "../../storage/sparse.js";
import type { Topic } from "../decoder/command.js";
import { byte, rest, word } from "../decoder/fields.js";
import { command } from "./command.js";
import { drawBits } from "./kernels.js";
import { checkRam, clearRam } from "./ram-space.js";
import type { Terminal } from "./terminal.js";

// The bits of the mode with which points go into a buffer.
const SETS = 0x01;
const ON_SCREEN_TOO = 0x10;

/** Returns the words that a buffer of points takes. */
function checkBuffer(address: number, width: number, height: number): number {
  const words = Math.ceil((width * height) / 16);
  checkRam(address, words);
  return words;
}

function clearBuffer(_: Terminal, address: number, width: number, height: number): void {
  clearRam(address, checkBuffer(address, width, height));
}

export const pointBuffers: Topic<Terminal> = {
  title: "Buffers of points in the RAM",
  commands: [
    command("C1 07 00", "Clear a buffer of points", [word, word, word], clearBuffer),
    command(
      "C1 07 01",
      "Set or delete points in a buffer, and on the screen",
      [word, word, word, word, word, word, byte, rest(4)],
      ({ ram, canvas }, address, width, height, left, top, color, mode, points) => {
        checkBuffer(address, width, height);
        if (mode & ~(SETS | ON_SCREEN_TOO)) throw new RangeError("a point's mode is 00, 01, 10 or 11");
        for (let at = 0; at < points; at += 4) {
          const x = readNumber(PAYLOAD, at, 2);
          const y = readNumber(PAYLOAD, at + 2, 2);
          if (x >= width || y >= height) continue;
          const index = y * width + x;
          const place = 2 * address + (index >> 3);
          const bit = 0x80 >> (index & 7);
          writeSparseNumber(place, mode & SETS ? readByte(ram, place) | bit : readByte(ram, place) & ~bit, 1);
          if (mode & ON_SCREEN_TOO) canvas.pixel(left + x, top + y, color);
        }
      },
    ),
    command(
      "C1 07 02",
      "Draw a buffer of points",
      [word, word, word, word, word, word],
      ({ ram }, address, width, height, x, y, color) => {
        checkBuffer(address, width, height);
        drawBits(ram, 2 * address, x, y, width, height, color);
      },
    ),
    command("C1 07", "Clear a buffer of points", [word, word, word], clearBuffer, { note: "As the manual prints it." }),
  ],
};
