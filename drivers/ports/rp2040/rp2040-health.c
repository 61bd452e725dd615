// The watchdog, restarts and their reasons.
#include "rp2040-port.h"
#include "hardware/watchdog.h"

// Scratch registers survive a watchdog reset. The SDK and the boot ROM use the last four.
#define REASON_SCRATCH 0

static port_reset reason;

static __attribute__((constructor)) void recall_reason(void) {
  reason = watchdog_caused_reboot() ? (port_reset)watchdog_hw->scratch[REASON_SCRATCH] : PORT_POWER_ON;
  // The boot ROM also restarts through the watchdog, after it has taken a UF2.
  if (reason > PORT_CRASH || (reason == PORT_WATCHDOG && !watchdog_enable_caused_reboot()))
    reason = PORT_POWER_ON;
  watchdog_hw->scratch[REASON_SCRATCH] = PORT_WATCHDOG;
}

port_reset port_reset_reason(void) {
  return reason;
}

void port_watchdog_start(uint32_t milliseconds) {
#ifdef mxDebug // a breakpoint in xsbug must not restart the chip
  (void)milliseconds;
#else
  watchdog_enable(milliseconds, true);
#endif
}

PORT_HOT void port_watchdog_feed(void) {
  watchdog_update();
}

static _Noreturn void restart(port_reset why) {
  watchdog_hw->scratch[REASON_SCRATCH] = why;
  watchdog_reboot(0, 0, 0);
  for (;;)
    tight_loop_contents();
}

void port_restart(void) {
  rp2040_link_finish();
  port_panel_finish();
  restart(PORT_REQUESTED);
}

// These three are places for a breakpoint, so the compiler must keep the calls and their arguments.
#define OBSERVED __attribute__((noipa))

OBSERVED void port_crash(const char *cause) {
  (void)cause;
  restart(PORT_CRASH);
}

OBSERVED void port_ready(void) {}

OBSERVED void port_report(uint32_t offset, const char *message) {
  (void)offset;
  (void)message;
}
