// The index, in RAM: where in flash each stored byte is. An object is a file or a space.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "source.h"

#define MOST_EXTENTS 640
#define MOST_OBJECTS 512
#define SPACES 8 // the first objects
#define OBJECT_SIZE (1u << 25)

// A run of an object's bytes that lie together, within one block.
typedef struct {
  uint32_t offset;
  uint32_t address;
  uint16_t length;
  uint16_t object;
} extent;

// An object with no flags is unused.
enum {
  LIVE = 1,
  DRAFT = 2,    // known only to RAM, so a power cut forgets it
  SEALED = 4,   // a draft that is complete
  IN_SET = 8,   // a draft that waits for the set
  URGENT = 16,  // a draft that may use the reserve
  PATCH = 32,   // a draft of bytes for a space
  DOOMED = 64,  // a live file that the set will remove
  CHECKED = 128 // found to match its checksum since boot
};

typedef struct {
  int count;
  uint32_t bytes;               // the sum of the extents' lengths
  extent extents[MOST_EXTENTS]; // by object, then by offset; none overlap
  uint32_t sums[SPACES];
  uint8_t flags[MOST_OBJECTS];
  _Alignas(uint32_t) uint8_t tags[MOST_OBJECTS]; // the low byte of the CRC of a file's name
} store_index;

extern store_index stored;

void index_clear(void);
// The place of the first extent that ends after `offset`. It may be a later object's, or the end of the index.
int index_search(int object, uint32_t offset);
// The extent that index_search finds, if it is the object's.
const extent *index_next(int object, uint32_t offset);
// One past the object's last byte.
uint32_t index_end(int object);
// These two return false if the index has no room. Cutting needs one entry at most, and putting two.
bool index_cut(int object, uint32_t from, uint32_t to);
bool index_put(extent added);

// Gaps read as FF, up to OBJECT_SIZE in a space and up to the last byte in a file.
span index_span(int object, uint32_t offset);
void index_read(int object, uint32_t offset, void *out, uint32_t count);

static inline uint32_t extent_end(const extent *run) {
  return run->offset + run->length;
}

static inline uint32_t lesser(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}
