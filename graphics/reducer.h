// Shrinks a block of host pixels to the glass, a row at a time. Each glass pixel is the mean of the host pixels under
// it, weighted by area, so thin strokes fade and do not drop out. For raster_rows.c only.
#pragma once

#include "raster.h"

// Points `rows` at buffers for the host's pixels, and returns which of them bear on the visible glass.
box reducer_begin(box area, int flags, raster_rows *rows);
// Takes in the first `count` pixels of the block's row `y`. Then call reducer_take until it returns false.
void reducer_add(int y, int count, bool last);
// Gives the next finished row of the visible glass, of which the first `count` pixels are there.
bool reducer_take(uint16_t *pixels, uint8_t *coverage, int *count);
