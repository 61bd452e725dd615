import type { Point } from "../../graphics/canvas.js";

/** In milliseconds. */
export const POLL_INTERVAL = 15;

/** The readings that span the glass, along the sensor's own axes. */
export interface Span {
  origin: number;
  width: number;
  height: number;
}

/** Besides the screen, a resistive controller measures these. */
export type AnalogInput = "battery" | "aux" | "temperature";

/** A touch controller, after ECMA-419's sensor class. The constructor takes the board's wiring and resets the chip. */
export interface TouchSensor {
  /** Milliseconds from the reset until the chip may be spoken to. */
  readonly startUp: number;
  /** For a chip that holds a report until it is read: milliseconds until the next one. */
  readonly lag?: number;
  /** Finds the chip and sets it up. Throws if it is not there. */
  configure(): Span;
  /** The first finger's raw position, in an object that is used again. Throws if the chip does not answer. */
  sample(): Point | undefined;
  /** The battery in millivolts; the others as 12 bits of 2.5 V. */
  measure?(input: AnalogInput): number;
}
