#include "store_blocks.h"

#include <string.h>

#include "../drivers/ports/port.h"

#define FEWEST_BLOCKS 64
#define SECTOR_SHIFT 12
#define LARGEST_SHIFT 16
#define BANKS_TRIED 4 // a longer search would leave the blocks that it passes unworn

block_pool pool;
static uint8_t claimed[MOST_BLOCKS / 8];

// The bank that was erased ahead, and a bit for each of its sectors that is still blank.
static struct {
  uint32_t address;
  uint16_t blank;
} ahead;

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
  ahead.blank = 0;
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

static unsigned blank_bit(uint32_t address) {
  return address - ahead.address < PORT_FLASH_BANK ? ahead.blank & 1u << ((address - ahead.address) >> SECTOR_SHIFT)
                                                   : 0;
}

void blocks_erase_sector(uint32_t address) {
  port_watchdog_feed();
  if (blank_bit(address))
    ahead.blank ^= (uint16_t)blank_bit(address);
  else
    port_flash_erase(address, PORT_FLASH_SECTOR);
}

static bool all_free(int first, int count) {
  while (count && !is_claimed(first + count - 1))
    count--;
  return !count;
}

void blocks_erase_ahead(void) {
  if (blank_bit(block_address(pool.cursor)))
    return;
  int per_bank = block_at(PORT_FLASH_BANK), banks = pool.count / per_bank;
  for (int tries = 0, next = (pool.cursor + per_bank - 1) / per_bank; tries < BANKS_TRIED; tries++) {
    int first = (next + tries) % banks * per_bank;
    if (!all_free(first, per_bank))
      continue;
    pool.cursor = first;
    ahead.address = block_address(first);
    ahead.blank = UINT16_MAX;
    port_flash_erase(ahead.address, PORT_FLASH_BANK);
    return;
  }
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
