// u8glib's font formats: 0 is general, 1 packs the metrics of small glyphs into nibbles, and 2 has four greys.
#include <stddef.h>

#include "glyph.h"

enum { FORMAT = 0, FIRST_CODE = 10, LAST_CODE, MAX_ASCENT = 13, MIN_DESCENT, X_ASCENT, X_DESCENT, HEADER_SIZE };

#define NIBBLE_FORMAT 1
#define GREY_FORMAT 2
#define ABSENT 255

// Reads one glyph's metrics and steps over its pixels. Returns their length in bytes, or -1 if the code has no glyph.
static int next_glyph(reader *in, int format, glyph *found) {
  int first = reader_byte(in), length;
  if (first == ABSENT)
    return -1;
  if (format == NIBBLE_FORMAT) {
    int size = reader_byte(in), last = reader_byte(in);
    found->left = first >> 4;
    found->bottom = (first & 15) - 2;
    found->width = size >> 4;
    found->height = size & 15;
    found->advance = last >> 4;
    length = last & 15;
  } else {
    found->width = first;
    found->height = reader_byte(in);
    length = reader_byte(in);
    int advance = (int8_t)reader_byte(in);
    found->advance = advance < 0 ? 0 : advance;
    found->left = (int8_t)reader_byte(in);
    found->bottom = (int8_t)reader_byte(in);
  }
  found->source = in->source;
  found->offset = reader_offset(in);
  found->depth = format == GREY_FORMAT ? 2 : 1;
  found->stride = (found->width * found->depth + 7) & ~7;
  reader_skip(in, (uint32_t)length);
  return length;
}

// A line reaches from the top of a parenthesis to its foot. Symbol fonts leave that out, and get their full extent.
static void set_line(face *metrics, const uint8_t *header) {
  int ascent = (int8_t)header[X_ASCENT], descent = -(int8_t)header[X_DESCENT];
  if (ascent <= 0) {
    ascent = (int8_t)header[MAX_ASCENT];
    descent = -(int8_t)header[MIN_DESCENT];
  }
  metrics->ascent = (uint8_t)(ascent > 0 ? ascent : 1);
  metrics->descent = (uint8_t)(descent > 0 ? descent : 0);
}

const char *u8glib_open(u8glib_font *font, source_t source, uint32_t offset) {
  uint8_t header[HEADER_SIZE];
  if (source_copy(source, offset, header, HEADER_SIZE) != HEADER_SIZE || header[FORMAT] > GREY_FORMAT)
    return "no font is stored there";
  if (header[FIRST_CODE] > header[LAST_CODE])
    return "the font's last code is below its first";
  font->format = header[FORMAT];
  font->metrics = (face){.source = source,
                         .offset = offset,
                         .first = header[FIRST_CODE],
                         .count = (uint16_t)(header[LAST_CODE] - header[FIRST_CODE] + 1)};
  set_line(&font->metrics, header);

  // The header's own short cuts to 'A' and 'a' are not trusted; this walk makes better ones.
  reader in = reader_at(source, offset + HEADER_SIZE);
  glyph each;
  int widest = 0, space = 0, zero = 0;
  for (int index = 0; index < font->metrics.count; index++) {
    if (index % U8GLIB_CODES_PER_MARK == 0)
      font->marks[index / U8GLIB_CODES_PER_MARK] = (uint16_t)(reader_offset(&in) - offset);
    int length = next_glyph(&in, font->format, &each);
    if (length < 0)
      continue;
    if (length < each.stride / 8 * each.height)
      return "a glyph of the font has too few pixels for its size";
    int code = font->metrics.first + index;
    space = code == ' ' ? each.advance : space;
    zero = code == '0' ? each.advance : zero;
    widest = each.advance > widest ? each.advance : widest;
  }
  if (in.ended || !source_span(source, reader_offset(&in) - 1).length)
    return "the font is cut short";
  font->metrics.column = (uint8_t)(space ? space : zero ? zero : widest);
  return widest ? NULL : "the font has no glyphs";
}

bool u8glib_find(const u8glib_font *font, uint32_t code, glyph *found) {
  uint32_t index = code - font->metrics.first;
  if (index >= font->metrics.count)
    return false;
  reader in = reader_at(font->metrics.source, font->metrics.offset + font->marks[index / U8GLIB_CODES_PER_MARK]);
  for (uint32_t skip = index % U8GLIB_CODES_PER_MARK; skip; skip--)
    next_glyph(&in, font->format, found);
  return next_glyph(&in, font->format, found) >= 0;
}
