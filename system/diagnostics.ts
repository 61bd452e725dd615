/** Records what the firmware rejected or could not do, against the running command. */
export const report = native<(message: string) => void>("xs_health_report");

/** The least since boot, in bytes; 0 on desktop XS. */
export const freeRam = native<() => number>("xs_health_free_ram");

export const startWatchdog = native<(milliseconds: number) => void>("xs_health_start_watchdog");
/** Sleeping and decoding do this by themselves; a long loop in script has to. */
export const feedWatchdog = native<() => void>("xs_health_feed_watchdog");
/** The same, for a loop whose length is the host's choice: false once the command has worked too long. */
export const mayContinue = native<() => boolean>("xs_work_may_continue");
export const announceReady = native<() => void>("xs_health_ready");
export const restart = native<() => never>("xs_health_restart");

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** For messages. */
export function hex(value: number, digits: number): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(digits, "0")}`;
}
