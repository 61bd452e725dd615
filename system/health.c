#include "health.h"

#include <string.h>

#include "../drivers/ports/port.h"
#include "binding.h"

#define RECENT_ERRORS 8
#define MESSAGE_SIZE 92

port_counters counters;
uint32_t health_offset;

static struct {
  uint32_t offset;
  char message[MESSAGE_SIZE];
} recent[RECENT_ERRORS];
static uint32_t error_count;

void health_report(const char *message) {
  size_t length = strlen(message);
  if (length >= MESSAGE_SIZE)
    for (length = MESSAGE_SIZE - 1; length && (message[length] & 0xC0) == 0x80;)
      length--; // not inside a UTF-8 character
  uint32_t slot = error_count++ % RECENT_ERRORS;
  recent[slot].offset = health_offset;
  memcpy(recent[slot].message, message, length);
  recent[slot].message[length] = 0;
  port_report(health_offset, message);
}

void xs_health_report(xsMachine *the) {
  health_report(xsmcToString(xsArg(0)));
}

void xs_health_figure(xsMachine *the) {
  const uint32_t figures[] = {counters.commands, counters.lost_bytes, error_count, port_reset_reason()};
  RETURN_INT(figures[(uint32_t)ARG_INT(0) % (sizeof figures / sizeof *figures)]);
}

void xs_health_free_ram(xsMachine *the) {
  RETURN_INT(port_free_ram());
}

void xs_health_error_offset(xsMachine *the) {
  RETURN_INT(recent[(uint32_t)ARG_INT(0) % RECENT_ERRORS].offset);
}

void xs_health_error_message(xsMachine *the) {
  xsmcSetString(xsResult, recent[(uint32_t)ARG_INT(0) % RECENT_ERRORS].message);
}

void xs_health_start_watchdog(xsMachine *the) {
  port_watchdog_start((uint32_t)ARG_INT(0));
}

void xs_health_feed_watchdog(xsMachine *the) {
  port_watchdog_feed();
}

void xs_health_ready(xsMachine *the) {
  port_ready();
}

void xs_health_restart(xsMachine *the) {
  port_restart();
}
