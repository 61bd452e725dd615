#pragma once

#include <stdint.h>

#define HALF_DEGREES 720
#define SINE_ONE (1 << 14)

// Rounded down.
uint32_t square_root(uint64_t value);
// Of any angle in half degrees, times SINE_ONE.
int sine(int angle);

static inline int cosine(int angle) {
  return sine(angle + HALF_DEGREES / 4);
}
