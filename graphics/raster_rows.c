// Blocks of pixels on their way to the surface.
#include "../drivers/panel/panel_bus.h"
#include "../drivers/ports/port.h"
#include "reducer.h"
#include "surface.h"
#include "viewport.h"

#include <string.h>

#define FULL 255
// Less than half, so that strokes which straddle two pixels do not drop out.
#define WORTH_A_PIXEL 96

static struct {
  enum { DIRECT, IN_STRIP, STAGED, REDUCED } path;
  int flags, zoom;
  bool started;
  int end_y;
  box seen;        // the glass that is still to be drawn
  int left;        // where on the glass the first pixel of each row starts, perhaps before `seen`
  int row_end;     // and where the current row ends
  uint16_t *batch; // DIRECT: the line buffer, which takes as many rows as fit
} block;

static uint16_t staged_pixels[RASTER_GLASS_MAX];
static _Alignas(uint32_t) uint8_t staged_coverage[RASTER_GLASS_MAX];

PORT_HOT void fill_pixels(uint16_t *pixels, int count, uint16_t color) {
  typedef uint32_t __attribute__((may_alias)) pixel_pair;
  if (count >= 16) {
    if ((uintptr_t)pixels & 2)
      *pixels++ = color, count--;
    pixel_pair *pairs = (pixel_pair *)(void *)pixels, pair = color * 0x10001u;
    for (pixel_pair *end = pairs + (count >> 3) * 4; pairs != end; pairs += 4)
      pairs[0] = pairs[1] = pairs[2] = pairs[3] = pair;
    pixels = (uint16_t *)pairs;
    count &= 7;
  }
  while (count-- > 0)
    *pixels++ = color;
}

// Repeats each of the first pixels in place, to make `width` glass pixels.
static void zoom_row(int width, bool with_coverage) {
  int offset = block.seen.left - block.left + width - 1;
  for (int to = width - 1, from = offset / block.zoom, copies = offset % block.zoom + 1; to >= 0; to--) {
    staged_pixels[to] = staged_pixels[from];
    if (with_coverage)
      staged_coverage[to] = staged_coverage[from];
    if (--copies == 0)
      from--, copies = block.zoom;
  }
}

// The area's rows are all alike.
static void write_rows(box area, const uint16_t *pixels) {
  surface_expect(area);
  for (int y = area.top; y < area.bottom; y++)
    surface_write((box){area.left, y, area.right, y + 1}, pixels);
}

static void write_runs(box area, const uint8_t *coverage, int least) {
  int width = box_width(area);
  uint16_t *line = panel_line();
  if (pen.mode == RASTER_COPY)
    memcpy(line, staged_pixels, (size_t)width * sizeof *line);
  else
    for (int x = 0; x < width; x++)
      line[x] = pen_combine(pen.background, staged_pixels[x]);
  if (!coverage) {
    write_rows(area, line);
    return;
  }
  for (int x = 0; x < width; x++) {
    int first = x;
    while (x < width && coverage[x] >= least)
      x++;
    if (x > first)
      write_rows((box){area.left + first, area.top, area.left + x, area.bottom}, line + first);
  }
}

static void merge_rows(box area, const uint8_t *coverage) {
  int first = 0, end = box_width(area);
  while (coverage && first < end && !coverage[first])
    first++;
  while (coverage && first < end && !coverage[end - 1])
    end--;
  for (int y = area.top; first < end && y < area.bottom; y++) {
    box row = {area.left + first, y, area.left + end, y + 1};
    uint16_t *line = panel_line();
    surface_read(row, line + first);
    for (int x = first; x < end; x++) {
      if (coverage && !coverage[x])
        continue;
      uint16_t color = pen_combine(line[x], staged_pixels[x]);
      line[x] = block.flags & RASTER_BLENDED ? raster_blend(line[x], color, coverage[x]) : color;
    }
    surface_write(row, line + first);
  }
}

// Most of a glyph or an icon is wholly clear or wholly covered, so coverage is looked at four pixels at a time.
static void merge_in_strip(uint16_t *row, int width, bool blended) {
  const uint16_t *over = staged_pixels;
  const uint8_t *coverage = staged_coverage;
  for (; width > 0; width -= 4, row += 4, over += 4, coverage += 4) {
    uint32_t four;
    memcpy(&four, __builtin_assume_aligned(coverage, sizeof four), sizeof four);
    if (four == UINT32_MAX && width >= 4) {
      row[0] = over[0], row[1] = over[1], row[2] = over[2], row[3] = over[3];
      continue;
    }
    for (int x = 0; four && x < 4 && x < width; x++)
      if (coverage[x])
        row[x] = blended && coverage[x] != FULL ? raster_blend(row[x], over[x], coverage[x]) : over[x];
  }
}

static bool partly_covered(int width) {
  for (int x = 0; x < width; x++)
    if (staged_coverage[x] != 0 && staged_coverage[x] != FULL)
      return true;
  return false;
}

