// Lines and rectangles, in runs.
#include "../drivers/panel/panel_bus.h"
#include "../drivers/ports/port.h"
#include "integer_math.h"
#include "viewport.h"

#include <stdlib.h>

#define SOLID 0xFF
#define THICKEST 1024

static inline bool pattern_has(int step) {
  return pen.pattern & 0x80 >> (step & 7);
}

static void fill_box(box cells, uint16_t color) {
  fill_cells(cells.left, cells.top, cells.right, cells.bottom, color);
}

// Fills the columns, or rows, that the pattern has. It starts at `start` and runs in `direction`, 1 or -1.
static void fill_stripes(box cells, bool rows, int start, int direction, uint16_t color) {
  if (pen.pattern == SOLID) {
    fill_box(cells, color);
    return;
  }
  cells = box_intersect(cells, viewport.cells);
  int end = rows ? cells.bottom : cells.right;
  for (int at = rows ? cells.top : cells.left; at < end; at++) {
    int first = at;
    while (at < end && pattern_has((at - start) * direction))
      at++;
    if (at > first)
      fill_box(rows ? (box){cells.left, first, cells.right, at} : (box){first, cells.top, at, cells.bottom}, color);
  }
}

void raster_rectangle(box area, uint16_t color) {
  box cells = cells_of(area);
  fill_stripes(cells, false, cells.left, 1, color);
}

void raster_frame(box area, int thickness, uint16_t color) {
  thickness = int_max(thickness, 1);
  box outer = cells_of(area);
  box inner = {cell_x(area.left + thickness - 1) + 1, cell_y(area.top + thickness - 1) + 1,
               cell_x(area.right - thickness), cell_y(area.bottom - thickness)};
  if (box_empty(inner)) {
    bool tall = box_height(outer) > box_width(outer);
    fill_stripes(outer, tall, tall ? outer.top : outer.left, 1, color);
    return;
  }
  fill_stripes((box){outer.left, outer.top, outer.right, inner.top}, false, outer.left, 1, color);
  fill_stripes((box){outer.left, inner.bottom, outer.right, outer.bottom}, false, outer.left, 1, color);
  fill_stripes((box){outer.left, inner.top, inner.left, inner.bottom}, true, outer.top, 1, color);
  fill_stripes((box){inner.right, inner.top, outer.right, inner.bottom}, true, outer.top, 1, color);
}

// A line, with `along` for its longer axis and `across` for the other. It is turned round if need be so that `along`
// rises, which makes it the same line from either end; the pattern still starts where the host started.
typedef struct {
  bool steep;
  int along, across, length, rise;
  int pattern_start, pattern_direction;
  uint16_t color;
} stroke;

static void fill_dashes(const stroke *line, int along, int along_end, int across, int across_end) {
  box run = line->steep ? (box){across, along, across_end, along_end} : (box){along, across, along_end, across_end};
  fill_stripes(run, line->steep, line->pattern_start, line->pattern_direction, line->color);
}

ALWAYS_INLINE void fill_run(const stroke *line, int along, int along_end, int across, int across_end) {
  if (pen.pattern != SOLID)
    fill_dashes(line, along, along_end, across, across_end);
  else if (line->steep)
    fill_cells(across, along, across_end, along_end, line->color);
  else
    fill_cells(along, across, along_end, across_end, line->color);
}

// The same pixels as thin_line() gives, for a solid line that is seen whole.
PORT_HOT __attribute__((noinline)) static void plain_line(const stroke *line) {
  const int rise = 2 * abs(line->rise), length = 2 * line->length, direction = line->rise < 0 ? -1 : 1;
  const int end = line->along + line->length + 1;
  int error = line->length;
  for (int at = line->along, across = line->across; at < end; across += direction, error -= length) {
    int first = at;
    do
      at++, error += rise;
    while (error < length && at < end);
    if (line->steep)
      panel_run(across, first, across + 1, at);
    else
      panel_run(first, across, at, across + 1);
  }
}

// The divisor is positive. Near the screen 32 bits are enough, and a small core divides those ten times sooner.
static int64_t ceiling(int64_t dividend, int divisor) {
  if (dividend > 0)
    dividend += divisor - 1;
  return dividend == (int32_t)dividend ? (int32_t)dividend / divisor : dividend / divisor;
}

// The cells that can be seen, with `along` from left to right, counted from the line's start.
static box seen_from(const stroke *line) {
  box seen = viewport.cells;
  if (line->steep)
    seen = (box){seen.top, seen.left, seen.bottom, seen.right};
  return box_moved(seen, -line->along, -line->across);
}

