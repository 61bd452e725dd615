#include "esp32-targets.h"

static struct {
  bool was_selected, clock_was_low;
  unsigned bits;
  uint8_t received;
  bool replying, output;
} spi;

static IRAM_ATTR void sample(bool data) {
  spi.received = (uint8_t)(spi.received << 1 | data);
  if (++spi.bits < 8)
    return;
  spi.bits = 0;
  esp32_link_receive(spi.received);
  // Only now, so that a reply outlives a byte that the host breaks off.
  if (spi.replying)
    esp32_link_take_reply();
  spi.replying = false;
}

static IRAM_ATTR bool next_bit(void) {
  if (spi.bits == 0)
    spi.replying = esp32_link_has_reply();
  return spi.replying ? esp32_link_next_reply() << spi.bits & 0x80 : spi.bits == 7 && esp32_link_flag();
}

IRAM_ATTR wire_levels esp32_spi_target_step(wire_levels lines, uint32_t mode) {
  // Modes 1 and 2 sample on the falling edge. With the clock inverted they are modes 3 and 0.
  bool clock_is_low = !(lines & WIRE_CLOCK) != (mode == 1 || mode == 2);
  bool selected = !(lines & WIRE_SELECT);
  if (spi.was_selected && spi.clock_was_low && !clock_is_low)
    sample(lines & WIRE_DATA);
  spi.was_selected = selected;
  spi.clock_was_low = clock_is_low;

  bool has_reply = esp32_link_has_reply();
  if (!selected) {
    spi.bits = 0;
    spi.output = has_reply;
  } else if (clock_is_low) {
    spi.output = next_bit();
  }
  return (spi.output ? WIRE_DATA : 0) | (has_reply ? 0 : WIRE_ATTENTION) | (selected ? 0 : WIRE_AT_REST);
}
