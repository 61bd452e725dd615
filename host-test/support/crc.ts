/** CRC-16/MODBUS, low byte first. It goes a bit at a time, from the polynomial, so it shares nothing with the firmware's. */
export function crcBytes(bytes: Iterable<number>): number[] {
  let value = 0xffff;
  for (const byte of bytes) {
    value ^= byte;
    for (let bit = 0; bit < 8; bit++) value = (value >> 1) ^ (value & 1 ? 0xa001 : 0);
  }
  return [value & 0xff, value >> 8];
}

/** The same, from hex to hex. */
export const crc = (hex: string) => Buffer.from(crcBytes(Buffer.from(hex, "hex"))).toString("hex");