// Narrows [first, end) to the n for which low <= n * factor < high.
static void narrow(int *first, int *end, int factor, int64_t low, int64_t high) {
  if (factor == 0) {
    if (low > 0 || high <= 0)
      *end = *first;
    return;
  }
  int64_t from = factor > 0 ? ceiling(low, factor) : ceiling(1 - high, -factor);
  int64_t to = factor > 0 ? ceiling(high, factor) : ceiling(1 - low, -factor);
  if (from > *first)
    *first = from < *end ? (int)from : *end;
  if (to < *end)
    *end = to > *first ? (int)to : *first;
}

// Step n is rounded to (2 n rise + length) / (2 length) across, so the walk can keep to the visible steps.
static void thin_line(const stroke *line) {
  box seen = seen_from(line);
  int first = int_max(0, seen.left), end = int_min(line->length + 1, seen.right);
  int rise = 2 * abs(line->rise), length = 2 * line->length, direction = line->rise < 0 ? -1 : 1;
  int across = line->across, error = line->length;
  if (rise && first < end) {
    int nearest = direction > 0 ? seen.top : 1 - seen.bottom, farthest = nearest + box_height(seen);
    narrow(&first, &end, rise, (int64_t)nearest * length - error, (int64_t)farthest * length - error);
    int64_t skipped = (int64_t)first * rise + error;
    int skipped_across = (int)ceiling(skipped + 1, length) - 1;
    across += direction * skipped_across;
    error = (int)(skipped - (int64_t)skipped_across * length);
  }
  first += line->along;
  end += line->along;
  for (int at = first; rise && at < end; at++) {
    if ((error += rise) < length)
      continue;
    fill_run(line, first, at + 1, across, across + 1);
    error -= length;
    across += direction;
    first = at + 1;
  }
  if (first < end)
    fill_run(line, first, end, across, across + 1);
}

// Covers the pixels whose middles lie in the rectangle around the line, with square ends at its end points.
static void thick_line(const stroke *line, int thickness) {
  box seen = seen_from(line);
  // Where the line's middle enters and leaves the visible steps. None of its pixels is a whole thickness further out.
  int enters = (int)ceiling((int64_t)int_min(int_max(seen.left, 0), line->length) * line->rise, line->length);
  int leaves = (int)ceiling((int64_t)int_min(int_max(seen.right, 0), line->length) * line->rise, line->length);
  int top = int_max(seen.top, int_min(enters, leaves) - thickness - 1);
  int bottom = int_min(seen.bottom, int_max(enters, leaves) + thickness + 1);
  if (top >= bottom)
    return;
  int64_t squared = (int64_t)line->length * line->length + (int64_t)line->rise * line->rise;
  int64_t reach = square_root((uint64_t)squared * (uint64_t)(thickness * thickness));

  box held = {0};
  for (int across = top; across <= bottom; across++) {
    int first = seen.left, end = across < bottom ? seen.right : first;
    int64_t sideways = 2 * (int64_t)across * line->length, forwards = (int64_t)across * line->rise;
    narrow(&first, &end, -2 * line->rise, -reach - sideways + 1, reach - sideways + 1);
    narrow(&first, &end, line->length, -forwards, squared - forwards + 1);
    if (first != held.left || end != held.right || across == bottom) {
      if (!box_empty(held))
        fill_run(line, line->along + held.left, line->along + held.right, line->across + held.top,
                 line->across + across);
      held = (box){first, across, end, across + 1};
    }
    held.bottom = across + 1;
  }
}

void raster_line(int x0, int y0, int x1, int y1, int thickness, uint16_t color) {
  x0 = cell_x(x0), y0 = cell_y(y0), x1 = cell_x(x1), y1 = cell_y(y1);
  bool steep = abs(y1 - y0) > abs(x1 - x0);
  stroke line = steep ? (stroke){true, y0, x0, y1 - y0, x1 - x0, y0, 1, color}
                      : (stroke){false, x0, y0, x1 - x0, y1 - y0, x0, 1, color};
  if (line.length < 0) {
    line.along += line.length;
    line.across += line.rise;
    line.length = -line.length;
    line.rise = -line.rise;
    line.pattern_direction = -1;
  }
  thickness = thickness > 1 ? cell_thickness(int_min(thickness, THICKEST)) : 1;
  const box bounds = {int_min(x0, x1), int_min(y0, y1), int_max(x0, x1) + 1, int_max(y0, y1) + 1};
  if (thickness == 1 && line.rise && pen.pattern == SOLID && begin_plain_runs(&bounds, color))
    plain_line(&line);
  else if (thickness == 1)
    thin_line(&line);
  else if (line.length > 0)
    thick_line(&line, thickness);
  else if (pattern_has(0))
    fill_box(box_at(x0 - (thickness - 1) / 2, y0 - (thickness - 1) / 2, thickness, thickness), color);
}
