#include "reducer.h"

#include "../drivers/ports/port.h"
#include "viewport.h"

#include <stdlib.h>
#include <string.h>

// Positions are in sixteenths of a cell, so the weights under a whole cell add up to 256.
#define STEP_BITS 4
#define STEPS (1 << STEP_BITS)
#define WHOLE (STEPS * STEPS)

typedef struct {
  uint16_t red, green, blue, weight;
} sum;

// How a host pixel is shared along one axis: `own` sixteenths go to its cell and `spill` to the next.
typedef struct {
  int16_t cell;
  uint8_t own, spill;
} share;

// Allocated on first use: most screens are never reduced.
static sum *sums; // one more than the visible cells at either side
static share *columns;
static uint16_t *host_pixels;
static uint8_t *host_coverage;

static struct {
  int flags, top;
  box all, seen; // cells
  int row;       // the one in `sums`
  int reached;   // how many of its visible cells have had pixels
  share vertical;
  int count;
  bool finished, last;
} job;

static void allocate(void) {
  // Host pixels just off the screen may share its last cell.
  size_t longest = (size_t)(int_max(viewport.width, viewport.height) + 2 * STEPS);
  sums = malloc((RASTER_GLASS_MAX + 2) * sizeof *sums);
  columns = malloc(longest * sizeof *columns);
  host_pixels = malloc(longest * sizeof *host_pixels);
  host_coverage = malloc(longest);
  if (!sums || !columns || !host_pixels || !host_coverage)
    port_crash("no RAM for reducing");
}

// What would spill past the block's last cell stays in it.
static share share_of(int position, int phase, int end_cell) {
  int from = cell_of(position * STEPS, phase * STEPS), to = cell_of((position + 1) * STEPS, phase * STEPS);
  int cell = from >> STEP_BITS;
  int border = cell + 1 == end_cell ? to : int_min(to, (cell + 1) * STEPS);
  return (share){(int16_t)cell, (uint8_t)(border - from), (uint8_t)(to - border)};
}

static void start_row(int row) {
  job.row = row;
  job.reached = 0;
  memset(sums, 0, (size_t)(box_width(job.seen) + 2) * sizeof *sums);
}

box reducer_begin(box area, int flags, raster_rows *rows) {
  if (!sums)
    allocate();
  rows->pixels = host_pixels;
  rows->coverage = rows->coverage ? host_coverage : NULL;
  job.flags = flags;
  job.top = area.top + viewport.origin_y;
  job.all = cells_of(area);
  job.seen = box_intersect(job.all, viewport.cells);
  box wanted = box_intersect(area, raster_visible());
  for (int x = wanted.left; x < wanted.right; x++) {
    share *column = &columns[x - wanted.left];
    *column = share_of(x + viewport.origin_x, viewport.phase_x, job.all.right);
    column->cell = (int16_t)(column->cell - job.seen.left + 1);
  }
  start_row(job.seen.top);
  return box_moved(wanted, -area.left, -area.top);
}

static inline void weigh(sum *into, unsigned pixel, unsigned weight) {
  into->red = (uint16_t)(into->red + (pixel >> 11) * weight);
  into->green = (uint16_t)(into->green + (pixel >> 5 & 63) * weight);
  into->blue = (uint16_t)(into->blue + (pixel & 31) * weight);
  into->weight = (uint16_t)(into->weight + weight);
}

static void accumulate(unsigned height) {
  bool blended = job.flags & RASTER_BLENDED, masked = blended || job.flags & RASTER_MASKED;
  for (int x = 0; x < job.count; x++) {
    if (masked && !host_coverage[x])
      continue;
    share column = columns[x];
    unsigned strength = height * (blended ? host_coverage[x] + 1u : 256u);
    weigh(&sums[column.cell], host_pixels[x], column.own * strength >> 8);
    if (column.spill)
      weigh(&sums[column.cell + 1], host_pixels[x], column.spill * strength >> 8);
  }
  if (job.count > 0)
    job.reached = int_max(job.reached, int_min(columns[job.count - 1].cell, box_width(job.seen)));
}

void reducer_add(int y, int count, bool last) {
  job.vertical = share_of(job.top + y, viewport.phase_y, job.all.bottom);
  job.count = count;
  job.last = last;
  if (job.vertical.cell < job.row) {
    accumulate(job.vertical.spill);
    job.vertical.spill = 0;
    job.finished = false;
  } else {
    accumulate(job.vertical.own);
    job.finished = cell_of(job.top + y + 1, viewport.phase_y) > job.row;
  }
}

static void average(uint16_t *pixels, uint8_t *coverage) {
  // A mask keeps a cell that holds half of a line one host pixel wide.
  unsigned least = (unsigned)cell_of(STEPS, 0) * STEPS / 2;
  for (int x = 0; x < job.reached; x++) {
    const sum *cell = &sums[x + 1];
    unsigned weight = cell->weight, half = weight / 2;
    if (weight == WHOLE)
      pixels[x] = (uint16_t)((cell->red + half) / WHOLE << 11 | (cell->green + half) / WHOLE << 5 |
                             (cell->blue + half) / WHOLE);
    else if (weight)
      pixels[x] = (uint16_t)((cell->red + half) / weight << 11 | (cell->green + half) / weight << 5 |
                             (cell->blue + half) / weight);
    coverage[x] = (uint8_t)(job.flags & RASTER_BLENDED ? int_min((int)weight, 255) : weight >= least);
  }
}

bool reducer_take(uint16_t *pixels, uint8_t *coverage, int *count) {
  if (job.row >= job.seen.bottom || !(job.finished || (job.last && job.reached)))
    return false;
  average(pixels, coverage);
  *count = job.reached;
  start_row(job.row + 1);
  if (job.vertical.spill)
    accumulate(job.vertical.spill);
  job.vertical.spill = 0;
  job.finished = false;
  return true;
}
