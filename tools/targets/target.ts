import type { Hardware } from "../models/hardware.js";

export interface FirmwareError {
  /** How many bytes from the host came before the command at fault. */
  offset: number;
  message: string;
}

/** The firmware crashed, hung, or was restarted by its watchdog. */
export class FirmwareFailure extends Error {}

/**
 * A processor that runs the firmware against the hardware models. It moves `hardware.clock`, takes bytes from
 * `hardware.line` as they arrive, and comes back by itself from a restart that the firmware asks for.
 */
export interface Target {
  readonly hardware: Hardware;
  /** Totals over every boot. */
  readonly commands: number;
  readonly lostBytes: number;
  readonly errors: readonly FirmwareError[];

  /** Powers on, or off and on, and runs until the firmware is ready. */
  boot(): Promise<void>;
  /** Runs for this many microseconds. */
  run(microseconds: number): Promise<void>;
  /** Runs until the host has sent all that is queued on the line, whether or not the firmware has dealt with it. */
  drain(): Promise<void>;
  /** Drains, then runs until the firmware has caught up and its last pixel and reply are out. */
  settle(): Promise<void>;
  close(): Promise<void>;

  /** Only an emulated processor has these. Time and cycles count from the host's first byte. */
  figures?(): { elapsedMs: number; busyCycles: number; minFreeRamBytes: number };
}
