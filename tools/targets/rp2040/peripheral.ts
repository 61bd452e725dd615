import { BasePeripheral, type RP2040 } from "rp2040js";
import type { Hardware } from "../../models/hardware.js";
import type { Dma } from "./dma.js";
import type { Gpio } from "./gpio.js";
import type { Host } from "./hosts.js";
import { Fault, type Memory } from "./memory.js";
import type { Timeline } from "./timeline.js";

/** The distance between two peripherals on the APB. */
export const BLOCK_SIZE = 0x4000;

/** What the parts of the chip use of each other. */
export interface Soc {
  readonly rp2040: RP2040;
  readonly hardware: Hardware;
  readonly timeline: Timeline;
  readonly memory: Memory;
  readonly dma: Dma;
  readonly gpio: Gpio;
  readonly host: Host;
  /** A pixel or a reply has just left. */
  noteOutput(): void;
}

/** A block of registers that takes the place of one in rp2040js. */
export class Peripheral extends BasePeripheral {
  constructor(
    protected readonly soc: Soc,
    readonly base: number,
    name: string,
  ) {
    super(soc.rp2040, name);
    soc.rp2040.peripherals[base >>> 12] = this;
  }

  override readUint32(offset: number): number {
    throw new Fault(`read of ${this.name} register 0x${offset.toString(16)}, which is not modelled`);
  }

  override writeUint32(offset: number, _value: number): void {
    throw new Fault(`write to ${this.name} register 0x${offset.toString(16)}, which is not modelled`);
  }
}
