// What the host link's common part and its kinds know of each other. It needs nothing of ESP-IDF.
#pragma once

#include "../port.h"

typedef struct {
  void (*open)(const port_link_wiring *wiring, uint32_t parameter);
  void (*configure)(uint32_t parameter);
  // Runs the interrupt handler, because something that it may be waiting for has happened.
  void (*resume)(void);
} esp32_link_kind;

extern const esp32_link_kind esp32_uart_link, esp32_wire_link;

// For the one interrupt handler that serves the link. All are in IRAM.
void esp32_link_receive(uint8_t byte);
bool esp32_link_is_full(void);
bool esp32_link_is_idle(void);
bool esp32_link_flag(void);
bool esp32_link_has_reply(void);
uint8_t esp32_link_next_reply(void);
uint8_t esp32_link_take_reply(void);
