// The natives of sparse.ts. Each page of addresses names a cell of RAM, and pages with the same content can share one.

#include "sparse_ram.h"

#include <stdlib.h>
#include <string.h>

#include "../drivers/ports/port.h"

#define PAGE 128
#define BLANK 0       // the cell of every page that is all zeros
#define SPARE_CELLS 8 // for a fill in a full memory, and for a change that frees cells after it takes some
#define MOST_CELLS 256
#define MOST_KEPT 32
#define SELF SOURCE(SOURCE_SPARSE, 0)
#define FROZEN SOURCE(SOURCE_SPARSE, 1)

static uint8_t (*cells)[PAGE];
static uint16_t *users; // how many pages name each cell
static uint8_t *cell_of_page;
static uint32_t size;
static int limit, used;

// The cells that pages had at the freeze. Each counts as one more user, so a change takes a new cell.
static struct {
  void (*last_call)(void); // NULL unless frozen
  int count;
  uint16_t pages[MOST_KEPT];
  uint8_t cells[MOST_KEPT];
} kept;

// New content for a range: the first `split` bytes from one place, and the rest from another.
typedef struct {
  uint32_t address, length, split;
  source_t source, rest_source;
  uint32_t offset, rest_offset;
  const uint8_t *pattern; // instead of those: bytes that repeat every page, from `address` on
} change;

static uint32_t lesser(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}

static int kept_index(uint32_t page) {
  int index = 0;
  while (index < kept.count && kept.pages[index] != page)
    index++;
  return index;
}

static span sparse_span(uint32_t frozen, uint32_t offset) {
  if (offset >= size)
    return (span){0};
  int index = frozen ? kept_index(offset / PAGE) : kept.count;
  int cell = index < kept.count ? kept.cells[index] : cell_of_page[offset / PAGE];
  return (span){cells[cell] + offset % PAGE, PAGE - offset % PAGE};
}

source_t sparse_freeze(void (*last_call)(void)) {
  sparse_thaw();
  kept.last_call = last_call;
  return FROZEN;
}

void sparse_thaw(void) {
  while (kept.count) {
    int cell = kept.cells[--kept.count];
    used -= cell != BLANK && !--users[cell];
  }
  kept.last_call = NULL;
}

static void force_thaw(void) {
  if (kept.last_call)
    kept.last_call();
  sparse_thaw();
}

// False if there is no room for them, or might then be none for the change.
static bool keep_pages(uint32_t first, uint32_t last) {
  if (used + (int)(last - first + 1) > limit)
    return false;
  for (uint32_t page = first; page <= last; page++) {
    if (kept_index(page) < kept.count)
      continue;
    if (kept.count == MOST_KEPT)
      return false;
    uint8_t cell = cell_of_page[page];
    users[cell] += cell != BLANK;
    kept.pages[kept.count] = (uint16_t)page;
    kept.cells[kept.count++] = cell;
  }
  return true;
}

static bool is_blank(const uint8_t *content) {
  return !memcmp(content, cells[BLANK], PAGE);
}

static bool compose(const change *next, uint32_t page, uint8_t *content) {
  uint32_t start = page * PAGE > next->address ? page * PAGE : next->address;
  uint32_t from = start - next->address, count = lesser(next->length - from, PAGE - start % PAGE);
  uint8_t *out = content + start % PAGE;
  if (count < PAGE)
    memcpy(content, cells[cell_of_page[page]], PAGE);
  if (next->pattern) {
    for (uint32_t at = 0; at < count; at++)
      out[at] = next->pattern[(from + at) % PAGE];
    return true;
  }
  uint32_t first = from < next->split ? lesser(count, next->split - from) : 0;
  uint32_t rest_offset = next->rest_offset + from + first - next->split;
  return source_copy(next->source, next->offset + from, out, first) == first &&
         source_copy(next->rest_source, rest_offset, out + first, count - first) == count - first;
}

static int unused_cell(const uint16_t *counts) {
  for (int cell = 1; cell <= limit + SPARE_CELLS; cell++)
    if (!counts[cell])
      return cell;
  return -1;
}

enum { NO_ROOM = -1, SOURCE_ENDED = -2 };

// Returns how many cells are then in use. Given a copy of `users`, it only rehearses.
static int apply(const change *next, uint16_t *counts) {
  uint32_t first = next->address / PAGE, last = (next->address + next->length - 1) / PAGE;
  bool real = counts == users, backwards = next->source == SELF && next->offset < next->address;
  _Alignas(4) uint8_t contents[2][PAGE];
  // The page before the range counts too, so that a long run written a page at a time shares one cell.
  int in_use = used, neighbour = first && !backwards ? cell_of_page[first - 1] : BLANK;
  memcpy(contents[1], cells[neighbour], PAGE);
  for (uint32_t step = 0; step <= last - first; step++) {
    uint32_t page = backwards ? last - step : first + step;
    uint8_t *content = contents[step & 1];
    int old = cell_of_page[page], cell;
    // Between its first and last page a fill repeats itself, and `contents` holds that page twice.
    bool repeats = next->pattern && step > 2 && page != last;
    if (!repeats && !compose(next, page, content))
      return SOURCE_ENDED;
    if (repeats || !memcmp(contents[0], contents[1], PAGE))
      cell = neighbour;
    else if (is_blank(content))
      cell = BLANK;
    else if (old != BLANK && (counts[old] == 1 || !memcmp(content, cells[old], PAGE)))
      cell = old;
    else if ((cell = unused_cell(counts)) < 0)
      return NO_ROOM;
    if (real && cell != BLANK && cell != neighbour)
      memcpy(cells[cell], content, PAGE);
    in_use += cell != BLANK && !counts[cell]++;
    in_use -= old != BLANK && !--counts[old];
    neighbour = cell;
    if (real) {
      cell_of_page[page] = (uint8_t)cell;
      used = in_use;
    }
    port_watchdog_feed();
  }
  return in_use;
}

