import { FLASH_BASE } from "../../build/rp2040-elf.js";
import type { Probe } from "../targets/rp2040/processor.js";

const LINE_BITS = 3;
const SETS = (16 * 1024) / 2 / (1 << LINE_BITS);

/**
 * A miss reads a line over quad SPI at half the system clock: 6 clocks of address, 2 of mode, 4 of waiting and 16 of
 * data. Four more cycles are allowed for the way through the controller.
 */
export const MISS_CYCLES = 2 * (6 + 2 + 4 + 16) + 4;

/** The RP2040's flash cache: 16 KB, two ways, lines of 8 bytes. The way that was used less recently is replaced. */
export class FlashCache implements Probe {
  readonly #recent = new Int32Array(SETS);
  readonly #older = new Int32Array(SETS);

  fetch(address: number): number {
    return this.read(address);
  }

  read(address: number): number {
    if (address >>> 24 !== FLASH_BASE >>> 24) return 0;
    const line = address >> LINE_BITS;
    const set = line & (SETS - 1);
    const recent = this.#recent[set];
    if (recent === line) return 0;
    const hit = this.#older[set] === line;
    this.#older[set] = recent;
    this.#recent[set] = line;
    return hit ? 0 : MISS_CYCLES;
  }

  flush(): void {
    this.#recent.fill(0);
    this.#older.fill(0);
  }
}
