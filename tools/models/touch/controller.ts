import type { TouchOrientation } from "../../../drivers/boards/board.js";
import type { Finger } from "../bus.js";

export interface TouchController {
  /** Puts the finger down, moves it, or lifts it. */
  touch(finger: Finger | undefined): void;
  powerCycle(): void;
  /** False plays a missing chip or a loose cable. */
  connected: boolean;
}

/** The middle of the finger's pixel along the sensor's own axes, each from 0 to 1. */
export function onSensor({ x, y }: Finger, { swapXY, mirrorX, mirrorY }: TouchOrientation): [number, number] {
  const across = ((mirrorX ? 319 - x : x) + 0.5) / 320;
  const down = ((mirrorY ? 479 - y : y) + 0.5) / 480;
  return swapXY ? [down, across] : [across, down];
}
