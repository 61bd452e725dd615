// Where glass pixels go: the panel, or a strip of RAM that stands in for part of it. For the raster kernels only.
#pragma once

#include "raster.h"

void surface_turn(int quarters);
bool surface_is_panel(void);
// Areas must lie within these.
box surface_bounds(void);

// These are as in panel_bus.h, and pixels come from panel_line().
void surface_expect(box area);
void surface_fill(const box *area, uint16_t color);
void surface_write(box area, const uint16_t *pixels);
void surface_restore(box area);
// Gives the background colour where nothing can be read.
void surface_read(box area, uint16_t *pixels);

// The pixel and those to its right, if they lie in order in a strip. Otherwise NULL.
uint16_t *surface_row(int x, int y);

static inline uint16_t pen_combine(uint16_t under, uint16_t color) {
  switch (pen.mode) {
  case RASTER_OR:
    return under | color;
  case RASTER_AND:
    return under & color;
  case RASTER_XOR:
    return under ^ color;
  case RASTER_NOT:
    return (uint16_t)~under;
  default:
    return color;
  }
}
