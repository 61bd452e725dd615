#include "store_data.h"

#include "../drivers/ports/port.h"
#include "store_blocks.h"
#include "store_journal.h"

#define WORKING_BLOCKS 3 // the two heads, and one to reclaim into
#define CROWDED (MOST_EXTENTS - 24)
#define MOST_EXTENTS_BY_SPLITTING (MOST_EXTENTS - 12)
#define SMALLEST_SPLIT 128
#define LONGEST_JOIN 32
#define JOINS_AT_A_TIME 4
#define BLOCKS_PER_LEVELLING 16
#define LONG_WRITE 16384 // a draft that has come this far is likely to go on

// Where the next byte goes. New and moved bytes fill different blocks, so that a new file lies in few pieces.
typedef struct {
  uint32_t address, room;
} head;

static head fresh, moved;
static uint32_t levelling_turn;

static uint32_t payload(void) {
  return block_address(1) - DATA_HEADER;
}

// An eighth is kept empty, which bounds the copying that it takes to win back a block.
uint32_t data_capacity(void) {
  return (uint32_t)(pool.count - JOURNAL_BLOCKS - WORKING_BLOCKS) * payload() / 8 * 7;
}

uint32_t data_room(allowance extra) {
  uint32_t limit = data_capacity() + extra.bytes;
  return limit > stored.bytes ? limit - stored.bytes : 0;
}

static bool is_head(int block) {
  return (fresh.room && block_at(fresh.address) == block) || (moved.room && block_at(moved.address) == block);
}

// Frees the blocks that nothing refers to, and returns how many the journal can do without. Only between commits,
// since until a change lasts, the bytes that it replaces must too.
static int spare_blocks(void) {
  blocks_release_all();
  for (int place = 0; place < stored.count; place++)
    blocks_claim(block_at(stored.extents[place].address));
  if (fresh.room)
    blocks_claim(block_at(fresh.address));
  if (moved.room)
    blocks_claim(block_at(moved.address));
  int journal_may_take = JOURNAL_BLOCKS - journal_claim();
  return pool.free - journal_may_take;
}

// A block that was being filled is not resumed: it may end in a torn write.
bool data_open(void) {
  fresh = moved = (head){0};
  levelling_turn = pool.taken / BLOCKS_PER_LEVELLING;
  return spare_blocks() >= 1;
}

static void open_block(head *at) {
  uint8_t header[DATA_HEADER] = {'P', 'P', 'D', 1};
  uint32_t address = block_address(blocks_take());
  port_flash_program(address, header, sizeof header);
  *at = (head){address + DATA_HEADER, payload()};
}

static uint32_t page_room(const head *at) {
  return FLASH_PAGE - (at->room ? at->address % FLASH_PAGE : DATA_HEADER);
}

uint32_t data_page_room(void) {
  return page_room(&fresh);
}

static void program(head *at, const uint8_t *bytes, uint32_t count) {
  if (at->address % PORT_FLASH_SECTOR == 0)
    blocks_erase_sector(at->address);
  port_flash_program(at->address, bytes, count);
  at->address += count;
  at->room -= count;
}

// Copies a range of an object, in one piece. Takes a block if the head has too little room.
static void move(int object, uint32_t offset, uint32_t length) {
  if (length > moved.room)
    open_block(&moved);
  extent copy = {offset, moved.address, (uint16_t)length, (uint16_t)object};
  uint8_t page[FLASH_PAGE];
  for (uint32_t done = 0, count; done < length; done += count) {
    count = lesser(length - done, page_room(&moved));
    index_read(object, offset + done, page, count);
    program(&moved, page, count);
  }
  journal_put(copy);
}

// Takes one block at most, and frees this one.
static void evacuate(int block, bool pack) {
  for (int place = 0; place < stored.count;) {
    extent run = stored.extents[place];
    if (block_at(run.address) != block) {
      place++;
      continue;
    }
    bool split = pack && run.length > moved.room && moved.room >= SMALLEST_SPLIT;
    uint32_t length = split && stored.count < MOST_EXTENTS_BY_SPLITTING ? moved.room : run.length;
    move(run.object, run.offset, length);
    place = index_search(run.object, run.offset + length);
  }
  journal_commit(0);
}

