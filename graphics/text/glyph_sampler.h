// Reads a glyph as it lies on the glass: turned, and at any size.
#pragma once

#include "../box.h"
#include "glyph.h"

// One direction of the glass. Positions on the glyph are in 65536ths of its pixels.
typedef struct {
  int32_t start, step; // the position of the cell's edge, and how far each glass pixel moves it
  int size;            // in the glyph's pixels
  int bit_step;        // from one of them to the next
} sampler_axis;

typedef struct {
  sampler_axis x, y;
  int first_bit, depth;
  source_t source;
  uint32_t offset;
  span held; // of the glyph's bytes, from `held_from` on
  uint32_t held_from;
} sampler;

#define SAMPLER_ONE 65536

// The cell is `width` by `height` glass pixels once turned.
void sampler_open(sampler *from, const fitted_glyph *fitted, int quarters, int width, int height);
// The glass pixels that ink can reach, counted from the cell's edge.
void sampler_extent(const sampler_axis *axis, int *first, int *end);
// Gives `count` pixels' coverage, 0 to 255. They must lie within the extents.
void sampler_row(sampler *from, int x, int y, int count, uint8_t *coverage);
// The same for a block, as colours from sixteen shades. Its rows start `stride` pixels apart.
void sampler_shade(sampler *from, box part, const uint16_t *shades, uint16_t *pixels, int stride);
// Blends a colour over a block. False, with nothing done, unless the glyph is upright and unscaled.
bool sampler_blend(sampler *from, box part, uint16_t color, uint16_t *pixels, int stride);
