#include "store_journal.h"

#include <string.h>

#include "../drivers/ports/port.h"
#include "store_blocks.h"
#include "store_crc.h"

#define FORMAT_VERSION 1u
#define MAGIC 0x4A5050u // "PPJ", with the version in the fourth byte
#define MOST_PARTS 4
#define BUFFERED 8
#define ABSENT (-1)

// An entry borrows the fields of an extent; the top bits of `object` say what it is. See docs/storage.md.
enum { PUT = 0, CUT = 0x1000, SUM = 0x2000, COMMIT = 0x3000, HEADER = 0x4000, KIND = 0xF000 };

typedef struct {
  extent body;
  uint32_t check;
} entry;

#define PART_ENTRIES ((int)(PORT_FLASH_SECTOR / sizeof(entry)) - 1)

_Static_assert(sizeof(entry) == 16, "the layout in flash");
_Static_assert(MOST_EXTENTS + SPACES + 1 <= (MOST_PARTS - 1) * PART_ENTRIES, "a snapshot leaves a part for changes");
_Static_assert(JOURNAL_BLOCKS == 2 * (2 * MOST_PARTS - 1), "a whole generation and a snapshot, twice");

// One snapshot and the changes after it, in parts of one sector.
typedef struct {
  int16_t twins[MOST_PARTS][2];
  int length; // in entries, with those still in the buffer
} generation;

static generation current;
static uint32_t newest; // the highest generation number in the flash
static int longest;     // the length at which a new generation is cheaper than a longer one
static bool snapshot_due;
static entry buffer[BUFFERED];
static int buffered;

static entry sealed(extent body) {
  return (entry){body, store_crc32(0, &body, sizeof body)};
}

static bool is_valid(const entry *candidate) {
  return candidate->check == store_crc32(0, &candidate->body, sizeof candidate->body);
}

static bool is_blank(const entry *candidate) {
  const extent *body = &candidate->body;
  return (body->offset & body->address & candidate->check) == UINT32_MAX && (body->length & body->object) == UINT16_MAX;
}

static uint32_t entry_address(int position, int twin) {
  uint32_t start = block_address(current.twins[position / PART_ENTRIES][twin]);
  return start + (uint32_t)(1 + position % PART_ENTRIES) * sizeof(entry);
}

static entry entry_at(uint32_t address) {
  entry found;
  memcpy(&found, __builtin_assume_aligned(pool.bytes + address, 4), sizeof found);
  return found;
}

static void start_generation(void) {
  memset(current.twins, ABSENT, sizeof current.twins);
  current.length = buffered = 0;
}

static void allow_one_more_part(int snapshot_length) {
  int parts = (snapshot_length + PART_ENTRIES - 1) / PART_ENTRIES + 1;
  longest = (parts < MOST_PARTS ? parts : MOST_PARTS) * PART_ENTRIES;
}

// Writing

static void flush(void) {
  for (int twin = 0; twin < 2 && buffered; twin++)
    port_flash_program(entry_address(current.length - buffered, twin), (const uint8_t *)buffer,
                       (size_t)buffered * sizeof(entry));
  buffered = 0;
}

static void open_part(int part) {
  entry header = sealed((extent){MAGIC | FORMAT_VERSION << 24, newest, (uint16_t)part, HEADER});
  for (int twin = 0; twin < 2; twin++) {
    current.twins[part][twin] = (int16_t)(twin ? blocks_take_distant() : blocks_take());
    port_flash_program(block_address(current.twins[part][twin]), (const uint8_t *)&header, sizeof header);
  }
}

static void write_entry(extent body) {
  if (current.length % PART_ENTRIES == 0) {
    flush();
    open_part(current.length / PART_ENTRIES);
  }
  buffer[buffered++] = sealed(body);
  current.length++;
  if (buffered == BUFFERED)
    flush();
}

static void write_commit(int space) {
  write_entry((extent){pool.taken, stored.sums[space], (uint16_t)pool.cursor, (uint16_t)(COMMIT | space)});
  flush();
}

