// Turns a host's bytes into characters.
#pragma once

#include "../../storage/source.h"

// 1 to 22 are the code pages of fonts/code-pages.ts; those not named here have one byte per character.
typedef enum {
  ENCODING_LATIN_1 = 0,
  ENCODING_SHIFT_JIS = 9,
  ENCODING_GB2312 = 19,
  ENCODING_GBK,
  ENCODING_EUC_KR,
  ENCODING_BIG5,
  ENCODING_UTF_8,
  ENCODING_UTF_16BE,
  ENCODING_UTF_16LE,
} text_encoding;

#define ENCODING_COUNTRIES 11
#define UNICODE_REPLACEMENT 0xFFFD

typedef struct {
  uint32_t code;    // as the host sent it
  uint32_t unicode; // 0 for a double-byte code, which only a font's own table can translate
  bool double_byte; // of the East Asian encodings
} character;

void encoding_set_tables(source_t code_pages);
void encoding_select(text_encoding encoding, int country);
text_encoding encoding_current(void);

// Reads a character from at most `*left` bytes, and counts them off. False at a zero character or the end.
bool encoding_next(reader *in, uint32_t *left, character *next);
// Whether it takes two cells.
bool character_is_wide(const character *each);
// Its place in a library that lists every code of the encoding in order, or -1.
int32_t character_library_index(const character *each);
