// A span fill on the glass itself. Reading is slow, so it reads little more than the region, once.
#include <stdlib.h>

#include "../drivers/ports/port.h"
#include "../system/binding.h"
#include "raster.h"

#define QUEUE_SIZE 256
#define READ_AHEAD 12

// Part of a row to look at. The same part of the row at `y - direction` is filled already; 0 if that is not known.
typedef struct {
  int16_t y, left, right, direction;
} stretch;

typedef struct {
  box bounds;
  uint16_t old_color, new_color;

  stretch queue[QUEUE_SIZE];
  unsigned taken, added;
  // A bit for each pixel still to look at, made only for a shape so intricate that the queue overflows.
  uint8_t *overflow;
  bool overflowed, out_of_memory;

  uint16_t row[RASTER_GLASS_MAX];
  int row_y, row_left, row_right; // the part of `row` that has been read
} flood;

static int bit_of(const flood *fill, int x, int y) {
  return (y - fill->bounds.top) * box_width(fill->bounds) + x - fill->bounds.left;
}

static void remember(flood *fill, int y, int left, int right, int direction) {
  if (left >= right || y < fill->bounds.top || y >= fill->bounds.bottom)
    return;
  if (fill->added - fill->taken < QUEUE_SIZE) {
    fill->queue[fill->added++ % QUEUE_SIZE] = (stretch){(int16_t)y, (int16_t)left, (int16_t)right, (int16_t)direction};
    return;
  }
  if (!fill->overflow)
    fill->overflow = calloc((size_t)(box_width(fill->bounds) * box_height(fill->bounds) + 7) / 8, 1);
  fill->out_of_memory |= !fill->overflow;
  fill->overflowed = fill->overflow;
  for (int bit = bit_of(fill, left, y); fill->overflow && bit < bit_of(fill, right, y); bit++)
    fill->overflow[bit >> 3] |= (uint8_t)(1 << (bit & 7));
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

static void explore(flood *fill, stretch part) {
  fill->row_y = part.y;
  fill->row_left = int_max(fill->bounds.left, part.left - 1);
  fill->row_right = int_min(fill->bounds.right, part.right + 1);
  read_part(fill, fill->row_left, fill->row_right);
  for (int x = part.left; x < part.right; x++) {
    if (!is_inside(fill, x))
      continue;
    int left = x;
    while (is_inside(fill, left - 1))
      left--;
    while (is_inside(fill, x))
      x++;
    raster_glass_fill((box){left, part.y, x, part.y + 1}, fill->new_color);
    int onward = part.direction ? part.direction : 1;
    remember(fill, part.y + onward, left, x, onward);
    if (part.direction) {
      remember(fill, part.y - onward, left, part.left, -onward);
      remember(fill, part.y - onward, part.right, x, -onward);
    } else {
      remember(fill, part.y - onward, left, x, -onward);
    }
  }
}

static void drain(flood *fill, stretch first) {
  explore(fill, first);
  while (fill->taken != fill->added) {
    port_watchdog_feed();
    explore(fill, fill->queue[fill->taken++ % QUEUE_SIZE]);
  }
}

static void drain_overflow(flood *fill) {
  fill->overflowed = false;
  for (int y = fill->bounds.top, bit = 0; y < fill->bounds.bottom; y++) {
    port_watchdog_feed();
    for (int x = fill->bounds.left; x < fill->bounds.right; x++, bit++) {
      if (!(fill->overflow[bit >> 3] >> (bit & 7) & 1))
        continue;
      fill->overflow[bit >> 3] &= (uint8_t)~(1 << (bit & 7));
      drain(fill, (stretch){(int16_t)y, (int16_t)x, (int16_t)(x + 1), 0});
    }
  }
}

// False if memory ran out.
static bool flood_from(int x, int y, uint16_t color) {
  flood *fill = calloc(1, sizeof *fill);
  if (!fill)
    return false;
  fill->bounds = raster_glass_clip();
  fill->new_color = color;
  raster_glass_read(x, y, 1, &fill->old_color);
  if (fill->old_color != color)
    drain(fill, (stretch){(int16_t)y, (int16_t)x, (int16_t)(x + 1), 0});
  while (fill->overflowed)
    drain_overflow(fill);
  bool complete = !fill->out_of_memory;
  free(fill->overflow);
  free(fill);
  return complete;
}

void xs_flood_fill(xsMachine *the) {
  if (!raster_can_read())
    xsUnknownError("This panel cannot be read, so the area is not filled");
  box seed = box_intersect(raster_to_glass(box_at(ARG_INT(0), ARG_INT(1), 1, 1)), raster_glass_clip());
  if (!box_empty(seed) && !flood_from(seed.left, seed.top, (uint16_t)ARG_INT(2)))
    xsUnknownError("the area is too intricate for the free memory, and is only partly filled");
}
