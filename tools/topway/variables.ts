import {
  BP1,
  extent,
  G16,
  type Kind,
  N16,
  N32,
  N64,
  REGISTER,
  REGISTER_COPY,
  STR,
} from "../../protocols/topway/addresses.js";
import { hex } from "../../system/diagnostics.js";
import { InputError } from "../input-error.js";
import type { Condition, Project } from "./schema.js";
import type { Binding, ValueType } from "./shapes.js";

export const NUMBERS = [N16, N32, N64, REGISTER];
export const VALUES = [...NUMBERS, STR];
export const ALL_KINDS = [...VALUES, BP1, G16];

export type NumberFormat = "signed" | "unsigned" | "float";

const INT32 = { min: -(2 ** 31), max: 2 ** 31 - 1 };

export class Variable {
  constructor(
    readonly kind: Kind,
    readonly address: number,
  ) {}

  /** Takes an address or a name from the project's "variables". There must be room for `count` from there on. */
  static named(project: Project, name: string, allowed: Kind[], count = 1): Variable {
    const text = Object.hasOwn(project.variables, name) ? project.variables[name].address : name;
    if (!/^0x[\da-f]{1,8}$/i.test(text)) {
      throw new InputError(`"${text}" is neither an address such as "0x080000" nor a name from "variables"`);
    }
    const address = Number(text);
    const kind = allowed.find(({ start, end }) => address >= start && address < end);
    if (!kind) {
      const ranges = allowed.map(({ name, start }) => `${name} (from ${hex(start, 6)})`);
      throw new InputError(`${hex(address, 6)} is not of the right kind, which is ${ranges.join(" or ")}`);
    }
    extent(kind, address, count);
    return new Variable(kind, address);
  }

  get isText(): boolean {
    return this.kind === STR;
  }

  /** Where the firmware's memory has it. */
  get offset(): number {
    return this.kind === REGISTER ? REGISTER_COPY + (this.address & 0xff) : this.address;
  }

  typeFor(format: NumberFormat): ValueType {
    if (format === "float" && this.kind !== N32)
      throw new InputError(`a float needs an N32, and ${hex(this.address, 6)} is not one`);
    if (format === "float") return "float";
    if (this.kind === REGISTER) return "u8";
    return `${format === "signed" ? "s" : "u"}${8 * this.kind.size}` as ValueType;
  }

  /** What keys and gauges can count through: at most 32 bits, and an N16 is unsigned if `highest` needs it. */
  limits(highest = 0): { min: number; max: number } {
    if (this.kind === REGISTER) return { min: 0, max: 0xff };
    if (this.kind !== N16) return INT32;
    return highest > 0x7fff ? { min: 0, max: 0xffff } : { min: -0x8000, max: 0x7fff };
  }

  /** Throws unless the value's bits fit, signed or not. */
  check(value: number): number {
    const bits = 8 * Math.min(this.kind.size, 4);
    const [min, max] = [this.kind === REGISTER ? 0 : -(2 ** (bits - 1)), this.kind === N64 ? INT32.max : 2 ** bits - 1];
    if (value < min || value > max)
      throw new InputError(`${value} is outside ${min} to ${max}, which ${hex(this.address, 6)} takes`);
    return value;
  }

  between(low: number, high: number): Binding {
    const { min, max } = this.limits(high);
    if (low > high) throw new InputError(`min ${low} is above max ${high}`);
    if (low < min || high > max) {
      throw new InputError(`${low} to ${high} is outside ${min} to ${max}, which ${hex(this.address, 6)} takes`);
    }
    return { type: this.typeFor(min < 0 ? "signed" : "unsigned"), address: this.offset, low, high };
  }

  whileBit(bit: number, set: boolean): Binding {
    if (bit >= 8 * this.kind.size) throw new InputError(`${hex(this.address, 6)} has no bit ${bit}`);
    const address = this.offset + this.kind.size - 1 - (bit >> 3);
    const mask = 1 << (bit & 7);
    return { type: "u8", address, mask, low: set ? mask : 0, high: set ? mask : 0 };
  }

  whenever({ equals, min, max, bit }: Omit<Condition, "vp">): Binding {
    if (bit !== undefined) return this.whileBit(bit, equals !== 0);
    if (equals !== undefined) {
      const value = this.check(equals) | 0;
      return this.between(value, value);
    }
    // The range wraps, so this one is everything but 0.
    if (min === undefined && max === undefined) return { ...this.between(0, 0), low: 1, high: -1 };
    const limits = this.limits(max ?? min);
    return this.between(min ?? limits.min, max ?? limits.max);
  }
}

export function checkRising(min: number, max: number): void {
  if (min >= max) throw new InputError(`min ${min} must be below max ${max}`);
}

export function whileLocal(index: number, low: number, high = low): Binding {
  return { type: "local", address: index, low, high };
}
