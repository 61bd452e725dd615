#include "raster_image.h"

#include "../drivers/ports/port.h"
#include "viewport.h"

uint16_t color_from_rgb332(unsigned byte) {
  unsigned red = byte >> 5 & 7, green = byte >> 2 & 7, blue = byte & 3;
  return (uint16_t)((red << 2 | red >> 1) << 11 | (green << 3 | green) << 5 | (blue << 3 | blue << 1 | blue >> 1));
}

static uint32_t bytes_for(int pixels, int depth) {
  return depth == IMAGE_MONO ? (uint32_t)(pixels + 7) / 8 : (uint32_t)(pixels * int_min(depth, 3));
}

static void seek(reader *in, uint64_t offset) {
  if (offset > INT32_MAX)
    offset = INT32_MAX;
  if (offset > reader_offset(in))
    reader_skip(in, (uint32_t)offset - reader_offset(in));
}

// The decoders return how many pixels there were.

static int decode_mono(const raster_rows *rows, reader *in) {
  unsigned bits = 0;
  for (int index = 0, x = rows->x; index < rows->count; index++, x++) {
    if (index == 0 || x % 8 == 0) {
      bits = reader_byte(in);
      if (in->ended)
        return index;
    }
    bool set = bits & 0x80u >> (x & 7);
    rows->pixels[index] = set ? pen.foreground : pen.background;
    if (rows->coverage)
      rows->coverage[index] = set;
  }
  return rows->count;
}

static int decode_color(const raster_rows *rows, int depth, reader *in) {
  for (int index = 0; index < rows->count; index++) {
    unsigned first = reader_byte(in), second = depth > IMAGE_RGB332 ? reader_byte(in) : 0;
    unsigned third = depth > IMAGE_RGB565 ? reader_byte(in) : 0;
    if (in->ended)
      return index;
    rows->pixels[index] = depth == IMAGE_RGB565   ? (uint16_t)(first << 8 | second)
                          : depth == IMAGE_RGB332 ? color_from_rgb332(first)
                          : depth == IMAGE_RGB666 ? rgb565(first << 2, second << 2, third << 2)
                                                  : rgb565(first, second, third);
    // The host's own bytes decide: a colour too dark for RGB565 is still not transparent.
    if (rows->coverage)
      rows->coverage[index] = (first | second | third) != 0;
  }
  return rows->count;
}

bool raster_image(box area, int format, reader *in) {
  if (box_empty(area))
    return true;
  int depth = format & ~IMAGE_TRANSPARENT;
  uint64_t start = reader_offset(in), stride = bytes_for(box_width(area), depth);
  raster_rows rows = raster_rows_of(area, format & IMAGE_TRANSPARENT ? RASTER_MASKED : RASTER_OPAQUE);
  uint32_t unseen = depth == IMAGE_MONO ? (uint32_t)rows.x / 8 : bytes_for(rows.x, depth);
  while (raster_next_row(&rows)) {
    seek(in, start + (uint64_t)rows.y * stride + unseen);
    int count = depth == IMAGE_MONO ? decode_mono(&rows, in) : decode_color(&rows, depth, in);
    if (count < rows.count) {
      raster_stop_rows(&rows, count);
      return false;
    }
  }
  uint64_t end = start + (uint64_t)box_height(area) * stride;
  if (reader_offset(in) < end) {
    seek(in, end - 1);
    reader_byte(in);
  }
  return !in->ended;
}

void raster_video(box area, int format, reader *in) {
  viewport_state before = viewport;
  raster_mode mode = pen.mode;
  pen.mode = RASTER_COPY;
  viewport_set_window(box_at(0, 0, viewport.width, viewport.height), true);
  if (box_empty(area))
    area = box_at(-RASTER_SCREEN_MAX, 0, 1, 1); // the data is still the video's
  while (raster_image(area, format & ~IMAGE_TRANSPARENT, in))
    port_watchdog_feed();
  viewport = before;
  pen.mode = mode;
}

void raster_write_memory(int address, int count, reader *in) {
  int width = viewport.width;
  if (address < 0 || address >= width * viewport.height)
    return;
  for (int x = address % width, y = address / width; count > 0 && y < viewport.height; x = 0) {
    int columns = int_min(count, width - x), rows = columns == width ? count / width : 1;
    if (!raster_image(box_at(x, y, columns, rows), IMAGE_RGB565, in))
      return;
    count -= columns * rows;
    y += rows;
  }
}
