// I2C and SPI targets that follow the lines in software. This chip's own will not do: its I2C target cannot hold the
// clock, and its SPI target needs each selection's length and reply in advance. They know no register, so
// host-test/esp32-targets.test.ts can run them.
#pragma once

#include "esp32-link.h"

#ifdef ESP_PLATFORM
#include "esp_attr.h"
#else
#define IRAM_ATTR
#endif

// Lines that are high, as read or as to be driven. On I2C, driving high means letting go.
typedef unsigned wire_levels;

#define WIRE_CLOCK 1u
#define WIRE_DATA 2u
#define WIRE_SELECT 4u
#define WIRE_ATTENTION 8u
// Not lines, but what a target says of itself.
#define WIRE_AT_REST 16u  // no transfer is under way
#define WIRE_SETTLING 32u // it has more to do, even if no line changes

// Each step takes the lines as they are now, changed or not, and returns what to drive.
wire_levels esp32_i2c_target_step(wire_levels lines, uint32_t address);
wire_levels esp32_spi_target_step(wire_levels lines, uint32_t mode);
