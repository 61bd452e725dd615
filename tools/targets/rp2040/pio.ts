import { Peripheral, type Soc } from "./peripheral.js";
import { INSTR, type PioPins, StateMachine } from "./pio-machine.js";

const CTRL = 0x000;
const FSTAT = 0x004;
const FDEBUG = 0x008;
const TXF = 0x010;
const RXF = 0x020;
const INSTRUCTIONS = 0x048;
const MACHINES = 0x0c8;
const MACHINE_SIZE = 0x18;
const INTE = 0x12c;

/** The registers of a PIO block. The one in rp2040js runs on Node's own timers, not on the chip's time. */
export abstract class Pio extends Peripheral implements PioPins {
  protected readonly machines = Array.from({ length: 4 }, () => new StateMachine(this));
  protected readonly instructions = new Uint16Array(32);
  protected enabled = 0;
  protected interrupts = 0;
  /** The sticky flags of FDEBUG. */
  protected stalls = 0;
  /** What it gives the pins, where they are its own. */
  protected readonly pads: { pinValues: number; pinDirections: number };

  constructor(soc: Soc, index: number) {
    super(soc, 0x50200000 + index * 0x100000, `PIO${index}`);
    this.pads = soc.rp2040.pio[index];
    this.machines.forEach((machine, number) => {
      soc.dma.connect(8 * index + number, {
        register: this.base + TXF + 4 * number,
        isReady: () => machine.hasRoom,
        put: (word) => machine.sending.push(word),
        catchUp: () => this.catchUp(),
      });
      soc.dma.connect(8 * index + 4 + number, {
        register: this.base + RXF + 4 * number,
        isReady: () => machine.received.length > 0,
        take: () => machine.received.shift() ?? 0,
      });
    });
  }

  /** Runs the state machines up to the present. */
  abstract catchUp(): void;

  input(pin: number): number {
    return Number(this.soc.hardware.pins.level(pin)) ^ Number(this.rp2040.gpio[pin].inputOverride === 1);
  }

  output(first: number, count: number, levels: number): void {
    const changed = differences(this.pads.pinValues, first, count, levels);
    this.pads.pinValues ^= changed;
    if (changed) this.moved(changed);
  }

  direct(first: number, count: number, outputs: number): void {
    const changed = differences(this.pads.pinDirections, first, count, outputs);
    this.pads.pinDirections ^= changed;
    this.soc.gpio.refresh(changed);
  }

  override readUint32(offset: number): number {
    this.catchUp();
    if (offset === CTRL) return this.enabled;
    if (offset === INTE) return this.interrupts;
    if (offset === FDEBUG) return this.stalls;
    if (offset === FSTAT) return (~this.room & 15) << 16;
    const machine = this.machines[Math.floor((offset - MACHINES) / MACHINE_SIZE)];
    return machine?.registers[((offset - MACHINES) % MACHINE_SIZE) / 4] ?? super.readUint32(offset);
  }

  override writeUint32(offset: number, value: number): void {
    this.catchUp();
    const machine = this.machines[Math.floor((offset - MACHINES) / MACHINE_SIZE)];
    const register = ((offset - MACHINES) % MACHINE_SIZE) / 4;
    if (offset === CTRL) this.enabled = value & 15;
    else if (offset === INTE) this.interrupts = value;
    else if (offset === FDEBUG) this.stalls &= ~value;
    else if (offset >= TXF && offset < RXF) this.machines[(offset - TXF) / 4].sending.push(value);
    else if (offset >= INSTRUCTIONS && offset < MACHINES) this.instructions[(offset - INSTRUCTIONS) / 4] = value;
    else if (machine && register === INSTR) machine.execute(value & 0xffff);
    else if (machine) machine.registers[register] = value;
    else super.writeUint32(offset, value);
    this.catchUp();
  }

  /** A bit for each state machine whose transmit FIFO is not full. */
  protected get room(): number {
    return this.machines.reduce((flags, { hasRoom }, index) => flags | (Number(hasRoom) << index), 0);
  }

  protected moved(pins: number): void {
    this.soc.gpio.refresh(pins);
  }
}

function differences(word: number, first: number, count: number, bits: number): number {
  return (word ^ (bits << first)) & (((1 << count) - 1) << first);
}

const LINK_IRQ = 7;
/** More cycles than any path between two waits or two polls takes. */
const SETTLING_CYCLES = 32;

/** PIO 0, which follows the host's SPI pins. It runs cycle by cycle after each of their edges, and rests otherwise. */
export class LinkPio extends Pio {
  #running = false;

  constructor(soc: Soc) {
    super(soc, 0);
  }

  catchUp(): void {
    if (!this.#running) this.run(SETTLING_CYCLES);
  }

  run(cycles: number): void {
    this.#running = true;
    for (let cycle = 0; cycle < Math.min(cycles, SETTLING_CYCLES); cycle++) {
      for (let index = 0; this.enabled >> index; index++) {
        const machine = this.machines[index];
        if ((this.enabled >> index) & 1) machine.step(this.instructions[machine.pc]);
        if (machine.received.length > 0) this.soc.dma.serve(4 + index);
      }
    }
    this.#running = false;
    this.rp2040.setInterrupt(LINK_IRQ, ((this.room << 4) & this.interrupts) !== 0);
  }
}
