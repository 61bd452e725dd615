// The bytes from and to the host. A position counts received bytes since boot, and wraps.
#pragma once

#include "../ports/port.h"

typedef struct {
  const uint8_t *ring;
  uint32_t position; // of the first byte still needed
  uint32_t received; // as of the last link_poll
  uint32_t heard_at; // when `received` was last seen to move, in milliseconds
  int32_t pause_ms;  // a silence that no host makes between bytes that it sends together
  bool paused;       // for that long, as of the last link_poll
} host_link;

extern host_link the_link;

static inline uint8_t link_byte(uint32_t position) {
  return the_link.ring[position % PORT_RING_SIZE];
}

// Takes in what has arrived. After an overrun it counts and reports the loss, moves past it, and returns false.
bool link_poll(void);
void link_consume(uint32_t up_to);
int32_t link_silence_ms(void);
// Waits for room. Gives up, and reports it, if the host does not take its replies.
void link_send(const uint8_t *bytes, size_t count);
