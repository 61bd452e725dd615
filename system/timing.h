#pragma once

#include <stdint.h>

#include "../drivers/ports/port.h"

// Milliseconds until a timer is due; 0 or less once it is.
int32_t alarm_left(void);
// Working while a running timer owes the host something.
port_mood alarm_mood(void);
// Feeds the watchdog, then sleeps until the link has more than `received` bytes. May return early.
void sleep_for(int32_t milliseconds, uint32_t received, port_mood mood);
