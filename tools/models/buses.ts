import { type I2cDevice, repeatedWord, type SpiDevice } from "./bus.js";

/** A chip may offer a quick way to hear one 16-bit word many times. */
type Chip = SpiDevice & { repeat?(word: number, count: number, hertz: number): void };

export class SpiBus {
  /** Every byte clocked so far. */
  bytes = 0;
  readonly #devices: Chip[] = [];

  constructor(private readonly violation: (message: string) => void) {}

  attach(device: Chip): void {
    this.#devices.push(device);
  }

  /** Call it as the bytes finish. Returns what a chip drove on the data input, if one did. */
  exchange(bytes: Uint8Array, hertz: number): Uint8Array | undefined {
    this.bytes += bytes.length;
    let answer: Uint8Array | undefined;
    for (const device of this.#devices) {
      const driven = device.exchange(bytes, hertz);
      if (driven && answer) this.violation("Two chips drive one SPI bus at once");
      answer ??= driven;
    }
    return answer;
  }

  /** Sends a 16-bit word `count` times, high byte first. */
  repeat(word: number, count: number, hertz: number): void {
    this.bytes += 2 * count;
    for (const device of this.#devices) {
      if (device.repeat) device.repeat(word, count, hertz);
      else device.exchange(repeatedWord(word, count), hertz);
    }
  }
}

/** All the chips on an I2C bus, as the controller sees them. */
export class I2cBus implements I2cDevice {
  readonly #devices: I2cDevice[] = [];
  #addressed?: I2cDevice;

  attach(device: I2cDevice): void {
    this.#devices.push(device);
  }

  start(address: number, reading: boolean): boolean {
    [this.#addressed] = this.#devices.filter((device) => device.start(address, reading));
    return this.#addressed !== undefined;
  }

  write(byte: number): boolean {
    return this.#addressed?.write(byte) ?? false;
  }

  read(): number {
    return this.#addressed?.read() ?? 0xff;
  }

  stop(): void {
    this.#addressed?.stop();
    this.#addressed = undefined;
  }
}
