import type { RP2040 } from "rp2040js";
import { Fault, hex, type Memory, RAM_BASE, RAM_SIZE } from "./memory.js";

export const SP = 13;
export const LR = 14;
export const PC = 15;

/** Registers outside the memories. They may read and change `Processor.budget`. */
export interface Bus {
  read(address: number, size: number): number;
  write(address: number, size: number, value: number): void;
}

/** Sees every instruction fetch and every read of the flash, and returns the cycles by which it stalls. */
export interface Probe {
  fetch(address: number): number;
  read(address: number): number;
  /** The flash cache is emptied. */
  flush(): void;
}

/** Why `run` returned. "other" leaves the next instruction to rp2040js. */
export type Stop = "budget" | "watched" | "other" | "exception return";

/** The sizes of STR, STRH, STRB, LDRSB, LDR, LDRH, LDRB and LDRSH with a register offset. */
const ACCESS_SIZES = Uint8Array.of(4, 2, 1, 1, 4, 2, 1, 2);
const [LSLS, ASRS, RORS] = [2, 4, 7];
const CPSID = 0xb672;
const WATCH_MASK = 0xfffff;

/**
 * Runs the common Thumb instructions on the registers of rp2040js's core, with the same cycle counts, many times
 * faster, and with the faults of a real Cortex-M0+. Exceptions and system instructions stay with rp2040js.
 */
export class Processor {
  readonly registers: Int32Array;
  /** The cycles left. The last instruction may take it below zero. */
  budget = 0;
  /** The stack may not grow below this address. */
  stackBottom = RAM_BASE;
  probe: Probe | undefined = undefined;

  /** By the low bits of an address, so a stop there is only a hint. */
  readonly #watched = new Uint8Array(WATCH_MASK + 1);
  readonly #ramWords: Int32Array;
  /** The last result, which gives the N and Z flags. */
  #result = 1;
  #carry = 0;
  #overflow = 0;

  constructor(
    private readonly core: RP2040["core"],
    private readonly memory: Memory,
    private readonly bus: Bus,
  ) {
    this.registers = new Int32Array(core.registers.buffer);
    this.#ramWords = memory.ram.words;
  }

  /** Stops whenever a call arrives here. */
  watch(address: number): void {
    this.#watched[address & WATCH_MASK] = 1;
  }

  run(): Stop {
    const { core } = this;
    this.#result = core.Z ? 0 : core.N ? -1 : 1;
    this.#carry = Number(core.C);
    this.#overflow = Number(core.V);
    const stop = this.#run();
    core.N = this.#result < 0;
    core.Z = this.#result === 0;
    core.C = this.#carry !== 0;
    core.V = this.#overflow !== 0;
    return stop;
  }

