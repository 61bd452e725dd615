const figure = native<(which: number) => number>("xs_health_figure");
const errorOffset = native<(error: number) => number>("xs_health_error_offset");
const errorMessage = native<(error: number) => string>("xs_health_error_message");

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
  const errorCount = figure(2);
  const recentErrors = [];
  for (let error = Math.max(0, errorCount - RECENT_ERRORS); error < errorCount; error++) {
    recentErrors.push({ offset: errorOffset(error) >>> 0, message: errorMessage(error) });
  }
  return {
    commands: figure(0) >>> 0,
    lostBytes: figure(1) >>> 0,
    errorCount,
    recentErrors,
    freeRamBytes: figure(3),
    resetReason: ["power-on", "watchdog", "requested", "crash"][figure(4)],
  };
}
