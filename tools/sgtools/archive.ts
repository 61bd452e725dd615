import { InputError } from "../input-error.js";

const UNICODE_STRING = Buffer.from([0xff, 0xfe, 0xff]);
const NEW_CLASS = 0xffff;
const KNOWN_CLASS = 0x8000;

/** Reads an archive of the Microsoft Foundation Classes, in which SGTools saves its projects and pages. */
export class Archive {
  #offset = 0;

  constructor(
    readonly bytes: Buffer,
    readonly origin: string,
  ) {}

  #refuse(cause: string): never {
    throw new InputError(`${this.origin}: ${cause} at byte ${this.#offset}; it is damaged, or from another SGTools`);
  }

  take(count: number): Buffer {
    if (count > this.bytes.length - this.#offset) this.#refuse("the file ends too soon");
    return this.bytes.subarray(this.#offset, (this.#offset += count));
  }

  int16(): number {
    return this.take(2).readUInt16LE();
  }

  int32(): number {
    return this.take(4).readInt32LE();
  }

  int32s(count: number): number[] {
    return Array.from({ length: count }, () => this.int32());
  }

  /** The number that lies this many bytes ahead, if the file is that long. */
  peekInt32(ahead: number): number | undefined {
    const at = this.#offset + ahead;
    return at + 4 <= this.bytes.length ? this.bytes.readInt32LE(at) : undefined;
  }

  /** From a COLORREF, which has red in its lowest byte. */
  color(): string {
    return `#${this.take(4).toString("hex", 0, 3)}`;
  }

  string(): string {
    const mark = this.bytes.subarray(this.#offset, this.#offset + UNICODE_STRING.length);
    if (mark.length === UNICODE_STRING.length && !mark.equals(UNICODE_STRING)) this.#refuse("expected a string");
    const short = this.take(UNICODE_STRING.length + 1)[UNICODE_STRING.length];
    return this.take(2 * (short === 0xff ? this.int16() : short)).toString("utf16le");
  }

  strings(count: number): string[] {
    return Array.from({ length: count }, () => this.string());
  }

  /** A counted list of objects. The first names its class, and the others refer back to that. */
  list<Item>(className: string, read: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.int16(); count > 0; count--) {
      const tag = this.int16();
      if (tag === NEW_CLASS) this.int16(); // the class's version
      const matches = tag === NEW_CLASS ? this.take(this.int16()).toString("latin1") === className : tag & KNOWN_CLASS;
      if (!matches) this.#refuse(`expected a ${className}`);
      items.push(read());
    }
    return items;
  }
}
