// What kernels draw through. Coordinates are the host's unless a name says "glass": the origin, the clip window, the
// draw mode and the mapping to the glass apply by themselves, and so does a strip that is being composed.
#pragma once

#include "box.h"

#include <stdint.h>

#define RASTER_GLASS_MAX 480   // the glass's longer side
#define RASTER_SCREEN_MAX 2048 // the longest side of a host's screen

// Colours are RGB565 in the CPU's byte order.

static inline uint16_t rgb565(unsigned red, unsigned green, unsigned blue) {
  return (uint16_t)((red & 0xF8) << 8 | (green & 0xFC) << 3 | (blue & 0xF8) >> 3);
}

// Coverage 0 gives `under` and 255 gives `over`.
static inline uint16_t raster_blend(uint16_t under, uint16_t over, unsigned coverage) {
  uint32_t weight = (coverage + 4) >> 3;
  uint32_t low = (under | (uint32_t)under << 16) & 0x07E0F81F, high = (over | (uint32_t)over << 16) & 0x07E0F81F;
  uint32_t mix = (high * weight + low * (32 - weight) + 0x02008010) >> 5 & 0x07E0F81F;
  return (uint16_t)(mix | mix >> 16);
}

void fill_pixels(uint16_t *pixels, int count, uint16_t color);

typedef enum {
  RASTER_COPY,
  RASTER_OR,
  RASTER_AND,
  RASTER_XOR,
  RASTER_NOT,
  RASTER_STAMP,   // copies, but text keeps hard edges, so no colour is mixed
  RASTER_RESTORE, // shapes bring back the pixels of raster_keep_strip
} raster_mode;

typedef struct {
  uint16_t foreground, background;
  raster_mode mode;
  uint8_t pattern; // of lines and rectangles, top bit first
} raster_pen;

extern raster_pen pen;

// Clips to an area, until raster_unclip opens the whole screen again.
void raster_clip(box area);
void raster_unclip(void);
// Turns later drawing upside down, or back. The clip window, and each host pixel, stay on the same glass.
void raster_half_turn(void);

// Shapes. Each pixel is touched once, and the time depends on the visible part.

void raster_pixel(int x, int y, uint16_t color);
void raster_fill(box area, uint16_t color); // ignores the pattern
void raster_line(int x0, int y0, int x1, int y1, int thickness, uint16_t color);
void raster_rectangle(box area, uint16_t color);
void raster_frame(box area, int thickness, uint16_t color); // thickens inwards
void raster_circle(int x, int y, int radius, bool filled, uint16_t color);
// Angles are half degrees, clockwise from three o'clock. The arc thickens inwards.
void raster_arc(int x, int y, int radius, int thickness, int start, int sweep, uint16_t color);

// These three ignore the mode. Moving does nothing on a module that cannot be read.
void raster_clear(uint16_t color); // the clip window
void raster_copy(box area, int dx, int dy);
void raster_roll(box area, int dx); // what leaves at one side enters at the other

// Blocks of pixels, for glyphs and pictures:
//
//   raster_rows rows = raster_rows_of(box_at(x, y, width, height), RASTER_OPAQUE);
//   while (raster_next_row(&rows))
//     decode(rows.y, rows.x, rows.count, rows.pixels);
//
// Only the part that can be seen is asked for: consecutive rows, top down, each with the same `x` and `count`. Draw
// nothing else until the loop has ended. An opaque block goes straight into the DMA buffers, under one window.

enum {
  RASTER_OPAQUE = 0,
  RASTER_MASKED = 1,  // also fill `coverage`: 0 leaves a pixel alone, anything else draws it
  RASTER_BLENDED = 2, // also fill `coverage`, 0 to 255. Reads back; where it cannot, pixels are drawn or left whole
  RASTER_ON_GLASS = 4 // the area is in glass pixels, as from raster_to_glass, and is not scaled again
};

typedef struct {
  int x, y, count; // the wanted pixels, counted from the block's top left corner
  uint16_t *pixels;
  uint8_t *coverage; // NULL for an opaque block
} raster_rows;

raster_rows raster_rows_of(box area, int flags);
// Draws the row before, and asks for another. False once the block is complete.
bool raster_next_row(raster_rows *rows);
// Leaves the loop early, drawing only the first `count` pixels of the current row.
void raster_stop_rows(raster_rows *rows, int count);

// Reading. Fills `pixels` with a row of the screen or strip, whatever the clip window. Pixels off the screen, and all
// pixels of a module that cannot be read, give the background colour.

bool raster_can_read(void);
void raster_read(int x, int y, int count, uint16_t *pixels);

// The mapping: glass pixels per host pixel are `glass / host`, a whole number or less than one.

typedef struct {
  int glass, host;
} raster_ratio;

raster_ratio raster_scale(void);
bool raster_reduced(void);
// The host's whole screen, as it is turned.
box raster_screen(void);
// The glass pixels that a fill of this area would cover, before clipping.
box raster_to_glass(box area);
// The area with the host pixels that share its glass, which only those of a reduced screen do.
box raster_whole_cells(box area);
// Whether a row lies on the same glass as the one above it, which again takes a reduced screen.
bool raster_row_repeats(int y);
// The host pixels that drawing can reach now. Anything outside may be skipped.
box raster_visible(void);

// For kernels that work on the glass itself, such as a flood fill. The areas must lie within raster_glass_clip().

box raster_glass_clip(void);
void raster_glass_fill(box area, uint16_t color);
void raster_glass_read(int x, int y, int count, uint16_t *pixels);

// Composing off screen, without flicker or read-back. Everything above draws into the strip until the loop ends:
//
//   raster_begin_strips(area);
//   while (raster_next_strip(color))
//     draw_whatever_touches(raster_visible());

#define RASTER_NO_COLOR (-1)

// Trades speed for RAM. It has an effect only before the first strip.
void raster_set_strip_rows(int rows);
void raster_begin_strips(box area);
// Sends the strip before, and fills the next with the colour, if there is one. False once the area is complete.
bool raster_next_strip(int color);
// Remembers the current strip as it is now, for RASTER_RESTORE.
void raster_keep_strip(void);
// Sets the current strip aside, so that drawing goes to the panel, and takes it up again. False if it is gone, because
// something else has been composed since.
void raster_pause_strip(void);
bool raster_resume_strip(void);
// Leaves the loop early, dropping the current strip.
void raster_end_strips(void);
// Opens just one of an area's strips, to be drawn and read until raster_end_strips. False if it has no such strip.
bool raster_open_strip(box area, int index, int color);
