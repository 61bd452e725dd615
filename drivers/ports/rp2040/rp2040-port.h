// What the files of the RP2040 port share.
#pragma once

#include "../port.h"
#include "hardware/irq.h"

// Marks code that runs while the flash is being written. It touches registers directly: even the SDK's inline
// functions may end up in flash.
#define IN_RAM __attribute__((section(".time_critical.port")))

static inline uint32_t rp2040_pin_mask(int pin) {
  return pin == PORT_NO_PIN ? 0 : 1u << pin;
}

// Installs and enables a handler that is IN_RAM, and so may run during flash writes.
void rp2040_handle_interrupt(uint number, irq_handler_t handler);

// Runs SPI and UART from the system clock, which the panel needs for 62.5 MHz.
void rp2040_clock_peripherals(void);

// Stops the core until the channel has finished.
void rp2040_await_dma(uint channel);

// The DMA channel that finishes once for each byte from the host, as a mask; 0 until the link is open.
extern uint32_t rp2040_link_channel_mask;
// How long it is worth waiting for several bytes at once; 0 if it is not.
extern uint32_t rp2040_link_gather_microseconds;
// Keeps the count of received bytes and the BUSY pin up to date. Due every millisecond while bytes may arrive.
void rp2040_link_watch(void);
// Gives the host a moment to take the replies that are left.
void rp2040_link_finish(void);
