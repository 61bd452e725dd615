// What the display tells the host unasked.
import type { Device } from "../../system/device.js";
import { replyNumber } from "../decoder/reply.js";

const TOUCHED = 0x41;
const FIRST_SWITCH_PRESSED = 0x4041;
const SWITCH_RELEASED = 0x20;

export function startReports({ touch, switches }: Device): void {
  touch.listen((_phase, x, y) => {
    if (!touch.pressed) return;
    replyNumber(TOUCHED, 1);
    replyNumber((x << 16) | y, 4);
  });
  switches.listen((index, pressed) => {
    if (pressed) replyNumber(FIRST_SWITCH_PRESSED + index, 2);
    else replyNumber(SWITCH_RELEASED, 1);
  });
}
