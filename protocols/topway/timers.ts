import type { Timer } from "../../system/scheduler.js";
import { TIMER_COUNT } from "./addresses.js";
import type { SmartLcd } from "./smart-lcd.js";

/** Timer n counts seconds in the N32 at this address plus 4n. */
const COUNTERS = 0x02ffe0;
// The bits of a control register.
const RUNNING = 1;
const UPWARDS = 2;

const TOP = 0x7fffffff;

/** Returns what to call when a timer's control register is written. */
export default function openTimers(lcd: SmartLcd): (index: number, control: number) => void {
  const timers = new Array<Timer | undefined>(TIMER_COUNT).fill(undefined);

  function tick(index: number): void {
    const address = COUNTERS + 4 * index;
    const upwards = lcd.registers.read(index) & UPWARDS;
    const value = lcd.variables.get(address);
    if (upwards ? value === TOP : value <= 0) return;
    const next = upwards ? value + 1 : value - 1;
    lcd.variables.set(address, next);
    if (next === (upwards ? TOP : 0)) lcd.sendVariable(address);
  }

  return (index, control) => {
    const timer = (timers[index] ??= lcd.device.scheduler.timer(() => tick(index)));
    if (!(control & RUNNING)) timer.stop();
    else if (!timer.running) timer.every(1000);
  };
}
