// Puts bytes into data blocks, and keeps blocks and index entries in supply by moving what is stored.
#pragma once

#include "store_index.h"

// What a write may take beyond the store's capacity. An overwrite borrows what it will give back.
typedef struct {
  uint32_t bytes;
  int extents;
} allowance;

#define NO_ALLOWANCE ((allowance){0, 0})
#define URGENT_ALLOWANCE ((allowance){16384, 20})

static inline allowance overwrite_allowance(uint32_t replaced) {
  return (allowance){lesser(replaced, 8192), replaced ? 8 : 0};
}

// A long write is quickest if it erases whole banks, but the host's stream must not wait as long as that can take.
typedef enum { QUICKEST, SHORT_PAUSES } write_pace;

// Call once the index is loaded. False if it claims more blocks than a store can have in use.
bool data_open(void);
uint32_t data_capacity(void);
uint32_t data_room(allowance extra);
// The length of the next append that costs one page program.
uint32_t data_page_room(void);
// False if there is no room, perhaps after some of the bytes.
bool data_append(int draft, uint32_t offset, const uint8_t *bytes, uint32_t count, allowance extra, write_pace pace);
// Sees to it that the index has entries to spare.
bool data_reserve_extents(allowance extra);
