import { storeReader } from "../provision.js";
import { prepareHardware, Session, type SessionOptions } from "../session.js";
import { createRp2040Target, type Rp2040Options, type Rp2040Target } from "../targets/rp2040/index.js";
import type { Step } from "../trace/parse.js";
import { FlashCache } from "./flash-cache.js";
import { BAUD } from "./limits.js";
import { Profiler } from "./profiler.js";

export interface Conditions extends Pick<Rp2040Options, "elf" | "bootRom"> {
  /** Whether reads of the flash stall as they would on the chip. */
  cache: boolean;
  /** Gets a profile of each timed part. */
  onProfile?: (table: string[][]) => void;
}

/** One line of the benchmark. */
export interface Figure {
  name: string;
  unit: "ms" | "cycles" | "KB" | "bytes" | "points/s";
  /** The most, or the least, that meets the target. With a limit, the most is a multiple of it. */
  most?: number;
  least?: number;
  /** Stalls cannot change it, so it is measured once for each image. */
  untimed?: boolean;
  measure(conditions: Conditions): Promise<{ value: number; limit?: number }>;
}

export type Bytes = readonly number[];

/** Big-endian. */
export function words(...values: number[]): number[] {
  return values.flatMap((value) => [value >> 8, value & 255]);
}

/** A frame of DWIN or of Topway. */
export function frame(code: number, ...bytes: number[]): Bytes {
  return [0xaa, code, ...bytes, 0xcc, 0x33, 0xc3, 0x3c];
}

export function steps(bytes: Bytes): Step[] {
  return [{ kind: "bytes", bytes: Uint8Array.from(bytes), place: "workload" }];
}

/** A display on the emulated RP2040, booted and idle. */
export class Rig extends Session<Rp2040Target> {
  /** From power-on until the firmware was ready. */
  bootMs = 0;

  private constructor(
    target: Rp2040Target,
    private readonly conditions: Conditions,
    readStore: Awaited<ReturnType<typeof storeReader>>,
  ) {
    super(target, readStore);
  }

  /** Unless the options say otherwise, the host sends at 921,600 baud and honours BUSY. */
  static async open(conditions: Conditions, protocol: string, options: SessionOptions = {}): Promise<Rig> {
    const settings = { protocol, baud: BAUD, "digole.startScreen": "off", "digole.showConfig": "off" };
    return Rig.openAsGiven(conditions, {
      flowControl: true,
      ...options,
      settings: { ...settings, ...options.settings },
    });
  }

  static async openAsGiven(conditions: Conditions, options: SessionOptions): Promise<Rig> {
    const hardware = await prepareHardware(options);
    const probe = conditions.cache ? new FlashCache() : undefined;
    const rig = new Rig(
      await createRp2040Target(hardware, { ...conditions, board: hardware.board, probe }),
      conditions,
      await storeReader(),
    );
    await rig.boot();
    rig.bootMs = hardware.now() / 1000;
    await rig.target.settle();
    return rig;
  }

  /** Plays a workload, and takes its figures. Errors and violations make them worthless, so they end the run. */
  async time(workload: Step[], { rejections = false } = {}): Promise<{ ms: number; cycles: number; commands: number }> {
    const { target } = this;
    const { processor } = target.machine;
    const { probe } = processor;
    const profiler = this.conditions.onProfile && new Profiler(target, probe);
    const before = target.commands;
    target.restartFigures();
    await this.play(workload);
    const commands = target.commands - before;
    if (profiler) this.conditions.onProfile?.(profiler.table(Math.max(commands, 1)));
    processor.probe = probe;

    const [trouble] = [...this.hardware.violations, ...(rejections ? [] : target.errors.map(({ message }) => message))];
    if (trouble) throw new Error(trouble);
    const { elapsedMs, busyCycles } = target.figures();
    return { ms: elapsedMs, cycles: busyCycles, commands };
  }

  /** Lets the bytes arrive while the processor is halted, so that timing them counts no waiting and no waking. */
  preload(bytes: Bytes): void {
    const { chip } = this.target.machine;
    this.hardware.line.send(Uint8Array.from(bytes));
    chip.host.listen();
    chip.timeline.advanceTo(chip.timeline.fromBoard(this.hardware.line.nextArrival(Infinity) + 1));
  }

  get freeKilobytes(): number {
    return this.target.figures().minFreeRamBytes / 1024;
  }
}

/** The same numbers in every run. */
export function randomNumbers(): (bound: number) => number {
  let state = 1;
  return (bound) => ((state = Math.imul(state, 1664525) + 1013904223) >>> 8) % bound;
}

/** How many cycles a command takes when more are waiting behind it. */
export function floodFigure(name: string, protocol: string, command: (x: number, y: number) => Bytes): Figure {
  return {
    name,
    unit: "cycles",
    most: 5400,
    async measure(conditions) {
      const random = randomNumbers();
      const flood = Array.from({ length: 500 }, () => command(random(250), random(250)));
      const rig = await Rig.open(conditions, protocol);
      rig.preload(flood.flat());
      const { cycles, commands } = await rig.time([]);
      if (commands !== flood.length) throw new Error(`${commands} of ${flood.length} commands ran`);
      return { value: cycles / commands };
    },
  };
}
