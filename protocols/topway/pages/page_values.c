#include "page_values.h"

#include <string.h>

#include "../../../drivers/ports/port.h"
#include "../../../system/binding.h"

#define DIGITS_MAX 20
#define DECIMALS_MAX 9
#define NUMBER_MAX (1 + DIGITS_MAX + 1 + DECIMALS_MAX)
#define FNV_BASIS 2166136261u
#define FNV_PRIME 16777619u

page_inputs inputs;

void project_read(uint32_t offset, void *out, uint32_t count) {
  uint32_t copied = source_copy(inputs.project, offset, out, count);
  if (copied < count)
    memset((uint8_t *)out + copied, 0, count - copied);
}

uint32_t project_word(uint32_t offset) {
  uint32_t word;
  project_read(offset, &word, sizeof word);
  return word;
}

short_point shape_point(const shape *moving, int level) {
  short_point point;
  project_read(moving->extra + (uint32_t)level * sizeof point, &point, sizeof point);
  return point;
}

static uint64_t read_64(uint32_t address) {
  reader in = reader_at(inputs.variables, address);
  uint64_t high = reader_number(&in, 4);
  return high << 32 | reader_number(&in, 4);
}

int32_t shape_value(const shape *bound) {
  reader in = reader_at(inputs.variables, bound->address);
  switch (bound->type) {
  case VALUE_LOCAL:
    return inputs.locals[bound->address % LOCALS];
  case VALUE_FRAME:
    return (int32_t)((port_millis() - inputs.opened) / (bound->address ? bound->address : 1) %
                     ((uint16_t)bound->high + 1u));
  case VALUE_U8:
    return reader_byte(&in);
  case VALUE_S16:
    return (int16_t)reader_number(&in, 2);
  case VALUE_U16:
    return (int32_t)reader_number(&in, 2);
  case VALUE_S32:
  case VALUE_U32:
  case VALUE_FLOAT:
    return (int32_t)reader_number(&in, 4);
  case VALUE_S64: {
    int64_t value = (int64_t)read_64(bound->address);
    return value < INT32_MIN ? INT32_MIN : value > INT32_MAX ? INT32_MAX : (int32_t)value;
  }
  default:
    return 0;
  }
}

// The subtractions wrap, so one test serves signed and unsigned ranges, and "from 1 to -1" means "not 0".
int32_t shape_choice(const shape *bound) {
  uint32_t choice = ((uint32_t)shape_value(bound) & bound->mask) - (uint32_t)bound->low;
  return choice <= (uint32_t)bound->high - (uint32_t)bound->low ? (int32_t)(choice & INT32_MAX) : OUT_OF_RANGE;
}

int32_t shape_level(const shape *moving) {
  int32_t value = shape_value(moving);
  if (value <= moving->low || value >= moving->high)
    return value <= moving->low ? 0 : moving->count;
  uint64_t range = (uint32_t)moving->high - (uint32_t)moving->low, part = (uint32_t)value - (uint32_t)moving->low;
  return (int32_t)((part * moving->count + range / 2) / range);
}

static PORT_HOT uint32_t hash_more(uint32_t hash, const uint8_t *bytes, uint32_t count) {
  for (const uint8_t *end = bytes + count; bytes < end; bytes++)
    hash = (hash ^ *bytes) * FNV_PRIME;
  return hash;
}

int32_t text_hash(const char *text, int length) {
  return (int32_t)hash_more(FNV_BASIS, (const uint8_t *)text, (uint32_t)length);
}

int32_t shape_hash(const shape *bound) {
  uint32_t hash = FNV_BASIS;
  span piece;
  for (uint32_t done = 0; done < bound->mask && (piece = source_span(inputs.variables, bound->address + done)).length;
       done += piece.length)
    hash = hash_more(hash, piece.bytes, piece.length < bound->mask - done ? piece.length : bound->mask - done);
  return (int32_t)hash;
}

