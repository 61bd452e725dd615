// Where the host fell silent among bytes that still wait, for a stream that silence ends but that is read late.
#pragma once

#include <stdint.h>

// Notes that the host has sent `received` bytes so far. A pause counts only for as long as it was seen to last.
void link_pauses_watch(uint32_t received);
// How many bytes from `start` on came before a pause this long; 0 if none is known.
uint32_t link_bytes_before_pause(uint32_t start, int32_t milliseconds);
