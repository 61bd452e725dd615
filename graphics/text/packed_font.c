// Polypanel's own font format; see docs/fonts.md.
#include <string.h>

#include "../../drivers/ports/port.h"
#include "glyph.h"

#define HEADER_SIZE 16
#define MAP_ENTRY_SIZE 4
#define ENTRY_SIZE 5 // of the index, and also of a glyph's header
#define MONOSPACED 1

static const uint8_t magic[] = {'P', 'P', 'F', 1};

static uint32_t number_at(const face *font, uint32_t position, int size) {
  reader in = reader_at(font->source, font->offset + position);
  return reader_number(&in, size);
}

static uint32_t index_entry(const face *font, uint32_t number) {
  return HEADER_SIZE + font->map_count * MAP_ENTRY_SIZE + number * ENTRY_SIZE;
}

uint32_t packed_open(face *font, source_t source, uint32_t offset) {
  uint8_t header[HEADER_SIZE];
  if (source_copy(source, offset, header, HEADER_SIZE) != HEADER_SIZE || memcmp(header, magic, sizeof magic))
    return 0;
  face opened = {.source = source,
                 .offset = offset,
                 .count = (uint16_t)(header[8] << 8 | header[9]),
                 .depth = header[10],
                 .ascent = header[11],
                 .descent = header[12],
                 .column = header[13],
                 .monospaced = header[14] & MONOSPACED,
                 .map_count = header[15]};
  uint32_t length = number_at(&opened, 4, 4);
  bool known_depth = opened.depth == 1 || opened.depth == 2 || opened.depth == 4;
  if (!known_depth || !opened.count || !opened.column || !face_height(&opened))
    return 0;
  if (length < index_entry(&opened, opened.count) || !source_span(source, offset + length - 1).length)
    return 0;
  opened.first = (uint16_t)number_at(&opened, index_entry(&opened, 0), 2);
  *font = opened;
  return length;
}

// A few bytes of the font: in place where they lie together, and otherwise copied, with zeros past its end.
static inline const uint8_t *bytes_at(const face *font, uint32_t position, uint8_t copy[ENTRY_SIZE]) {
  span piece = source_span(font->source, font->offset + position);
  if (piece.length >= ENTRY_SIZE)
    return piece.bytes;
  memset(copy, 0, ENTRY_SIZE);
  source_copy(font->source, font->offset + position, copy, ENTRY_SIZE);
  return copy;
}

static void read_glyph(const face *font, uint32_t position, glyph *found) {
  uint8_t copy[ENTRY_SIZE];
  const uint8_t *header = bytes_at(font, position, copy);
  found->source = font->source;
  found->offset = font->offset + position + ENTRY_SIZE;
  found->depth = font->depth;
  found->width = header[0];
  found->height = header[1];
  found->advance = header[2];
  found->left = (int8_t)header[3];
  found->bottom = (int8_t)header[4];
  found->stride = found->width * font->depth;
}

PORT_HOT bool packed_find(const face *font, uint32_t unicode, glyph *found) {
  if (unicode < font->first)
    return false;
  // No glyph can lie further on than this, and in a font that starts with all of ASCII the first probe hits.
  uint32_t low = 0, high = unicode - font->first < font->count ? unicode - font->first + 1 : font->count;
  for (uint32_t probe = high - 1; low < high; probe = (low + high) / 2) {
    uint8_t copy[ENTRY_SIZE];
    const uint8_t *entry = bytes_at(font, index_entry(font, probe), copy);
    uint32_t code = (uint32_t)(entry[0] << 8 | entry[1]);
    if (code == unicode) {
      read_glyph(font, (uint32_t)(entry[2] << 16 | entry[3] << 8 | entry[4]), found);
      return true;
    }
    if (code < unicode)
      low = probe + 1;
    else
      high = probe;
  }
  return false;
}

uint32_t packed_unicode_of(const face *font, int encoding, uint32_t code) {
  for (uint32_t map = 0; map < font->map_count; map++) {
    uint32_t entry = number_at(font, HEADER_SIZE + map * MAP_ENTRY_SIZE, MAP_ENTRY_SIZE);
    if (entry >> 24 != (uint32_t)encoding)
      continue;
    uint32_t table = entry & 0xFFFFFF;
    reader in = reader_at(font->source, font->offset + table);
    uint32_t row = (code >> 8) - reader_byte(&in), rows = reader_byte(&in);
    uint32_t column = (code & 0xFF) - reader_byte(&in), columns = reader_byte(&in);
    if (row >= rows || column >= columns)
      return 0;
    reader_skip(&in, 2 * (row * columns + column));
    return reader_number(&in, 2);
  }
  return 0;
}
