// Loads the tables from script.
#include <stdlib.h>
#include <string.h>

#include "../../system/binding.h"
#include "grammar.h"

#define MOST_RULES 255

static int rule_count;

static uint8_t read_bytes(xsMachine *the, xsSlot *array, uint8_t *out, size_t most) {
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(*array, &bytes, &length);
  if (length > most)
    xsRangeError("too long for the decoder's tables");
  memcpy(out, bytes, length);
  return (uint8_t)length;
}

static void read_pattern(xsMachine *the, xsSlot *words, pattern *out) {
  out->length = read_bytes(the, words, (uint8_t *)out->items, sizeof out->items) / sizeof *out->items;
  for (int i = 0; i < out->length; i++)
    the_grammar.has_length |= out->items[i] == PATTERN_LENGTH;
}

// Script's strings are UTF-8, with two bytes for 00 too.
static uint8_t take_latin_1(char **text) {
  uint8_t first = (uint8_t)*(*text)++;
  return first < 0x80 ? first : (uint8_t)(first << 6 | (*(*text)++ & 0x3F));
}

// Either a character for each byte, or bytes in hex with spaces between them.
static uint8_t read_code(const char *text, bool hex, uint8_t *out) {
  uint8_t length = 0;
  for (char *rest = (char *)text; *rest && length < MOST_CODE_BYTES; length++)
    out[length] = hex ? (uint8_t)strtoul(rest, &rest, 16) : take_latin_1(&rest);
  return length;
}

void xs_grammar_reset(xsMachine *the) {
  int most = ARG_INT(0);
  free(the_grammar.rules);
  the_grammar = (grammar){.rules = most > MOST_RULES ? NULL : calloc((size_t)most + 1, sizeof(rule))};
  rule_count = 0;
  if (!the_grammar.rules)
    xsRangeError("no room for the decoder's tables");
}

void xs_grammar_set_syntax(xsMachine *the) {
  the_grammar.has_length = false;
  read_pattern(the, &xsArg(0), &the_grammar.header);
  read_pattern(the, &xsArg(1), &the_grammar.trailer);
  the_grammar.uncounted = (uint32_t)ARG_INT(2);
  the_grammar.longest = (uint32_t)ARG_INT(3);
  the_grammar.timeout_ms = ARG_INT(4);
  the_grammar.long_escapes = ARG_BOOL(5);
  the_grammar.filler = ARG_BOOL(6);
}

void xs_grammar_add_rule(xsMachine *the) {
  rule *added = &the_grammar.rules[++rule_count];
  bool hex = ARG_BOOL(1);
  added->code_length = read_code(xsmcToString(xsArg(0)), hex, added->code);
  xsmcToStringBuffer(xsArg(2), added->layout, sizeof added->layout);
  added->size = (uint16_t)ARG_INT(3);
  added->origins = (ARG_BOOL(4) ? FROM_LINK : 0) | (ARG_BOOL(5) ? FROM_STORAGE : 0);
  added->handler = (uint8_t)ARG_INT(6);

  // Longer codes are tried first, and equal ones in the order of their declaration.
  uint8_t *place = &the_grammar.first_rule[added->code[0]];
  while (*place && the_grammar.rules[*place].code_length >= added->code_length)
    place = &the_grammar.rules[*place].next;
  added->next = *place;
  *place = (uint8_t)rule_count;
}
