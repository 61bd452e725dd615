import "./natives.js";
import { PNG } from "pngjs";
import type { Board } from "../drivers/boards/board.js";
import { Settings } from "../system/settings.js";
import { loadBoard } from "./boards.js";
import { Hardware, type HardwareOptions } from "./models/hardware.js";
import type { View } from "./models/st7796s.js";
import { blankStore, provision, type StoreContents, storeReader } from "./provision.js";
import type { SettingValues } from "./settings.js";
import { createDesktopTarget, type DesktopOptions } from "./targets/desktop/index.js";
import type { Rp2040Options } from "./targets/rp2040/index.js";
import type { Figures, FirmwareError, Target } from "./targets/target.js";
import type { Step } from "./trace/parse.js";
import { checkSteps, playStep } from "./trace/player.js";

export const TARGETS = ["desktop", "rp2040"] as const;

export interface Assets {
  files: ReadonlyMap<string, Uint8Array>;
  settings?: SettingValues;
  /** What loading them left out or changed. */
  notes?: readonly string[];
}

export interface SessionOptions extends HardwareOptions, Omit<DesktopOptions & Rp2040Options, "board"> {
  /** A board, or the name or path of one. */
  board?: Board | string;
  target?: (typeof TARGETS)[number];
  /** Stored before the first boot, over those that the assets bring. */
  settings?: SettingValues;
  /** Assets, or the path of a folder or bundle. */
  assets?: Assets | string;
  /** Storing settings or assets mends a damaged store before the firmware can report it. */
  onDamage?: (message: string) => void;
  onNote?: (note: string) => void;
  flowControl?: boolean;
}

/** What `polypanel run --json` prints. */
export interface Outcome extends Partial<Figures> {
  reply: string;
  commands: number;
  errors: readonly FirmwareError[];
  violations: readonly string[];
  lostBytes: number;
  spiBytes: number;
}

/** One display on a bench: a board, its flash filled with settings and assets, and a processor to run the firmware. */
export class Session<Processor extends Target = Target> {
  readonly hardware: Hardware;
  #bootBytes = 0;
  #read?: { operations: number; settings: Settings };

  protected constructor(
    readonly target: Processor,
    private readonly readStore: (image: Uint8Array) => StoreContents,
    private readonly mended: readonly FirmwareError[] = [],
  ) {
    this.hardware = target.hardware;
  }

  static async on<Processor extends Target>(
    target: Processor,
    mended: FirmwareError[] = [],
  ): Promise<Session<Processor>> {
    return new Session(target, await storeReader(), mended);
  }

  /** As the flash holds them now. */
  get settings(): Settings {
    const { operations, bytes } = this.hardware.flash;
    if (this.#read?.operations !== operations) {
      this.#read = { operations, settings: new Settings(this.readStore(bytes).settings) };
    }
    return this.#read.settings;
  }

  /** The stored `rotation` setting, which says which way up the viewer has the panel. */
  get rotation(): number {
    return this.settings.get("rotation");
  }

  /** Powers on, or off and on, and runs until the firmware is ready. */
  async boot(): Promise<void> {
    const { line, panel } = this.hardware;
    const before = panel.bytes;
    try {
      await this.target.boot();
    } finally {
      this.#bootBytes += panel.bytes - before;
    }
    // The host starts at the firmware's rate, and keeps it if the firmware's changes.
    line.setHostBaud(line.deviceBaud);
  }

  /** Plays the steps, and runs until the firmware has caught up. */
  async play(steps: readonly Step[]): Promise<void> {
    this.check(steps);
    for (const step of steps) {
      if (step.kind !== "reboot") await playStep(this.target, step, () => this.rotation);
      else await this.target.settle().then(() => this.boot());
    }
    await this.target.settle();
  }

  check(steps: readonly Step[]): void {
    if (steps.some(({ kind }) => kind === "touch" || kind === "press")) {
      checkSteps(steps, this.hardware.board, this.rotation);
    }
  }

  view(): View {
    return this.hardware.panel.view(this.rotation);
  }

  png(): Buffer {
    return encodePng(this.view());
  }

  outcome(): Outcome {
    const { line, panel, violations } = this.hardware;
    const { commands, lostBytes } = this.target;
    const errors = [...this.mended, ...this.target.errors];
    const reply = Buffer.from(line.reply).toString("hex");
    const spiBytes = panel.bytes - this.#bootBytes;
    return { reply, commands, errors, violations, lostBytes, spiBytes, ...this.target.figures?.() };
  }

  close(): Promise<void> {
    return this.target.close();
  }
}

export function encodePng({ width, height, rgba }: View): Buffer {
  const png = new PNG({ width, height });
  png.data.set(rgba);
  return PNG.sync.write(png, { colorType: 2 });
}

/** The board with its flash filled. A `flash` that is given is changed in place. */
export async function prepareHardware(options: SessionOptions): Promise<Hardware> {
  const board = typeof options.board === "object" ? options.board : loadBoard(options.board);
  const flash = options.flash ?? blankStore(board);
  const assets =
    typeof options.assets === "string"
      ? await (await import("./assets/load.js")).loadAssets(options.assets, flash.length)
      : options.assets;
  for (const note of assets?.notes ?? []) options.onNote?.(note);
  const settings = { ...assets?.settings, ...options.settings };
  flash.set(await provision({ settings, files: assets?.files, onDamage: options.onDamage }, flash));
  const hardware = new Hardware(board, { flash, panel: options.panel });
  hardware.line.flowControl = options.flowControl ?? false;
  return hardware;
}

/** Builds the firmware if need be. The power is still off. */
export async function openSession(options: SessionOptions = {}): Promise<Session> {
  const mended: FirmwareError[] = [];
  const hardware = await prepareHardware({ ...options, onDamage: (message) => mended.push({ offset: 0, message }) });
  const firmware = { ...options, board: hardware.board };
  const create =
    options.target === "rp2040" ? (await import("./targets/rp2040/index.js")).createRp2040Target : createDesktopTarget;
  return Session.on(await create(hardware, firmware), mended);
}
