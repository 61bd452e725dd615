#include "text_font.h"

#include <stddef.h>

#include "../../system/binding.h"
#include "../raster.h"

#define BUILT_IN_FACES_MAX 8
// Below this height, a bitmap face that is too small looks better than a smooth one that is reduced.
#define SMOOTH_FROM 20

typedef struct {
  source_t source;
  uint32_t offset;
  int32_t count;
} library;

font_metrics font_line = {1, 1, 1};

// From the smallest to the largest.
static face built_in[BUILT_IN_FACES_MAX];
static int built_in_count;

static struct {
  enum { NO_FONT, PLAIN_PACKED, PLAIN_U8GLIB, SCALED_PACKED, SCALED_BUILT_IN } kind;
  face packed;
  u8glib_font u8glib;
  int cell_width; // 0 when each glyph keeps its own
  int best_built_in;
  library libraries[2]; // of single-byte and double-byte characters
} font;

static int scaled(int length, int to, int from) {
  return to == from ? length : (length * to + from / 2) / from;
}

const char *font_select(source_t source, uint32_t offset) {
  const face *metrics = &font.packed;
  if (packed_open(&font.packed, source, offset)) {
    font.kind = PLAIN_PACKED;
  } else {
    u8glib_font opened;
    const char *fault = u8glib_open(&opened, source, offset);
    if (fault)
      return fault;
    font.kind = PLAIN_U8GLIB;
    font.u8glib = opened;
    metrics = &font.u8glib.metrics;
  }
  font.cell_width = 0;
  font_line = (font_metrics){face_height(metrics), metrics->ascent, metrics->column};
  return NULL;
}

static int choose_built_in(int width, int height) {
  int best = 0;
  for (int index = 0; index < built_in_count; index++) {
    const face *each = &built_in[index];
    bool fits = face_height(each) <= height && each->column <= width;
    if (height < SMOOTH_FROM ? fits : face_height(&built_in[best]) < height)
      best = index;
  }
  return best;
}

const char *font_select_scaled(source_t source, uint32_t offset, int width, int height) {
  bool own = source != FONT_BUILT_IN;
  if (width < 0 || width > FONT_CELL_MAX || height < 0 || height > FONT_CELL_MAX)
    return "the character cell is too large";
  if (!own && !built_in_count)
    return "the built-in fonts are not loaded";
  if (own && !packed_open(&font.packed, source, offset))
    return "the font is damaged, or is not a packed font";
  if (!height)
    height = own ? face_height(&font.packed) : 16;
  if (!own && !width)
    width = (height + 1) / 2;
  font.kind = own ? SCALED_PACKED : SCALED_BUILT_IN;
  font.cell_width = width;
  font.best_built_in = choose_built_in(width ? width : (height + 1) / 2, height);
  font.libraries[0].count = font.libraries[1].count = 0;
  const face *chosen = own ? &font.packed : &built_in[font.best_built_in];
  int natural = face_height(chosen);
  font_line = (font_metrics){height, scaled(chosen->ascent, height, natural),
                             width ? width : scaled(chosen->column, height, natural)};
  return NULL;
}

// Tries the best face, then the larger ones, then the smaller.
static const face *find_built_in(uint32_t unicode, glyph *found) {
  for (int step = 0; step < built_in_count; step++) {
    int index = font.best_built_in + step < built_in_count ? font.best_built_in + step : built_in_count - 1 - step;
    if (packed_find(&built_in[index], unicode, found))
      return &built_in[index];
  }
  return NULL;
}

static bool find_in_library(const character *each, int width, glyph *found) {
  const library *from = &font.libraries[each->double_byte];
  if (!from->count || !width || width > GLYPH_SIZE_MAX || font_line.height > GLYPH_SIZE_MAX)
    return false;
  int32_t index = character_library_index(each);
  int stride = (width + 7) & ~7;
  uint32_t size = (uint32_t)(stride / 8 * font_line.height), offset = from->offset + (uint32_t)index * size;
  *found = (glyph){from->source, offset, stride, 1, width, font_line.height, 0, 0, width};
  return index >= 0 && index < from->count && source_span(from->source, offset + size - 1).length;
}

// Lays the glyph's advance and the face's line over a cell.
static void stretch(fitted_glyph *fitted, const face *from, int width) {
  const glyph *shape = &fitted->shape;
  fitted->combining = !shape->advance;
  int advance = fitted->combining ? from->column : shape->advance;
  fitted->width = width ? width : scaled(advance, font_line.height, face_height(from));
  fitted->height = font_line.height;
  fitted->span_x = advance * 256;
  fitted->span_y = face_height(from) * 256;
  fitted->ink_x = (shape->left + advance - shape->advance) * 256;
  fitted->ink_y = (from->ascent - shape->bottom - shape->height) * 256;
  fitted->confined = font.cell_width;
}

// Shows more of the font's grid on both sides of the glyph, instead of enlarging it.
static void pad(int *span, int *ink, int wider) {
  if (wider > *span) {
    *ink += (wider - *span) / 512 * 256;
    *span = wider;
  }
}

