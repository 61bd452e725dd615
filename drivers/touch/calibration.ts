import { CALIBRATION } from "../../storage/names.js";
import { fileText, openFile } from "../../storage/store.js";
import { report } from "../../system/diagnostics.js";
import type { TouchOrientation } from "../boards/board.js";
import { LONG_SIDE, SHORT_SIDE } from "../panel/opcodes.js";
import type { Span } from "./sensor.js";

/**
 * From raw readings to the panel's portrait pixels, so that it holds at every rotation:
 * x = floor([0] * rawX + [1] * rawY + [2]), and y likewise from [3] to [5].
 */
export type Calibration = number[];

export function defaultCalibration(span: Span, { swapXY, mirrorX, mirrorY }: TouchOrientation): Calibration {
  const axis = (pixels: number, fromRawX: boolean, mirrored: boolean): number[] => {
    const gain = (mirrored ? -pixels : pixels) / (fromRawX ? span.width : span.height);
    return [fromRawX ? gain : 0, fromRawX ? 0 : gain, (mirrored ? pixels : 0) + gain * (0.5 - span.origin)];
  };
  return axis(SHORT_SIDE, !swapXY, mirrorX).concat(axis(LONG_SIDE, swapXY, mirrorY));
}

/** The file is the controller's name and the six numbers, between spaces. Another controller's does not count. */
export function storedCalibration(controller: string): Calibration | undefined {
  const file = openFile(CALIBRATION);
  const words = file ? fileText(file).split(" ") : [];
  if (words.shift() !== controller) return;
  const calibration = words.map(Number);
  if (calibration.length === 6 && calibration.every(Number.isFinite)) return calibration;
  report("the stored touch calibration is unreadable");
}
