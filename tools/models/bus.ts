/** What every model may use of the world around it. */
export interface Surroundings {
  /** Virtual microseconds, with a fraction. They run on through a reboot. */
  now(): number;
  /** Records a broken datasheet rule. */
  violation(message: string): void;
}

/** A chip on an SPI bus. It hears every byte on the bus, and follows its own select pin. */
export interface SpiDevice {
  /** Called as the bytes finish. Returns what the chip drove on its data output, if it drove anything. */
  exchange(bytes: Uint8Array, hertz: number): Uint8Array | undefined;
}

/** A 16-bit word `count` times, high byte first. */
export function repeatedWord(word: number, count: number): Uint8Array {
  return Buffer.allocUnsafe(2 * count).fill(Uint8Array.of(word >> 8, word));
}

export interface I2cDevice {
  /** A start condition. Returns whether the chip acknowledges the address. */
  start(address: number, reading: boolean): boolean;
  /** Returns whether the chip acknowledges the byte. */
  write(byte: number): boolean;
  read(): number;
  stop(): void;
}

/** A finger on the glass, in the panel's own upright portrait pixels: x from 0 to 319, y from 0 to 479. */
export interface Finger {
  x: number;
  y: number;
}