  #run(): Stop {
    const r = this.registers;
    const { probe, memory } = this;
    for (;;) {
      const region = memory.regionAt(r[PC]);
      if (!region) throw new Fault(`jump to ${hex(r[PC])}`);
      const { halves: code, base } = region;
      let pc = r[PC];
      let target = 0;

      // Near branches stay in this loop. Calls and returns, which may change the region, leave it with a target.
      instructions: for (;;) {
        r[PC] = pc;
        if (this.budget <= 0) return "budget";
        if (probe) this.budget -= probe.fetch(pc);
        const op = code[(pc - base) >> 1];
        const low = op & 7;
        const middle = (op >> 3) & 7;
        const high = (op >> 8) & 7;
        const immediate5 = (op >> 6) & 31;
        pc = (pc + 2) | 0;
        this.budget--;

        switch (op >> 11) {
          case 0: // LSLS
            if (immediate5) this.#carry = (r[middle] >>> (32 - immediate5)) & 1;
            r[low] = this.#result = r[middle] << immediate5;
            break;
          case 1: // LSRS
            this.#carry = (r[middle] >> (immediate5 - 1)) & 1;
            r[low] = this.#result = immediate5 ? (r[middle] >>> immediate5) | 0 : 0;
            break;
          case 2: // ASRS
            this.#carry = (r[middle] >> (immediate5 - 1)) & 1;
            r[low] = this.#result = r[middle] >> (immediate5 || 31);
            break;
          case 3: {
            // ADDS and SUBS, of a register or three bits
            const subtract = (op >> 9) & 1;
            r[low] = this.#add(r[middle], (op & 0x400 ? immediate5 & 7 : r[immediate5 & 7]) ^ -subtract, subtract);
            break;
          }
          case 4: // MOVS
            r[high] = this.#result = op & 0xff;
            break;
          case 5: // CMP
            this.#add(r[high], ~(op & 0xff), 1);
            break;
          case 6: // ADDS
            r[high] = this.#add(r[high], op & 0xff, 0);
            break;
          case 7: // SUBS
            r[high] = this.#add(r[high], ~(op & 0xff), 1);
            break;
          case 8: {
            if (high < 4) {
              this.#calculate((op >> 6) & 15, low, r[middle]);
              break;
            }
            // ADD, CMP, MOV, BX and BLX, which reach every register
            const from = (op >> 3) & 15;
            const to = low | ((op >> 4) & 8);
            let value = from === PC ? (pc + 2) | 0 : r[from];
            if (high === 5) {
              this.#add(r[to], ~value, 1);
              break;
            }
            if (high === 4) value = (value + (to === PC ? pc + 2 : r[to])) | 0;
            if (high !== 7 && to !== PC) {
              r[to] = to === SP ? value & ~3 : value;
              break;
            }
            this.budget--;
            if (high === 7 && op & 0x80) r[LR] = pc | 1;
            target = high === 7 ? value : value | 1;
            break instructions;
          }
          case 9: // LDR of a literal
            r[high] = this.#load(((pc + 2) & ~3) + (op & 0xff) * 4, 4);
            break;
          case 10:
          case 11: {
            // Loads and stores with a register offset
            const kind = (op >> 9) & 7;
            const address = (r[middle] + r[immediate5 & 7]) | 0;
            if (kind < 3) this.#store(address, ACCESS_SIZES[kind], r[low]);
            else {
              const value = this.#load(address, ACCESS_SIZES[kind]);
              r[low] = kind === 3 ? (value << 24) >> 24 : kind === 7 ? (value << 16) >> 16 : value;
            }
            break;
          }
          case 12: // STR
            this.#storeWord((r[middle] + immediate5 * 4) | 0, r[low]);
            break;
          case 13: // LDR
            r[low] = this.#loadWord((r[middle] + immediate5 * 4) | 0);
            break;
          case 14: // STRB
            this.#store((r[middle] + immediate5) | 0, 1, r[low]);
            break;
          case 15: // LDRB
            r[low] = this.#load((r[middle] + immediate5) | 0, 1);
            break;
          case 16: // STRH
            this.#store((r[middle] + immediate5 * 2) | 0, 2, r[low]);
            break;
          case 17: // LDRH
            r[low] = this.#load((r[middle] + immediate5 * 2) | 0, 2);
            break;
          case 18: // STR on the stack
            this.#storeWord((r[SP] + (op & 0xff) * 4) | 0, r[high]);
            break;
          case 19: // LDR on the stack
            r[high] = this.#loadWord((r[SP] + (op & 0xff) * 4) | 0);
            break;
          case 20: // ADR
            r[high] = ((pc + 2) & ~3) + (op & 0xff) * 4;
            break;
          case 21: // ADD to SP
            r[high] = r[SP] + (op & 0xff) * 4;
            break;
          case 22: // ADD and SUB of SP, extension, PUSH and CPSID
            if (high === 0) this.#moveStack(op & 0x80 ? (op & 0x7f) * -4 : (op & 0x7f) * 4);
            else if (high === 2) r[low] = extend((op >> 6) & 3, r[middle]);
            else if (high === 4 || high === 5) this.#push((op & 0xff) | ((op & 0x100) << 6));
            else if (op === CPSID) this.core.PM = true;
            else return this.#leave();
            break;
          case 23: // POP
            if (high !== 4 && high !== 5) return this.#leave();
            r[SP] = this.#loadMany(r[SP], op & 0xff);
            if (high === 4) break;
            target = this.#loadWord(r[SP]);
            r[SP] += 4;
            this.budget--;
            break instructions;
          case 24: // STM
            r[high] = this.#storeMany(r[high], op & 0xff);
            break;
          case 25: {
            // LDM
            const end = this.#loadMany(r[high], op & 0xff);
            if (!((op >> high) & 1)) r[high] = end;
            break;
          }
          case 26:
          case 27: // B with a condition
            if (op >= 0xde00) return this.#leave();
            if (this.#holds((op >> 9) & 7) === ((op & 0x100) !== 0)) break;
            pc = (pc + 2 + ((op << 24) >> 23)) | 0;
            this.budget--;
            break;
          case 28: // B
            pc = (pc + 2 + ((op << 21) >> 20)) | 0;
            this.budget--;
            break;
          case 30: {
            // BL
            const second = code[(pc - base) >> 1];
            if ((second & 0xd000) !== 0xd000) return this.#leave();
            if (probe) this.budget -= probe.read(pc);
            r[LR] = (pc + 2) | 1;
            target = (pc + 2 + callOffset(op, second)) | 1;
            this.budget -= 2;
            break instructions;
          }
          default:
            return this.#leave();
        }
      }

      if (!(target & 1)) throw new Fault(`jump to ${hex(target)}, which is not Thumb code`);
      r[PC] = target & ~1;
      if (target >> 28 === -1) return "exception return";
      if (this.#watched[r[PC] & WATCH_MASK]) return "watched";
    }
  }

  #leave(): Stop {
    this.budget++;
    return "other";
  }

  #add(a: number, b: number, carry: number): number {
    const sum = (a + b + carry) | 0;
    this.#carry = ((a & b) | ((a | b) & ~sum)) >>> 31;
    this.#overflow = ((a ^ sum) & (b ^ sum)) >>> 31;
    return (this.#result = sum);
  }

