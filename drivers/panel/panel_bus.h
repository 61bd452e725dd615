// Pixels to and from the ST7796S in the fewest bytes. Areas must lie on the glass, as it is turned.
#pragma once

#include "../../graphics/box.h"

#include <stdint.h>

#define PANEL_SHORT_SIDE 320
#define PANEL_LONG_SIDE 480

// Quarter turns clockwise from upright portrait. The chip is told with the next transfer.
void panel_turn(int quarters);

// Announces an area whose rows are about to be written in order, so that they need no commands between them.
void panel_expect(box area);
void panel_fill(const box *area, uint16_t color);
// A quicker panel_fill for the many short runs of a line or a circle, each moved by (dx, dy). Nothing else may be drawn
// until the last of them.
void panel_begin_runs(int dx, int dy, uint16_t color);
void panel_run(int left, int top, int right, int bottom);
// Returns while DMA is still sending. The pixels stay untouched until the next transfer has started.
void panel_write(box area, const uint16_t *pixels);
// The same, but the pixels are columns from the left, each from the bottom up. So an area of the same rows that lies
// next to the one before, as letters do, needs no command.
void panel_write_columns(box area, const uint16_t *pixels);
// PANEL_LONG_SIDE pixels that DMA is not reading. Ask again after each write from them.
uint16_t *panel_line(void);
// Waits until DMA has let go of the last pixels.
void panel_finish(void);

bool panel_readable(void);
void panel_read(box area, uint16_t *pixels);
