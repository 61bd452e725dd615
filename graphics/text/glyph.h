// The seam between font formats and painting: every format yields the same `glyph`.
#pragma once

#include "../../storage/source.h"

#define GLYPH_SIZE_MAX 255

// Pixels are read only through the source, so a font that lies about its sizes gives blanks and nothing worse.
typedef struct {
  source_t source;
  uint32_t offset;   // of the pixels: top row first, top bits leftmost
  int stride;        // bits from one row to the next
  int depth;         // bits per pixel: 1, 2 or 4
  int width, height; // of the pixels
  int left, bottom;  // of the pixels, rightwards from the pen and upwards from the baseline
  int advance;       // of the pen
} glyph;

// One font at one size.
typedef struct {
  source_t source;
  uint32_t offset;
  uint16_t count, first; // of its glyphs, and the lowest code
  uint8_t ascent, descent, column, depth;
  uint8_t map_count;
  bool monospaced;
} face;

static inline int face_height(const face *font) {
  return font->ascent + font->descent;
}

// Returns the font's length in bytes, or 0 if there is no whole packed font here.
uint32_t packed_open(face *font, source_t source, uint32_t offset);
bool packed_find(const face *font, uint32_t unicode, glyph *found);
// Looks a two-byte code up in the font's table for that encoding. 0 if it has none.
uint32_t packed_unicode_of(const face *font, int encoding, uint32_t code);

#define U8GLIB_CODES_PER_MARK 8

typedef struct {
  face metrics;
  uint8_t format;
  uint16_t marks[256 / U8GLIB_CODES_PER_MARK]; // where every eighth glyph starts
} u8glib_font;

// Checks every glyph. Returns NULL, or what is wrong.
const char *u8glib_open(u8glib_font *font, source_t source, uint32_t offset);
bool u8glib_find(const u8glib_font *font, uint32_t code, glyph *found);

// A glyph's place on the screen. `span` is how much of the font's grid the cell shows, and `ink` is where the glyph's
// pixels start in it, both in 256ths of a font pixel.
typedef struct {
  glyph shape;
  int width, height; // of the cell, in the host's pixels
  int span_x, span_y, ink_x, ink_y;
  bool confined;  // nothing is drawn outside the cell
  bool combining; // drawn over the cell before, with no advance
} fitted_glyph;

typedef enum { TEXT_TRANSPARENT, TEXT_OPAQUE, TEXT_BLENDED, TEXT_STENCIL } text_backing;

void glyph_set_colors(uint16_t foreground, uint16_t background, text_backing backing);
void glyph_set_turn(int quarters, int x, int y);
// Draws with the cell's top left corner at x, y.
void glyph_paint(const fitted_glyph *fitted, int x, int y);
// Draws again what reaches into the next cell, once that cell's background has covered it.
void glyph_restore_overhang(const fitted_glyph *fitted, int x, int y);
// Finds the columns that have ink. False if none has.
bool glyph_ink_columns(const glyph *shape, int *first, int *count);
