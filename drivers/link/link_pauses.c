#include "link_pauses.h"

#include "host_link.h"

#define SHORTEST_PAUSE_MS 100
#define MOST_PAUSES 4

static uint32_t last_received, heard_at;

// Oldest first. Once it is full, later pauses are missed.
static struct {
  uint32_t position, milliseconds;
} pauses[MOST_PAUSES];
static int pause_count;

static bool is_ahead(uint32_t position) {
  return position - the_link.position <= PORT_RING_SIZE;
}

static void keep_pause(uint32_t position, uint32_t milliseconds) {
  int kept = 0;
  for (int i = 0; i < pause_count; i++)
    if (is_ahead(pauses[i].position) && pauses[i].position != position)
      pauses[kept++] = pauses[i];
  if (kept < MOST_PAUSES) {
    pauses[kept].position = position;
    pauses[kept++].milliseconds = milliseconds;
  }
  pause_count = kept;
}

void link_pauses_watch(uint32_t received) {
  uint32_t now = port_millis();
  if (received != last_received)
    heard_at = received == the_link.received ? the_link.heard_at : now;
  last_received = received;
  // With this much waiting, it may be BUSY or a held clock that keeps the host silent.
  if (received - the_link.position >= PORT_READY_BELOW)
    heard_at = now;
  if (now - heard_at >= SHORTEST_PAUSE_MS)
    keep_pause(received, now - heard_at);
}

uint32_t link_bytes_before_pause(uint32_t start, int32_t milliseconds) {
  for (int i = 0; i < pause_count; i++)
    if (is_ahead(pauses[i].position) && pauses[i].position != start && pauses[i].milliseconds >= (uint32_t)milliseconds)
      return pauses[i].position - start;
  return 0;
}
