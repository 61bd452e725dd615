import { freeRam } from "./diagnostics.js";

const figure = native<(which: number) => number>("xs_health_figure");
const errorOffset = native<(error: number) => number>("xs_health_error_offset");
const errorMessage = native<(error: number) => string>("xs_health_error_message");

// In the order of xs_health_figure.
const COMMANDS = 0;
const LOST_BYTES = 1;
const ERROR_COUNT = 2;
const RESET_REASON = 3;

/** As many as health.c keeps. */
const RECENT_ERRORS = 8;

export interface Status {
  commands: number;
  lostBytes: number;
  errorCount: number;
  recentErrors: { offset: number; message: string }[];
  freeRamBytes: number;
  resetReason: string;
}

/** How the firmware has fared since boot. */
export function status(): Status {
  const errorCount = figure(ERROR_COUNT);
  const recentErrors = [];
  for (let error = Math.max(0, errorCount - RECENT_ERRORS); error < errorCount; error++) {
    recentErrors.push({ offset: errorOffset(error) >>> 0, message: errorMessage(error) });
  }
  return {
    commands: figure(COMMANDS) >>> 0,
    lostBytes: figure(LOST_BYTES) >>> 0,
    errorCount,
    recentErrors,
    freeRamBytes: freeRam(),
    resetReason: ["power-on", "watchdog", "requested", "crash"][figure(RESET_REASON)],
  };
}
