#include "work_limit.h"

#include "../drivers/ports/port.h"
#include "binding.h"
#include "health.h"

#define LONGEST_WORK_MS 2000

work_phase work_now;
static uint32_t started_at;

PORT_HOT bool work_may_continue(void) {
  port_watchdog_feed();
  if (work_now == WORK_UNTIMED) {
    work_now = WORK_TIMED;
    started_at = port_millis();
  } else if (work_now == WORK_TIMED && port_millis() - started_at > LONGEST_WORK_MS) {
    work_now = WORK_STOPPED;
    health_report("a command was stopped after two seconds of work");
  }
  return work_now != WORK_STOPPED;
}

void xs_work_may_continue(xsMachine *the) {
  RETURN_BOOL(work_may_continue());
}