static void strike(int block) {
  uint8_t zeros[DATA_HEADER] = {0};
  port_flash_program(block_address(block), zeros, sizeof zeros);
}

static void write_snapshot(void) {
  generation old = current;
  start_generation();
  newest++;
  for (int place = 0; place < stored.count; place++)
    if (!(stored.flags[stored.extents[place].object] & DRAFT))
      write_entry(stored.extents[place]);
  for (int space = 1; space < SPACES; space++)
    if (stored.sums[space])
      write_entry((extent){.address = stored.sums[space], .object = (uint16_t)(SUM | space)});
  write_commit(0);
  allow_one_more_part(current.length);
  snapshot_due = false;
  // Left whole, the old generation could stand in unnoticed for a damaged new one.
  for (int slot = 0; slot < 2 * MOST_PARTS; slot++) {
    int block = old.twins[slot / 2][slot % 2];
    if (block != ABSENT) {
      strike(block);
      blocks_release(block);
    }
  }
}

void journal_note(extent known) {
  snapshot_due |= current.length + 1 >= longest;
  if (!snapshot_due)
    write_entry(known);
}

void journal_put(extent added) {
  index_put(added);
  if (!(stored.flags[added.object] & DRAFT))
    journal_note(added);
}

void journal_cut(int object, uint32_t from, uint32_t to) {
  index_cut(object, from, to);
  if (!(stored.flags[object] & DRAFT))
    journal_note((extent){.offset = from, .address = to, .object = (uint16_t)(CUT | object)});
}

void journal_commit(int space) {
  if (snapshot_due || current.length >= longest)
    write_snapshot();
  else
    write_commit(space);
}

void journal_distrust(void) {
  snapshot_due = true;
}

void journal_settle(void) {
  if (snapshot_due)
    write_snapshot();
}

int journal_claim(void) {
  int count = 0;
  for (int slot = 0; slot < 2 * MOST_PARTS; slot++) {
    int block = current.twins[slot / 2][slot % 2];
    if (block != ABSENT) {
      blocks_claim(block);
      count++;
    }
  }
  return count;
}

// Reading

static bool read_header(int block, extent *header) {
  entry found = entry_at(block_address(block));
  *header = found.body;
  return (header->offset & 0xFFFFFF) == MAGIC && is_valid(&found);
}

void journal_strike_others(void) {
  extent header;
  for (int block = 0; block < pool.count; block++) {
    bool in_use = false;
    for (int slot = 0; slot < 2 * MOST_PARTS; slot++)
      in_use |= current.twins[slot / 2][slot % 2] == block;
    if (!in_use && read_header(block, &header))
      strike(block);
  }
}

// Makes the highest generation below `limit` the current one, and returns its number, or 0.
static uint32_t gather_below(uint32_t limit, bool *too_new) {
  uint32_t number = 0;
  extent header;
  start_generation();
  for (int block = 0; block < pool.count; block++) {
    if (!read_header(block, &header))
      continue;
    *too_new |= header.offset >> 24 > FORMAT_VERSION;
    if (header.address >= limit || header.address < number || !header.address || header.length >= MOST_PARTS)
      continue;
    if (header.address > number)
      start_generation();
    number = header.address;
    current.twins[header.length][current.twins[header.length][0] != ABSENT] = (int16_t)block;
  }
  return number;
}

typedef enum {
  UNWRITTEN,
  AGREED,
  RESCUED, // one twin is valid
  TORN,    // one is blank and the other invalid
  LOST,
} reading;

static reading read_entry(int position, extent *body) {
  entry twins[2];
  memset(twins, 0xFF, sizeof twins);
  for (int twin = 0; twin < 2; twin++)
    if (current.twins[position / PART_ENTRIES][twin] != ABSENT)
      twins[twin] = entry_at(entry_address(position, twin));
  int blanks = is_blank(&twins[0]) + is_blank(&twins[1]);
  if (blanks == 2)
    return UNWRITTEN;
  for (int twin = 0; twin < 2; twin++) {
    if (is_valid(&twins[twin])) {
      *body = twins[twin].body;
      return memcmp(&twins[0], &twins[1], sizeof(entry)) ? RESCUED : AGREED;
    }
  }
  return blanks ? TORN : LOST;
}

