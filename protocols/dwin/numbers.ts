// Command 0xC108: numbers whose format, place and colours are records in the RAM.
import { CP1252 } from "../../graphics/text/font.js";
import { OPAQUE, setTextColors } from "../../graphics/text/text.js";
import { readNumber, type Source } from "../../storage/source.js";
import { ASCII_SIZES, chooseFont, drawLabel } from "./lettering.js";
import { checkRam } from "./ram-space.js";

const RECORD_WORDS = 7;
/** The offsets of a record's fields, in bytes. */
const RECORD = { mode: 0, x: 2, y: 4, foreground: 6, background: 8, value: 10 };
/** From the top, a mode has four bits each for whole digits, decimals, this flag, and the size. */
const PADS_WITH_ZEROS = 0x80;

/** As wide as the format's widest number, so that it covers the one before. */
function format(value: number, mode: number): string {
  const whole = mode >> 12;
  const decimals = (mode >> 8) & 15;
  const digits = String(Math.abs(value)).padStart(whole + decimals, "0");
  const point = digits.length - decimals;
  let first = point - whole;
  while (!(mode & PADS_WITH_ZEROS) && first < point - 1 && digits[first] === "0") first++;
  const text = (value < 0 ? "-" : "") + digits.slice(first, point) + (decimals ? "." + digits.slice(point) : "");
  return text.padEnd(1 + whole + (decimals && 1 + decimals));
}

export default function showNumbers(ram: Source, address: number, count: number): void {
  checkRam(address, count * RECORD_WORDS);
  for (let at = 2 * address; count > 0; count--, at += 2 * RECORD_WORDS) {
    const mode = readNumber(ram, at + RECORD.mode, 2);
    const size = mode & 15;
    if (size > ASCII_SIZES) throw new RangeError(`there is no character size ${size}`);
    // The manual's table for this command has 6x12 twice.
    chooseFont(0, size > 1 ? size - 1 : size, CP1252);
    setTextColors(readNumber(ram, at + RECORD.foreground, 2), readNumber(ram, at + RECORD.background, 2), OPAQUE);
    const label = format(readNumber(ram, at + RECORD.value, 4), mode);
    drawLabel(label, readNumber(ram, at + RECORD.x, 2), readNumber(ram, at + RECORD.y, 2));
  }
}
