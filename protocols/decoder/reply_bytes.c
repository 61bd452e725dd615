// Replies, bare or in the protocol's frame.
#include "../../system/binding.h"
#include "grammar.h"

static checksums sums;

static void send(const uint8_t *bytes, uint32_t count) {
  if (the_grammar.has_length)
    for (uint32_t i = 0; i < count; i++)
      checksums_add(&sums, bytes[i]);
  link_send(bytes, count);
}

void xs_reply_number(xsMachine *the) {
  uint32_t value = (uint32_t)ARG_INT(0), size = (uint32_t)ARG_INT(1);
  const uint8_t bytes[4] = {(uint8_t)(value >> 24), (uint8_t)(value >> 16), (uint8_t)(value >> 8), (uint8_t)value};
  if (size > sizeof bytes)
    xsRangeError("a number has at most four bytes");
  send(bytes + sizeof bytes - size, size);
}

void xs_reply_from(xsMachine *the) {
  reader in = reader_at(ARG_INT(0), (uint32_t)ARG_INT(1));
  uint8_t bytes[32];
  for (int32_t left = ARG_INT(2); left > 0;) {
    uint32_t count = 0;
    for (; left && count < sizeof bytes; left--)
      bytes[count++] = reader_byte(&in);
    send(bytes, count);
    port_watchdog_feed();
  }
}

void xs_reply_open_frame(xsMachine *the) {
  const pattern *header = &the_grammar.header;
  uint32_t length = (uint32_t)ARG_INT(1) + 1 + header->length + the_grammar.trailer.length - the_grammar.uncounted;
  uint8_t bytes[MOST_PATTERN_BYTES], code = (uint8_t)ARG_INT(0);
  for (int i = header->length - 1; i >= 0; i--) {
    bool counts = header->items[i] == PATTERN_LENGTH;
    bytes[i] = (uint8_t)(counts ? length : header->items[i]);
    length >>= counts ? 8 : 0;
  }
  sums.sum = 0;
  send(bytes, header->length);
  sums.crc = CRC_START;
  send(&code, 1);
}

void xs_reply_close_frame(xsMachine *the) {
  const pattern *trailer = &the_grammar.trailer;
  uint8_t bytes[MOST_PATTERN_BYTES];
  for (int i = 0; i < trailer->length; i++) {
    bytes[i] = pattern_byte(trailer->items[i], &sums);
    if (trailer->items[i] < PATTERN_LENGTH)
      checksums_add(&sums, bytes[i]);
  }
  link_send(bytes, trailer->length);
}
