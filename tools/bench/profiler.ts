import type { Rp2040Target } from "../targets/rp2040/index.js";
import { RAM_BASE } from "../targets/rp2040/memory.js";
import type { Probe } from "../targets/rp2040/processor.js";

interface Tally {
  name: string;
  address: number;
  size: number;
  calls: number;
  cycles: number;
  stalls: number;
}

/** Counts every cycle against the function that spent it. */
export class Profiler implements Probe {
  readonly #tallies: Tally[];
  readonly #elsewhere: Tally = { name: "(elsewhere)", address: 0, size: 0, calls: 0, cycles: 0, stalls: 0 };
  #current = this.#elsewhere;
  #enteredAt: number;

  /** Starts counting. */
  constructor(
    private readonly target: Rp2040Target,
    private readonly cache?: Probe,
  ) {
    this.#tallies = [...target.program.symbols]
      .filter(([, { isFunction, size }]) => isFunction && size > 0)
      .map(([name, { address, size }]) => ({ ...this.#elsewhere, name, address, size }))
      .sort((a, b) => a.address - b.address);
    this.#enteredAt = target.busyCycles;
    target.machine.processor.probe = this;
  }

  fetch(address: number): number {
    if ((address - this.#current.address) >>> 0 >= this.#current.size) this.#enter(address);
    return this.read(address);
  }

  read(address: number): number {
    const stall = this.cache?.read(address) ?? 0;
    this.#current.stalls += stall;
    return stall;
  }

  flush(): void {
    this.cache?.flush();
  }

  /** The costliest functions, with cycles and calls for each of `commands`. */
  table(commands: number, rows = 30): string[][] {
    const tallies = [...this.#tallies, this.#elsewhere].sort((a, b) => b.cycles - a.cycles);
    const total = tallies.reduce((sum, { cycles }) => sum + cycles, 0);
    const each = (count: number, digits = 0): string => (count / commands).toFixed(digits);
    return [
      ["Function", "Share", "Cycles", "Of them stalled", "Calls", "Bytes"],
      ...tallies
        .slice(0, rows)
        .map(({ name, address, size, calls, cycles, stalls }) => [
          address >= RAM_BASE ? `${name} (RAM)` : name,
          `${((100 * cycles) / total).toFixed(1)}%`,
          each(cycles),
          each(stalls),
          each(calls, 1),
          String(size),
        ]),
    ];
  }

  #enter(address: number): void {
    const now = this.target.busyCycles;
    this.#current.cycles += now - this.#enteredAt;
    this.#enteredAt = now;
    let [low, high] = [0, this.#tallies.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#tallies[middle].address <= address) low = middle;
      else high = middle;
    }
    const found = this.#tallies[low];
    this.#current = (address - found.address) >>> 0 < found.size ? found : this.#elsewhere;
    if (address === found.address) found.calls++;
  }
}
