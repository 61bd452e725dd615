import { hex } from "../../system/diagnostics.js";

/** One kind of VP, and the addresses that hold it. */
export interface Kind {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** Of one VP, in bytes. */
  readonly size: number;
  /** A run of VPs stays within one aligned block of this many bytes. */
  readonly bank: number;
}

export const STR: Kind = { name: "STR", start: 0x00000, end: 0x20000, size: 128, bank: 0x20000 };
export const N32: Kind = { name: "N32", start: 0x20000, end: 0x30000, size: 4, bank: 0x10000 };
export const N64: Kind = { name: "N64", start: 0x30000, end: 0x40000, size: 8, bank: 0x10000 };
export const BP1: Kind = { name: "BP1", start: 0x40000, end: 0x60000, size: 1, bank: 0x20000 };
export const G16: Kind = { name: "G16", start: 0x60000, end: 0x80000, size: 2, bank: 0x20000 };
/** The manual has one bank of these. The FixajEkran library also uses a second, at 0x090000. */
export const N16: Kind = { name: "N16", start: 0x80000, end: 0xa0000, size: 2, bank: 0x10000 };
export const REGISTER: Kind = { name: "register", start: 0xffff00, end: 0x1000000, size: 1, bank: 0x100 };

/** Without its zero. */
export const LONGEST_STRING = 127;

// Above the VPs, the sparse memory holds the registers, and room for a bitmap on its way in.
export const REGISTER_COPY = 0xa0000;
export const STAGING = 0xa0100;
export const MEMORY_SIZE = STAGING + BP1.bank;

// The system registers, by the low byte of their address. The first eight control the timers.
export const TIMER_COUNT = 8;
/** Year, month, day, hour, minute and second. */
export const CLOCK = 0x10;
export const CLOCK_SET = 0x16;
export const TOUCH_SOUND = 0x20;
export const BACKLIGHT = 0x21;
export const SAVER_BACKLIGHT = 0x22;
// These three have a high and a low byte.
export const SAVER_PAGE = 0x23;
export const SAVER_DIM_TIME = 0x25;
export const SAVER_OFF_TIME = 0x27;
export const CODE_PAGE = 0x30;
export const COUNTRY = 0x31;

/** In SAVER_PAGE. */
export const NO_PAGE = 0xffff;
export const FULL_LEVEL = 0x3f;
export const CODE_PAGES = 22;
export const COUNTRIES = 11;

/** Returns how many bytes `count` VPs take from this address on. Throws unless they all exist. */
export function extent(kind: Kind, address: number, count: number): number {
  const { size, bank } = kind;
  const length = count * size;
  if (address < kind.start || address >= kind.end)
    throw new RangeError(`${hex(address, 6)} is no ${kind.name} address`);
  if (address % size) throw new RangeError(`the ${kind.name} address ${hex(address, 6)} is not a multiple of ${size}`);
  if (count < 1) throw new RangeError(`a count of ${count} is too few`);
  if ((address % bank) + length > bank) {
    throw new RangeError(`${count} ${kind.name} from ${hex(address, 6)} on run past the end of their range`);
  }
  return length;
}

/** The kind of the number at this address. Throws if none can be there. */
export function numberKind(address: number): Kind {
  const bank = address >> 16;
  if (bank === 2) return N32;
  if (bank === 3) return N64;
  if (bank === 8 || bank === 9) return N16;
  throw new RangeError(`${hex(address, 6)} is no N16, N32 or N64 address`);
}

/** The kind of the string or number at this address. */
export function valueKind(address: number): Kind {
  return address >= 0 && address < STR.end ? STR : numberKind(address);
}

export function within(what: string, value: number, least: number, most: number): number {
  if (value < least || value > most) throw new RangeError(`${what} must be from ${least} to ${most}, not ${value}`);
  return value;
}

/** Throws unless the register can take the value. */
export function checkRegister(register: number, value: number): void {
  if (register === TOUCH_SOUND) within("the touch sound's length", value, 0, FULL_LEVEL);
  else if (register === BACKLIGHT || register === SAVER_BACKLIGHT) within("a backlight level", value, 0, FULL_LEVEL);
  else if (register === CODE_PAGE) within("the code page", value, 1, CODE_PAGES);
  else if (register === COUNTRY) within("the country", value, 1, COUNTRIES);
}
