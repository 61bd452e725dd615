#include "glyph_sampler.h"

#include "../raster.h"

// `span` and `ink` are in 256ths of a glyph pixel.
static sampler_axis axis_of(int span, int ink, int size, int bit_step, int pixels) {
  int32_t step = span == pixels * 256 ? SAMPLER_ONE : int_max(span * 256 / pixels, 16);
  return (sampler_axis){-ink * 256, step, size, bit_step};
}

static void reverse(sampler *from, sampler_axis *axis, int span) {
  from->first_bit += (axis->size - 1) * axis->bit_step;
  axis->bit_step = -axis->bit_step;
  axis->start = axis->size * SAMPLER_ONE - axis->start - span * 256;
}

static void open_pixels(sampler *from, const glyph *shape) {
  from->first_bit = 0;
  from->depth = shape->depth;
  from->source = shape->source;
  from->offset = shape->offset;
  from->held = source_span(shape->source, shape->offset);
  from->held_from = 0;
}

void sampler_open(sampler *from, const fitted_glyph *fitted, int quarters, int width, int height) {
  const glyph *shape = &fitted->shape;
  bool sideways = quarters & 1;
  sampler_axis *along = sideways ? &from->y : &from->x, *down = sideways ? &from->x : &from->y;
  open_pixels(from, shape);
  *along = axis_of(fitted->span_x, fitted->ink_x, shape->width, shape->depth, sideways ? height : width);
  *down = axis_of(fitted->span_y, fitted->ink_y, shape->height, shape->stride, sideways ? width : height);
  if (quarters >= 2)
    reverse(from, along, fitted->span_x);
  if (quarters == 1 || quarters == 2)
    reverse(from, down, fitted->span_y);
}

static int floor_divide(int32_t value, int32_t by) {
  if (by == SAMPLER_ONE)
    return value >> 16;
  return value >= 0 ? value / by : -((by - 1 - value) / by);
}

void sampler_extent(const sampler_axis *axis, int *first, int *end) {
  *first = floor_divide(-axis->start, axis->step);
  *end = -floor_divide(axis->start - axis->size * SAMPLER_ONE, axis->step);
}

static uint8_t fetch_byte(sampler *from, uint32_t index) {
  from->held = source_span(from->source, from->offset + index);
  from->held_from = index;
  return from->held.length ? from->held.bytes[0] : 0;
}

// The pixel's value, in the top bits of a byte.
static inline unsigned bits_at(sampler *from, int bit) {
  uint32_t index = (uint32_t)bit >> 3, held = index - from->held_from;
  return (uint8_t)((held < from->held.length ? from->held.bytes[held] : fetch_byte(from, index)) << (bit & 7));
}

static inline unsigned level_at(sampler *from, int bit) {
  static const uint8_t full_scale[] = {[1] = 255, [2] = 85, [4] = 17};
  return (bits_at(from, bit) >> (8 - from->depth)) * full_scale[from->depth];
}

static inline bool one_to_one(const sampler *from) {
  return from->x.step == SAMPLER_ONE && from->y.step == SAMPLER_ONE && !((from->x.start | from->y.start) & 0xFFFF);
}

static inline int bit_of(const sampler *from, int column, int row) {
  return from->first_bit + column * from->x.bit_step + row * from->y.bit_step;
}

// A glass pixel is the mean of the glyph under a window. A window as wide as the pixel keeps a bitmap's edges hard
// and loses no stroke in reducing; one as wide as a glyph pixel interpolates a smooth glyph that is enlarged.
static int32_t window_of(const sampler_axis *axis, int depth) {
  return depth > 1 && axis->step < SAMPLER_ONE ? SAMPLER_ONE : axis->step;
}

static int32_t window_start(const sampler_axis *axis, int32_t window, int pixel) {
  return axis->start + pixel * axis->step - (window - axis->step) / 2;
}

// How much of glyph pixel `index` lies between two positions, in 256ths.
static inline unsigned overlap(int index, int32_t low, int32_t high) {
  return (unsigned)((int_min(high, (index + 1) * SAMPLER_ONE) >> 8) - (int_max(low, index * SAMPLER_ONE) >> 8));
}