typedef struct {
  int snapshot;  // entries up to the first commit
  int committed; // and up to the last
  int written;
  bool tidy; // the twins agree, and nothing follows the last commit
  journal_health health;
} survey;

// A power cut mars one buffer's worth of entries, at the very end. Anything else is damage.
static survey survey_generation(void) {
  survey found = {0};
  int first_flaw = INT16_MAX, first_gap = INT16_MAX;
  bool lost = false;
  for (int position = 0; position < MOST_PARTS * PART_ENTRIES; position++) {
    extent body = {0};
    reading state = read_entry(position, &body);
    if (state != AGREED && position < first_flaw)
      first_flaw = position;
    if ((state == UNWRITTEN || state == TORN) && position < first_gap)
      first_gap = position;
    lost |= state == LOST;
    if (state == UNWRITTEN)
      continue;
    found.written = position + 1;
    bool after_damage = position >= first_gap + BUFFERED;
    if ((body.object & KIND) == COMMIT && (position < first_gap || after_damage)) {
      lost |= after_damage;
      found.committed = position + 1;
      found.snapshot = found.snapshot ? found.snapshot : found.committed;
    }
  }
  found.tidy = found.written == found.committed && first_flaw >= found.written;
  bool flawed = first_flaw + BUFFERED < found.committed;
  for (int part = 0; part < MOST_PARTS; part++) {
    bool used = part * PART_ENTRIES < found.written;
    flawed |= used && current.twins[part][1] == ABSENT;
    found.tidy &= used || current.twins[part][0] == ABSENT;
  }
  found.health = lost ? JOURNAL_DAMAGED : flawed ? JOURNAL_REPAIRED : JOURNAL_SOUND;
  return found;
}

static bool is_plausible(const extent *run) {
  uint32_t within = run->address - block_address(block_at(run->address));
  return run->length && run->offset < OBJECT_SIZE && extent_end(run) <= OBJECT_SIZE &&
         block_at(run->address) < pool.count && within >= DATA_HEADER && within + run->length <= block_address(1);
}

static bool replay(extent body) {
  int kind = body.object & KIND, object = body.object & ~KIND;
  if (kind == PUT)
    return object < MOST_OBJECTS && is_plausible(&body) && index_put(body);
  if (kind == CUT)
    return index_cut(object, body.offset, body.address);
  if ((kind != SUM && kind != COMMIT) || object >= SPACES)
    return false;
  stored.sums[object] = body.address;
  if (kind == COMMIT) {
    pool.taken = body.offset;
    pool.cursor = body.length % pool.count;
  }
  return true;
}

// The first journal touches two blocks before its first commit.
static bool was_ever_used(void) {
  int touched = 0;
  for (int block = 0; block < pool.count; block++) {
    entry first = entry_at(block_address(block));
    touched += !is_blank(&first);
  }
  return touched > 2;
}

journal_health journal_open(void) {
  bool too_new = false;
  index_clear();
  snapshot_due = true;
  newest = gather_below(UINT32_MAX, &too_new);
  if (too_new) {
    start_generation();
    return JOURNAL_TOO_NEW;
  }
  survey found = survey_generation();
  for (uint32_t number = newest; number && !found.committed; found = survey_generation()) {
    port_watchdog_feed();
    number = gather_below(number, &too_new);
  }
  if (!found.committed) {
    if (!was_ever_used())
      return JOURNAL_SOUND;
    gather_below(UINT32_MAX, &too_new);
    found = (survey){.committed = MOST_PARTS * PART_ENTRIES, .health = JOURNAL_DAMAGED};
  }
  for (int position = 0; position < found.committed; position++) {
    extent body;
    reading state = read_entry(position, &body);
    if ((state == AGREED || state == RESCUED) && !replay(body))
      found.health = JOURNAL_DAMAGED;
  }
  current.length = found.committed;
  allow_one_more_part(found.snapshot);
  snapshot_due = !found.tidy || found.health != JOURNAL_SOUND;
  return found.health;
}
