#include "store_blocks.h"

#include <string.h>

#include "../drivers/ports/port.h"

#define FEWEST_BLOCKS 64
#define SECTOR_SHIFT 12
#define LARGEST_SHIFT 16

block_pool pool;
static uint8_t claimed[MOST_BLOCKS / 8];

static bool is_claimed(int block) {
  return claimed[block / 8] >> block % 8 & 1;
}

bool blocks_open(void) {
  uint32_t size = port_flash_size();
  int shift = SECTOR_SHIFT;
  while (size >> shift > MOST_BLOCKS && shift < LARGEST_SHIFT)
    shift++;
  int count = size >> shift > MOST_BLOCKS ? MOST_BLOCKS : (int)(size >> shift);
  pool = (block_pool){.bytes = port_flash_bytes(), .count = count, .shift = shift};
  blocks_release_all();
  return count >= FEWEST_BLOCKS;
}

void blocks_release_all(void) {
  memset(claimed, 0, sizeof claimed);
  pool.free = pool.count;
}

void blocks_claim(int block) {
  pool.free -= !is_claimed(block);
  claimed[block / 8] |= (uint8_t)(1 << block % 8);
}

void blocks_release(int block) {
  pool.free += is_claimed(block);
  claimed[block / 8] &= (uint8_t)~(1 << block % 8);
}

void blocks_erase_sector(uint32_t address) {
  port_watchdog_feed();
  port_flash_erase(address);
}

// Even a block that looks blank is erased: an erase cut short leaves cells that read as 1 and do not stay so.
static int take_after_skipping(int free_blocks) {
  int block = pool.cursor;
  while (is_claimed(block) || free_blocks--)
    block = (block + 1) % pool.count;
  blocks_claim(block);
  blocks_erase_sector(block_address(block));
  pool.taken++;
  return block;
}

int blocks_take(void) {
  int block = take_after_skipping(0);
  pool.cursor = (block + 1) % pool.count;
  return block;
}

int blocks_take_distant(void) {
  return take_after_skipping(pool.free / 2);
}
