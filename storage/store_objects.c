#include "store_objects.h"

#include <string.h>

#include "../drivers/ports/port.h"
#include "store_blocks.h"
#include "store_crc.h"

static uint32_t word_at(int object, uint32_t offset) {
  uint32_t word;
  index_read(object, offset, &word, sizeof word);
  return word;
}

uint32_t file_name_crc(const char *name) {
  return store_crc32(0, name, (uint32_t)strlen(name));
}

bool is_file_name(const char *name) {
  size_t length = 0;
  while (name[length] >= ' ' && name[length] <= '~')
    length++;
  return !name[length] && length >= 1 && length <= LONGEST_NAME;
}

void store_name(int file, char name[LONGEST_NAME + 1]) {
  const extent *first = index_next(file, 0);
  uint32_t length = first && first->offset && first->offset < NAME_END ? NAME_END - first->offset : 0;
  index_read(file, NAME_END - length, name, length);
  name[length] = 0;
}

static inline bool any_of_four_is(const uint8_t *tags, uint8_t tag) {
  uint32_t four;
  memcpy(&four, __builtin_assume_aligned(tags, sizeof four), sizeof four);
  four ^= tag * 0x01010101u;
  return (four - 0x01010101u) & ~four & 0x80808080u;
}

int file_find_among(int flag, const char *name) {
  uint8_t tag = (uint8_t)file_name_crc(name);
  char other[LONGEST_NAME + 1];
  for (int first = SPACES; first < MOST_OBJECTS; first += 4) {
    if (!any_of_four_is(stored.tags + first, tag))
      continue;
    for (int file = first; file < first + 4; file++) {
      if (stored.tags[file] != tag || !(stored.flags[file] & flag))
        continue;
      store_name(file, other);
      if (!strcmp(name, other))
        return file;
    }
  }
  return STORE_MISSING;
}

int store_find(const char *name) {
  return file_find_among(LIVE, name);
}

int store_next(const char *prefix, int object) {
  char name[LONGEST_NAME + 1];
  for (int file = object < SPACES ? SPACES : object + 1; file < MOST_OBJECTS; file++) {
    if (!(stored.flags[file] & LIVE))
      continue;
    store_name(file, name);
    if (!strncmp(name, prefix, strlen(prefix)))
      return file;
  }
  return STORE_MISSING;
}

span store_span(int object, uint32_t offset) {
  return offset < OBJECT_SIZE ? index_span(object, object < SPACES ? offset : offset + CONTENT) : (span){0};
}

uint32_t store_size(int file) {
  uint32_t end = index_end(file);
  return end > CONTENT ? end - CONTENT : 0;
}

uint32_t store_crc(int file) {
  return word_at(file, CONTENT_CRC);
}

uint8_t store_tag(int file) {
  return stored.tags[file];
}

uint32_t file_content_crc(int file) {
  uint32_t crc = 0;
  span piece;
  for (uint32_t offset = 0; (piece = store_span(file, offset)).length; offset += piece.length) {
    port_watchdog_feed();
    crc = store_crc32(crc, piece.bytes, piece.length);
  }
  return crc;
}

uint32_t object_bytes_held(int object, uint32_t from, uint32_t to) {
  uint32_t total = 0;
  for (const extent *run; from < to && (run = index_next(object, from)) && run->offset < to; from = extent_end(run))
    total += lesser(extent_end(run), to) - (run->offset > from ? run->offset : from);
  return total;
}

uint32_t space_sum(int space, uint32_t from, uint32_t to) {
  uint32_t sum = 0;
  for (const extent *run; from < to && (run = index_next(space, from)); port_watchdog_feed()) {
    from = run->offset > from ? run->offset : from;
    const uint8_t *next = pool.bytes + run->address + (from - run->offset);
    for (uint32_t end = lesser(extent_end(run), to); from < end; from++)
      sum += (*next++ ^ 0xFFu) * (from * 0x9E3779B2u + 1);
  }
  return sum;
}

bool store_intact(int object, uint32_t limit) {
  if (stored.flags[object] & CHECKED || object_bytes_held(object, object < SPACES ? 0 : CONTENT, OBJECT_SIZE) > limit)
    return true;
  bool intact;
  if (object < SPACES) {
    uint32_t sum = space_sum(object, 0, OBJECT_SIZE);
    intact = sum == stored.sums[object];
    stored.sums[object] = sum;
  } else {
    intact = stored.flags[object] & LIVE && file_content_crc(object) == store_crc(object);
  }
  if (intact)
    stored.flags[object] |= CHECKED;
  return intact;
}

bool file_adopt(int file) {
  char name[LONGEST_NAME + 1];
  store_name(file, name);
  uint32_t crc = file_name_crc(name), start = NAME_END - (uint32_t)strlen(name), end = index_end(file);
  if (!is_file_name(name) || crc != word_at(file, NAME_END) || end < CONTENT ||
      object_bytes_held(file, 0, end) != end - start)
    return false;
  stored.tags[file] = (uint8_t)crc;
  stored.flags[file] = LIVE;
  return true;
}
