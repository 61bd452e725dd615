#include "timing.h"

#include "../drivers/link/link_pauses.h"
#include "binding.h"
#include "work_limit.h"

#define LONGEST_SLEEP_MS 500

static uint32_t alarm_due;
static bool alarm_owed;

PORT_HOT int32_t alarm_left(void) {
  return (int32_t)(alarm_due - port_millis());
}

port_mood alarm_mood(void) {
  return alarm_owed ? PORT_WORKING : PORT_CAUGHT_UP;
}

void sleep_for(int32_t milliseconds, uint32_t received, port_mood mood) {
  port_watchdog_feed();
  if (milliseconds > LONGEST_SLEEP_MS)
    milliseconds = LONGEST_SLEEP_MS;
  if (milliseconds > 0)
    port_sleep((uint32_t)milliseconds * 1000, received, mood);
}

void xs_time_now(xsMachine *the) {
  RETURN_INT(port_millis());
}

void xs_time_delay(xsMachine *the) {
  for (int32_t left = ARG_INT(0); left > 0; left -= LONGEST_SLEEP_MS) {
    port_watchdog_feed();
    port_delay((uint32_t)(left < LONGEST_SLEEP_MS ? left : LONGEST_SLEEP_MS) * 1000);
  }
}

void xs_time_set_alarm(xsMachine *the) {
  alarm_due = (uint32_t)ARG_INT(0);
  alarm_owed = ARG_BOOL(1);
}

void xs_time_sleep_until_alarm(xsMachine *the) {
  port_mood mood = ARG_BOOL(0) ? PORT_WORKING : alarm_mood();
  int32_t limit = ARG_INT(1), left = alarm_left();
  uint32_t end = port_millis() + (uint32_t)(left < limit ? left : limit);
  do {
    left = (int32_t)(end - port_millis());
    uint32_t received = port_link_received();
    link_pauses_watch(received);
    sleep_for(left, received, mood);
    // A byte ends the sleep, so the host was silent throughout.
    link_pauses_watch(received);
  } while (left > 0);
  work_renew();
}
