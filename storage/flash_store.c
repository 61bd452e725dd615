#include "flash_store.h"

#include <string.h>

#include "../drivers/ports/port.h"
#include "store_blocks.h"
#include "store_journal.h"
#include "store_objects.h"

#define RESERVED_OBJECTS 4

static int refusal = STORE_UNUSABLE;
static int last_begun;
static uint32_t patch_replaces;

const char *store_explain(int failure) {
  static const char *const messages[] = {
      [-STORE_DONE] = "done",
      [-STORE_MISSING] = "there is no such file",
      [-STORE_FULL] = "the store is full",
      [-STORE_CROWDED] = "the store is full: it holds too many files and separate pieces",
      [-STORE_BAD_NAME] = "a file's name must be 1 to 63 printable ASCII characters",
      [-STORE_BAD_RANGE] = "the address is outside the stored memory",
      [-STORE_NO_DRAFT] = "the file is no longer being written",
      [-STORE_REPAIRED] = "the store is damaged, but its index has a good copy",
      [-STORE_DAMAGED] = "the store is damaged; what could be read is kept",
      [-STORE_TOO_NEW] = "the store was written by newer firmware; update, or do a factory reset",
      [-STORE_UNUSABLE] = "the store is damaged or too small, and cannot be written",
  };
  return messages[-failure];
}

static void drop(int object) {
  journal_cut(object, 0, OBJECT_SIZE);
  stored.flags[object] = 0;
}

// Mounting

int store_mount(void) {
  index_clear();
  last_begun = 0;
  if (!blocks_open())
    return refusal = STORE_UNUSABLE;
  journal_health health = journal_open();
  if (health == JOURNAL_TOO_NEW)
    return refusal = STORE_TOO_NEW;
  for (int file = SPACES; file < MOST_OBJECTS; file++) {
    if (index_next(file, 0) && !file_adopt(file)) {
      journal_distrust();
      drop(file);
      health = JOURNAL_DAMAGED;
    }
  }
  refusal = data_open() ? STORE_DONE : STORE_UNUSABLE;
  if (refusal || health == JOURNAL_SOUND)
    return refusal;
  return health == JOURNAL_REPAIRED ? STORE_REPAIRED : STORE_DAMAGED;
}

int store_format(void) {
  if (refusal && !blocks_open())
    return STORE_UNUSABLE;
  index_clear();
  if (refusal)
    data_open();
  journal_strike_others();
  journal_distrust();
  journal_settle();
  data_open();
  return refusal = STORE_DONE;
}

uint32_t store_free(void) {
  return refusal ? 0 : data_room(NO_ALLOWANCE);
}

// Drafts

static bool is_open(int draft) {
  return (stored.flags[draft] & (DRAFT | SEALED)) == DRAFT;
}

void store_abandon(int draft) {
  if (stored.flags[draft] & DRAFT)
    drop(draft);
}

static int new_draft(int flags, bool may_use_reserve) {
  int unused = 0, draft = 0;
  // Objects are used in turn, so that the handle of a removed file stays dead for as long as can be.
  for (int step = MOST_OBJECTS; step > 0; step--) {
    int object = (last_begun + step) & (MOST_OBJECTS - 1);
    if (object >= SPACES && !stored.flags[object]) {
      unused++;
      draft = object;
    }
  }
  if (unused <= (may_use_reserve ? 0 : RESERVED_OBJECTS))
    return STORE_CROWDED;
  stored.flags[draft] = (uint8_t)(DRAFT | flags);
  return last_begun = draft;
}

static allowance allowance_for(int flags, const char *name) {
  if (flags & URGENT)
    return URGENT_ALLOWANCE;
  if (flags & PATCH)
    return overwrite_allowance(patch_replaces);
  int old = store_find(name);
  return old < 0 ? NO_ALLOWANCE : overwrite_allowance(object_bytes_held(old, 0, OBJECT_SIZE));
}

static allowance allowance_of(int draft) {
  char name[LONGEST_NAME + 1];
  store_name(draft, name);
  return allowance_for(stored.flags[draft], name);
}

static int extend(int draft, uint32_t offset, const uint8_t *bytes, uint32_t count, allowance extra, write_pace pace) {
  int failure = count > data_room(extra) ? STORE_FULL : STORE_CROWDED;
  if (data_append(draft, offset, bytes, count, extra, pace))
    return STORE_DONE;
  drop(draft);
  return failure;
}

int store_begin(const char *name, int flags) {
  if (refusal || !is_file_name(name))
    return refusal ? refusal : STORE_BAD_NAME;
  allowance extra = allowance_for(flags, name);
  int draft = new_draft(flags, extra.extents > 0 && !(flags & IN_SET));
  if (draft < 0)
    return draft;
  uint8_t label[CONTENT];
  uint32_t crc = file_name_crc(name), start = NAME_END - (uint32_t)strlen(name);
  memcpy(label + start, name, NAME_END - start);
  memcpy(label + NAME_END, &crc, sizeof crc);
  memset(label + CONTENT_CRC, 0xFF, sizeof crc);
  stored.tags[draft] = (uint8_t)crc;
  int failure = extend(draft, start, label + start, CONTENT - start, extra, SHORT_PAUSES);
  return failure ? failure : draft;
}

