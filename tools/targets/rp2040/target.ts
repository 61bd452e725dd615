import { setImmediate } from "node:timers/promises";
import type { Program } from "../../../build/rp2040-elf.js";
import type { Hardware } from "../../models/hardware.js";
import { CAUGHT_UP, type Figures, type FirmwareError, FirmwareFailure, SECOND, type Target } from "../target.js";
import { Chip } from "./chip.js";
import { I2cHost, SpiHost } from "./hosts.js";
import { Machine, type MachineOptions } from "./machine.js";
import { Fault, hex, RAM_BASE } from "./memory.js";
import { PC } from "./processor.js";

/** A firmware that works this long without taking a byte is stuck, although it feeds the watchdog. */
const PATIENCE = 120 * SECOND;
const BOOT_PATIENCE = 30 * SECOND;
/** How much is emulated before Node gets a turn. */
const SLICE = SECOND / 5;

// From port.h.
const I2C_LINK = 1;
const SPI_LINK = 2;
/** The words of the firmware's `counters`. */
const [COMMANDS, LOST_BYTES] = [0, 1];

interface Moment {
  time: number;
  busyCycles: number;
}

/** The firmware on an emulated RP2040. It is observed as with a debugger, through its symbols. */
export class Rp2040Target implements Target {
  readonly errors: FirmwareError[] = [];
  #machine?: Machine;
  #ready = false;
  /** Whether the last call of port_sleep had nothing left to do, and has not returned. */
  #resting = false;
  #earlier = { commands: 0, lostBytes: 0, busyCycles: 0, freeRam: Infinity };
  #firstByte?: Moment;
  #lastOutput?: Moment;

  constructor(
    readonly hardware: Hardware,
    readonly program: Program,
    private readonly options: MachineOptions = {},
  ) {}

  get commands(): number {
    return this.#earlier.commands + this.#counter(COMMANDS);
  }

  get lostBytes(): number {
    return this.#earlier.lostBytes + this.#counter(LOST_BYTES) + (this.#machine?.chip.uart.overruns ?? 0);
  }

  /** Cycles not spent asleep, over every boot. */
  get busyCycles(): number {
    return this.#earlier.busyCycles + (this.#machine?.busyCycles ?? 0);
  }

  /** The processor and its peripherals since the last reset. */
  get machine(): Machine {
    if (!this.#machine) throw new Error("the power is off");
    return this.#machine;
  }

  async boot(): Promise<void> {
    this.hardware.powerCycle();
    await this.#runUntil(() => this.#ready, Infinity, BOOT_PATIENCE, true);
  }

  run(microseconds: number): Promise<void> {
    return this.#runUntil(() => false, this.hardware.now() + microseconds, Infinity);
  }

  drain(): Promise<void> {
    // A host that honours BUSY stays paused for as long as the firmware waits for a touch.
    return this.#runUntil(() => this.hardware.line.pending === 0 || this.#caughtUp(), Infinity, PATIENCE);
  }

  settle(): Promise<void> {
    return this.#runUntil(() => this.#caughtUp(), Infinity, PATIENCE);
  }

  async close(): Promise<void> {}

  /** Makes `figures` count from now. */
  restartFigures(): void {
    this.#firstByte = this.#now();
    this.#lastOutput = undefined;
  }

  figures(): Figures {
    const first = this.#firstByte ?? this.#now();
    const last = this.#lastOutput ?? this.#now();
    const freeRam = this.#leastFreeRam();
    return {
      elapsedMs: Math.round(last.time - first.time) / 1000,
      busyCycles: last.busyCycles - first.busyCycles,
      // Nothing is measured of a firmware that never got ready.
      minFreeRamBytes: freeRam === Infinity ? 0 : freeRam,
    };
  }

  #now(): Moment {
    return { time: this.hardware.now(), busyCycles: this.busyCycles };
  }

