// Tells Node of each command that the decoder matched, for `polypanel decode` and the simulator's log.
#include "desktop_channel.h"

#include <string.h>

#define MOST_VALUES 32
#define KEPT_BYTES 1024

static bool wanted, in_command;
static uint8_t stream[KEPT_BYTES];
static uint32_t stream_length;

void desktop_trace_enable(bool enabled) {
  wanted = enabled;
}

void port_trace_command(uint32_t offset, uint32_t handler, const int32_t *values, size_t count, const uint8_t *payload,
                        size_t length) {
  if (!wanted)
    return;
  uint8_t bytes[MOST_VALUES * sizeof *values + KEPT_BYTES];
  count = count < MOST_VALUES ? count : MOST_VALUES;
  size_t size = count * sizeof *values, kept = length < KEPT_BYTES ? length : KEPT_BYTES;
  memcpy(bytes, values, size);
  memcpy(bytes + size, payload, kept);
  channel_tell((channel_message){MESSAGE_COMMAND, {offset, handler, count, length}, bytes, size + kept});
  in_command = true;
  stream_length = 0;
}

void desktop_trace_release(const uint8_t *ring, uint32_t from, uint32_t to) {
  for (; in_command && (int32_t)(to - from) > 0; from++, stream_length++)
    if (stream_length < KEPT_BYTES)
      stream[stream_length] = ring[from % PORT_RING_SIZE];
}

void port_trace_end(void) {
  size_t kept = stream_length < KEPT_BYTES ? stream_length : KEPT_BYTES;
  if (in_command)
    channel_tell((channel_message){MESSAGE_COMMAND_END, {stream_length}, stream, kept});
  in_command = false;
}