int store_expect(int draft, uint32_t count) {
  if (!is_open(draft))
    return STORE_NO_DRAFT;
  if (count <= data_room(allowance_of(draft)))
    return STORE_DONE;
  drop(draft);
  return STORE_FULL;
}

int store_append(int draft, const uint8_t *bytes, uint32_t count, write_pace pace) {
  return is_open(draft) ? extend(draft, index_end(draft), bytes, count, allowance_of(draft), pace) : STORE_NO_DRAFT;
}

// The blanks may have been moved or split since they were appended.
static void fill_blanks(int draft, uint32_t offset, const uint8_t *bytes, uint32_t count) {
  for (uint32_t done = 0, length; done < count; done += length) {
    span place = index_span(draft, offset + done);
    length = lesser(place.length, count - done);
    port_flash_program((uint32_t)(place.bytes - pool.bytes), bytes + done, length);
  }
}

int store_fill_in(int draft, uint32_t offset, const uint8_t *bytes, uint32_t count) {
  if (!is_open(draft))
    return STORE_NO_DRAFT;
  if (offset > store_size(draft) || count > store_size(draft) - offset)
    return STORE_BAD_RANGE;
  fill_blanks(draft, CONTENT + offset, bytes, count);
  return STORE_DONE;
}

static void seal(int draft) {
  uint32_t crc = file_content_crc(draft);
  fill_blanks(draft, CONTENT_CRC, (const uint8_t *)&crc, sizeof crc);
  stored.flags[draft] |= SEALED;
}

static void drop_namesake(int draft, int flag) {
  char name[LONGEST_NAME + 1];
  store_name(draft, name);
  int other = file_find_among(flag, name);
  if (other >= 0)
    drop(other);
}

static void publish(int draft) {
  drop_namesake(draft, LIVE);
  stored.flags[draft] = LIVE | CHECKED;
  for (const extent *run = index_next(draft, 0); run; run = index_next(draft, extent_end(run)))
    journal_note(*run);
}

int store_commit(int draft) {
  if (!is_open(draft))
    return STORE_NO_DRAFT;
  bool waits = stored.flags[draft] & IN_SET;
  if (waits)
    drop_namesake(draft, SEALED);
  seal(draft);
  if (!waits) {
    publish(draft);
    journal_commit(0);
  }
  return STORE_DONE;
}

int store_remove(const char *name) {
  int file = refusal ? refusal : store_find(name);
  if (file < 0)
    return file;
  drop(file);
  journal_commit(0);
  return STORE_DONE;
}

// The set

void store_doom(const char *prefix) {
  for (int file = 0; (file = store_next(prefix, file)) >= 0;)
    stored.flags[file] |= DOOMED;
}

void store_keep(int file) {
  stored.flags[file] &= (uint8_t)~DOOMED;
}

void store_abandon_set(void) {
  for (int file = SPACES; file < MOST_OBJECTS; file++) {
    store_keep(file);
    if (stored.flags[file] & IN_SET)
      drop(file);
  }
}

int store_commit_set(void) {
  if (refusal)
    return refusal;
  bool changed = false;
  for (int file = SPACES; file < MOST_OBJECTS; file++) {
    int flags = stored.flags[file];
    changed |= (flags & (SEALED | DOOMED)) != 0;
    if (flags & SEALED)
      publish(file);
    else if (flags & (DOOMED | IN_SET))
      drop(file);
  }
  if (changed)
    journal_commit(0);
  return changed;
}

// Spaces

static int check_range(int space, uint32_t address, uint32_t length) {
  bool inside = space >= 0 && space < SPACES && address <= OBJECT_SIZE && length <= OBJECT_SIZE - address;
  return inside ? refusal : STORE_BAD_RANGE;
}

int store_begin_patch(int space, uint32_t address, uint32_t length) {
  int failure = check_range(space, address, length);
  if (failure)
    return failure;
  patch_replaces = object_bytes_held(space, address, address + length);
  return new_draft(PATCH, true);
}

int store_commit_patch(int draft, int space, uint32_t address) {
  if (!is_open(draft))
    return STORE_NO_DRAFT;
  uint32_t end = address + index_end(draft);
  stored.sums[space] -= space_sum(space, address, end);
  for (const extent *next; (next = index_next(draft, 0));) {
    extent run = *next;
    index_cut(draft, run.offset, extent_end(&run));
    journal_put((extent){address + run.offset, run.address, run.length, (uint16_t)space});
  }
  stored.sums[space] += space_sum(space, address, end);
  stored.flags[draft] = 0;
  if (end != address)
    journal_commit(space);
  return STORE_DONE;
}

int store_erase(int space, uint32_t address, uint32_t length) {
  int failure = check_range(space, address, length);
  uint32_t end = address + length;
  if (failure || !object_bytes_held(space, address, end))
    return failure;
  const extent *run = index_next(space, address);
  bool splits = run->offset < address && extent_end(run) > end;
  if (splits && !data_reserve_extents(overwrite_allowance(length)))
    return STORE_CROWDED;
  stored.sums[space] -= space_sum(space, address, end);
  journal_cut(space, address, end);
  journal_commit(space);
  return STORE_DONE;
}
