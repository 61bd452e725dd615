import type { Hardware } from "../models/hardware.js";

/** In the microseconds of virtual time. */
export const SECOND = 1e6;
/** From port.h: the mood of a sleep with nothing left to do. */
export const CAUGHT_UP = 1;

export interface FirmwareError {
  /** How many bytes from the host came before the command at fault. */
  offset: number;
  message: string;
}

/** Time and cycles count from the host's first byte. */
export interface Figures {
  elapsedMs: number;
  busyCycles: number;
  minFreeRamBytes: number;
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

  /** Only an emulated processor has these. */
  figures?(): Figures;
}
