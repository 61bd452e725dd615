// A span fill on the glass itself, in 3 KB whatever the shape. Reading is slow, so it reads little more than the
// region. When the queue is full, the panel's own memory holds the work: a run is parked in a colour that its row has
// nowhere else, and is found again by that colour.
#include <stdlib.h>

#include "../drivers/ports/port.h"
#include "../system/binding.h"
#include "raster.h"

#define QUEUE_SIZE 128
#define STRETCHES_PER_RUN 3
#define READ_AHEAD 12
// More than a row has pixels, so one is always free.
#define TINTS 512

// Part of a row to look at. The same part of the row at `y - direction` is filled already; 0 if that is not known.
typedef struct {
  int16_t y, left, right, direction;
} stretch;

typedef struct {
  box bounds;
  uint16_t old_color, new_color;
  int pixels_left; // runs out only if the panel does not read back what was written

  stretch queue[QUEUE_SIZE];
  unsigned taken, added;
  uint16_t tints[RASTER_GLASS_MAX]; // a row's parked runs have the new colour XOR this; 0 if it has none

  uint16_t row[RASTER_GLASS_MAX];
  int row_y, row_left, row_right; // the part of `row` that has been read
} flood;

static void remember(flood *fill, int y, int left, int right, int direction) {
  if (left < right && y >= fill->bounds.top && y < fill->bounds.bottom)
    fill->queue[fill->added++ % QUEUE_SIZE] = (stretch){(int16_t)y, (int16_t)left, (int16_t)right, (int16_t)direction};
}

static bool has_room(const flood *fill) {
  return fill->added - fill->taken <= QUEUE_SIZE - STRETCHES_PER_RUN;
}

static void read_part(flood *fill, int left, int right) {
  raster_glass_read(left, fill->row_y, right - left, fill->row + left);
}

static bool is_inside(flood *fill, int x) {
  if (x < fill->bounds.left || x >= fill->bounds.right)
    return false;
  int more = int_max(READ_AHEAD, (fill->row_right - fill->row_left) / 4);
  if (x < fill->row_left) {
    int left = int_max(fill->bounds.left, x - more);
    read_part(fill, left, fill->row_left);
    fill->row_left = left;
  } else if (x >= fill->row_right) {
    int right = int_min(fill->bounds.right, x + more);
    read_part(fill, fill->row_right, right);
    fill->row_right = right;
  }
  return fill->row[x] == fill->old_color;
}

static void read_row(flood *fill, int y, int left, int right) {
  port_watchdog_feed();
  fill->row_y = y;
  fill->row_left = int_max(fill->bounds.left, left);
  fill->row_right = int_min(fill->bounds.right, right);
  read_part(fill, fill->row_left, fill->row_right);
}

static uint16_t free_tint(flood *fill) {
  uint8_t taken[TINTS / 8] = {0};
  read_row(fill, fill->row_y, 0, RASTER_GLASS_MAX);
  // The run to be parked is still in the row, so the old colour counts as taken.
  for (int x = fill->row_left; x < fill->row_right; x++) {
    unsigned tint = fill->row[x] ^ fill->new_color;
    if (tint < TINTS)
      taken[tint / 8] |= (uint8_t)(1 << tint % 8);
  }
  uint16_t tint = 1;
  while (taken[tint / 8] >> tint % 8 & 1)
    tint++;
  return tint;
}

static void park(flood *fill, int left, int right) {
  int y = fill->row_y;
  if (!fill->tints[y])
    fill->tints[y] = free_tint(fill);
  raster_glass_fill((box){left, y, right, y + 1}, fill->new_color ^ fill->tints[y]);
}

// Fills a run that was found in `part`, and queues the pixels above and below it.
static void fill_run(flood *fill, stretch part, int left, int right) {
  raster_glass_fill((box){left, part.y, right, part.y + 1}, fill->new_color);
  fill->pixels_left -= right - left;
  int onward = part.direction ? part.direction : 1;
  remember(fill, part.y + onward, left, right, onward);
  if (part.direction) {
    remember(fill, part.y - onward, left, part.left, -onward);
    remember(fill, part.y - onward, part.right, right, -onward);
  } else {
    remember(fill, part.y - onward, left, right, -onward);
  }
}

static void explore(flood *fill, stretch part) {
  read_row(fill, part.y, part.left - 1, part.right + 1);
  for (int x = part.left; x < part.right; x++) {
    if (!is_inside(fill, x))
      continue;
    int left = x;
    while (is_inside(fill, left - 1))
      left--;
    while (is_inside(fill, x))
      x++;
    if (has_room(fill))
      fill_run(fill, part, left, x);
    else
      park(fill, left, x);
  }
}

// Takes up as many of a row's parked runs as the queue has room for.
static void unpark(flood *fill, int y) {
  uint16_t parked = fill->new_color ^ fill->tints[y];
  read_row(fill, y, 0, RASTER_GLASS_MAX);
  for (int x = fill->row_left; x < fill->row_right; x++) {
    int left = x;
    while (x < fill->row_right && fill->row[x] == parked)
      x++;
    if (x == left)
      continue;
    if (!has_room(fill))
      return;
    fill_run(fill, (stretch){.y = (int16_t)y}, left, x);
  }
  fill->tints[y] = 0;
}

static int first_parked_row(const flood *fill) {
  for (int y = fill->bounds.top; y < fill->bounds.bottom; y++)
    if (fill->tints[y])
      return y;
  return -1;
}

// False if it had to give up.
static bool flood_from(flood *fill, int x, int y) {
  raster_glass_read(x, y, 1, &fill->old_color);
  if (fill->old_color != fill->new_color)
    remember(fill, y, x, x + 1, 0);
  while (fill->pixels_left >= 0) {
    if (fill->taken != fill->added)
      explore(fill, fill->queue[fill->taken++ % QUEUE_SIZE]);
    else if ((y = first_parked_row(fill)) >= 0)
      unpark(fill, y);
    else
      return true;
  }
  return false;
}

void xs_flood_fill(xsMachine *the) {
  if (!raster_can_read())
    xsUnknownError("This panel cannot be read, so the area is not filled");
  box bounds = raster_glass_clip();
  box seed = box_intersect(raster_to_glass(box_at(ARG_INT(0), ARG_INT(1), 1, 1)), bounds);
  if (box_empty(seed))
    return;
  flood *fill = calloc(1, sizeof *fill);
  if (!fill)
    xsUnknownError("no RAM for the flood fill");
  fill->bounds = bounds;
  fill->new_color = (uint16_t)ARG_INT(2);
  fill->pixels_left = box_width(bounds) * box_height(bounds);
  bool complete = flood_from(fill, seed.left, seed.top);
  free(fill);
  if (!complete)
    xsUnknownError("The panel did not read back what was drawn, so the flood fill was stopped");
}