// The usual write: a few bytes, into a page that has a cell to itself.
static bool write_in_place(const change *next) {
  uint32_t within = next->address % PAGE;
  int cell = cell_of_page[next->address / PAGE];
  if (cell == BLANK || users[cell] != 1 || within + next->length > PAGE)
    return false;
  span piece = next->pattern ? (span){next->pattern, next->length} : source_span(next->source, next->offset);
  if ((next->pattern ? piece.length : lesser(piece.length, next->split)) < next->length)
    return false;
  memmove(cells[cell] + within, piece.bytes, next->length);
  if (!cells[cell][within] && is_blank(cells[cell])) {
    cell_of_page[next->address / PAGE] = BLANK;
    users[cell] = 0;
    used--;
  }
  return true;
}

static int rehearse(const change *next) {
  if (source_is_stream(next->source)) {
    int most = used;
    for (uint32_t page = next->address / PAGE; page * PAGE < next->address + next->length; page++)
      most += cell_of_page[page] == BLANK || users[cell_of_page[page]] > 1;
    return most;
  }
  uint16_t counts[MOST_CELLS];
  memcpy(counts, users, (size_t)(1 + limit + SPARE_CELLS) * sizeof *users);
  return apply(next, counts);
}

static void perform(xsMachine *the, const change *next) {
  if (next->address > size || next->length > size - next->address)
    xsRangeError("the address is outside the memory");
  if (!next->length)
    return;
  if (kept.last_call && !keep_pages(next->address / PAGE, (next->address + next->length - 1) / PAGE))
    force_thaw();
  if (write_in_place(next))
    return;
  int result = rehearse(next);
  bool long_fill = next->pattern && next->length > PAGE;
  if (result == NO_ROOM || (result > used && result > limit + (long_fill ? SPARE_CELLS - 2 : 0)))
    xsRangeError("the variable memory is full: it holds %d different pages of 128 bytes", limit);
  if (result == SOURCE_ENDED || apply(next, users) == SOURCE_ENDED)
    xsUnknownError("the data ended early");
}

void sparse_write(xsMachine *the, uint32_t address, source_t source, uint32_t offset, uint32_t length) {
  perform(the, &(change){.address = address, .length = length, .split = length, .source = source, .offset = offset});
}

void xs_sparse_open(xsMachine *the) {
  uint32_t pages = ((uint32_t)ARG_INT(0) + PAGE - 1) / PAGE;
  int wanted = ARG_INT(1);
  size_t cell_count = (size_t)(1 + wanted + SPARE_CELLS);
  if (wanted < 1 || cell_count > MOST_CELLS || pages > UINT16_MAX)
    xsRangeError("a sparse memory cannot be that large");
  force_thaw();
  free(cells);
  size = 0;
  cells = calloc(cell_count * (PAGE + sizeof *users) + pages, 1);
  if (!cells)
    xsUnknownError("no RAM for the variable memory");
  users = (uint16_t *)(cells + cell_count);
  cell_of_page = (uint8_t *)(users + cell_count);
  size = pages * PAGE;
  limit = wanted;
  used = 0;
  source_provide(SOURCE_SPARSE, sparse_span);
  RETURN_INT(SELF);
}

void xs_sparse_write(xsMachine *the) {
  sparse_write(the, (uint32_t)ARG_INT(0), ARG_INT(1), (uint32_t)ARG_INT(2), (uint32_t)ARG_INT(3));
}

void xs_sparse_write_number(xsMachine *the) {
  uint32_t value = (uint32_t)ARG_INT(1), length = lesser((uint32_t)ARG_INT(2), 4);
  uint8_t bytes[4] = {(uint8_t)(value >> 24), (uint8_t)(value >> 16), (uint8_t)(value >> 8), (uint8_t)value};
  perform(the, &(change){.address = (uint32_t)ARG_INT(0), .length = length, .pattern = bytes + 4 - length});
}

void xs_sparse_fill(xsMachine *the) {
  uint32_t period = (uint32_t)ARG_INT(2);
  if (!period || PAGE % period)
    xsRangeError("a fill's period must divide 128");
  uint8_t pattern[PAGE] = {0};
  source_copy(ARG_INT(3), (uint32_t)ARG_INT(4), pattern, lesser((uint32_t)ARG_INT(5), period));
  for (uint32_t at = period; at < PAGE; at++)
    pattern[at] = pattern[at - period];
  perform(the, &(change){.address = (uint32_t)ARG_INT(0), .length = (uint32_t)ARG_INT(1), .pattern = pattern});
}

void xs_sparse_push(xsMachine *the) {
  uint32_t address = (uint32_t)ARG_INT(0), length = (uint32_t)ARG_INT(1), count = lesser((uint32_t)ARG_INT(4), length);
  perform(the,
          &(change){address, length, length - count, SELF, ARG_INT(2), address + count, (uint32_t)ARG_INT(3), NULL});
}

void xs_sparse_free(xsMachine *the) {
  force_thaw();
  RETURN_INT(used < limit ? limit - used : 0);
}
