// Lays characters out in lines.
#include "text_pen.h"

#include "../../drivers/ports/port.h"
#include "../../system/binding.h"
#include "../../system/work_limit.h"
#include "../raster.h"

// The pen stops this far out, so that endless text cannot overflow its way back onto the screen.
#define FAR (1 << 20)

static struct {
  int flags, spacing_x, spacing_y;
  int left, right;
  int x, y; // y is the baseline or the top, as the flags say
  int last_x, last_y;
  bool on_first_row; // placed there by cell, and not moved since; y then follows the font
} cursor = {.right = FAR};

static int bounded(int position) {
  return int_max(-FAR, int_min(position, FAR));
}

static int anchor(void) {
  return cursor.flags & TEXT_BASELINE ? font_line.ascent : 0;
}

static int current_y(void) {
  return cursor.on_first_row ? anchor() : cursor.y;
}

void text_set_layout(int flags, int spacing_x, int spacing_y) {
  cursor.flags = flags;
  cursor.spacing_x = spacing_x;
  cursor.spacing_y = spacing_y;
}

void text_set_margins(int left, int right) {
  cursor.left = left;
  cursor.right = right;
}

void text_move_to(int x, int y) {
  cursor.x = bounded(x);
  cursor.y = bounded(y);
  cursor.on_first_row = false;
}

static void next_line(int x) {
  text_move_to(x, current_y() + font_line.height + cursor.spacing_y);
}

static bool is_control(const character *each) {
  return cursor.flags & TEXT_CONTROLS && (each->code == '\r' || each->code == '\n');
}

static void draw(reader *in, int32_t length) {
  fitted_glyph glyphs[2];
  fitted_glyph *fitted = glyphs, *previous = NULL;
  character each;
  for (uint32_t left = (uint32_t)length; encoding_next(in, &left, &each);) {
    if (!work_may_continue())
      return;
    if (is_control(&each)) {
      if (each.code == '\r')
        cursor.x = cursor.left;
      else
        next_line(cursor.flags & TEXT_LF_RETURNS ? cursor.left : cursor.x);
      continue;
    }
    if (!font_fit(&each, cursor.flags & TEXT_TIGHT, fitted))
      continue;
    if (fitted->combining) {
      glyph_paint(fitted, cursor.x - fitted->width, current_y() - anchor());
      continue;
    }
    if (cursor.flags & TEXT_WRAP && cursor.x + fitted->width > cursor.right && cursor.x > cursor.left)
      next_line(cursor.left);
    int x = cursor.x, y = current_y();
    glyph_paint(fitted, x, y - anchor());
    if (previous)
      glyph_restore_overhang(previous, cursor.last_x, cursor.last_y - anchor());
    cursor.last_x = x;
    cursor.last_y = y;
    text_move_to(x + fitted->width + cursor.spacing_x, y);
    previous = fitted;
    fitted = &glyphs[fitted == glyphs];
  }
}

static int measure(reader *in, int32_t length) {
  fitted_glyph fitted;
  character each;
  int x = 0, widest = 0;
  for (uint32_t left = (uint32_t)length; encoding_next(in, &left, &each);) {
    if (is_control(&each)) {
      x = each.code == '\r' || cursor.flags & TEXT_LF_RETURNS ? 0 : x;
    } else if (font_fit(&each, cursor.flags & TEXT_TIGHT, &fitted) && !fitted.combining) {
      widest = int_max(widest, x + fitted.width);
      x = bounded(x + fitted.width + cursor.spacing_x);
    }
  }
  return widest;
}

uint32_t text_draw(source_t source, uint32_t offset, int32_t length) {
  reader in = reader_at(source, offset);
  draw(&in, length);
  return reader_offset(&in) - offset;
}

int text_measure(source_t source, uint32_t offset, int32_t length) {
  reader in = reader_at(source, offset);
  return measure(&in, length);
}

void text_draw_bytes(const void *bytes, int32_t length) {
  reader in = reader_of(bytes, length);
  draw(&in, length);
}

int text_measure_bytes(const void *bytes, int32_t length) {
  reader in = reader_of(bytes, length);
  return measure(&in, length);
}

void xs_text_set_colors(xsMachine *the) {
  glyph_set_colors((uint16_t)ARG_INT(0), (uint16_t)ARG_INT(1), (text_backing)ARG_INT(2));
}

void xs_text_use_pen_colors(xsMachine *the) {
  glyph_set_colors(pen.foreground, pen.background, (text_backing)ARG_INT(0));
}

void xs_text_set_layout(xsMachine *the) {
  text_set_layout(ARG_INT(0), ARG_INT(1), ARG_INT(2));
}

void xs_text_set_margins(xsMachine *the) {
  text_set_margins(ARG_INT(0), ARG_INT(1));
}

void xs_text_set_turn(xsMachine *the) {
  glyph_set_turn(ARG_INT(0), ARG_INT(1), ARG_INT(2));
}

PORT_HOT void xs_text_move_to(xsMachine *the) {
  text_move_to(ARG_INT(0), ARG_INT(1));
}

void xs_text_move_by(xsMachine *the) {
  text_move_to(cursor.x + ARG_INT(0), current_y() + ARG_INT(1));
}

void xs_text_move_to_cell(xsMachine *the) {
  int column = ARG_INT(0), row = ARG_INT(1);
  text_move_to(cursor.left + column * (font_line.column + cursor.spacing_x),
               anchor() + row * (font_line.height + cursor.spacing_y));
  cursor.on_first_row = row == 0;
}

void xs_text_move_back(xsMachine *the) {
  (void)the;
  text_move_to(cursor.last_x, cursor.last_y);
}

void xs_text_new_line(xsMachine *the) {
  (void)the;
  next_line(cursor.left);
}

void xs_text_x(xsMachine *the) {
  RETURN_INT(cursor.x);
}

void xs_text_y(xsMachine *the) {
  RETURN_INT(current_y());
}

void xs_text_draw(xsMachine *the) {
  RETURN_INT(text_draw(ARG_INT(0), (uint32_t)ARG_INT(1), ARG_INT(2)));
}

void xs_text_measure(xsMachine *the) {
  RETURN_INT(text_measure(ARG_INT(0), (uint32_t)ARG_INT(1), ARG_INT(2)));
}
