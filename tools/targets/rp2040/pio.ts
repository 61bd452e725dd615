import { Fault } from "./memory.js";
import { Peripheral, type Soc } from "./peripheral.js";

const CTRL = 0x000;
const FSTAT = 0x004;
const FDEBUG = 0x008;
const TXF = 0x010;
const RXF = 0x020;
const INSTRUCTIONS = 0x048;
const MACHINES = 0x0c8;
const MACHINE_SIZE = 0x18;
const INTE = 0x12c;

const [CLKDIV, EXECCTRL, SHIFTCTRL, , INSTR, PINCTRL] = [0, 1, 2, 3, 4, 5];
const AUTOPUSH = 1 << 16;
const IN_SHIFTS_RIGHT = 1 << 18;
const OUT_SHIFTS_RIGHT = 1 << 19;

const FIFO_DEPTH = 4;
const IRQ = 7;
/** More cycles than any path between two waits or two polls takes. */
const SETTLING_CYCLES = 32;

function field(word: number, lowest: number, width: number): number {
  return (word >>> lowest) & (2 ** width - 1);
}

/** A state machine, without what the port's program leaves unused: side-set, delays, autopull and IRQ flags. */
class StateMachine {
  readonly registers = [1 << 16, 31 << 12, IN_SHIFTS_RIGHT | OUT_SHIFTS_RIGHT, 0, 0, 5 << 26];
  readonly sending: number[] = [];
  readonly received: number[] = [];
  pc = 0;
  #x = 0;
  #y = 0;
  #isr = 0;
  #osr = 0;
  #shiftedIn = 0;
  #shiftedOut = 32;

  constructor(private readonly pio: Pio) {}

  step(instruction: number): void {
    const control = this.registers[EXECCTRL];
    const { pc } = this;
    this.pc = pc === field(control, 12, 5) ? field(control, 7, 5) : (pc + 1) & 31;
    if (!this.execute(instruction)) this.pc = pc;
  }

  /** Returns false if the instruction stalls. */
  execute(instruction: number): boolean {
    const [choice, operand] = [field(instruction, 5, 3), instruction & 31];
    // The operation, with the delay and side-set bits.
    switch (instruction >> 8) {
      case 0x00:
        if (this.#holds(choice)) this.pc = operand;
        return true;
      case 0x20:
        if (choice & 3) break;
        return this.pio.input(operand) === choice >> 2;
      case 0x40:
        return this.#shiftIn(this.#source(choice), operand || 32);
      case 0x60:
        if (choice !== 3 || !(this.registers[SHIFTCTRL] & OUT_SHIFTS_RIGHT)) break;
        this.#osr = operand ? this.#osr >>> operand : 0;
        this.#shiftedOut = Math.min(32, this.#shiftedOut + (operand || 32));
        return true;
      case 0x80:
        if (choice === 0) return this.#push() || true;
        if (choice !== 5) break;
        return this.#pull();
      case 0xa0:
        if (operand > 15) break;
        return this.#move(choice, operand & 8 ? ~this.#source(operand & 7) : this.#source(operand));
      case 0xe0: {
        if (choice % 4) return this.#move(choice, operand);
        const pins = this.registers[PINCTRL];
        this.pio.output(choice ? "pinDirections" : "pinValues", field(pins, 5, 5), field(pins, 26, 3), operand);
        return true;
      }
    }
    throw new Fault(`PIO instruction 0x${instruction.toString(16)}, which is not modelled`);
  }

  #holds(condition: number): boolean {
    if (condition === 2) return this.#x-- !== 0;
    if (condition === 4) return this.#y-- !== 0;
    if (condition === 6) return this.pio.input(field(this.registers[EXECCTRL], 24, 5)) === 1;
    if (condition === 7) return this.#shiftedOut < (field(this.registers[SHIFTCTRL], 25, 5) || 32);
    return condition === 0 || (condition === 5 ? this.#x !== this.#y : (condition === 1 ? this.#x : this.#y) === 0);
  }

  /** Of the pins, only the first is read. */
  #source(which: number): number {
    if (which === 0) return this.pio.input(field(this.registers[PINCTRL], 15, 5));
    const control = this.registers[EXECCTRL];
    const status = (control & 16 ? this.received : this.sending).length < (control & 15) ? -1 : 0;
    return [0, this.#x, this.#y, 0, 0, status, this.#isr, this.#osr][which];
  }

  #move(destination: number, value: number): boolean {
    const pins = this.registers[PINCTRL];
    if (destination === 0) this.pio.output("pinValues", field(pins, 0, 5), field(pins, 20, 6), value);
    else if (destination === 1) this.#x = value;
    else if (destination === 2) this.#y = value;
    else if (destination === 6) [this.#isr, this.#shiftedIn] = [value, 0];
    else throw new Fault(`PIO destination ${destination}, which is not modelled`);
    return true;
  }

  #shiftIn(value: number, count: number): boolean {
    const control = this.registers[SHIFTCTRL];
    if (control & IN_SHIFTS_RIGHT || count > 1) throw new Fault("a PIO input shift that is not modelled");
    const pushes = control & AUTOPUSH && this.#shiftedIn + 1 >= (field(control, 20, 5) || 32);
    if (pushes && this.received.length === FIFO_DEPTH) return false;
    this.#isr = (this.#isr << 1) | (value & 1);
    this.#shiftedIn++;
    return !pushes || this.#push();
  }

