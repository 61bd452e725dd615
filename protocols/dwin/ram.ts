import Modules from "modules";
import { PAYLOAD, readByte, readNumber, SCRATCH } from "../../storage/source.js";
import { fillSparse, writeSparse, writeSparseNumber } from "../../storage/sparse.js";
import type { Topic } from "../decoder/command.js";
import { byte, rest, word } from "../decoder/fields.js";
import { closeFrame, openFrame, replyFrom } from "../decoder/reply.js";
import { drawBits, drawCurve, drawLines, drawPoints, OWN_COLOR, setCurveScale } from "./kernels.js";
import type showNumbers from "./numbers.js";
import { checkRam, RAM_WORDS } from "./ram-space.js";
import { command, type Terminal } from "./terminal.js";

/** Far enough off the screen that a line towards it keeps its slope. */
const FAR = 0x10000;
const FRAME_WORDS = 0x80;

// The bits of the mode with which points go into a buffer.
const SETS = 0x01;
const ON_SCREEN_TOO = 0x10;

function clearRam(address: number, words: number): void {
  fillSparse(2 * address, 2 * words, 1, SCRATCH, 0, 0);
}

function read({ ram }: Terminal, address: number, words: number): void {
  checkRam(address, words);
  openFrame(0xc2, 2 * words);
  replyFrom(ram, 2 * address, 2 * words);
  closeFrame();
}

function checkCurve(address: number, points: number, stride: number, step: number): void {
  if (!stride || !step) throw new RangeError("a curve's steps start at 1");
  checkRam(address, points && (points - 1) * stride + 1);
}

function checkDivisor(over: number): number {
  if (!over) throw new RangeError("a curve cannot be scaled by a division by zero");
  return over;
}

/** Returns the words that a buffer of points takes. */
function checkBuffer(address: number, width: number, height: number): number {
  const words = Math.ceil((width * height) / 16);
  checkRam(address, words);
  return words;
}

function clearBuffer(_: Terminal, address: number, width: number, height: number): void {
  clearRam(address, checkBuffer(address, width, height));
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

    command("C1 01", "Points from the RAM", [word, word], ({ ram }, address, count) => {
      checkRam(address, 3 * count);
      drawPoints(ram, 2 * address, count, OWN_COLOR);
    }),
    command("C1 02", "Lines from the RAM", [word, word], ({ ram }, address, count) => {
      checkRam(address, 5 * count);
      drawLines(ram, 2 * address, count);
    }),

    command(
      "C1 03",
      "Curve, scaled in sixteenths",
      [word, word, word, word, byte, byte, byte, word],
      ({ ram }, address, x, y, points, stride, step, sixteenths, color) => {
        checkCurve(address, points, stride, step);
        setCurveScale(y, sixteenths, 16, false, -FAR, FAR);
        drawCurve(ram, 2 * address, points, stride, x, step, color);
      },
    ),
    command(
      "C1 04",
      "Curve that replaces an older one without flicker",
      [word, word, word, word, byte, byte, word, word, word],
      ({ ram }, address, x, y, points, _stride, step, color, oldAddress, oldColor) => {
        checkCurve(address, points, 1, step);
        checkRam(oldAddress, points);
        setCurveScale(y, 1, 1, false, -FAR, FAR);
        drawCurve(ram, 2 * address, points, 1, x, step, color, 2 * oldAddress, oldColor);
      },
    ),
    command(
      "C1 05",
      "Curve, scaled by a fraction",
      [word, word, word, word, byte, byte, byte, byte, word],
      ({ ram }, address, x, y, points, stride, step, times, over, color) => {
        checkCurve(address, points, stride, step);
        setCurveScale(y, times, checkDivisor(over), false, -FAR, FAR);
        drawCurve(ram, 2 * address, points, stride, x, step, color);
      },
    ),
    command(
      "C1 06",
      "Signed curve, scaled and kept between two rows",
      [word, word, word, word, byte, byte, byte, byte, word, word, word],
      ({ ram }, address, x, y, points, stride, step, times, over, color, top, bottom) => {
        checkCurve(address, points, stride, step);
        setCurveScale(y, times, checkDivisor(over), true, Math.min(top, bottom), Math.max(top, bottom));
        drawCurve(ram, 2 * address, points, stride, x, step, color);
      },
    ),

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
