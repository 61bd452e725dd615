import { Fault } from "./memory.js";

export const [CLKDIV, EXECCTRL, SHIFTCTRL, , INSTR, PINCTRL] = [0, 1, 2, 3, 4, 5];

const AUTOPUSH = 1 << 16;
const IN_SHIFTS_RIGHT = 1 << 18;
const OUT_SHIFTS_RIGHT = 1 << 19;
const JOIN_FOR_SENDING = 1 << 30;
const FIFO_DEPTH = 4;

const [JMP, WAIT, IN, OUT, PUSH_OR_PULL, MOV, , SET] = [0, 1, 2, 3, 4, 5, 6, 7];
const PUSH_WITHOUT_BLOCKING = 0;
const BLOCKING_PULL = 5;
// The conditions of JMP.
const [ALWAYS, X_ZERO, X_COUNTING, Y_ZERO, Y_COUNTING, X_NOT_Y, PIN_HIGH] = [0, 1, 2, 3, 4, 5, 6];

// Sources and destinations.
const [PINS, X, Y, NULL, PIN_DIRECTIONS, STATUS, ISR, OSR] = [0, 1, 2, 3, 4, 5, 6, 7];

export interface PioPins {
  input(pin: number): number;
  output(first: number, count: number, levels: number): void;
  direct(first: number, count: number, outputs: number): void;
}

function field(word: number, lowest: number, width: number): number {
  return (word >> lowest) & ((1 << width) - 1);
}

/** A PIO state machine, without what the port's programs leave unused: delays, autopull and IRQ flags. */
export class StateMachine {
  readonly registers = Int32Array.of(1 << 16, 31 << 12, IN_SHIFTS_RIGHT | OUT_SHIFTS_RIGHT, 0, 0, 5 << 26);
  readonly sending: number[] = [];
  readonly received: number[] = [];
  pc = 0;
  #x = 0;
  #y = 0;
  #isr = 0;
  #osr = 0;
  #shiftedIn = 0;
  #shiftedOut = 32;

  constructor(private readonly pins: PioPins) {}

  get hasRoom(): boolean {
    return this.sending.length < FIFO_DEPTH * (this.registers[SHIFTCTRL] & JOIN_FOR_SENDING ? 2 : 1);
  }

  /** Returns false if the instruction stalls. */
  step(instruction: number): boolean {
    const control = this.registers[EXECCTRL];
    const { pc } = this;
    this.pc = pc === field(control, 12, 5) ? field(control, 7, 5) : (pc + 1) & 31;
    if (this.execute(instruction)) return true;
    this.pc = pc;
    return false;
  }

  execute(instruction: number): boolean {
    const pins = this.registers[PINCTRL];
    const sideBits = pins >>> 29;
    if (field(instruction, 8, 5 - sideBits)) throw new Fault("a PIO delay, which is not modelled");
    const done = this.#operate(instruction >> 13, field(instruction, 5, 3), instruction & 31);
    if (sideBits) this.pins.output(field(pins, 10, 5), sideBits, instruction >> (13 - sideBits));
    return done;
  }

  #operate(operation: number, choice: number, operand: number): boolean {
    switch (operation) {
      case JMP:
        if (this.#holds(choice)) this.pc = operand;
        return true;
      case WAIT: // for a GPIO
        if (choice & 3) break;
        return this.pins.input(operand) === choice >> 2;
      case IN: // of one bit
        if (operand !== 1 || this.registers[SHIFTCTRL] & IN_SHIFTS_RIGHT) break;
        return this.#shiftIn(this.#source(choice) & 1);
      case OUT:
        if (choice > NULL) break;
        return this.#move(choice, this.#shiftOut(operand || 32));
      case PUSH_OR_PULL:
        if (choice === PUSH_WITHOUT_BLOCKING) return this.#push() || true;
        if (choice !== BLOCKING_PULL) break;
        return this.#pull();
      case MOV:
        if (operand > 15) break;
        return this.#move(choice, operand & 8 ? ~this.#source(operand & 7) : this.#source(operand));
      case SET: {
        const pins = this.registers[PINCTRL];
        if (choice === PINS) this.pins.output(field(pins, 5, 5), field(pins, 26, 3), operand);
        else if (choice === PIN_DIRECTIONS) this.pins.direct(field(pins, 5, 5), field(pins, 26, 3), operand);
        else this.#move(choice, operand);
        return true;
      }
    }
    throw new Fault(`PIO operation ${operation} with ${choice} and ${operand}, which is not modelled`);
  }

  #holds(condition: number): boolean {
    switch (condition) {
      case ALWAYS:
        return true;
      case X_ZERO:
        return this.#x === 0;
      case X_COUNTING:
        return this.#x-- !== 0;
      case Y_ZERO:
        return this.#y === 0;
      case Y_COUNTING:
        return this.#y-- !== 0;
      case X_NOT_Y:
        return this.#x !== this.#y;
      case PIN_HIGH:
        return this.pins.input(field(this.registers[EXECCTRL], 24, 5)) === 1;
      default: // the OSR is not empty
        return this.#shiftedOut < (field(this.registers[SHIFTCTRL], 25, 5) || 32);
    }
  }

  /** Of the pins, only the first is read. */
  #source(which: number): number {
    if (which === PINS) return this.pins.input(field(this.registers[PINCTRL], 15, 5));
    if (which === OSR || which === ISR) return which === OSR ? this.#osr : this.#isr;
    if (which !== STATUS) return which === X ? this.#x : which === Y ? this.#y : 0;
    const control = this.registers[EXECCTRL];
    return (control & 16 ? this.received : this.sending).length < (control & 15) ? -1 : 0;
  }

  #move(destination: number, value: number): boolean {
    const pins = this.registers[PINCTRL];
    if (destination === PINS) this.pins.output(field(pins, 0, 5), field(pins, 20, 6), value);
    else if (destination === X) this.#x = value;
    else if (destination === Y) this.#y = value;
    else if (destination === ISR) {
      this.#isr = value;
      this.#shiftedIn = 0;
    } else if (destination === OSR) {
      this.#osr = value;
      this.#shiftedOut = 0;
    } else if (destination !== NULL) throw new Fault(`PIO destination ${destination}, which is not modelled`);
    return true;
  }

  #shiftOut(count: number): number {
    const all = this.#osr;
    const rightwards = this.registers[SHIFTCTRL] & OUT_SHIFTS_RIGHT;
    this.#shiftedOut = Math.min(32, this.#shiftedOut + count);
    this.#osr = count === 32 ? 0 : rightwards ? (all >>> count) | 0 : all << count;
    return count === 32 ? all : field(all, rightwards ? 0 : 32 - count, count);
  }

  #shiftIn(bit: number): boolean {
    const control = this.registers[SHIFTCTRL];
    const pushes = control & AUTOPUSH && this.#shiftedIn + 1 >= (field(control, 20, 5) || 32);
    if (pushes && this.received.length === FIFO_DEPTH) return false;
    this.#isr = (this.#isr << 1) | bit;
    this.#shiftedIn++;
    return !pushes || this.#push();
  }

  #push(): boolean {
    const fits = this.received.length < FIFO_DEPTH;
    if (fits) this.received.push(this.#isr);
    this.#move(ISR, 0);
    return fits;
  }

  #pull(): boolean {
    const word = this.sending.shift();
    return word !== undefined && this.#move(OSR, word | 0);
  }
}
