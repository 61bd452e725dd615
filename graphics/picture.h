// Stored pictures, read in place. docs/asset-formats.md has the byte layout.
#pragma once

#include "../storage/source.h"
#include "raster.h"

#define PICTURE_NO_KEY (-1)

// Where a picture's bytes start.
typedef struct {
  source_t source;
  uint32_t offset;
} picture_ref;

// The whole picture, at the origin. Empty if no picture starts there.
box picture_bounds(picture_ref picture);
// Draws `part` with its corner at (x, y), leaving out pixels of the colour `key`. False if no picture starts there.
bool picture_draw(picture_ref picture, box part, int x, int y, int32_t key);
