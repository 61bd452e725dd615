#pragma once

#include <stdint.h>

// The place in the host's bytes to which errors are attributed.
extern uint32_t health_offset;

// Tells whoever watches, and keeps the message among the recent errors.
void health_report(const char *message);