// Bitmaps stay sharp only when enlarged by a whole factor.
static void keep_sharp(int *span, int *ink, int pixels) {
  if (pixels * 256 > *span)
    pad(span, ink, pixels * 256 / (pixels * 256 / *span));
}

static void tighten(fitted_glyph *fitted) {
  int first, count, span = fitted->span_x / 2;
  if (glyph_ink_columns(&fitted->shape, &first, &count)) {
    int gap = int_max(1, fitted->span_y / (12 * 256));
    span = (count + gap) * 256;
    fitted->ink_x = (gap / 2 - first) * 256;
  }
  fitted->width = int_max(1, scaled(span, fitted->width, fitted->span_x));
  fitted->span_x = span;
}

// GBK extends GB2312, so either table serves the other. DWIN also selects Korean with GBK's number.
static uint32_t translate(uint32_t code) {
  text_encoding encoding = encoding_current();
  uint32_t unicode = packed_unicode_of(&font.packed, encoding, code);
  bool chinese = encoding == ENCODING_GB2312 || encoding == ENCODING_GBK;
  for (int other = ENCODING_GB2312; !unicode && chinese && other <= ENCODING_EUC_KR; other++)
    unicode = packed_unicode_of(&font.packed, other, code);
  return unicode;
}

static bool fit_scaled(const character *each, fitted_glyph *fitted) {
  int width = font.cell_width;
  bool wide = character_is_wide(each);
  if (wide && width < font_line.height)
    width *= 2;
  // A library's bitmaps all have one size, so only a double-byte one has wide cells.
  if (find_in_library(each, each->double_byte ? width : font.cell_width, &fitted->shape)) {
    stretch(fitted, &(face){.ascent = (uint8_t)font_line.height}, fitted->shape.width);
    return true;
  }
  bool own = font.kind == SCALED_PACKED;
  uint32_t unicode = each->unicode;
  if (own && each->double_byte)
    unicode = translate(each->code);
  if (own && packed_find(&font.packed, unicode, &fitted->shape)) {
    stretch(fitted, &font.packed, width);
    if (width && !font.packed.monospaced)
      pad(&fitted->span_x, &fitted->ink_x, width * fitted->span_y / fitted->height);
    return true;
  }
  if (!each->double_byte && unicode < ' ')
    return false;
  const face *from = find_built_in(unicode, &fitted->shape);
  if (!from && !(from = find_built_in(UNICODE_REPLACEMENT, &fitted->shape)))
    return false;
  stretch(fitted, from, width || !wide ? width : font_line.height);
  if (from->depth == 1 && font_line.height < SMOOTH_FROM) {
    keep_sharp(&fitted->span_x, &fitted->ink_x, fitted->width);
    keep_sharp(&fitted->span_y, &fitted->ink_y, fitted->height);
  }
  return true;
}

bool font_fit(const character *each, bool tight, fitted_glyph *fitted) {
  switch (font.kind) {
  case NO_FONT:
    return false;
  case PLAIN_PACKED:
    if (!packed_find(&font.packed, each->unicode, &fitted->shape))
      return false;
    stretch(fitted, &font.packed, 0);
    return true;
  case PLAIN_U8GLIB:
    if (!u8glib_find(&font.u8glib, each->code, &fitted->shape))
      return false;
    stretch(fitted, &font.u8glib.metrics, 0);
    return true;
  default:
    if (!fit_scaled(each, fitted))
      return false;
    if (tight && font.cell_width && !fitted->combining)
      tighten(fitted);
    return true;
  }
}

void xs_font_set_built_ins(xsMachine *the) {
  uint32_t offset = 0, length;
  for (built_in_count = 0; built_in_count < BUILT_IN_FACES_MAX; built_in_count++, offset += length)
    if (!(length = packed_open(&built_in[built_in_count], ARG_INT(0), offset)))
      break;
  encoding_set_tables(ARG_INT(1));
}

void xs_font_select(xsMachine *the) {
  const char *fault = font_select(ARG_INT(0), (uint32_t)ARG_INT(1));
  if (fault)
    xsUnknownError("%s", fault);
}

void xs_font_select_scaled(xsMachine *the) {
  const char *fault = font_select_scaled(ARG_INT(0), (uint32_t)ARG_INT(1), ARG_INT(2), ARG_INT(3));
  if (fault)
    xsUnknownError("%s", fault);
}

void xs_font_add_library(xsMachine *the) {
  font.libraries[ARG_BOOL(3) ? 1 : 0] = (library){ARG_INT(0), (uint32_t)ARG_INT(1), ARG_INT(2)};
}

void xs_font_is_packed(xsMachine *the) {
  face probe;
  RETURN_BOOL(packed_open(&probe, ARG_INT(0), (uint32_t)ARG_INT(1)));
}

void xs_font_line_height(xsMachine *the) {
  RETURN_INT(font_line.height);
}

void xs_font_column_width(xsMachine *the) {
  RETURN_INT(font_line.column);
}

void xs_font_set_encoding(xsMachine *the) {
  int encoding = ARG_INT(0), country = ARG_INT(1);
  if (encoding < 0 || encoding > ENCODING_UTF_16LE || country < 0 || country > ENCODING_COUNTRIES)
    xsRangeError("no such code page or country");
  encoding_select((text_encoding)encoding, country);
}