  /** EQ, CS, MI, VS, HI, GE and GT; each has an opposite. */
  #holds(condition: number): boolean {
    const result = this.#result;
    switch (condition) {
      case 0:
        return result === 0;
      case 1:
        return this.#carry !== 0;
      case 2:
        return result < 0;
      case 3:
        return this.#overflow !== 0;
      case 4:
        return this.#carry !== 0 && result !== 0;
      default:
        return result >>> 31 === this.#overflow && (condition === 5 || result !== 0);
    }
  }

  // prettier-ignore
  #calculate(operation: number, to: number, b: number): void {
    const r = this.registers;
    const a = r[to];
    switch (operation) {
      case 0: r[to] = this.#result = a & b; break; // ANDS
      case 1: r[to] = this.#result = a ^ b; break; // EORS
      case 5: r[to] = this.#add(a, b, this.#carry); break; // ADCS
      case 6: r[to] = this.#add(a, ~b, this.#carry); break; // SBCS
      case 8: this.#result = a & b; break; // TST
      case 9: r[to] = this.#add(0, ~b, 1); break; // RSBS
      case 10: this.#add(a, ~b, 1); break; // CMP
      case 11: this.#add(a, b, 0); break; // CMN
      case 12: r[to] = this.#result = a | b; break; // ORRS
      case 13: r[to] = this.#result = Math.imul(a, b); break; // MULS
      case 14: r[to] = this.#result = a & ~b; break; // BICS
      case 15: r[to] = this.#result = ~b; break; // MVNS
      default: r[to] = this.#result = this.#shift(operation, a, b & 0xff);
    }
  }

  /** LSLS, LSRS, ASRS and RORS by a register. */
  #shift(operation: number, value: number, count: number): number {
    if (count === 0) return value;
    if (operation === RORS) {
      const rotated = (value >>> count) | (value << -count);
      this.#carry = rotated >>> 31;
      return rotated;
    }
    if (operation === ASRS) {
      this.#carry = (value >> Math.min(count - 1, 31)) & 1;
      return value >> Math.min(count, 31);
    }
    this.#carry = count > 32 ? 0 : (value >> (operation === LSLS ? 32 - count : count - 1)) & 1;
    return count > 31 ? 0 : operation === LSLS ? value << count : (value >>> count) | 0;
  }

  #loadWord(address: number): number {
    const offset = (address - RAM_BASE) | 0;
    if (offset >>> 0 >= RAM_SIZE || offset & 3) return this.#load(address, 4);
    this.budget--;
    return this.#ramWords[offset >> 2];
  }

  #storeWord(address: number, value: number): void {
    const offset = (address - RAM_BASE) | 0;
    if (offset >>> 0 >= RAM_SIZE || offset & 3) return this.#store(address, 4, value);
    this.budget--;
    this.#ramWords[offset >> 2] = value;
  }

  #load(address: number, size: number): number {
    if (address & (size - 1)) throw new Fault(`unaligned ${size * 8}-bit read at ${hex(address)}`);
    const region = this.memory.regionAt(address);
    if (!region) return this.bus.read(address, size);
    this.budget -= this.probe ? 1 + this.probe.read(address) : 1;
    return region.read(address, size);
  }

  #store(address: number, size: number, value: number): void {
    if (address & (size - 1)) throw new Fault(`unaligned ${size * 8}-bit write at ${hex(address)}`);
    const { ram } = this.memory;
    if (!ram.holds(address)) return this.bus.write(address, size, value);
    this.budget--;
    ram.write(address, size, value);
  }

  #loadMany(address: number, list: number): number {
    for (let index = 0; list >> index; index++) {
      if (!((list >> index) & 1)) continue;
      this.registers[index] = this.#loadWord(address);
      address = (address + 4) | 0;
    }
    return address;
  }

  #storeMany(address: number, list: number): number {
    for (let index = 0; list >> index; index++) {
      if (!((list >> index) & 1)) continue;
      this.#storeWord(address, this.registers[index]);
      address = (address + 4) | 0;
    }
    return address;
  }

  #push(list: number): void {
    let size = 0;
    for (let rest = list; rest; rest &= rest - 1) size += 4;
    this.#moveStack(-size);
    this.#storeMany(this.registers[SP], list);
  }

  #moveStack(distance: number): void {
    if ((this.registers[SP] += distance) < this.stackBottom) throw new Fault("stack overflow");
  }
}

/** SXTH, SXTB, UXTH and UXTB. */
function extend(kind: number, value: number): number {
  const unused = kind & 1 ? 24 : 16;
  return kind & 2 ? ((value << unused) >>> unused) | 0 : (value << unused) >> unused;
}

function callOffset(first: number, second: number): number {
  const sign = (first >> 10) & 1;
  const upper = ((((second >> 13) & 1) ^ sign ^ 1) << 23) | ((((second >> 11) & 1) ^ sign ^ 1) << 22);
  return (-sign << 24) | upper | ((first & 0x3ff) << 12) | ((second & 0x7ff) << 1);
}
