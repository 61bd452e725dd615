import { loaderChecksum } from "../../../build/rp2040-sdk.js";
import { bootRomRoutines } from "./boot-rom.js";
import type { Chip } from "./chip.js";
import { Fault, RAM_BASE, RAM_SIZE } from "./memory.js";
import { type Bus, LR, PC, type Probe, Processor, SP } from "./processor.js";

const EXCEPTION_ENTRY_CYCLES = 15;
const EXCEPTION_RETURN_CYCLES = 10;
const LONGEST_RUN = 1 << 20;
const WFI = 0xbf30;
/** The second-stage loader starts the flash, and ends with its checksum. */
const LOADER_SIZE = 256;
const LOADER_CHECKSUM_AT = LOADER_SIZE - 4;

/** The cycles that a register access adds to its instruction: none on the single-cycle port, most on the APB. */
function waitStates(address: number, writing: boolean): number {
  const bus = address >>> 28;
  return bus === 0xd ? 0 : bus !== 4 ? 1 : writing ? 4 : 3;
}

export interface MachineOptions {
  /** An image of the real boot ROM, for firmware that calls more than its flash routines. */
  bootRom?: Uint8Array;
  probe?: Probe;
}

/** Runs a chip's processor, and keeps the time. Time that the processor sleeps is skipped. */
export class Machine implements Bus {
  readonly processor: Processor;
  asleep = false;

  readonly #core: Chip["rp2040"]["core"];
  readonly #routines: ReturnType<typeof bootRomRoutines>;
  readonly #watchers = new Map<number, (...args: number[]) => void>();
  /** The processor's budget when time was last brought up to date. */
  #granted = 0;
  #spent = 0;
  #end = 0;
  /** When the boot ROM routine that is running returns. */
  #routineEnd?: number;