  #address(name: string): number {
    const symbol = this.program.symbols.get(name);
    if (!symbol) throw new Error(`the firmware has no symbol ${name}`);
    return symbol.address;
  }

  #counter(index: number): number {
    const counters = this.program.symbols.get("counters");
    if (!this.#machine || !this.#ready || !counters) return 0;
    return this.#machine.chip.memory.ram.read(counters.address + 4 * index, 4) >>> 0;
  }

  #leastFreeRam(): number {
    const present = this.#machine && this.#ready ? this.#machine.call(this.#address("port_free_ram")) : Infinity;
    return Math.min(this.#earlier.freeRam, present);
  }

  #caughtUp(): boolean {
    const { asleep, chip } = this.machine;
    if (!asleep || !this.#resting || chip.isSending) return false;
    const { pendingInterrupts, enabledInterrupts } = chip.rp2040.core;
    return !(pendingInterrupts & enabledInterrupts) && this.hardware.line.nextArrival() === Infinity;
  }

  #reset(before?: Chip): void {
    const { hardware, program } = this;
    const { commands, lostBytes, busyCycles } = this;
    this.#earlier = { commands, lostBytes, busyCycles, freeRam: this.#leastFreeRam() };
    this.#ready = this.#resting = false;
    this.#machine = undefined;
    hardware.pins.reset();
    const noteOutput = (): void => {
      if (this.#firstByte && this.#ready) this.#lastOutput = this.#now();
    };
    const machine = new Machine(new Chip(hardware, program.image, noteOutput, before), this.options);
    machine.processor.stackBottom = program.symbols.get("stack_bottom")?.address ?? RAM_BASE;
    this.#observe((this.#machine = machine));
    machine.chip.host.listen();
  }

  #observe(machine: Machine): void {
    const { memory } = machine.chip;
    const watchers: Record<string, (...args: number[]) => void> = {
      port_ready: () => (this.#ready = true),
      rp2040_rest: () => (this.#ready = true),
      port_report: (offset, message) => this.errors.push({ offset, message: memory.text(message) }),
      port_sleep: (_microseconds, _received, mood) => (this.#resting = mood === CAUGHT_UP),
      port_link_open: (wiring, parameter) =>
        this.#connectHost(machine.chip, memory.regionAt(wiring)?.read(wiring, 1), parameter),
      port_link_send: () => machine.chip.host.listen(),
      // The other ways to fall asleep.
      rp2040_gather: () => (this.#resting = false),
      port_delay: () => (this.#resting = false),
      rp2040_await_dma: () => (this.#resting = false),
      port_crash: (cause) => {
        throw new FirmwareFailure(`the firmware crashed: ${memory.text(cause)}`);
      },
    };
    for (const [name, watcher] of Object.entries(watchers))
      if (this.program.symbols.has(name)) machine.watch(this.#address(name), watcher);
  }

  #connectHost(chip: Chip, kind: number | undefined, parameter: number): void {
    const { i2c, spi } = this.hardware.board.host;
    if (kind === I2C_LINK && i2c) {
      const replies = this.#address("rp2040_replies");
      const { ram } = chip.memory;
      chip.host = new I2cHost(chip, chip.i2c[i2c.bus], () => ram.read(replies, 4) !== ram.read(replies + 4, 4));
    }
    if (kind === SPI_LINK && spi) chip.host = new SpiHost(chip, spi, parameter);
    chip.host.listen();
  }

  async #runUntil(done: () => boolean, end: number, patience: number, powerOn = false): Promise<void> {
    const { clock, line } = this.hardware;
    try {
      if (powerOn) this.#reset();
      if (line.firstByteTime !== undefined) this.#firstByte ??= this.#now();
      this.machine.chip.host.listen();
      let progress = { time: clock.now, pending: line.pending };
      while (!this.#runSlice(done, Math.min(end, clock.now + SLICE)) && clock.now < end) {
        if (line.pending !== progress.pending) progress = { time: clock.now, pending: line.pending };
        if (clock.now - progress.time > patience)
          throw new FirmwareFailure(`the firmware hangs: it has worked for ${patience / SECOND} s, ${this.#place()}`);
        await setImmediate();
      }
    } catch (cause) {
      if (!(cause instanceof Fault)) throw cause;
      throw new FirmwareFailure(`the firmware crashed: ${cause.message}, ${this.#place()}`, { cause });
    }
  }

  /** Returns whether it is done. */
  #runSlice(done: () => boolean, end: number): boolean {
    const { clock } = this.hardware;
    while (!done()) {
      const { machine } = this;
      const { timeline, watchdog } = machine.chip;
      const chipEnd = timeline.fromBoard(end);
      if (timeline.nanos >= chipEnd) {
        clock.advanceTo(end);
        return false;
      }
      machine.step(chipEnd);
      if (!watchdog.bite) continue;
      const place = this.#place();
      this.#reset(machine.chip);
      if (watchdog.bite === "timed out") throw new FirmwareFailure(`the firmware hangs: its watchdog ran out ${place}`);
    }
    return true;
  }

  #place(): string {
    const pc = this.#machine?.processor.registers[PC] ?? 0;
    for (const [name, { address, size, isFunction }] of this.program.symbols)
      if (isFunction && pc >= address && pc < address + size) return `in ${name} at ${hex(pc)}`;
    return `at ${hex(pc)}`;
  }
}
