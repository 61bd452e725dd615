import type { RP2040 } from "rp2040js";
import { FLASH_BASE } from "../../../build/rp2040-elf.js";

export const RAM_BASE = 0x20000000;
export const RAM_SIZE = 264 * 1024;
const USB_RAM_BASE = 0x50100000;

/** What would be a hard fault on the chip, or a thing that the emulator cannot do. */
export class Fault extends Error {}

export function hex(address: number): string {
  return `0x${(address >>> 0).toString(16).padStart(8, "0")}`;
}

/** A block of memory, in every width. */
export class Region {
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;

  constructor(
    readonly base: number,
    buffer: ArrayBuffer,
    readonly size = buffer.byteLength,
  ) {
    this.bytes = new Uint8Array(buffer);
    this.halves = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
  }

  holds(address: number): boolean {
    return (address - this.base) >>> 0 < this.size;
  }

  read(address: number, size: number): number {
    const offset = address - this.base;
    return size === 4 ? this.words[offset >> 2] : size === 2 ? this.halves[offset >> 1] : this.bytes[offset];
  }

  write(address: number, size: number, value: number): void {
    const offset = address - this.base;
    if (size === 4) this.words[offset >> 2] = value;
    else if (size === 2) this.halves[offset >> 1] = value;
    else this.bytes[offset] = value;
  }
}

/** The memories of an rp2040js chip. */
export class Memory {
  readonly rom: Region;
  readonly flash: Region;
  readonly ram: Region;
  /** The Moddable SDK's image starts a USB console, which no host ever opens here. */
  readonly usbRam: Region;
  /** False from the moment the boot ROM takes the flash for writing until the loader has set it up again. */
  flashReadable = true;

  constructor(
    chip: RP2040,
    flashBytes: number,
    private readonly violation: (message: string) => void,
  ) {
    this.rom = new Region(0, chip.bootrom.buffer);
    this.flash = new Region(FLASH_BASE, chip.flash.buffer, flashBytes);
    this.ram = new Region(RAM_BASE, chip.sram.buffer);
    this.usbRam = new Region(USB_RAM_BASE, chip.usbDPRAM.buffer);
  }

  /** The region that serves a read or a fetch, if any does. */
  regionAt(address: number): Region | undefined {
    if (this.ram.holds(address)) return this.ram;
    if (!this.flash.holds(address)) return this.rom.holds(address) ? this.rom : undefined;
    if (!this.flashReadable) this.violation("The flash was read while it was being written");
    return this.flash;
  }

  text(address: number): string {
    const region = this.regionAt(address);
    if (!region) return `(no text at ${hex(address)})`;
    const start = address - region.base;
    return Buffer.from(region.bytes.subarray(start, region.bytes.indexOf(0, start))).toString();
  }
}
