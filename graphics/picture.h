// Stored pictures, read in place. docs/asset-formats.md has the byte layout.
#pragma once

#include "../storage/source.h"
#include "raster.h"

// Where a picture's bytes start.
typedef struct {
  source_t source;
  uint32_t offset;
} picture_ref;

// The whole picture, at the origin. Empty if no picture starts there.
box picture_bounds(picture_ref picture);

// Leaves pixels out. `cut` lowers the coverage of a decoded row, which starts at (x, y) in the picture.
typedef struct {
  void (*cut)(const void *context, int x, int y, const raster_rows *row);
  const void *context;
} picture_stencil;

// Draws `part` with its corner at (x, y). The stencil may be NULL. False if no picture starts there.
bool picture_draw(picture_ref picture, box part, int x, int y, const picture_stencil *stencil);
// Draws a picture pixel for pixel over an area of the glass. False unless it has exactly that size.
bool picture_draw_on_glass(picture_ref picture, box glass);
