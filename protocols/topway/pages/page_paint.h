// Where a shape lies, and how it looks.
#pragma once

#include "page_shape.h"

// Where a fill or picture lies in this state.
box shape_bounds(const shape *figure, int32_t state);
// What differs between two levels of a shape that grows or sweeps.
box shape_difference(const shape *moving, int from, int to);

// Sets the pen's font and encoding. False if the font is damaged.
bool shape_select_font(const shape *text);
// What the text can reach, with the font selected.
box shape_text_bounds(const shape *text, int left, int right);

// A long text or a ring can take more than a slice, so they stop between characters or rows when they must.
typedef struct {
  bool (*must_yield)(void);
  int done; // bytes or rows; 0 unless the shape is unfinished
  int x;    // of the next character
} paint_progress;

// Draws what lies in `visible`. False if the variable no longer matches the state, so that the picture may be torn.
bool shape_paint(const shape *figure, const shape_state *now, box visible, paint_progress *progress);
