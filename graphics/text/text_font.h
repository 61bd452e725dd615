// The pen's font: which face serves a character, and how its glyph fits a cell. font.ts describes each call.
#pragma once

#include "encoding.h"
#include "glyph.h"

#define FONT_BUILT_IN ((source_t) - 1)
#define FONT_CELL_MAX 512

// Each returns NULL, or what is wrong; the font is then unchanged.
const char *font_select(source_t source, uint32_t offset);
const char *font_select_scaled(source_t source, uint32_t offset, int width, int height);

typedef struct {
  int height, ascent, column;
} font_metrics;

extern font_metrics font_line;

// False if the character takes no room. `tight` gives a glyph in a cell only the width of its ink.
bool font_fit(const character *each, bool tight, fitted_glyph *fitted);
