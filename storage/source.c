#include "source.h"

#include <string.h>

#include "../drivers/ports/port.h"
#include "source_binding.h"

#define MEMORY_BLOCKS 48
#define SCRATCH_SIZE 256

static uint8_t scratch[SCRATCH_SIZE];
static span blocks[MEMORY_BLOCKS] = {[SOURCE_SCRATCH] = {scratch, 0}};

PORT_HOT static span memory_span(uint32_t id, uint32_t offset) {
  if (id >= MEMORY_BLOCKS || offset >= blocks[id].length)
    return (span){0};
  return (span){blocks[id].bytes + offset, blocks[id].length - offset};
}

static source_provider providers[SOURCE_KINDS] = {[SOURCE_MEMORY] = memory_span};

void source_provide(source_kind kind, source_provider provider) {
  providers[kind] = provider;
}

PORT_HOT void source_set_payload(const uint8_t *bytes, uint32_t length) {
  blocks[SOURCE_PAYLOAD] = (span){bytes, length};
}

PORT_HOT span source_span(source_t source, uint32_t offset) {
  uint32_t kind = (uint32_t)source >> SOURCE_ID_BITS;
  if (kind >= SOURCE_KINDS || !providers[kind])
    return (span){0};
  return providers[kind]((uint32_t)source & ((1u << SOURCE_ID_BITS) - 1), offset);
}

uint32_t source_copy(source_t source, uint32_t offset, uint8_t *out, uint32_t count) {
  uint32_t copied = 0;
  while (copied < count) {
    span piece = source_span(source, offset + copied);
    if (!piece.length)
      break;
    uint32_t length = piece.length < count - copied ? piece.length : count - copied;
    memmove(out + copied, piece.bytes, length);
    copied += length;
  }
  return copied;
}

PORT_HOT bool reader_refill(reader *in) {
  span piece = in->ended ? (span){0} : source_span(in->source, in->limit_offset);
  in->ended = !piece.length;
  if (in->ended)
    return false;
  in->next = piece.bytes;
  in->limit = piece.bytes + piece.length;
  in->limit_offset += piece.length;
  return true;
}

PORT_HOT uint32_t reader_number(reader *in, int size) {
  uint32_t value = 0;
  while (size--)
    value = value << 8 | reader_byte(in);
  return value;
}

void reader_skip(reader *in, uint32_t count) {
  uint32_t held = (uint32_t)(in->limit - in->next);
  if (count >= held) {
    in->limit_offset += count - held;
    in->next = in->limit;
  } else {
    in->next += count;
  }
}

void xs_source_of_resource(xsMachine *the) {
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(0), &bytes, &length);
  for (int id = SOURCE_SCRATCH + 1; id < MEMORY_BLOCKS; id++) {
    if (!blocks[id].bytes || blocks[id].bytes == bytes) {
      blocks[id] = (span){bytes, length};
      RETURN_INT(SOURCE(SOURCE_MEMORY, id));
    }
  }
  xsUnknownError("too many resources");
}

void xs_source_number(xsMachine *the) {
  reader in = reader_at(ARG_INT(0), (uint32_t)ARG_INT(1));
  RETURN_INT(reader_number(&in, ARG_INT(2)));
}

void xs_source_byte(xsMachine *the) {
  span piece = source_span(ARG_INT(0), (uint32_t)ARG_INT(1));
  RETURN_INT(piece.length ? piece.bytes[0] : -1);
}

void xs_source_copy(xsMachine *the) {
  source_t source = ARG_INT(0);
  uint32_t offset = (uint32_t)ARG_INT(1);
  void *out;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(2), &out, &length);
  RETURN_INT(source_copy(source, offset, out, length));
}

void xs_source_text(xsMachine *the) {
  reader in = reader_at(ARG_INT(0), (uint32_t)ARG_INT(1));
  char text[2 * SCRATCH_SIZE + 1];
  char *end = text;
  int limit = ARG_INT(2);
  for (int count = 0; count < limit && count < SCRATCH_SIZE; count++) {
    uint8_t byte = reader_byte(&in);
    if (!byte)
      break;
    if (byte >= 0x80)
      *end++ = (char)(0xC0 | byte >> 6);
    *end++ = (char)(byte >= 0x80 ? 0x80 | (byte & 0x3F) : byte);
  }
  *end = 0;
  xsmcSetString(xsResult, text);
}

void xs_source_stage(xsMachine *the) {
  span data = bytes_or_string(the, 0);
  if (data.length > SCRATCH_SIZE)
    xsRangeError("too long for the scratch buffer");
  memcpy(scratch, data.bytes, data.length);
  blocks[SOURCE_SCRATCH].length = data.length;
  RETURN_INT(data.length);
}