  constructor(
    readonly chip: Chip,
    { bootRom, probe }: MachineOptions,
  ) {
    this.#core = chip.rp2040.core;
    this.processor = new Processor(this.#core, chip.memory, this);
    this.processor.probe = probe;
    this.#routines = bootRomRoutines(chip, bootRom, () => probe?.flush());
    for (const address of this.#routines.keys()) this.processor.watch(address);
    chip.rp2040.onBreak = () => {
      throw new Fault("breakpoint or undefined instruction");
    };
    probe?.flush();
    this.#startLoader();
  }

  /** Cycles not spent asleep. */
  get busyCycles(): number {
    return this.#spent + this.#granted - this.processor.budget;
  }

  /** Calls the watcher, with the first three arguments, whenever the function at this address is called. */
  watch(address: number, watcher: (...args: number[]) => void): void {
    this.#watchers.set(address, watcher);
    this.processor.watch(address);
  }

  /** Runs a little way, at most to this moment of the chip's time. */
  step(end: number): void {
    const { timeline } = this.chip;
    const core = this.#core;
    this.#end = end;
    if (this.asleep) {
      // WFI ends for a pending interrupt even while interrupts are masked.
      this.asleep = !(core.pendingInterrupts & core.enabledInterrupts) && !core.pendingSystick;
      if (this.asleep) return timeline.advanceTo(Math.min(end, timeline.next));
    }
    if (core.interruptsUpdated && core.checkForInterrupts()) this.#spend(EXCEPTION_ENTRY_CYCLES);

    const { processor } = this;
    const r = processor.registers;
    r[PC] &= ~1;
    if (this.#routines.has(r[PC])) return this.#runRoutine();
    this.#grant();
    const stop = processor.run();
    this.#catchUp();
    if (stop === "watched") this.#watchers.get(r[PC])?.(r[0] >>> 0, r[1] >>> 0, r[2] >>> 0);
    else if (stop === "other") this.#runRareInstruction();
    else if (stop === "exception return") {
      core.exceptionReturn((r[PC] | 1) & 0xfffffff);
      this.#spend(EXCEPTION_RETURN_CYCLES);
    }
  }

  /** Calls a small function of the firmware, as a debugger would: nothing else runs, and no time passes. */
  call(address: number): number {
    const core = this.#core;
    const saved = { registers: core.registers.slice(), APSR: core.APSR, PM: core.PM };
    core.PM = true;
    core.LR = 1;
    core.PC = address;
    for (let steps = 0; core.PC !== 0; steps++) {
      if (steps > LONGEST_RUN) throw new Fault("a function that was called from outside does not return");
      core.executeInstruction();
    }
    const [result] = core.registers;
    core.registers.set(saved.registers);
    core.APSR = saved.APSR;
    core.PM = saved.PM;
    core.interruptsUpdated = true;
    return result;
  }

  read(address: number, size: number): number {
    this.processor.budget -= waitStates(address, false);
    this.#catchUp();
    const value = this.chip.read(address, size);
    this.#regrant();
    return value;
  }

  write(address: number, size: number, value: number): void {
    this.processor.budget -= waitStates(address, true);
    this.#catchUp();
    this.chip.write(address, size, value);
    this.#regrant();
  }

  /** What the boot ROM does: checks the second-stage loader, and runs a copy of it. */
  #startLoader(): void {
    const loader = Buffer.from(this.chip.memory.flash.bytes.subarray(0, LOADER_SIZE));
    if (loaderChecksum(loader.subarray(0, LOADER_CHECKSUM_AT)) !== loader.readUInt32LE(LOADER_CHECKSUM_AT))
      throw new Fault("the second-stage loader has a wrong checksum");
    const { registers } = this.processor;
    this.chip.memory.ram.bytes.set(loader, RAM_SIZE - loader.length);
    this.chip.memory.flashReadable = false;
    registers[PC] = registers[SP] = RAM_BASE + RAM_SIZE - loader.length;
    registers[LR] = 0;
  }

  /** A routine does its work at once, then keeps the processor at its address, open to interrupts, for its time. */
  #runRoutine(): void {
    const { timeline } = this.chip;
    const r = this.processor.registers;
    if (this.#routineEnd === undefined) {
      const { result = 0, microseconds = 0 } = this.#routines.get(r[PC])?.(r[0], r[1], r[2]) ?? {};
      r[0] = result;
      this.#routineEnd = timeline.nanos + microseconds * 1000;
    }
    this.#spend(this.#cyclesUntil(Math.min(this.#routineEnd, this.#end, timeline.next)));
    if (timeline.nanos < this.#routineEnd) return;
    this.#routineEnd = undefined;
    r[PC] = r[LR] & ~1;
  }

  #runRareInstruction(): void {
    const core = this.#core;
    const isWfi = this.chip.rp2040.readUint16(core.PC) === WFI;
    // Left to itself, rp2040js would take an interrupt here without counting the cycles.
    const { interruptsUpdated } = core;
    core.interruptsUpdated = false;
    const cycles = core.executeInstruction();
    core.interruptsUpdated ||= interruptsUpdated;
    this.asleep = isWfi || core.waiting;
    core.waiting = false;
    this.#spend(cycles);
  }

  #cyclesUntil(moment: number): number {
    const { timeline, rp2040 } = this.chip;
    return Math.max(1, Math.min(LONGEST_RUN, Math.ceil(((moment - timeline.nanos) * rp2040.clkSys) / 1e9))) | 0;
  }

  #grant(): void {
    this.processor.budget = this.#granted = this.#cyclesUntil(Math.min(this.#end, this.chip.timeline.next));
  }

  /** A register access may have raised an interrupt or set an alarm. */
  #regrant(): void {
    const { timeline, watchdog } = this.chip;
    if (this.#core.interruptsUpdated || watchdog.bite || timeline.nanos >= this.#end)
      this.processor.budget = this.#granted = 0;
    else this.#grant();
  }

  #catchUp(): void {
    const cycles = this.#granted - this.processor.budget;
    this.#granted = this.processor.budget;
    this.#spend(cycles);
  }

  #spend(cycles: number): void {
    const { timeline, rp2040 } = this.chip;
    this.#spent += cycles;
    timeline.advanceTo(timeline.nanos + (cycles * 1e9) / rp2040.clkSys);
  }
}
