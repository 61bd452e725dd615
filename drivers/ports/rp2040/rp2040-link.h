// What the host link's common part and its three kinds know of each other.
#pragma once

#include "rp2040-port.h"

typedef struct {
  // Starts the peripheral, and its reception with rp2040_link_receive_from().
  void (*open)(const port_link_wiring *wiring, uint32_t parameter);
  void (*configure)(uint32_t parameter);
  // Moves queued replies to the peripheral. Called with interrupts masked.
  void (*send)(void);
  // Holds the host off or lets it go on, where the bus itself can. IN_RAM, or NULL.
  void (*hold)(bool held);
  // Whether replies have yet to leave the peripheral.
  bool (*is_sending)(void);
  // These two may be NULL.
  void (*idle)(uint32_t received);
  void (*flag)(bool busy);
} rp2040_link_kind;

extern const rp2040_link_kind rp2040_uart_link, rp2040_i2c_link, rp2040_spi_link;

void rp2040_link_receive_from(const volatile void *data_register, uint request);

// Both are IN_RAM.
bool rp2040_link_has_reply(void);
uint8_t rp2040_link_take_reply(void);

// Moves one item for each request, for ever, with no help from the core. Returns the channel that moves them.
uint rp2040_relay(const volatile void *from, volatile void *to, uint request, bool into_ring);