// The bytes in use in each block. Only a damaged index, whose extents overlap in flash, gives more than the payload.
static void measure_blocks(uint16_t *used) {
  for (int block = 0; block < pool.count; block++)
    used[block] = 0;
  for (int place = 0; place < stored.count; place++) {
    uint16_t *total = &used[block_at(stored.extents[place].address)];
    *total = (uint16_t)lesser((uint32_t)*total + stored.extents[place].length, UINT16_MAX);
  }
}

static int emptiest_block(void) {
  uint16_t used[MOST_BLOCKS];
  measure_blocks(used);
  int emptiest = -1;
  uint32_t least = payload();
  for (int block = 0; block < pool.count; block++) {
    if (used[block] && used[block] < least && !is_head(block)) {
      emptiest = block;
      least = used[block];
    }
  }
  return emptiest;
}

// Reclaims until a block can be taken and still leave one to reclaim into.
static bool reserve_block(void) {
  for (int tries = 0; spare_blocks() < 2; tries++) {
    int block = emptiest_block();
    if (block < 0 || tries == pool.count / 4)
      return false;
    evacuate(block, true);
  }
  return true;
}

static bool can_evacuate(int block) {
  uint16_t used[MOST_BLOCKS];
  measure_blocks(used);
  return used[block] && used[block] <= payload() && !is_head(block);
}

// Blocks whose data never changes would never share the wear, so each is emptied in its turn.
static void level_wear(void) {
  uint32_t turn = pool.taken / BLOCKS_PER_LEVELLING;
  if (turn == levelling_turn)
    return;
  levelling_turn = turn;
  int block = (int)(turn % (uint32_t)pool.count);
  if (can_evacuate(block) && spare_blocks() >= 1)
    evacuate(block, false);
}

// The neighbouring extents that save the most entries for the least copying, as one. Gaps between them become FF.
static extent best_join(void) {
  extent best = {0};
  uint32_t best_saving = 0, best_cost = 1, longest = payload(), room = data_room(NO_ALLOWANCE);
  const extent *end = stored.extents + stored.count;
  for (const extent *first = stored.extents; first != end; first++) {
    uint32_t held = first->length;
    for (const extent *last = first + 1; last != end && last->object == first->object; last++) {
      uint32_t length = extent_end(last) - first->offset, saving = (uint32_t)(last - first);
      held += last->length;
      if (length > longest || length - held > room || saving == LONGEST_JOIN)
        break;
      uint32_t cost = FLASH_PAGE + length + (length > moved.room ? moved.room : 0);
      if (saving * best_cost > best_saving * cost) {
        best = (extent){first->offset, 0, (uint16_t)length, first->object};
        best_saving = saving;
        best_cost = cost;
      }
    }
  }
  return best;
}

bool data_reserve_extents(allowance extra) {
  for (int joins = 0; stored.count >= CROWDED && joins < JOINS_AT_A_TIME; joins++) {
    extent range = best_join();
    if (!range.length || (range.length > moved.room && !reserve_block()))
      break;
    move(range.object, range.offset, range.length);
    journal_commit(0);
  }
  return stored.count < CROWDED + extra.extents;
}

static bool continues_last_write(int draft, uint32_t offset) {
  const extent *last = index_next(draft, offset - 1);
  return last && fresh.room && last->address + last->length == fresh.address;
}

bool data_append(int draft, uint32_t offset, const uint8_t *bytes, uint32_t count, allowance extra, write_pace pace) {
  if (count > data_room(extra))
    return false;
  journal_settle();
  for (uint32_t done = 0, length; done < count; done += length) {
    if (!continues_last_write(draft, offset + done)) {
      level_wear();
      if (!data_reserve_extents(extra) || (!fresh.room && !reserve_block()))
        return false;
      if (!fresh.room && pace == QUICKEST && offset + done >= LONG_WRITE)
        blocks_erase_ahead();
      if (!fresh.room)
        open_block(&fresh);
    }
    length = lesser(count - done, page_room(&fresh));
    extent added = {offset + done, fresh.address, (uint16_t)length, (uint16_t)draft};
    program(&fresh, bytes + done, length);
    index_put(added);
  }
  return true;
}
