#include "store_index.h"

#include <string.h>

#include "store_blocks.h"

#define GUESSES 64
#define GUESS_STRETCH 512 // bytes of an object that share a guess

#define BLANK_4 0xFF, 0xFF, 0xFF, 0xFF
#define BLANK_16 BLANK_4, BLANK_4, BLANK_4, BLANK_4

static const uint8_t blank[] = {BLANK_16, BLANK_16, BLANK_16, BLANK_16};

store_index stored;

void index_clear(void) {
  memset(&stored, 0, sizeof stored);
}

static inline bool lies_before(const extent *run, int object, uint32_t offset) {
  return run->object < object || (run->object == object && extent_end(run) <= offset);
}

int index_search(int object, uint32_t offset) {
  // Drawing goes back and forth between a few places, so the last answers are tried first. A stale one only fails.
  static uint16_t guesses[GUESSES];
  uint16_t *guess = &guesses[((uint32_t)object * 5 + offset / GUESS_STRETCH) % GUESSES];
  const extent *guessed = &stored.extents[*guess];
  if (*guess < stored.count && guessed->object == object && offset - guessed->offset < guessed->length)
    return *guess;
  int low = 0, high = stored.count;
  while (low < high) {
    int middle = (low + high) >> 1;
    if (lies_before(&stored.extents[middle], object, offset))
      low = middle + 1;
    else
      high = middle;
  }
  return *guess = (uint16_t)low;
}

static extent *owned(int place, int object) {
  return place >= 0 && place < stored.count && stored.extents[place].object == object ? &stored.extents[place] : NULL;
}

const extent *index_next(int object, uint32_t offset) {
  return owned(index_search(object, offset), object);
}

uint32_t index_end(int object) {
  const extent *last = owned(index_search(object + 1, 0) - 1, object);
  return last ? extent_end(last) : 0;
}

// These copy whole entries, since the small C libraries' memmove goes byte by byte.

static void open_gap(int place) {
  for (extent *run = &stored.extents[stored.count++]; run != &stored.extents[place]; run--)
    run[0] = run[-1];
}

static void close_gap(int place, int count) {
  stored.count -= count;
  for (extent *run = &stored.extents[place]; count && run != &stored.extents[stored.count]; run++)
    run[0] = run[count];
}

static void shorten(extent *run, uint32_t by) {
  run->length = (uint16_t)(run->length - by);
  stored.bytes -= by;
}

static void start_at(extent *run, uint32_t offset) {
  shorten(run, offset - run->offset);
  run->address += offset - run->offset;
  run->offset = offset;
}

bool index_cut(int object, uint32_t from, uint32_t to) {
  if (from >= to)
    return true;
  int first = index_search(object, from);
  extent *run = owned(first, object);
  if (run && run->offset < from) {
    if (extent_end(run) > to) {
      if (stored.count == MOST_EXTENTS)
        return false;
      open_gap(first);
      stored.bytes += run->length;
    }
    shorten(run, extent_end(run) - from);
    first++;
  }
  int last = first;
  for (; (run = owned(last, object)) && extent_end(run) <= to; last++)
    stored.bytes -= run->length;
  if (run && run->offset < to)
    start_at(run, to);
  close_gap(first, last - first);
  return true;
}

bool index_put(extent added) {
  if (!index_cut(added.object, added.offset, extent_end(&added)))
    return false;
  int place = index_search(added.object, added.offset);
  extent *before = owned(place - 1, added.object);
  // A block starts with a header, so bytes that touch in flash are in one block.
  if (before && extent_end(before) == added.offset && before->address + before->length == added.address) {
    before->length = (uint16_t)(before->length + added.length);
  } else {
    if (stored.count == MOST_EXTENTS)
      return false;
    open_gap(place);
    stored.extents[place] = added;
  }
  stored.bytes += added.length;
  return true;
}

span index_span(int object, uint32_t offset) {
  const extent *run = index_next(object, offset);
  if (run && run->offset <= offset)
    return (span){pool.bytes + run->address + (offset - run->offset), extent_end(run) - offset};
  uint32_t gap_end = run ? run->offset : object < SPACES ? OBJECT_SIZE : 0;
  return (span){blank, offset < gap_end ? lesser(gap_end - offset, sizeof blank) : 0};
}

void index_read(int object, uint32_t offset, void *out, uint32_t count) {
  memset(out, 0xFF, count);
  for (uint32_t done = 0; done < count;) {
    span piece = index_span(object, offset + done);
    if (!piece.length)
      return;
    uint32_t length = lesser(piece.length, count - done);
    memcpy((uint8_t *)out + done, piece.bytes, length);
    done += length;
  }
}
