// The cursor is painted into the only copy of the picture, and the host draws over it without warning. So each pixel's
// old colour is kept, and trusted only while the pixel still shows the cursor.
#include "../../graphics/raster.h"
#include "../../system/binding.h"

#define WIDEST 31
// Almost an inversion: a true one would give just the colours that hosts draw with.
#define CONTRAST 0xFFDF

void xs_dwin_paint_cursor(xsMachine *the) {
  int left = ARG_INT(0), top = ARG_INT(1), width = int_min(ARG_INT(2), WIDEST);
  bool was_shown = ARG_BOOL(3), shown = ARG_BOOL(4), readable = raster_can_read();
  void *buffer;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(5), &buffer, &length);
  uint16_t *under = buffer, row[WIDEST];
  int bottom = top + (int)(length / sizeof *under) / width;
  for (int y = top; y < bottom; y++) {
    // On a reduced screen, a second row on the same glass would take the cursor for the picture.
    if (y > top && raster_row_repeats(y))
      continue;
    raster_read(left, y, width, row);
    for (int x = 0; x < width; x++, under++) {
      bool intact = was_shown && (row[x] ^ CONTRAST) == *under;
      if (!intact)
        *under = row[x];
      if (intact != shown || !readable)
        raster_pixel(left + x, y, shown ? *under ^ CONTRAST : *under);
    }
  }
}
