// The flash as a pool of equal blocks, handed out in turn so that they wear alike.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define MOST_BLOCKS 384
#define FLASH_PAGE 256

typedef struct {
  const uint8_t *bytes;
  int count;
  int shift;      // a block is 1 << shift bytes: one sector, or several on a large chip
  int free;       // how many are not claimed
  int cursor;     // where the search for a free one starts
  uint32_t taken; // how many were ever handed out
} block_pool;

extern block_pool pool;

// Frees every block. False if the flash is too small for a store.
bool blocks_open(void);
void blocks_release_all(void);
void blocks_claim(int block);
void blocks_release(int block);
// These two claim a free block, which the caller knows to exist, and erase its first sector.
int blocks_take(void);
int blocks_take_distant(void);
void blocks_erase_sector(uint32_t address);
// Erases a whole bank of free blocks, if one is near, and hands them out next.
void blocks_erase_ahead(void);

static inline uint32_t block_address(int block) {
  return (uint32_t)block << pool.shift;
}

static inline int block_at(uint32_t address) {
  return (int)(address >> pool.shift);
}
