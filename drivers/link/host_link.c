#include "host_link.h"

#include <stdio.h>

#include "../../system/binding.h"
#include "../../system/health.h"
#include "../../system/timing.h"
#include "link_pauses.h"

// Above the 16 ms for which USB serial adapters hold bytes back.
#define PAUSE_MS 20
#define REPLY_PATIENCE_MS 1000
#define UART_FRAME_BITS 10

host_link the_link;
static port_link_kind link_kind;

PORT_HOT bool link_poll(void) {
  uint32_t received = port_link_received(), now = port_millis();
  if (received != the_link.received)
    the_link.heard_at = now;
  the_link.received = received;
  the_link.paused = now - the_link.heard_at >= (uint32_t)the_link.pause_ms;
  if (the_link.paused)
    link_pauses_watch(received);
  if (received - the_link.position <= PORT_RING_SIZE)
    return true;

  // Keeping only the newer half leaves room to catch up.
  uint32_t lost = received - the_link.position - PORT_RING_SIZE / 2;
  char message[64];
  snprintf(message, sizeof message, "receive buffer overrun: %lu bytes lost", (unsigned long)lost);
  counters.lost_bytes += lost;
  health_offset = the_link.position;
  health_report(message);
  link_consume(the_link.position + lost);
  return false;
}

PORT_HOT void link_consume(uint32_t up_to) {
  the_link.position = up_to;
  port_link_release(up_to);
}

PORT_HOT int32_t link_silence_ms(void) {
  uint32_t silence = port_millis() - the_link.heard_at;
  return silence > INT32_MAX ? INT32_MAX : (int32_t)silence;
}

PORT_HOT void link_send(const uint8_t *bytes, size_t count) {
  // Once a host has shown that it does not read, waiting again for every byte would stall the display.
  static bool unread;
  uint32_t moved_at = port_millis();
  while (count) {
    size_t queued = port_link_send(bytes, count);
    bytes += queued;
    count -= queued;
    if (queued) {
      moved_at = port_millis();
      unread = false;
    } else if (unread || port_millis() - moved_at > REPLY_PATIENCE_MS) {
      if (!unread)
        health_report("the host does not read its replies; some were dropped");
      unread = true;
      return;
    } else {
      sleep_for(1, port_link_received(), PORT_WORKING);
    }
  }
}

static void set_pause(uint32_t parameter) {
  const uint32_t two_bytes_ms = link_kind == PORT_UART ? 2 * UART_FRAME_BITS * 1000 / parameter : 0;
  the_link.pause_ms = PAUSE_MS + (int32_t)two_bytes_ms;
}

void xs_link_open(xsMachine *the) {
  port_link_wiring wiring = {
      .kind = (port_link_kind)ARG_INT(0),
      .bus = ARG_INT(2),
      .receive = ARG_INT(3),
      .transmit = ARG_INT(4),
      .clock = ARG_INT(5),
      .select = ARG_INT(6),
      .busy = ARG_INT(7),
      .attention = ARG_INT(8),
  };
  link_kind = wiring.kind;
  the_link.ring = port_link_open(&wiring, (uint32_t)ARG_INT(1));
  set_pause((uint32_t)ARG_INT(1));
}

void xs_link_configure(xsMachine *the) {
  port_link_configure((uint32_t)ARG_INT(0));
  set_pause((uint32_t)ARG_INT(0));
}
