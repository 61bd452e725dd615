#include "viewport.h"

#include "../drivers/panel/panel_bus.h"
#include "../drivers/ports/port.h"
#include "surface.h"

viewport_state viewport;

static int glass_width(int quarters) {
  return quarters & 1 ? PANEL_LONG_SIDE : PANEL_SHORT_SIDE;
}

void viewport_open(int quarters, int width, int height) {
  int across = glass_width(quarters), down = glass_width(quarters + 1);
  viewport.upright.quarters = quarters & 3;
  viewport.upright.width = width = width > 0 ? int_min(width, RASTER_SCREEN_MAX) : across;
  viewport.upright.height = height = height > 0 ? int_min(height, RASTER_SCREEN_MAX) : down;

  int factor = int_min(across / width, down / height);
  viewport.reduced = factor == 0;
  viewport.zoom = int_max(factor, 1);
  if (!viewport.reduced)
    viewport.scale = (raster_ratio){factor, 1};
  else
    viewport.scale = across * height <= down * width ? (raster_ratio){across, width} : (raster_ratio){down, height};

  int used_across = (cell_of(width - 1, 0) + 1) * viewport.zoom,
      used_down = (cell_of(height - 1, 0) + 1) * viewport.zoom;
  viewport.upright.screen = box_at((across - used_across) / 2, (down - used_down) / 2, used_across, used_down);
  viewport_turn(0);
}

void viewport_turn(int quarters) {
  viewport.quarters = (viewport.upright.quarters + quarters) & 3;
  viewport.width = quarters & 1 ? viewport.upright.height : viewport.upright.width;
  viewport.height = quarters & 1 ? viewport.upright.width : viewport.upright.height;
  viewport.phase_x = viewport.phase_y = 0;
  viewport.screen = viewport.upright.screen;
  for (int turn = 0; turn < (quarters & 3); turn++)
    viewport.screen = box_turned(viewport.screen, glass_width(viewport.upright.quarters + turn));
  surface_turn(viewport.quarters);
  viewport_set_window(box_at(0, 0, viewport.width, viewport.height), true);
}

void viewport_set_window(box area, bool move_origin) {
  if (move_origin) {
    viewport.origin_x = area.left;
    viewport.origin_y = area.top;
  }
  area = box_intersect(area, box_at(0, 0, viewport.width, viewport.height));
  viewport.window = raster_to_glass(box_moved(area, -viewport.origin_x, -viewport.origin_y));
  viewport_update_clip();
}

void viewport_update_clip(void) {
  viewport.clip = box_intersect(viewport.window, surface_bounds());
  if (box_empty(viewport.clip)) {
    viewport.clip = viewport.cells = (box){0};
    return;
  }
  box clip = box_moved(viewport.clip, -viewport.screen.left, -viewport.screen.top);
  int zoom = viewport.zoom;
  viewport.cells = (box){clip.left / zoom, clip.top / zoom, (clip.right - 1) / zoom + 1, (clip.bottom - 1) / zoom + 1};
}

// The host pixel under the middle of a glass pixel, or the nearest.
static int host_of(int glass, int size) {
  int position = floor_divide((2 * glass + 1) * viewport.scale.host, 2 * viewport.scale.glass);
  return int_max(0, int_min(position, size - 1));
}

void viewport_locate(int *x, int *y) {
  box point = box_at(*x, *y, 1, 1);
  for (int turn = 0; turn < viewport.quarters; turn++)
    point = box_turned(point, glass_width(turn));
  *x = host_of(point.left - viewport.screen.left, viewport.width);
  *y = host_of(point.top - viewport.screen.top, viewport.height);
}

PORT_HOT int cell_thickness(int thickness) {
  raster_ratio scale = viewport.scale;
  return int_max(1, viewport.reduced ? (thickness * scale.glass + scale.host / 2) / scale.host : thickness);
}

void raster_clip(box area) {
  viewport_set_window(area, false);
}

void raster_unclip(void) {
  viewport.window = viewport.screen;
  viewport_update_clip();
}

// The phase with which each pixel, counted from the other end, falls in the same cell as before.
static int mirrored_phase(int phase, int size) {
  return (cell_of(size - 1, phase) + 1) * viewport.scale.host - 1 - (size - 1) * viewport.scale.glass - phase;
}

void raster_half_turn(void) {
  int quarters = viewport.quarters;
  int phase_x = mirrored_phase(viewport.phase_x, viewport.width);
  int phase_y = mirrored_phase(viewport.phase_y, viewport.height);
  box window = box_turned(box_turned(viewport.window, glass_width(quarters)), glass_width(quarters + 1));
  viewport_turn(quarters - viewport.upright.quarters + 6);
  viewport.phase_x = phase_x;
  viewport.phase_y = phase_y;
  viewport.window = window;
  viewport_update_clip();
}

box raster_screen(void) {
  return box_at(0, 0, viewport.width, viewport.height);
}

bool raster_reduced(void) {
  return viewport.reduced;
}

raster_ratio raster_scale(void) {
  return viewport.scale;
}

box raster_to_glass(box area) {
  return glass_of_cells(cells_of(area));
}

static int first_pixel_of(int cell, int phase) {
  return -floor_divide(phase - cell * viewport.scale.host, viewport.scale.glass);
}

box raster_whole_cells(box area) {
  if (!viewport.reduced)
    return area;
  box cells = cells_of(area);
  area = (box){first_pixel_of(cells.left, viewport.phase_x), first_pixel_of(cells.top, viewport.phase_y),
               first_pixel_of(cells.right, viewport.phase_x), first_pixel_of(cells.bottom, viewport.phase_y)};
  return box_moved(area, -viewport.origin_x, -viewport.origin_y);
}

bool raster_row_repeats(int y) {
  return raster_to_glass(box_at(0, y, 1, 1)).top == raster_to_glass(box_at(0, y - 1, 1, 1)).top;
}

box raster_glass_clip(void) {
  return viewport.clip;
}

box raster_visible(void) {
  box area = viewport.cells;
  if (viewport.reduced) {
    int glass = viewport.scale.glass, host = viewport.scale.host;
    area = box_moved((box){area.left * host, area.top * host, area.right * host, area.bottom * host}, -viewport.phase_x,
                     -viewport.phase_y);
    area =
        (box){area.left / glass, area.top / glass, (area.right + glass - 1) / glass, (area.bottom + glass - 1) / glass};
  }
  return box_moved(area, -viewport.origin_x, -viewport.origin_y);
}
