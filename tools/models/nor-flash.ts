import type { Surroundings } from "./bus.js";

export const SECTOR_SIZE = 4096;
export const BANK_SIZE = 65_536;
export const PAGE_SIZE = 256;
/** The store's share of a Pico's 2 MB. */
const DEFAULT_FLASH_SIZE = 1024 * 1024;

// Typical times of the Pico's W25Q16JV (tSE, tBE2 and tPP), in microseconds.
const ERASE_MICROSECONDS = 45_000;
const BANK_ERASE_MICROSECONDS = 150_000;
const PROGRAM_MICROSECONDS = 400;

/** Thrown by the operation during which the power fails. */
export class PowerCut extends Error {
  constructor() {
    super("the power was cut");
  }
}

export function blankFlash(size = DEFAULT_FLASH_SIZE): Uint8Array {
  return new Uint8Array(size).fill(0xff);
}

/** The part of a NOR flash chip that holds the store. Operations return how many microseconds they take. */
export class NorFlash {
  /** How often each sector was erased. */
  readonly wear: Uint32Array;
  /** Erases and programs so far. */
  operations = 0;
  #cutAt = Infinity;
  #noise = 1;

  /** The model works on `bytes` in place. */
  constructor(
    private readonly surroundings: Pick<Surroundings, "violation">,
    readonly bytes: Uint8Array = blankFlash(),
  ) {
    this.wear = new Uint32Array(bytes.length / SECTOR_SIZE);
  }

  /** Lets `count` more operations finish. The next is torn, in a way that the seed picks, and throws `PowerCut`. */
  cutPowerAfter(count: number, seed = count): void {
    this.#cutAt = this.operations + count;
    this.#noise = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  erase(offset: number, size = SECTOR_SIZE): number {
    if (size !== SECTOR_SIZE && size !== BANK_SIZE)
      return this.#refuse(`erase of ${size} bytes, which no command does`);
    const unit = size === BANK_SIZE ? "bank" : "sector";
    if (offset % size !== 0) return this.#refuse(`erase at ${offset}, which does not start a ${unit}`);
    if (!this.#holds(offset, size)) return this.#refuse(`erase at ${offset}, outside the store`);
    for (let at = offset; at < offset + size; at += SECTOR_SIZE) this.wear[at / SECTOR_SIZE]++;
    this.#change(offset, blankFlash(size));
    return size === BANK_SIZE ? BANK_ERASE_MICROSECONDS : ERASE_MICROSECONDS;
  }

  /** Takes a page program for each page that it touches. Bits only fall, so FF leaves a byte as it is. */
  program(offset: number, data: Uint8Array): number {
    if (!this.#holds(offset, data.length)) return this.#refuse(`program at ${offset}, outside the store`);
    const result = data.map((byte, index) => byte & this.bytes[offset + index]);
    const stuck = data.findIndex((byte, index) => byte !== 0xff && byte !== result[index]);
    if (stuck >= 0) this.#refuse(`program at ${offset + stuck} needs a bit to rise, which takes an erase`);
    this.#change(offset, result);
    return Math.ceil(((offset % PAGE_SIZE) + data.length) / PAGE_SIZE) * PROGRAM_MICROSECONDS;
  }

  #holds(offset: number, count: number): boolean {
    return offset >= 0 && offset + count <= this.bytes.length;
  }

  #refuse(what: string): number {
    this.surroundings.violation(`flash: ${what}`);
    return 0;
  }

  #change(offset: number, result: Uint8Array): void {
    if (this.operations++ !== this.#cutAt) return this.bytes.set(result, offset);
    // Cells move together, so a cut leaves any mix of old and new bits; between pages it leaves a clean edge.
    const edge = this.#random(2) ? this.#random(result.length + 1) : undefined;
    const doneIn64 = [1, 32, 63][this.#random(3)];
    result.forEach((byte, index) => {
      let moved = edge !== undefined && index < edge ? 0xff : 0;
      for (let bit = 0; edge === undefined && bit < 8; bit++) if (this.#random(64) < doneIn64) moved |= 1 << bit;
      this.bytes[offset + index] = (this.bytes[offset + index] & ~moved) | (byte & moved);
    });
    throw new PowerCut();
  }

  #random(bound: number): number {
    this.#noise ^= this.#noise << 13;
    this.#noise ^= this.#noise >>> 17;
    this.#noise ^= this.#noise << 5;
    return (this.#noise >>> 8) % bound;
  }
}
