#include "glyph_sampler.h"

#include <string.h>

#include "../raster.h"

#define STEEPEST (16 * 256)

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

// The loops below are compiled once for each depth.
#define FOR_DEPTH(depth, loop, ...)                                                                                    \
  ((depth) == 1 ? loop(1, __VA_ARGS__) : (depth) == 2 ? loop(2, __VA_ARGS__) : loop(4, __VA_ARGS__))
#define SPECIALISED static inline __attribute__((always_inline)) void

// Consecutive pixels in memory, top bits first. A set bit follows the unread ones, and says when to fetch more.
typedef struct {
  const uint8_t *next;
  uint32_t bits;
} bit_reader;

static inline __attribute__((always_inline)) bit_reader bits_from(const uint8_t *bytes, int bit) {
  bytes += bit >> 3;
  return (bit_reader){bytes + 1, ((uint32_t)*bytes << 24 | 1u << 23) << (bit & 7)};
}

static inline __attribute__((always_inline)) unsigned next_level(bit_reader *in, int depth) {
  if (!(in->bits << 1))
    in->bits = (uint32_t)*in->next++ << 24 | 1u << 23;
  unsigned level = in->bits >> (32 - depth);
  in->bits <<= depth;
  return level;
}

// Most text is upright and in one piece of flash.
static bool in_one_run(const sampler *from, int last_bit) {
  return from->x.bit_step == from->depth && !from->held_from && (uint32_t)last_bit >> 3 < from->held.length;
}

SPECIALISED add_levels(int depth, const uint8_t *bytes, int bit, int count, unsigned weight, uint16_t *sums) {
  bit_reader in = bits_from(bytes, bit);
  weight *= 255 / ((1u << depth) - 1);
  for (uint16_t *end = sums + count; sums != end; sums++)
    *sums = (uint16_t)(*sums + next_level(&in, depth) * weight);
}

static void add_row(sampler *from, int bit, int count, unsigned weight, uint16_t *sums) {
  if (in_one_run(from, bit + (count - 1) * from->depth))
    FOR_DEPTH(from->depth, add_levels, from->held.bytes, bit, count, weight, sums);
  else
    for (int index = 0; index < count; index++, bit += from->x.bit_step)
      sums[index] = (uint16_t)(sums[index] + level_at(from, bit) * weight);
}

// Averages the glyph's rows under glass row `y`, for `count` columns. `totals[n]` is the sum of the first n of them.
static void total_columns(sampler *from, int y, int first, int count, uint16_t *totals) {
  int32_t tall = window_of(&from->y, from->depth), top = window_start(&from->y, tall, y);
  unsigned whole = (unsigned)int_max(1, ((top + tall) >> 8) - (top >> 8));
  memset(totals, 0, (size_t)(count + 2) * sizeof *totals);
  for (int row = int_max(0, top >> 16); row < from->y.size && row * SAMPLER_ONE < top + tall; row++)
    add_row(from, bit_of(from, first, row), count, overlap(row, top, top + tall) * 256 / whole, totals + 1);
  unsigned total = 0;
  for (uint16_t *at = totals + 1, *end = at + count + 1; at != end; at++)
    *at = (uint16_t)(total += *at >> 8);
}

// The sum of the row up to a position, in 256ths.
static inline __attribute__((always_inline)) uint32_t total_at(const uint16_t *totals, int32_t position, int32_t end) {
  position = position < 0 ? 0 : position > end ? end : position;
  const uint16_t *at = totals + (position >> 16);
  return at[0] * 256u + (uint32_t)(at[1] - at[0]) * (uint8_t)(position >> 8);
}

static void resample_row(sampler *from, int x, int y, int count, uint8_t *coverage) {
  static uint16_t totals[GLYPH_SIZE_MAX + 2];
  int32_t step = from->x.step, wide = window_of(&from->x, from->depth), left = window_start(&from->x, wide, x);
  int first = int_max(0, left >> 16);
  int columns = int_min(from->x.size, ((left + (count - 1) * step + wide) >> 16) + 1) - first;
  if (columns <= 0) {
    memset(coverage, 0, (size_t)count);
    return;
  }
  total_columns(from, y, first, columns, totals);

  // The gain steepens the blurred edges of an enlarged glyph, and darkens the thinned strokes of a reduced one.
  int32_t coarser = int_max(step, from->y.step);
  bool blurred = from->depth > 1 && coarser < SAMPLER_ONE;
  int gain = blurred ? 256 * SAMPLER_ONE / coarser : coarser <= SAMPLER_ONE ? 257 : from->depth == 1 ? 340 : 290;
  gain = int_min(gain, STEEPEST);
  int bias = blurred ? (gain - 256) / 2 : 0;
  uint32_t factor = (uint32_t)gain * 256 / (uint32_t)int_max(1, wide >> 8);

  left -= first * SAMPLER_ONE;
  for (uint8_t *end = coverage + count; coverage != end; left += step) {
    uint32_t sum = total_at(totals, left + wide, columns << 16) - total_at(totals, left, columns << 16);
    int level = (int)((sum * factor + 32768) >> 16) - bias;
    *coverage++ = (uint8_t)(level < 0 ? 0 : level > 255 ? 255 : level);
  }
}

