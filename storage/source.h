// A source is a handle on bytes, wherever they live. Kernels read through it, so none can read out of bounds and bulk
// data never passes through script.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int32_t source_t;

typedef enum {
  SOURCE_MEMORY, // a fixed block: a resource, the payload, the scratch buffer
  SOURCE_STREAM, // the bytes that follow the running command; forward only, and reading may wait for them
  SOURCE_FILE,   // in the store
  SOURCE_SPARSE, // sparse RAM
  SOURCE_KINDS,
} source_kind;

#define SOURCE_ID_BITS 28
#define SOURCE(kind, id) ((source_t)((uint32_t)(kind) << SOURCE_ID_BITS | (uint32_t)(id)))

#define SOURCE_PAYLOAD SOURCE(SOURCE_MEMORY, 0)
#define SOURCE_SCRATCH SOURCE(SOURCE_MEMORY, 1)

static inline bool source_is_stream(source_t source) {
  return (uint32_t)source >> SOURCE_ID_BITS == SOURCE_STREAM;
}

// Bytes that lie together. Valid until their source is written or, for the stream, read further on.
typedef struct {
  const uint8_t *bytes;
  uint32_t length;
} span;

// A provider returns some bytes from `offset` on, and an empty span past the end.
typedef span (*source_provider)(uint32_t id, uint32_t offset);

void source_provide(source_kind kind, source_provider provider);
void source_set_payload(const uint8_t *bytes, uint32_t length);
span source_span(source_t source, uint32_t offset);
// Returns how many bytes there were.
uint32_t source_copy(source_t source, uint32_t offset, uint8_t *out, uint32_t count);

// Reads a source in order. Past the end it gives zeros and sets `ended`.
typedef struct {
  const uint8_t *next, *limit;
  source_t source;
  uint32_t limit_offset;
  bool ended;
} reader;

static inline reader reader_at(source_t source, uint32_t offset) {
  // An initialiser would become a call of memset on a small core.
  reader in;
  in.next = in.limit = NULL;
  in.source = source;
  in.limit_offset = offset;
  in.ended = false;
  return in;
}

// Reads bytes that a kernel has made itself.
static inline reader reader_of(const void *bytes, int32_t length) {
  return (reader){.next = bytes, .limit = (const uint8_t *)bytes + length, .ended = true};
}

static inline uint32_t reader_offset(const reader *in) {
  return in->limit_offset - (uint32_t)(in->limit - in->next);
}

// Fetches the next span once `next` has reached `limit`. False at the end.
bool reader_refill(reader *in);

static inline uint8_t reader_byte(reader *in) {
  return in->next != in->limit || reader_refill(in) ? *in->next++ : 0;
}

// Big-endian, of one to four bytes.
uint32_t reader_number(reader *in, int size);
void reader_skip(reader *in, uint32_t count);
