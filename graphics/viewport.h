// Where the host's screen lies on the glass. For the raster kernels only.
//
// Shapes are worked out in cells. A cell is a host pixel, drawn as a square of `zoom` glass pixels, unless the screen
// is reduced: then it is a glass pixel, and a shape covers every cell that holds the corner of one of its host pixels.
// So neighbours leave no gaps, thin lines stay, and filling an area covers all that was drawn in it.
#pragma once

#include "raster.h"

typedef struct {
  struct {
    int quarters, width, height;
    box screen;
  } upright;         // before the host turns anything
  int quarters;      // the panel's turn
  int width, height; // the host's screen, as it is turned
  int origin_x, origin_y;
  raster_ratio scale;
  int phase_x, phase_y; // how far into its cell pixel 0 starts, in parts of `scale.host`
  int zoom;
  bool reduced;
  box screen; // on the glass, like the next two
  box window;
  box clip;  // the window, within the strip
  box cells; // those that the clip touches
} viewport_state;

extern viewport_state viewport;

// A width of 0 stands for the glass's own size.
void viewport_open(int quarters, int width, int height);
void viewport_turn(int quarters);
void viewport_set_window(box area, bool move_origin);
// Call when the surface's bounds have changed.
void viewport_update_clip(void);
// From the panel's portrait pixels to the host's screen.
void viewport_locate(int *x, int *y);

static inline int floor_divide(int dividend, int divisor) {
  return (dividend < 0 ? dividend - divisor + 1 : dividend) / divisor;
}

ALWAYS_INLINE int cell_of(int position, int phase) {
  return viewport.reduced ? floor_divide(position * viewport.scale.glass + phase, viewport.scale.host) : position;
}

ALWAYS_INLINE int cell_x(int x) {
  return cell_of(x + viewport.origin_x, viewport.phase_x);
}

ALWAYS_INLINE int cell_y(int y) {
  return cell_of(y + viewport.origin_y, viewport.phase_y);
}

static inline box cells_of(box area) {
  if (box_empty(area))
    return (box){0};
  return (box){cell_x(area.left), cell_y(area.top), cell_x(area.right - 1) + 1, cell_y(area.bottom - 1) + 1};
}

ALWAYS_INLINE box glass_of_cells(box cells) {
  int zoom = viewport.zoom;
  box zoomed = {cells.left * zoom, cells.top * zoom, cells.right * zoom, cells.bottom * zoom};
  return box_moved(zoomed, viewport.screen.left, viewport.screen.top);
}

// A line's thickness in cells.
int cell_thickness(int thickness);
// Clips, and draws in the pen's mode.
void fill_cells(int left, int top, int right, int bottom, uint16_t color);
// Whether a shape within these cells needs no clipping, scaling or mixing. If so, its runs may go to panel_run().
bool begin_plain_runs(const box *cells, uint16_t color);
