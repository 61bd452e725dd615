import { readByte, readNumber, type Source } from "../../storage/source.js";
import { fillSparse, openSparse, writeSparse, writeSparseNumber } from "../../storage/sparse.js";
import { MEMORY_SIZE, N64, numberKind, REGISTER, REGISTER_COPY, STR } from "./addresses.js";
import type { SmartLcd } from "./smart-lcd.js";

/** The limit on distinct data, in pages of 128 bytes. */
const MEMORY_PAGES = 160;

/** How many bytes come before a zero or the source's end, up to LONGEST_STRING. */
export const stringLength = native<(source: Source, offset: number) => number>("xs_topway_string_length");

/** The VPs, in sparse RAM. The pages hear of every change. Addresses have been checked by now. */
export class Memory {
  /** Read in place, with the VP's address as the offset. Numbers are big-endian. */
  readonly source = openSparse(MEMORY_SIZE, MEMORY_PAGES);
  readonly #lcd: SmartLcd;

  constructor(lcd: SmartLcd) {
    this.#lcd = lcd;
  }

  /** An N16 or N32, signed; the low half of an N64; or a system register (0xFFFFxx). */
  get(address: number): number {
    if (address >= REGISTER.start) return readByte(this.source, REGISTER_COPY + (address & 0xff));
    if (numberKind(address).size === 2) return (readNumber(this.source, address, 2) << 16) >> 16;
    return readNumber(this.source, address >= N64.start ? address + 4 : address, 4);
  }

  /** The same kinds. An N64 is sign-extended. */
  set(address: number, value: number): void {
    if (address >= REGISTER.start) return this.#lcd.registers.write(address & 0xff, value & 0xff);
    const { size } = numberKind(address);
    if (size === 8) {
      writeSparseNumber(address + 4, value, 4);
      writeSparseNumber(address, value >> 31, 4);
    } else {
      writeSparseNumber(address, value, size as 2 | 4);
    }
    this.#lcd.pages.changed(address, size);
  }

  /** The rest of the string's 128 bytes become zero. */
  setString(address: number, source: Source, offset: number, length: number): void {
    this.fill(address, STR.size, STR.size, source, offset, length);
  }

  /** Any bytes, unchecked but for the memory's bounds. */
  write(address: number, source: Source, offset: number, length: number): void {
    writeSparse(address, source, offset, length);
    this.#lcd.pages.changed(address, length);
  }

  /** Repeats `count` bytes, padded with zeros to `period`, over `length` bytes. */
  fill(address: number, length: number, period: number, source: Source, offset: number, count: number): void {
    fillSparse(address, length, period, source, offset, count);
    this.#lcd.pages.changed(address, length);
  }
}
