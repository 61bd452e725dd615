import { STORE_OFFSET } from "../../../build/rp2040.js";
import { PAGE_SIZE, SECTOR_SIZE } from "../../models/nor-flash.js";
import { Fault } from "./memory.js";
import type { Soc } from "./peripheral.js";

/** Where the ROM keeps the addresses of its table of functions and of the function that searches it. */
const TABLE_POINTER = 0x14;
const LOOKUP_POINTER = 0x18;

/** Takes the first three arguments; returns a result, and how many microseconds the call lasts. */
type Routine = (first: number, second: number, third: number) => { result?: number; microseconds?: number };

/**
 * The boot ROM's flash routines, which work on the board's flash model. The ROM is not free to redistribute, so without
 * an image of it these and a table that leads to them are all there is.
 */
export function bootRomRoutines(soc: Soc, image: Uint8Array | undefined, onFlush: () => void): Map<number, Routine> {
  const { memory, hardware } = soc;
  const { halves } = memory.rom;

  const write = (offset: number, count: number, unit: number, change: (at: number) => number): number => {
    if (memory.flashReadable) hardware.violation("The flash was written without leaving XIP mode");
    if (offset % unit || count % unit) throw new Fault(`flash write of ${count} bytes at ${offset}, out of step`);
    if (offset < STORE_OFFSET) throw new Fault(`flash write at ${offset}, inside the firmware`);
    let microseconds = 0;
    for (let at = 0; at < count; at += unit) microseconds += change(at);
    memory.flash.bytes.set(hardware.flash.bytes.subarray(offset - STORE_OFFSET).subarray(0, count), offset);
    return microseconds;
  };

  // By the ROM's codes: connect, leave XIP, enter XIP, flush the cache, erase and program.
  const byName: Record<string, Routine> = {
    IF: () => ({}),
    EX: () => ((memory.flashReadable = false), { microseconds: 10 }),
    CX: () => ((memory.flashReadable = true), {}),
    FC: () => (onFlush(), { microseconds: 10 }),
    RE(offset, count, largest) {
      const unit = offset % largest || count % largest ? SECTOR_SIZE : largest;
      return {
        microseconds: write(offset, count, unit, (at) => hardware.flash.erase(offset - STORE_OFFSET + at, unit)),
      };
    },
    RP: (offset, data, count) => ({
      microseconds: write(offset, count, PAGE_SIZE, (at) => {
        if (!memory.ram.holds(data)) throw new Fault("flash program from outside RAM");
        const page = memory.ram.bytes.subarray(data - memory.ram.base + at).subarray(0, PAGE_SIZE);
        return hardware.flash.program(offset - STORE_OFFSET + at, page);
      }),
    }),
  };
  const codeOf = (name: string): number => Buffer.from(name).readUInt16LE();

  const lookUp = (table: number, code: number): number => {
    for (let at = table / 2; halves[at]; at += 2) if (halves[at] === code) return halves[at + 1];
    throw new Fault(`call of boot ROM routine ${String.fromCharCode(code & 0xff, code >> 8)}, which is not supplied`);
  };

  const routines = new Map<number, Routine>();
  if (image) memory.rom.bytes.set(image);
  else {
    const [table, code] = [0x40, 0x80];
    halves[TABLE_POINTER / 2] = table;
    halves[LOOKUP_POINTER / 2] = code | 1;
    routines.set(code, (from, wanted) => ({ result: lookUp(from, wanted) }));
    Object.keys(byName).forEach((name, index) =>
      halves.set([codeOf(name), code + 3 + 2 * index], table / 2 + 2 * index),
    );
  }
  for (const [name, routine] of Object.entries(byName))
    routines.set(lookUp(halves[TABLE_POINTER / 2], codeOf(name)) & ~1, routine);
  return routines;
}
