// The active protocol's tables, as decoder.ts loads them, and the matching of bytes against them.
#pragma once

#include "../../drivers/link/host_link.h"
#include "../../storage/source.h"

#define MOST_CODE_BYTES 8
#define MOST_FIELDS 14
#define MOST_PAYLOAD_BYTES 2112
#define MOST_PATTERN_BYTES 4

// The kinds of field; fields.ts has the same letters.
enum {
  FIELD_BYTE = 'b',
  FIELD_SIGNED_BYTE = 'B',
  FIELD_WORD = 'w',
  FIELD_SIGNED_WORD = 'W',
  FIELD_WORD_LOW_FIRST = 'v',
  FIELD_TRIPLE = 't',
  FIELD_LONG = 'l',
  FIELD_ESCAPED = 'e',
  FIELD_DECIMAL = 'd',
  FIELD_BYTES = 'n',
  FIELD_COUNTED = 'c',
  FIELD_STRING = 's',
  FIELD_REST = 'r',
  FIELD_TEXT = 'z',
  FIELD_LINE = 'Z',
};

enum { FROM_LINK = 1, FROM_STORAGE = 2 };

typedef struct {
  uint8_t next; // the next rule with the same first byte; 0 ends the chain
  uint8_t handler, origins, code_length;
  uint8_t code[MOST_CODE_BYTES];
  uint16_t size; // of the layout's one variable field: its length, or that of each item
  char layout[MOST_FIELDS + 1];
} rule;

// Besides literal bytes, a header or trailer holds these.
enum { PATTERN_LENGTH = 256, PATTERN_SUM, PATTERN_CRC_LOW, PATTERN_CRC_HIGH };

typedef struct {
  uint16_t items[MOST_PATTERN_BYTES];
  uint8_t length;
} pattern;

typedef struct {
  rule *rules; // from index 1
  uint8_t first_rule[256];
  pattern header, trailer; // an unframed protocol has neither
  bool has_length;
  uint32_t uncounted; // bytes of a frame that its length leaves out
  uint32_t longest;   // frame
  int32_t timeout_ms; // 0 for none
  bool long_escapes, filler;
} grammar;

extern grammar the_grammar;

// Bytes under inspection: the link's ring, or a stored source.
typedef struct {
  bool stored;
  bool stored_forms; // of commands that have two
  bool paused;       // nothing more is coming for now
  source_t source;
  uint32_t end;
} view;

uint8_t stored_byte(source_t source, uint32_t position);

static inline uint8_t view_byte(const view *bytes, uint32_t position) {
  return bytes->stored ? stored_byte(bytes->source, position) : link_byte(position);
}

// The faults follow FAULTS in decoder.ts.
typedef enum {
  MATCH,
  NEED_MORE,
  FAULT_NOISE,
  FAULT_UNKNOWN,
  FAULT_LAYOUT,
  FAULT_LENGTH,
  FAULT_CHECKSUM,
  FAULT_CUT_OFF,
} verdict;

typedef struct {
  const rule *rule;
  uint32_t end; // where decoding goes on, after a match or a fault
  uint32_t payload, payload_length;
  int32_t values[MOST_FIELDS];
  uint8_t count;
  uint8_t code; // the first byte of the command, for messages
} parsed;

// How the end of a command's bytes is known.
typedef enum { END_OF_LAYOUT, END_OF_VIEW, END_AT_TRAILER } ending;

// These keep no state between calls, so how the bytes were split cannot matter.
verdict match_command(const view *bytes, uint32_t start, ending how, parsed *out);
verdict match_frame(const view *bytes, uint32_t start, parsed *out);
verdict match_trailer(const view *bytes, uint32_t position);
// Moves `position` to the next trailer, which has to start by `last`.
verdict find_trailer(const view *bytes, uint32_t *position, uint32_t last);
// Whether a whole good frame starts after `start`; if so, `found` is where.
bool find_good_frame(const view *bytes, uint32_t start, uint32_t *found);

// The two checksums that a trailer may carry: the sum covers the header too, the CRC does not.
typedef struct {
  uint8_t sum;
  uint16_t crc;
} checksums;

#define CRC_START 0xFFFF

void checksums_add(checksums *sums, uint8_t byte);
uint8_t pattern_byte(uint16_t item, const checksums *sums);
