// Every random test goes through `fuzz`. Round n has the seed FUZZ_SEED + n, and there are FUZZ_ROUNDS of them.

function wholeNumber(name: string): number {
  const value = Number(process.env[name] ?? 1);
  if (!Number.isInteger(value) || value < 1) throw new Error(`${name} must be a whole number from 1 on`);
  return value;
}

const ROUNDS = wholeNumber("FUZZ_ROUNDS");
const FIRST_SEED = wholeNumber("FUZZ_SEED");

/** For tests that are too slow under ASan and UBSan for every run. */
export const SANITIZE = "FUZZ_ROUNDS" in process.env;

/** Declares a test for each round. */
export function fuzz(title: string, run: (random: Random, seed: number) => unknown): void {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + ROUNDS; seed++) {
    it(`${title} (fuzz seed ${seed})`, async () => void (await run(new Random(seed), seed)));
  }
}

/** Where code tends to go wrong: zero, signs, and the screen's edges. */
export const EDGES = [
  0, 1, 2, 3, 127, 128, 254, 255, 256, 319, 320, 479, 480, 0x7fff, 0x8000, 0xffff, 0xffffff, 0x7fffffff, 0x80000000,
  0xffffffff,
];

export class Random {
  constructor(private state: number) {}

  below(bound: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  bytes(count: number): Buffer {
    const bytes = Buffer.alloc(count);
    for (let at = 0; at < count; at++) bytes[at] = this.below(256);
    return bytes;
  }

  /** A copy with up to `most` faults, each as likely to be in a header as in the bulk. Now and then it is cut short. */
  damage(sound: Uint8Array, most = 4): Buffer {
    const bytes = Buffer.from(sound);
    for (let faults = 1 + this.below(most); faults > 0 && bytes.length; faults--) {
      const at = this.below(Math.min(bytes.length, this.pick([16, 64, 512, Infinity])));
      const number = Buffer.alloc(4);
      number.writeUInt32BE(this.pick(EDGES));
      const style = this.below(4);
      if (style === 0) bytes[at] = this.below(256);
      else if (style === 1) bytes[at] ^= 1 << this.below(8);
      else if (style === 2) number.copy(bytes, at, this.below(4));
      else number.reverse().copy(bytes, at & ~3);
    }
    return this.below(8) ? bytes : bytes.subarray(0, this.below(bytes.length + 1));
  }
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
