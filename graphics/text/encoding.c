#include "encoding.h"

#include <string.h>

// code-pages.bin holds the upper half of each code page, then the national variants of these characters.
#define CODE_PAGES 18
#define CODE_PAGE_SIZE (128 * 2)
static const char national[] = "#$@[\\]^`{|}~";
#define COUNTRY_SIZE ((sizeof national - 1) * 2)

static struct {
  source_t tables;
  text_encoding encoding;
  int country;
} current = {.tables = -1};

void encoding_set_tables(source_t code_pages) {
  current.tables = code_pages;
}

void encoding_select(text_encoding encoding, int country) {
  current.encoding = encoding;
  current.country = country;
}

text_encoding encoding_current(void) {
  return current.encoding;
}

static uint32_t table_entry(uint32_t offset) {
  reader in = reader_at(current.tables, offset);
  uint32_t unicode = reader_number(&in, 2);
  return unicode ? unicode : UNICODE_REPLACEMENT;
}

static uint32_t single_byte(uint8_t byte) {
  if (byte < 0x80) {
    const char *variant = current.country ? strchr(national, byte) : NULL;
    if (!variant)
      return byte;
    uint32_t set = CODE_PAGES * CODE_PAGE_SIZE + (uint32_t)(current.country - 1) * COUNTRY_SIZE;
    return table_entry(set + 2 * (uint32_t)(variant - national));
  }
  if (current.encoding == ENCODING_LATIN_1)
    return byte;
  if (current.encoding > CODE_PAGES)
    return UNICODE_REPLACEMENT;
  return table_entry((current.encoding - 1) * CODE_PAGE_SIZE + 2 * (byte - 0x80u));
}

static bool starts_pair(uint8_t byte) {
  if (current.encoding == ENCODING_SHIFT_JIS)
    return (byte >= 0x81 && byte <= 0x9F) || (byte >= 0xE0 && byte <= 0xFC);
  return current.encoding >= ENCODING_GB2312 && current.encoding <= ENCODING_BIG5 && byte >= 0x81 && byte != 0xFF;
}

// Takes the next byte only if it is in range, so that a broken sequence does not swallow a good character.
static int take(reader *in, uint32_t *left, int lowest, int highest) {
  if (!*left || (in->next == in->limit && !reader_refill(in)) || *in->next < lowest || *in->next > highest)
    return -1;
  --*left;
  return *in->next++;
}

static uint32_t utf_8(reader *in, uint32_t *left, uint8_t lead) {
  static const uint32_t shortest[] = {0, 0x80, 0x800, 0x10000};
  if (lead < 0xC2 || lead > 0xF4)
    return UNICODE_REPLACEMENT;
  int more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  uint32_t unicode = lead & (0x3Fu >> more);
  for (int count = 0; count < more; count++) {
    int byte = take(in, left, 0x80, 0xBF);
    if (byte < 0)
      return UNICODE_REPLACEMENT;
    unicode = unicode << 6 | (byte & 0x3F);
  }
  return unicode < shortest[more] ? UNICODE_REPLACEMENT : unicode;
}

static uint32_t utf_16_unit(reader *in, uint32_t *left, int first) {
  int second = take(in, left, 0, 0xFF);
  if (first < 0 || second < 0)
    return 0;
  return (uint32_t)(current.encoding == ENCODING_UTF_16BE ? first << 8 | second : second << 8 | first);
}

// Fonts end at U+FFFF, so a surrogate pair is one unknown character: its first half is passed over.
static uint32_t utf_16(reader *in, uint32_t *left, int first) {
  uint32_t unit = utf_16_unit(in, left, first);
  if (unit >= 0xD800 && unit <= 0xDBFF)
    unit = utf_16_unit(in, left, take(in, left, 0, 0xFF));
  return unit >= 0xD800 && unit <= 0xDFFF ? UNICODE_REPLACEMENT : unit;
}

bool encoding_next(reader *in, uint32_t *left, character *next) {
  int byte = take(in, left, 0, 0xFF), trail;
  if (byte < 0)
    return false;
  *next = (character){.code = (uint32_t)byte};
  if (current.encoding >= ENCODING_UTF_16BE) {
    next->code = next->unicode = utf_16(in, left, byte);
  } else if (current.encoding == ENCODING_UTF_8 && byte >= 0x80) {
    next->code = next->unicode = utf_8(in, left, (uint8_t)byte);
  } else if (starts_pair((uint8_t)byte) && (trail = take(in, left, 0x40, 0xFE)) >= 0) {
    next->code = (uint32_t)(byte << 8 | trail);
    next->double_byte = true;
  } else if (byte) {
    next->unicode = single_byte((uint8_t)byte);
  }
  return next->code != 0;
}

bool character_is_wide(const character *each) {
  static const uint16_t ranges[][2] = {{0x1100, 0x115F}, {0x2E80, 0xD7A3}, {0xF900, 0xFAFF},
                                       {0xFE30, 0xFE6F}, {0xFF00, 0xFF60}, {0xFFE0, 0xFFE6}};
  for (size_t range = 0; range < sizeof ranges / sizeof *ranges && each->unicode >= ranges[range][0]; range++)
    if (each->unicode <= ranges[range][1])
      return true;
  return each->double_byte;
}

int32_t character_library_index(const character *each) {
  if (!each->double_byte)
    return (int32_t)each->code;
  int lead = (int)(each->code >> 8), trail = each->code & 0xFF;
  int gapless = trail - 0x40 - (trail > 0x7F); // no encoding uses 7F as a second byte
  switch (current.encoding) {
  case ENCODING_GBK:
    return (lead - 0x81) * 190 + gapless;
  case ENCODING_SHIFT_JIS:
    return trail > 0xFC ? -1 : (lead - (lead < 0xE0 ? 0x81 : 0xC1)) * 188 + gapless;
  case ENCODING_BIG5:
    if (lead < 0xA1 || (trail > 0x7E && trail < 0xA1))
      return -1;
    return (lead - 0xA1) * 157 + (trail < 0xA1 ? trail - 0x40 : trail - 0xA1 + 63);
  default:
    return lead < 0xA1 || trail < 0xA1 ? -1 : (lead - 0xA1) * 94 + trail - 0xA1;
  }
}
