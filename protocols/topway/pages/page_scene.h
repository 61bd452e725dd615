// The open page: what each of its shapes shows, and what changes when the variables do.
#pragma once

#include "page_paint.h"

#define SHAPES_MAX 512
#define NO_BACKGROUND (-1)

// A bit for each 64 KB of the variables.
typedef uint32_t bank_set;

static inline bank_set banks_of(uint32_t address, uint32_t length) {
  uint32_t first = address >> 16, last = (address + length - 1) >> 16;
  return first <= last && last < 31 ? (2u << last) - (1u << first) : UINT32_MAX;
}

// Makes room for the largest page, and forgets the host's colours. False if there is no RAM for it.
bool scene_reserve(int most_shapes);
// The next review takes every shape as new.
void scene_open(uint32_t shapes, int count);
int scene_count(void);

// Brings one shape up to date, and returns the next to look at. Sets `*due` to the actions of a trigger that fires.
int scene_review(int index, bank_set written, uint32_t *due);
// Draws the first shape from `index` on that lies in the area, and returns the next to look at: the same one if it is
// unfinished. `written` is what has changed since the review.
int scene_paint(int index, box visible, bank_set written, paint_progress *progress);

// The record of the topmost key under the point, or 0.
uint32_t scene_key_at(int x, int y);
// Whether any of these shapes has the tag.
bool scene_has_tag(uint32_t shapes, int count, uint32_t tag);
// False if too many shapes have colours of the host's already.
bool scene_set_color(uint32_t tag, bool background, int32_t color);
// Puts the colours that have been set into effect.
void scene_show_colors(void);
