#include "store_crc.h"

#include <string.h>

// A CRC is linear, so a table entry is the XOR of the entries for its bits.
#define TERM(byte, bit, entry) ((byte) >> (bit) & 1 ? (entry) : 0u)
#define ENTRY(n)                                                                                                       \
  (TERM(n, 0, 0x77073096u) ^ TERM(n, 1, 0xEE0E612Cu) ^ TERM(n, 2, 0x076DC419u) ^ TERM(n, 3, 0x0EDB8832u) ^             \
   TERM(n, 4, 0x1DB71064u) ^ TERM(n, 5, 0x3B6E20C8u) ^ TERM(n, 6, 0x76DC4190u) ^ TERM(n, 7, 0xEDB88320u))
#define ENTRIES_4(n) ENTRY(n), ENTRY(n + 1), ENTRY(n + 2), ENTRY(n + 3)
#define ENTRIES_16(n) ENTRIES_4(n), ENTRIES_4(n + 4), ENTRIES_4(n + 8), ENTRIES_4(n + 12)
#define ENTRIES_64(n) ENTRIES_16(n), ENTRIES_16(n + 16), ENTRIES_16(n + 32), ENTRIES_16(n + 48)

static const uint32_t table[256] = {ENTRIES_64(0), ENTRIES_64(64), ENTRIES_64(128), ENTRIES_64(192)};

static inline __attribute__((always_inline)) uint32_t shift_byte(uint32_t crc) {
  return table[(uint8_t)crc] ^ crc >> 8;
}

// A picture is checked before it is first drawn, so whole words are taken where they can be. All ports are
// little-endian.
uint32_t store_crc32(uint32_t crc, const void *bytes, uint32_t count) {
  const uint8_t *next = bytes, *end = next + count;
  crc = ~crc;
  for (; next != end && (uintptr_t)next % 4; next++)
    crc = shift_byte(crc ^ *next);
  for (const uint8_t *words_end = end - (end - next) % 4; next != words_end; next += 4) {
    uint32_t word;
    memcpy(&word, __builtin_assume_aligned(next, 4), sizeof word);
    crc = shift_byte(crc ^ word);
    crc = shift_byte(crc);
    crc = shift_byte(crc);
    crc = shift_byte(crc);
  }
  for (; next != end; next++)
    crc = shift_byte(crc ^ *next);
  return ~crc;
}
