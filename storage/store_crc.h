#pragma once

#include <stdint.h>

// CRC-32 as in zlib: start from 0, and pass each result on to the next call.
uint32_t store_crc32(uint32_t crc, const void *bytes, uint32_t count);
