// The watchdog, restarts and their reasons.
#include "esp32-port.h"
#include "esp_heap_caps.h"
#include "esp_system.h"
#include "esp_task_wdt.h"

#define REQUESTED_MARK 0x52455354u

// The Moddable SDK restarts in the same way when XS gives up, so a restart that was asked for leaves a mark.
static RTC_NOINIT_ATTR uint32_t restart_mark;
static bool was_requested;
static uint32_t watchdog_ms;

static __attribute__((constructor)) void recall_request(void) {
  was_requested = restart_mark == REQUESTED_MARK;
  restart_mark = 0;
}

port_reset port_reset_reason(void) {
  switch (esp_reset_reason()) {
  case ESP_RST_SW:
    return was_requested ? PORT_REQUESTED : PORT_CRASH;
  case ESP_RST_PANIC:
    return PORT_CRASH;
  case ESP_RST_INT_WDT:
  case ESP_RST_TASK_WDT:
  case ESP_RST_WDT:
    return PORT_WATCHDOG;
  default:
    return PORT_POWER_ON;
  }
}

// The Moddable SDK has already subscribed this task. Under xsbug a breakpoint must not restart the chip.
static void set_watchdog(uint32_t milliseconds) {
#ifdef mxDebug
  const bool restarts = false;
#else
  const bool restarts = true;
#endif
  must(esp_task_wdt_reconfigure(&(esp_task_wdt_config_t){.timeout_ms = milliseconds, .trigger_panic = restarts}));
}

void port_watchdog_start(uint32_t milliseconds) {
  set_watchdog(watchdog_ms = milliseconds);
}

void esp32_watchdog_allow(uint32_t more_milliseconds) {
  if (watchdog_ms)
    set_watchdog(watchdog_ms + more_milliseconds);
  port_watchdog_feed();
}

void port_watchdog_feed(void) {
  must(esp_task_wdt_reset());
}

void port_restart(void) {
  port_panel_finish();
  restart_mark = REQUESTED_MARK;
  esp_restart();
}

void port_crash(const char *cause) {
  esp_system_abort(cause);
}

uint32_t port_free_ram(void) {
  return heap_caps_get_minimum_free_size(MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT);
}

// These two are places for a breakpoint. They print nothing, because the console's UART may be the host's link.
#define OBSERVED __attribute__((noipa))

OBSERVED void port_ready(void) {}

OBSERVED void port_report(uint32_t offset, const char *message) {
  (void)offset;
  (void)message;
}