  #push(): boolean {
    const fits = this.received.length < FIFO_DEPTH;
    if (fits) this.received.push(this.#isr);
    this.#isr = this.#shiftedIn = 0;
    return fits;
  }

  #pull(): boolean {
    const word = this.sending.shift();
    if (word !== undefined) [this.#osr, this.#shiftedOut] = [word, 0];
    return word !== undefined;
  }
}

/** PIO 0, cycle by cycle while its inputs move and at rest otherwise. The one in rp2040js runs on Node's own timers. */
export class Pio extends Peripheral {
  readonly #machines = Array.from({ length: 4 }, () => new StateMachine(this));
  readonly #instructions = new Uint16Array(32);
  #enabled = 0;
  #interrupts = 0;
  #running = false;

  constructor(soc: Soc) {
    super(soc, 0x50200000, "PIO0");
    this.#machines.forEach(({ received }, index) =>
      soc.dma.connect(4 + index, {
        register: this.base + RXF + 4 * index,
        isReady: () => received.length > 0,
        take: () => received.shift() ?? 0,
      }),
    );
  }

  run(cycles: number): void {
    this.#running = true;
    for (let cycle = 0; cycle < Math.min(cycles, SETTLING_CYCLES); cycle++) {
      for (let index = 0; this.#enabled >> index; index++) {
        const machine = this.#machines[index];
        if ((this.#enabled >> index) & 1) machine.step(this.#instructions[machine.pc]);
        if (machine.received.length > 0) this.soc.dma.serve(4 + index);
      }
    }
    this.#running = false;
    const room = this.#flags(4, ({ sending }) => sending.length < FIFO_DEPTH);
    this.rp2040.setInterrupt(IRQ, (room & this.#interrupts) !== 0);
  }

  input(pin: number): number {
    return Number(this.soc.hardware.pins.level(pin)) ^ Number(this.rp2040.gpio[pin].inputOverride === 1);
  }

  output(which: "pinValues" | "pinDirections", first: number, count: number, bits: number): void {
    const [pads] = this.rp2040.pio;
    const changed = (pads[which] ^ (bits << first)) & (((1 << count) - 1) << first);
    pads[which] ^= changed;
    this.soc.gpio.refresh(changed);
  }

  override readUint32(offset: number): number {
    if (offset === CTRL) return this.#enabled;
    if (offset === INTE) return this.#interrupts;
    if (offset === FSTAT) return this.#flags(16, ({ sending }) => sending.length === FIFO_DEPTH);
    const machine = this.#machines[Math.floor((offset - MACHINES) / MACHINE_SIZE)];
    return machine?.registers[((offset - MACHINES) % MACHINE_SIZE) / 4] ?? super.readUint32(offset);
  }

  override writeUint32(offset: number, value: number): void {
    const machine = this.#machines[Math.floor((offset - MACHINES) / MACHINE_SIZE)];
    const register = ((offset - MACHINES) % MACHINE_SIZE) / 4;
    if (offset === CTRL) this.#enabled = value & 15;
    else if (offset === INTE) this.#interrupts = value;
    else if (offset >= TXF && offset < RXF) this.#machines[(offset - TXF) / 4].sending.push(value);
    else if (offset >= INSTRUCTIONS && offset < MACHINES) this.#instructions[(offset - INSTRUCTIONS) / 4] = value;
    else if (machine && register === INSTR) machine.execute(value & 0xffff);
    else if (machine && (register !== CLKDIV || value === 1 << 16)) machine.registers[register] = value;
    else if (offset !== FDEBUG) super.writeUint32(offset, value);
    if (!this.#running) this.run(SETTLING_CYCLES);
  }

  #flags(lowest: number, test: (machine: StateMachine) => boolean): number {
    return this.#machines.reduce((flags, machine, index) => flags | (Number(test(machine)) << (lowest + index)), 0);
  }
}
