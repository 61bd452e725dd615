// Matches a command's code and reads its fields.
#include "grammar.h"

#define MOST_DIGITS 9
#define ESCAPE 255
#define LONG_ESCAPE 0xF0

grammar the_grammar;

typedef struct {
  const view *bytes;
  uint32_t position;
  bool starved;
} cursor;

// Out of line, or each copy of view_byte() would carry it.
__attribute__((noinline)) uint8_t stored_byte(source_t source, uint32_t position) {
  span piece = source_span(source, position);
  return piece.length ? piece.bytes[0] : 0xFF;
}

static inline uint32_t take(cursor *at) {
  if (at->position != at->bytes->end)
    return view_byte(at->bytes, at->position++);
  at->starved = true;
  return 0;
}

static uint32_t take_number(cursor *at, int size) {
  uint32_t value = 0;
  while (size--)
    value = value << 8 | take(at);
  return value;
}

// 255 adds the next byte. With long escapes, F0 to FF there are the high bits of a third.
static uint32_t take_escaped(cursor *at) {
  uint32_t value = take(at);
  if (value != ESCAPE)
    return value;
  value = take(at);
  return the_grammar.long_escapes && value >= LONG_ESCAPE ? (value - LONG_ESCAPE) << 8 | take(at) : ESCAPE + value;
}

// Ends before anything but a digit, or at a pause. Negative if there is no digit.
__attribute__((noinline)) static int32_t take_decimal(cursor *at) {
  int32_t value = -1;
  for (int digits = 0; digits < MOST_DIGITS; digits++, at->position++) {
    if (at->position == at->bytes->end) {
      at->starved = !(digits && at->bytes->paused);
      break;
    }
    uint32_t digit = (uint32_t)view_byte(at->bytes, at->position) - '0';
    if (digit > 9)
      break;
    value = (digits ? value * 10 : 0) + (int32_t)digit;
  }
  return value;
}

// The variable field. Returns its length, or a negative number if the bytes cannot be one.
__attribute__((noinline)) static int32_t take_payload(cursor *at, char field, uint32_t size, ending how, parsed *out) {
  uint32_t length = size, terminator = 0;
  out->payload = at->position;
  if (field == FIELD_COUNTED) {
    uint32_t count = (uint32_t)out->values[out->count - 1];
    length = count > MOST_PAYLOAD_BYTES ? count : count * size;
  } else if (field == FIELD_STRING) {
    for (length = 0, terminator = 1; length <= size && take(at);)
      length++;
    if (length > size)
      return -1;
  } else if (field == FIELD_REST) {
    uint32_t end = how == END_OF_VIEW ? at->bytes->end : at->position;
    verdict found = how == END_OF_VIEW ? MATCH : find_trailer(at->bytes, &end, end + the_grammar.longest);
    at->starved |= found == NEED_MORE;
    length = end - at->position;
    if (found != MATCH || length % size)
      return -1;
  }
  if (length > MOST_PAYLOAD_BYTES)
    return -1;
  at->starved |= at->bytes->end - out->payload < length + terminator;
  at->position = out->payload + length + terminator;
  out->payload_length = length;
  return (int32_t)length;
}

// A trailer among fixed fields is data, unless a header follows and the open end would run on to that frame's trailer.
static bool ends_early(const view *bytes, uint32_t from, uint32_t fields_end) {
  for (uint32_t at = from; at != fields_end; at++)
    if (view_byte(bytes, at) == the_grammar.trailer.items[0] && match_trailer(bytes, at) == MATCH &&
        view_byte(bytes, at + the_grammar.trailer.length) == the_grammar.header.items[0])
      return true;
  return false;
}

PORT_HOT __attribute__((noinline)) static verdict match_layout(cursor *at, const rule *candidate, ending how,
                                                               parsed *out) {
  uint32_t start = at->position;
  out->count = 0;
  out->payload_length = 0;
  for (const char *field = candidate->layout; *field; field++) {
    int32_t value;
    bool fits = true;
    switch (*field) {
    case FIELD_ESCAPED:
      value = (int32_t)take_escaped(at);
      break;
    case FIELD_BYTE:
      value = (int32_t)take(at);
      break;
    case FIELD_SIGNED_BYTE:
      value = (int8_t)take(at);
      break;
    case FIELD_WORD:
      value = (int32_t)take_number(at, 2);
      break;
    case FIELD_SIGNED_WORD:
      value = (int16_t)take_number(at, 2);
      break;
    case FIELD_WORD_LOW_FIRST:
      value = __builtin_bswap16((uint16_t)take_number(at, 2));
      break;
    case FIELD_TRIPLE:
      value = (int32_t)take_number(at, 3);
      break;
    case FIELD_LONG:
      value = (int32_t)take_number(at, 4);
      break;
    case FIELD_TEXT:
    case FIELD_LINE:
      value = SOURCE(SOURCE_STREAM, 0);
      break;
    default:
      value = *field == FIELD_DECIMAL ? take_decimal(at) : take_payload(at, *field, candidate->size, how, out);
      fits = value >= 0;
      if (fits && !at->starved && *field == FIELD_REST && how == END_AT_TRAILER)
        fits = !ends_early(at->bytes, start, out->payload);
    }
    if (at->starved)
      return how == END_OF_VIEW ? FAULT_LAYOUT : NEED_MORE;
    if (!fits)
      return FAULT_LAYOUT;
    out->values[out->count++] = value;
  }
  out->end = at->position;
  if (how == END_AT_TRAILER)
    return match_trailer(at->bytes, at->position);
  return how == END_OF_VIEW && at->position != at->bytes->end ? FAULT_LAYOUT : MATCH;
}

PORT_HOT verdict match_command(const view *bytes, uint32_t start, ending how, parsed *out) {
  if (start == bytes->end)
    return how == END_OF_VIEW ? FAULT_LENGTH : NEED_MORE;
  verdict fault = FAULT_UNKNOWN;
  bool unfinished = false;
  uint8_t origin = bytes->stored_forms ? FROM_STORAGE : FROM_LINK;
  uint32_t held = bytes->end - start;
  out->code = view_byte(bytes, start);
  uint8_t second = held > 1 ? view_byte(bytes, start + 1) : 0;
  for (uint8_t index = the_grammar.first_rule[out->code]; index; index = out->rule->next) {
    const rule *candidate = out->rule = &the_grammar.rules[index];
    if (!(candidate->origins & origin))
      continue;
    fault = FAULT_LAYOUT;
    if (candidate->code[1] != second && held > 1 && candidate->code_length > 1)
      continue;
    uint32_t same = 1;
    while (same < candidate->code_length && same < held && view_byte(bytes, start + same) == candidate->code[same])
      same++;
    if (same == candidate->code_length) {
      verdict result = match_layout(&(cursor){bytes, start + same, false}, candidate, how, out);
      // A host that has stopped after a trailer may have sent a whole frame of a later, shorter form.
      if (result == NEED_MORE && bytes->paused && how == END_AT_TRAILER)
        unfinished = true;
      else if (result <= NEED_MORE)
        return result;
    } else if (same == held && how != END_OF_VIEW) {
      return NEED_MORE;
    }
  }
  return unfinished ? NEED_MORE : fault;
}
