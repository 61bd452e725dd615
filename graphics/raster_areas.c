// Filling, reading and moving rectangles.
#include "raster.h"

#include "../drivers/panel/panel_bus.h"
#include "../drivers/ports/port.h"
#include "surface.h"
#include "viewport.h"

raster_pen pen = {.foreground = 0xFFFF, .pattern = 0xFF};

static int rows_per_line(box area) {
  return RASTER_GLASS_MAX / box_width(area);
}

static void combine_fill(const box *glass, uint16_t color) {
  box area = *glass;
  if (pen.mode == RASTER_RESTORE) {
    surface_restore(area);
    return;
  }
  if (!raster_can_read()) {
    surface_fill(&area, pen_combine(pen.background, color));
    return;
  }
  for (int y = area.top, rows = rows_per_line(area); y < area.bottom; y += rows) {
    box part = {area.left, y, area.right, int_min(y + rows, area.bottom)};
    uint16_t *line = panel_line();
    surface_read(part, line);
    for (int index = box_width(part) * box_height(part); index--;)
      line[index] = pen_combine(line[index], color);
    surface_write(part, line);
  }
}

ALWAYS_INLINE void fill_glass(box area, uint16_t color) {
  if (box_empty(area))
    return;
  if (pen.mode == RASTER_COPY)
    surface_fill(&area, color);
  else
    combine_fill(&area, color);
}

void raster_glass_fill(box area, uint16_t color) {
  fill_glass(box_intersect(area, viewport.clip), color);
}

PORT_HOT void fill_cells(int left, int top, int right, int bottom, uint16_t color) {
  fill_glass(box_intersect(glass_of_cells((box){left, top, right, bottom}), viewport.clip), color);
}

PORT_HOT bool begin_plain_runs(const box *cells, uint16_t color) {
  const box *seen = &viewport.cells;
  if (cells->left < seen->left || cells->top < seen->top || cells->right > seen->right || cells->bottom > seen->bottom)
    return false;
  if (viewport.zoom != 1 || pen.mode != RASTER_COPY || !surface_is_panel())
    return false;
  panel_begin_runs(viewport.screen.left, viewport.screen.top, color);
  return true;
}

PORT_HOT void raster_pixel(int x, int y, uint16_t color) {
  x = cell_x(x);
  y = cell_y(y);
  fill_cells(x, y, x + 1, y + 1, color);
}

void raster_fill(box area, uint16_t color) {
  box cells = cells_of(area);
  fill_cells(cells.left, cells.top, cells.right, cells.bottom, color);
}

void raster_clear(uint16_t color) {
  if (!box_empty(viewport.clip))
    surface_fill(&viewport.clip, color);
}

void raster_glass_read(int x, int y, int count, uint16_t *pixels) {
  if (count > 0)
    surface_read(box_at(x, y, count, 1), pixels);
}

static box readable_glass(void) {
  return box_intersect(viewport.screen, surface_bounds());
}

void raster_read(int x, int y, int count, uint16_t *pixels) {
  box row = box_intersect(raster_to_glass(box_at(x, y, count, 1)), readable_glass());
  uint16_t *line = panel_line();
  if (box_empty(row))
    row = (box){0};
  else
    raster_glass_read(row.left, row.top, box_width(row), line);
  for (int index = 0; index < count; index++) {
    int left = viewport.screen.left + cell_x(x + index) * viewport.zoom;
    bool seen = left + viewport.zoom > row.left && left < row.right && !box_empty(row);
    pixels[index] = seen ? line[int_max(left - row.left, 0)] : pen.background;
  }
}

void raster_copy(box area, int dx, int dy) {
  box from = raster_to_glass(area), moved = raster_to_glass(box_moved(area, dx, dy));
  dx = moved.left - from.left;
  dy = moved.top - from.top;
  box to = box_intersect(box_moved(box_intersect(from, readable_glass()), dx, dy), viewport.clip);
  if (box_empty(to) || !raster_can_read())
    return;
  // Going against the move reads each row before it is overwritten.
  for (int done = 0, rows = rows_per_line(to); done < box_height(to); done += rows) {
    rows = int_min(rows, box_height(to) - done);
    box part = box_at(to.left, dy > 0 ? to.bottom - done - rows : to.top + done, box_width(to), rows);
    uint16_t *line = panel_line();
    surface_read(box_moved(part, -dx, -dy), line);
    surface_write(part, line);
  }
}

void raster_roll(box area, int dx) {
  int distance = (dx < 0 ? -1 : 1) * cell_thickness(dx < 0 ? -dx : dx) * viewport.zoom;
  area = box_intersect(raster_to_glass(area), viewport.clip);
  if (box_empty(area) || dx == 0 || !raster_can_read())
    return;
  int width = box_width(area);
  int wrapped = (distance % width + width) % width;
  for (int y = area.top; wrapped && y < area.bottom; y++) {
    uint16_t *line = panel_line();
    surface_read(box_at(area.left, y, width, 1), line);
    surface_write(box_at(area.left, y, wrapped, 1), line + width - wrapped);
    surface_write(box_at(area.left + wrapped, y, width - wrapped, 1), line);
  }
}
