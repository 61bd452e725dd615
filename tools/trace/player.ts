import type { Board } from "../../drivers/boards/board.js";
import { fingerAt, viewSize } from "../models/st7796s.js";
import type { Target } from "../targets/target.js";
import { InputError } from "../input-error.js";
import type { Step } from "./parse.js";

const MILLISECOND = 1000;
/** How long a finger or switch keeps a new state, so that polling and debouncing see it. */
export const HOLD_MILLISECONDS = 60;

/** What a step is played on: a target, or something that paces one. */
export type Stage = Pick<Target, "hardware" | "run" | "drain" | "settle">;

/** Refuses what cannot be done on this board, before any of it is played. */
export function checkSteps(steps: readonly Step[], board: Board, rotation: number): void {
  const [width, height] = viewSize(rotation);
  for (const step of steps) {
    if (step.kind === "touch" && (step.x >= width || step.y >= height)) {
      throw new InputError(`${step.place}: touch ${step.x} ${step.y} is outside the ${width}x${height} picture`);
    }
    if (step.kind === "press" && board.switches[step.number - 1] === undefined) {
      const switches = board.switches.length ? `switches 1 to ${board.switches.length}` : "no switches";
      throw new InputError(`${step.place}: press ${step.number}, but the board "${board.name}" has ${switches}`);
    }
  }
}

/** Does what the host and the user do in one step. Bytes are only queued. */
export async function playStep(
  target: Stage,
  step: Exclude<Step, { kind: "reboot" }>,
  rotation: () => number,
): Promise<void> {
  const { hardware } = target;
  const hold = async (change: () => void): Promise<void> => {
    await target.settle();
    change();
    await target.run(HOLD_MILLISECONDS * MILLISECOND);
  };

  switch (step.kind) {
    case "bytes":
      return hardware.line.send(step.bytes);
    case "wait":
      await target.drain();
      return target.run(step.milliseconds * MILLISECOND);
    case "baud":
      await target.drain();
      return hardware.line.setHostBaud(step.baud);
    case "touch":
      return hold(() => hardware.touch?.touch(fingerAt(step.x, step.y, rotation())));
    case "press":
      return hold(() => hardware.setSwitch(step.number, true));
    case "release":
      return hold(() => hardware.release());
  }
}