// Draws the staged row, or as much of it as `count` pixels make.
static void draw_staged(int count) {
  box area = {block.seen.left, block.seen.top, int_min(block.seen.right, block.left + count * block.zoom),
              int_min(block.row_end, block.seen.bottom)};
  block.seen.top = block.row_end;
  block.row_end += block.zoom;
  if (box_empty(area))
    return;
  const uint8_t *coverage = block.flags & (RASTER_MASKED | RASTER_BLENDED) ? staged_coverage : NULL;
  if (block.zoom > 1)
    zoom_row(box_width(area), coverage);
  if (coverage && pen.mode == RASTER_COPY && surface_row(area.left, area.top)) {
    for (int y = area.top; y < area.bottom; y++)
      merge_in_strip(surface_row(area.left, y), box_width(area), block.flags & RASTER_BLENDED);
    return;
  }
  bool blends = block.flags & RASTER_BLENDED && partly_covered(box_width(area));
  if ((blends || pen.mode != RASTER_COPY) && raster_can_read())
    merge_rows(area, coverage);
  else
    write_runs(area, coverage, blends ? WORTH_A_PIXEL : 1);
}

// Sends the whole rows that lie in the line buffer before `end`.
static inline void send_batch(const uint16_t *end, int width) {
  if (end == block.batch)
    return;
  int rows = end - block.batch == width ? 1 : (int)(end - block.batch) / width;
  surface_write((box){block.seen.left, block.seen.top, block.seen.right, block.seen.top + rows}, block.batch);
  block.seen.top += rows;
}

static void reduce_row(const raster_rows *rows, int count, bool last) {
  reducer_add(rows->y, count, last);
  while (reducer_take(staged_pixels, staged_coverage, &count))
    draw_staged(count);
}

raster_rows raster_rows_of(box area, int flags) {
  bool on_glass = flags & RASTER_ON_GLASS, opaque = !(flags & (RASTER_MASKED | RASTER_BLENDED));
  box glass = on_glass ? area : raster_to_glass(area);
  block.seen = box_intersect(glass, viewport.clip);
  block.started = false;
  block.end_y = 0;
  if (box_empty(block.seen))
    return (raster_rows){0};
  block.flags = flags;
  block.zoom = on_glass ? 1 : viewport.zoom;
  if (opaque && pen.mode == RASTER_COPY)
    surface_expect(block.seen);

  box wanted = box_moved(block.seen, -glass.left, -glass.top);
  if (block.zoom > 1)
    wanted = (box){wanted.left / block.zoom, wanted.top / block.zoom, (wanted.right - 1) / block.zoom + 1,
                   (wanted.bottom - 1) / block.zoom + 1};
  block.left = glass.left + wanted.left * block.zoom;
  block.row_end = glass.top + (wanted.top + 1) * block.zoom;

  raster_rows rows = {.pixels = staged_pixels, .coverage = opaque ? NULL : staged_coverage};
  if (viewport.reduced && !on_glass) {
    block.path = REDUCED;
    wanted = reducer_begin(area, flags, &rows);
  } else if (opaque && pen.mode == RASTER_COPY && block.zoom == 1) {
    rows.pixels = surface_row(block.seen.left, block.seen.top);
    block.path = rows.pixels ? IN_STRIP : DIRECT;
    if (block.path == DIRECT)
      rows.pixels = block.batch = panel_line();
  } else {
    block.path = STAGED;
  }
  rows.x = wanted.left;
  rows.y = wanted.top;
  rows.count = box_width(wanted);
  block.end_y = wanted.bottom;
  return rows;
}

bool raster_next_row(raster_rows *rows) {
  if (rows->y >= block.end_y)
    return false;
  if (!block.started)
    return block.started = true;
  bool last = rows->y + 1 == block.end_y;
  if (block.path == DIRECT) {
    rows->pixels += rows->count;
    if (last || rows->pixels - block.batch + rows->count > RASTER_GLASS_MAX) {
      send_batch(rows->pixels, rows->count);
      rows->pixels = block.batch = panel_line();
    }
  } else if (block.path == IN_STRIP) {
    rows->pixels = surface_row(block.seen.left, ++block.seen.top);
  } else if (block.path == STAGED) {
    port_watchdog_feed();
    draw_staged(rows->count);
  } else {
    port_watchdog_feed();
    reduce_row(rows, rows->count, last);
  }
  rows->y++;
  return !last;
}

void raster_stop_rows(raster_rows *rows, int count) {
  if (!block.started || rows->y >= block.end_y)
    return;
  if (block.path == DIRECT) {
    send_batch(rows->pixels, rows->count);
    if (count > 0)
      surface_write(box_at(block.seen.left, block.seen.top, count, 1), rows->pixels);
  } else if (block.path == STAGED) {
    draw_staged(count);
  } else if (block.path == REDUCED) {
    reduce_row(rows, count, true);
  }
  block.end_y = rows->y;
}