// The value in units of its last decimal. False for a float that is no number, or too large a one.
static bool split_sign(const shape *text, int32_t value, uint64_t *magnitude, bool *negative) {
  if (text->type == VALUE_FLOAT) {
    float single;
    memcpy(&single, &value, sizeof single);
    double scaled = single < 0 ? -single : single;
    for (int place = 0; place < int_min(text->decimals, DECIMALS_MAX); place++)
      scaled *= 10;
    if (!(scaled < 1e19))
      return false;
    *magnitude = (uint64_t)(scaled + 0.5);
    *negative = single < 0 && *magnitude;
    return true;
  }
  uint64_t bits = text->type >= VALUE_S64   ? read_64(text->address)
                  : text->type == VALUE_U32 ? (uint32_t)value
                                            : (uint64_t)(int64_t)value;
  *negative = text->type != VALUE_U64 && bits >> 63;
  *magnitude = *negative ? -bits : bits;
  return true;
}

static char *put_number(char *out, const shape *text, int32_t value) {
  uint64_t magnitude;
  bool negative;
  if (!split_sign(text, value, &magnitude, &negative))
    return (char *)memcpy(out, "---", 3) + 3;
  if (negative || (text->flags & SHAPE_PLUS && magnitude))
    *out++ = negative ? '-' : '+';
  int decimals = int_min(text->decimals, DECIMALS_MAX),
      least = decimals + int_max(1, int_min(text->digits, DIGITS_MAX));
  char digits[DIGITS_MAX + DECIMALS_MAX];
  int count = 0;
  for (; magnitude >> 32; magnitude /= 10)
    digits[count++] = (char)('0' + magnitude % 10);
  for (uint32_t rest = (uint32_t)magnitude; rest || count < least; rest /= 10)
    digits[count++] = (char)('0' + rest % 10);
  while (count) {
    if (count == decimals)
      *out++ = '.';
    *out++ = digits[--count];
  }
  return out;
}

static char *put_string(char *out, const char *end, uint32_t address) {
  reader in = reader_at(inputs.variables, address);
  for (int count = 0; count < STRING_MAX && out < end && (*out = (char)reader_byte(&in)); count++)
    out++;
  return out;
}

static char *put_time(char *out, int field, uint32_t clock) {
  reader in =
      reader_at(inputs.variables, clock + (uint32_t)(field < TEMPLATE_YEAR ? TEMPLATE_HOUR : field) - TEMPLATE_YEAR);
  int value = reader_byte(&in);
  if (field == TEMPLATE_HOUR_OF_12)
    value = (value + 11) % 12 + 1;
  *out++ = (char)(field == TEMPLATE_AM_PM ? value < 12 ? 'A' : 'P' : '0' + value / 10 % 10);
  *out++ = (char)(field == TEMPLATE_AM_PM ? 'M' : '0' + value % 10);
  return out;
}

int shape_text(const shape *text, int32_t value, char out[PAGE_TEXT_MAX]) {
  reader in = reader_at(inputs.project, text->data);
  char *next = out;
  const char *end = out + PAGE_TEXT_MAX - NUMBER_MAX;
  for (int byte, turns = 0; next < end && turns < PAGE_TEXT_MAX && (byte = reader_byte(&in)); turns++) {
    if (byte > TEMPLATE_SECOND)
      *next++ = (char)byte;
    else if (byte == TEMPLATE_NUMBER)
      next = put_number(next, text, shape_holds_value(text) ? value : shape_value(text));
    else if (byte == TEMPLATE_STRING)
      next = put_string(next, end, text->address);
    else
      next = put_time(next, byte, text->address);
  }
  return (int)(next - out);
}

void xs_page_word(xsMachine *the) {
  RETURN_INT(project_word((uint32_t)ARG_INT(0)));
}

void xs_page_local(xsMachine *the) {
  RETURN_INT(inputs.locals[(unsigned)ARG_INT(0) % LOCALS]);
}

void xs_page_set_local(xsMachine *the) {
  inputs.locals[(unsigned)ARG_INT(0) % LOCALS] = ARG_INT(1);
}

void xs_page_number_text(xsMachine *the) {
  shape number = {.address = (uint32_t)ARG_INT(0), .type = (uint8_t)ARG_INT(1), .decimals = (uint8_t)ARG_INT(2)};
  char text[NUMBER_MAX + 1];
  *put_number(text, &number, shape_value(&number)) = 0;
  xsmcSetString(xsResult, text);
}
