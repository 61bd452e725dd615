export const FLASH_BASE = 0x10000000;

export interface ElfSymbol {
  /** Without the bit that marks Thumb code. */
  address: number;
  size: number;
  isFunction: boolean;
}

export interface Program {
  /** What the flash holds, from its first byte. */
  image: Uint8Array;
  symbols: ReadonlyMap<string, ElfSymbol>;
}

const LOADABLE_SEGMENT = 1;
const SYMBOL_TABLE = 2;
const FUNCTION = 2;

/** The offsets of a table's entries. */
function entries(start: number, count: number, size: number): number[] {
  return Array.from({ length: count }, (_, index) => start + index * size);
}

function readImage(elf: Buffer): Uint8Array {
  const segments = entries(elf.readUInt32LE(28), elf.readUInt16LE(44), elf.readUInt16LE(42))
    .filter((header) => elf.readUInt32LE(header) === LOADABLE_SEGMENT && elf.readUInt32LE(header + 16) > 0)
    .map((header) => ({
      offset: elf.readUInt32LE(header + 12) - FLASH_BASE,
      bytes: elf.subarray(elf.readUInt32LE(header + 4)).subarray(0, elf.readUInt32LE(header + 16)),
    }));
  const image = new Uint8Array(Math.max(...segments.map(({ offset, bytes }) => offset + bytes.length))).fill(0xff);
  for (const { offset, bytes } of segments) image.set(bytes, offset);
  return image;
}

function readSymbols(elf: Buffer): Map<string, ElfSymbol> {
  const sections = entries(elf.readUInt32LE(32), elf.readUInt16LE(48), elf.readUInt16LE(46));
  const table = sections.find((header) => elf.readUInt32LE(header + 4) === SYMBOL_TABLE);
  const symbols = new Map<string, ElfSymbol>();
  if (table === undefined) return symbols;
  const names = elf.readUInt32LE(sections[elf.readUInt32LE(table + 24)] + 16);
  for (const entry of entries(elf.readUInt32LE(table + 16), elf.readUInt32LE(table + 20) / 16, 16)) {
    const name = names + elf.readUInt32LE(entry);
    const isFunction = (elf[entry + 12] & 0xf) === FUNCTION;
    symbols.set(elf.toString("latin1", name, elf.indexOf(0, name)), {
      address: elf.readUInt32LE(entry + 4) - Number(isFunction && elf[entry + 4] & 1),
      size: elf.readUInt32LE(entry + 8),
      isFunction,
    });
  }
  return symbols;
}

/** Reads a 32-bit ELF file that was linked for the RP2040's flash. */
export function readProgram(elf: Buffer): Program {
  if (elf.toString("latin1", 0, 6) !== "\x7fELF\x01\x01") throw new Error("not a 32-bit little-endian ELF file");
  return { image: readImage(elf), symbols: readSymbols(elf) };
}
