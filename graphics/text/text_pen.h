// Text for other kernels. text.ts describes each call; fonts are in text_font.h and colours in glyph.h.
#pragma once

#include "text_font.h"

enum { TEXT_BASELINE = 1, TEXT_WRAP = 2, TEXT_CONTROLS = 4, TEXT_LF_RETURNS = 8, TEXT_TIGHT = 16 };
enum { TEXT_UNTIL_ZERO = -1 };

void text_set_layout(int flags, int spacing_x, int spacing_y);
void text_set_margins(int left, int right);
void text_move_to(int x, int y);
uint32_t text_draw(source_t source, uint32_t offset, int32_t length);
int text_measure(source_t source, uint32_t offset, int32_t length);
// The same for bytes that a kernel has made, such as a formatted number.
void text_draw_bytes(const void *bytes, int32_t length);
int text_measure_bytes(const void *bytes, int32_t length);
