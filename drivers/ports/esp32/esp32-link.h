// What the host link's common part and its kinds know of each other.
#pragma once

#include "esp32-port.h"

typedef struct {
  void (*open)(const port_link_wiring *wiring, uint32_t parameter);
  void (*configure)(uint32_t parameter);
  // A reply was queued, or the ring has room again.
  void (*resume)(void);
} esp32_link_kind;

extern const esp32_link_kind esp32_uart_link, esp32_wire_link;

// For the one interrupt handler that serves the link. All are in IRAM.
void esp32_link_receive(uint8_t byte);
bool esp32_link_is_busy(void);
bool esp32_link_has_reply(void);
uint8_t esp32_link_take_reply(void);
