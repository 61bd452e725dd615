import type { TouchOrientation } from "../../../drivers/boards/board.js";
import type { Finger } from "../bus.js";
import { COLUMNS, ROWS } from "../st7796s-memory.js";

export interface TouchController {
  /** Puts the finger down, moves it, or lifts it. */
  touch(finger: Finger | undefined): void;
  powerCycle(): void;
  /** False plays a missing chip or a loose cable. */
  connected: boolean;
}

/** The middle of the finger's pixel along the sensor's own axes, each from 0 to 1. */
export function onSensor({ x, y }: Finger, { swapXY, mirrorX, mirrorY }: TouchOrientation): [number, number] {
  const across = ((mirrorX ? COLUMNS - 1 - x : x) + 0.5) / COLUMNS;
  const down = ((mirrorY ? ROWS - 1 - y : y) + 0.5) / ROWS;
  return swapXY ? [down, across] : [across, down];
}