// Steepens the blurred edges of an enlarged glyph, and darkens the thinned strokes of a reduced one.
static void restore_contrast(const sampler *from, int count, uint8_t *coverage) {
  int32_t step = int_max(from->x.step, from->y.step);
  bool blurred = from->depth > 1 && step < SAMPLER_ONE;
  if (!blurred && step <= SAMPLER_ONE)
    return;
  int pivot = blurred ? 128 : 0, gain = blurred ? 256 * SAMPLER_ONE / step : from->depth == 1 ? 340 : 290;
  for (int index = 0; index < count; index++)
    coverage[index] = (uint8_t)int_max(0, int_min(255, pivot + ((coverage[index] - pivot) * gain >> 8)));
}

static void resample_row(sampler *from, int x, int y, int count, uint8_t *coverage) {
  static uint16_t sums[GLYPH_SIZE_MAX];
  int32_t tall = window_of(&from->y, from->depth), top = window_start(&from->y, tall, y);
  int32_t wide = window_of(&from->x, from->depth), left = window_start(&from->x, wide, x);
  int first = int_max(0, left >> 16);
  int end = int_min(from->x.size, ((left + (count - 1) * from->x.step + wide) >> 16) + 1);

  for (int column = first; column < end; column++)
    sums[column] = 0;
  unsigned rows_span = (unsigned)int_max(1, ((top + tall) >> 8) - (top >> 8));
  for (int row = int_max(0, top >> 16); row < from->y.size && row * SAMPLER_ONE < top + tall; row++) {
    unsigned weight = overlap(row, top, top + tall) * 256 / rows_span;
    for (int column = first, bit = bit_of(from, first, row); column < end; column++, bit += from->x.bit_step)
      sums[column] = (uint16_t)(sums[column] + level_at(from, bit) * weight);
  }

  uint32_t reciprocal = 65536 / (uint32_t)int_max(1, wide >> 8);
  for (int index = 0; index < count; index++, left += from->x.step) {
    uint32_t sum = 0;
    for (int column = int_max(first, left >> 16); column < end && column * SAMPLER_ONE < left + wide; column++)
      sum += (sums[column] >> 8) * overlap(column, left, left + wide);
    coverage[index] = (uint8_t)int_min(255, (int)((sum * reciprocal + 32768) >> 16));
  }
  restore_contrast(from, count, coverage);
}

void sampler_row(sampler *from, int x, int y, int count, uint8_t *coverage) {
  if (!one_to_one(from)) {
    resample_row(from, x, y, count, coverage);
    return;
  }
  int bit = bit_of(from, x + (from->x.start >> 16), y + (from->y.start >> 16));
  for (int index = 0; index < count; index++, bit += from->x.bit_step)
    coverage[index] = (uint8_t)level_at(from, bit);
}

// Most text is upright, unscaled and in one piece of flash. False if this row is not.
static bool shade_directly(const sampler *from, int x, int y, int count, const uint16_t *shades, uint16_t *pixels) {
  int depth = from->depth;
  if (!one_to_one(from) || from->x.bit_step != depth || from->held_from)
    return false;
  uint32_t bit = (uint32_t)bit_of(from, x + (from->x.start >> 16), y + (from->y.start >> 16));
  if (bit + (uint32_t)(count * depth) > from->held.length * 8)
    return false;
  const uint8_t *next = from->held.bytes + (bit >> 3);
  unsigned mask = (1u << depth) - 1, to_shade = depth == 1 ? 15 : depth == 2 ? 5 : 1, byte = *next++;
  int unread = 8 - (int)(bit & 7);
  for (uint16_t *end = pixels + count; pixels < end; pixels++) {
    if (!unread) {
      byte = *next++;
      unread = 8;
    }
    unread -= depth;
    *pixels = shades[(byte >> unread & mask) * to_shade];
  }
  return true;
}

void sampler_shade_row(sampler *from, int x, int y, int count, const uint16_t *shades, uint16_t *pixels) {
  if (shade_directly(from, x, y, count, shades, pixels))
    return;
  // The coverage borrows the second half of the pixels, and is used up before they reach it.
  uint8_t *coverage = (uint8_t *)pixels + count;
  sampler_row(from, x, y, count, coverage);
  for (int index = 0; index < count; index++)
    pixels[index] = shades[coverage[index] >> 4];
}

bool glyph_ink_columns(const glyph *shape, int *first, int *count) {
  sampler from;
  open_pixels(&from, shape);
  int left = shape->width, right = 0;
  for (int row = 0; row < shape->height; row++) {
    for (int column = 0; column < shape->width; column++) {
      if ((column < left || column >= right) && level_at(&from, row * shape->stride + column * shape->depth)) {
        left = int_min(left, column);
        right = int_max(right, column + 1);
      }
    }
  }
  *first = left;
  *count = right - left;
  return right > 0;
}
