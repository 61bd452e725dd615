import type { Device } from "../../../system/device.js";
import type { Memory } from "../memory.js";

/** What pages may ask of the protocol. */
export interface PageHost {
  readonly device: Device;
  readonly variables: Memory;
  /** From 0xE7 or the registers, numbered as `setEncoding` takes them. */
  readonly codePage: number;
  readonly country: number;
  /** The touch byte of 0xE0. */
  touchMode: number;
  /** The touch sound, if it is enabled. */
  click(): void;
  /** 0x79 or 0x78, if the touch mode allows. */
  reportKey(page: number, key: number, pressed: boolean): void;
  /** 0x77 with the VP's present value, if the touch mode allows. */
  reportVariable(address: number): void;
}
