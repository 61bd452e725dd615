import type { LogEntry } from "./page/messages.js";

const KEPT_ENTRIES = 500;

/** The latest events. Each page reads from its own position, so a slow one misses some and holds nothing up. */
export class Log {
  /** How many entries there have ever been. */
  end = 0;
  #entries: LogEntry[] = [];
  readonly #began = performance.now();

  add(entry: Omit<LogEntry, "seconds">): void {
    this.end++;
    const count = this.#entries.push({ ...entry, seconds: (performance.now() - this.#began) / 1000 });
    if (count === 2 * KEPT_ENTRIES) this.#entries = this.#entries.slice(KEPT_ENTRIES);
  }

  since(position: number): { entries: LogEntry[]; missed: number } {
    const count = Math.min(this.end - position, KEPT_ENTRIES);
    return { entries: count ? this.#entries.slice(-count) : [], missed: this.end - position - count };
  }
}