SPECIALISED copy_levels(int depth, const uint8_t *bytes, int bit, int count, uint8_t *coverage) {
  bit_reader in = bits_from(bytes, bit);
  for (uint8_t *end = coverage + count; coverage != end;)
    *coverage++ = (uint8_t)(next_level(&in, depth) * (255 / ((1u << depth) - 1)));
}

static inline int bit_under(const sampler *from, int x, int y) {
  return bit_of(from, x + (from->x.start >> 16), y + (from->y.start >> 16));
}

void sampler_row(sampler *from, int x, int y, int count, uint8_t *coverage) {
  int bit = bit_under(from, x, y);
  if (!one_to_one(from))
    resample_row(from, x, y, count, coverage);
  else if (in_one_run(from, bit + (count - 1) * from->depth))
    FOR_DEPTH(from->depth, copy_levels, from->held.bytes, bit, count, coverage);
  else
    for (int index = 0; index < count; index++, bit += from->x.bit_step)
      coverage[index] = (uint8_t)level_at(from, bit);
}

SPECIALISED shade_levels(int depth, const sampler *from, box part, const uint16_t *shades, uint16_t *row, int stride) {
  int bit = bit_under(from, part.left, part.top), count = part.right - part.left;
  for (int rows = part.bottom - part.top; rows; rows--, row += stride, bit += from->y.bit_step) {
    bit_reader in = bits_from(from->held.bytes, bit);
    for (uint16_t *pixel = row, *end = row + count; pixel != end;)
      *pixel++ = shades[next_level(&in, depth) * (15 / ((1u << depth) - 1))];
  }
}

// Much of a glyph is clear, so this goes by bytes, and leaves each at its last ink.
SPECIALISED blend_levels(int depth, const uint8_t *bytes, int bit, int count, uint16_t color, uint16_t *pixels) {
  const unsigned solid = (1u << depth) - 1;
  bytes += bit >> 3;
  uint32_t bits = (uint32_t)*bytes << 24 << (bit & 7);
  for (int x = 0, next = (8 - (bit & 7)) / depth;; x = next, next += 8 / depth, bits = (uint32_t)*++bytes << 24) {
    for (; bits && x < count; bits <<= depth, x++) {
      unsigned level = bits >> (32 - depth);
      if (level)
        pixels[x] = level == solid ? color : raster_blend(pixels[x], color, level * (255 / solid));
    }
    if (next >= count)
      return;
  }
}

bool sampler_blend(sampler *from, box part, uint16_t color, uint16_t *pixels, int stride) {
  if (!one_to_one(from) || from->x.bit_step != from->depth)
    return false;
  int bit = bit_under(from, part.left, part.top), count = part.right - part.left;
  for (int rows = part.bottom - part.top; rows; rows--, pixels += stride, bit += from->y.bit_step) {
    uint32_t first = (uint32_t)bit >> 3, last = (uint32_t)(bit + (count - 1) * from->depth) >> 3;
    if (first - from->held_from >= from->held.length)
      fetch_byte(from, first);
    if (last - from->held_from < from->held.length)
      FOR_DEPTH(from->depth, blend_levels, from->held.bytes, bit - 8 * (int)from->held_from, count, color, pixels);
    else
      for (int x = 0; x < count; x++)
        pixels[x] = raster_blend(pixels[x], color, level_at(from, bit + x * from->depth));
  }
  return true;
}

void sampler_shade(sampler *from, box part, const uint16_t *shades, uint16_t *pixels, int stride) {
  if (one_to_one(from) && from->y.bit_step > 0 && in_one_run(from, bit_under(from, part.right - 1, part.bottom - 1))) {
    FOR_DEPTH(from->depth, shade_levels, from, part, shades, pixels, stride);
    return;
  }
  int count = part.right - part.left;
  for (int y = part.top; y < part.bottom; y++, pixels += stride) {
    // The coverage borrows the second half of the row, and is used up before the pixels reach it.
    uint8_t *coverage = (uint8_t *)pixels + count;
    sampler_row(from, part.left, y, count, coverage);
    for (int index = 0; index < count; index++)
      pixels[index] = shades[coverage[index] >> 4];
  }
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
