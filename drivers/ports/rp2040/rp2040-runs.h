// A second way onto the panel's bus, for short runs. It borrows the pins from the SPI block.
#pragma once

#include "rp2040-port.h"

extern bool rp2040_runs_have_pins;

// `divisor` is the system clocks to one of the bus, an even number.
void rp2040_runs_open(const port_panel_wiring *wiring, uint32_t divisor);
// Waits for the last queued bit, then gives the pins back.
void rp2040_runs_finish(void);

// From rp2040-spi.c: waits until the SPI block is idle, with the panel selected.
void rp2040_spi_yield(void);
