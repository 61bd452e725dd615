/** Milliseconds since boot. It wraps after 24 days, so compare with `since`. */
export const now = native<() => number>("xs_time_now");

/** Waits with the core asleep. Bytes keep arriving, but neither commands nor timers run. */
export const delay = native<(milliseconds: number) => void>("xs_time_delay");

/** Milliseconds from `moment` to now; negative for one still to come. */
export function since(moment: number): number {
  return (now() - moment) | 0;
}
