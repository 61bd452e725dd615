import type { Rp2040Target } from "../../tools/targets/rp2040/index.js";
import type { Display } from "./display.js";

/** What is wired to the link of a display on the emulated RP2040. */
export const hostOf = (display: Display) => (display.target as Rp2040Target).machine.chip.host;
