import { readByte } from "../../storage/source.js";
import type { Timer } from "../../system/scheduler.js";
import { configurationFile, GROUP_FILE } from "./files.js";
import type { Terminal } from "./terminal.js";

const GROUPS = 16;
const STEPS = 64;
const STEP_SIZE = 128;
// A step starts with its delay. Then come these.
const LENGTH_AT = 1;
const COMMAND_AT = 2;
const LONGEST_COMMAND = STEP_SIZE - COMMAND_AT;
const DELAY_UNIT = 8;

/** Plays a group of file 0x1C round and round, between the host's commands. */
export default class CommandGroup {
  readonly #terminal: Terminal;
  readonly #timer: Timer;
  #group = 0;
  #step = 0;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
    this.#timer = terminal.device.scheduler.timer(() => this.#play());
  }

  start(group: number): void {
    if (group >= GROUPS) throw new RangeError("command groups are 0 to 15");
    if (this.#find(group, 0) < 0) throw new Error(`command group ${group} is empty`);
    this.#group = group;
    this.#step = 0;
    this.#timer.after(0);
  }

  stop(): void {
    this.#timer.stop();
  }

  /** The first step from `step` on, going round, that holds a command; or -1. */
  #find(group: number, step: number): number {
    const file = configurationFile(GROUP_FILE);
    for (let tried = 0; tried < STEPS; tried++, step++) {
      const length = readByte(file, (group * STEPS + (step % STEPS)) * STEP_SIZE + LENGTH_AT);
      if (length > 0 && length <= LONGEST_COMMAND) return step % STEPS;
    }
    return -1;
  }

  #play(): void {
    if (this.#terminal.calibrating) return this.#timer.after(DELAY_UNIT);
    const step = this.#find(this.#group, this.#step);
    if (step < 0) return;
    const file = configurationFile(GROUP_FILE);
    const at = (this.#group * STEPS + step) * STEP_SIZE;
    // Before the command, which may stop this group or start another.
    this.#step = step + 1;
    this.#timer.after(Math.max(1, readByte(file, at) * DELAY_UNIT));
    this.#terminal.device.decoder.runStored(file, at + COMMAND_AT, at + COMMAND_AT + readByte(file, at + LENGTH_AT));
  }
}
