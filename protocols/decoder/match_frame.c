// Finds the frame around a command: by its length where it has one, otherwise by its layout and trailer.
#include "grammar.h"

// CRC-16/MODBUS, four bits at a time.
static const uint16_t crc_steps[16] = {0x0000, 0xCC01, 0xD801, 0x1400, 0xF001, 0x3C00, 0x2800, 0xE401,
                                       0xA001, 0x6C00, 0x7800, 0xB401, 0x5000, 0x9C01, 0x8801, 0x4400};

void checksums_add(checksums *sums, uint8_t byte) {
  uint16_t crc = sums->crc ^ byte;
  crc = crc >> 4 ^ crc_steps[crc & 15];
  sums->crc = crc >> 4 ^ crc_steps[crc & 15];
  sums->sum += byte;
}

PORT_HOT uint8_t pattern_byte(uint16_t item, const checksums *sums) {
  return (uint8_t)(item == PATTERN_SUM        ? sums->sum
                   : item == PATTERN_CRC_LOW  ? sums->crc
                   : item == PATTERN_CRC_HIGH ? sums->crc >> 8
                                              : item);
}

// Compares the literal bytes, and collects the length bytes.
PORT_HOT static verdict match_pattern(const view *bytes, uint32_t position, const pattern *expected, uint32_t *length) {
  for (int i = 0; i < expected->length; i++, position++) {
    if (position == bytes->end)
      return NEED_MORE;
    uint8_t byte = view_byte(bytes, position);
    if (expected->items[i] == PATTERN_LENGTH)
      *length = *length << 8 | byte;
    else if (expected->items[i] < PATTERN_LENGTH && expected->items[i] != byte)
      return FAULT_LENGTH;
  }
  return MATCH;
}

PORT_HOT verdict match_trailer(const view *bytes, uint32_t position) {
  return match_pattern(bytes, position, &the_grammar.trailer, &(uint32_t){0});
}

verdict find_trailer(const view *bytes, uint32_t *position, uint32_t last) {
  for (uint32_t at = *position; (int32_t)(last - at) >= 0; at++) {
    if (at != bytes->end && view_byte(bytes, at) != the_grammar.trailer.items[0])
      continue;
    verdict result = match_trailer(bytes, at);
    *position = at;
    if (result <= NEED_MORE)
      return result;
  }
  return FAULT_LENGTH;
}

// Frames come from the link alone.
static bool checksums_agree(uint32_t start, uint32_t trailer_start) {
  bool has_crc = false;
  for (int i = 0; i < the_grammar.trailer.length; i++)
    has_crc |= the_grammar.trailer.items[i] == PATTERN_CRC_LOW;
  const uint32_t crc_start = has_crc ? start + the_grammar.header.length : trailer_start;
  unsigned sum = 0;
  for (uint32_t at = start; at != crc_start; at++)
    sum += link_byte(at);
  checksums sums = {(uint8_t)sum, CRC_START};
  for (uint32_t at = crc_start; at != trailer_start; at++)
    checksums_add(&sums, link_byte(at));
  for (int i = 0; i < the_grammar.trailer.length; i++) {
    uint16_t item = the_grammar.trailer.items[i];
    if (link_byte(trailer_start + (uint32_t)i) != pattern_byte(item, &sums))
      return false;
    if (item < PATTERN_LENGTH)
      checksums_add(&sums, (uint8_t)item);
  }
  return true;
}

// On a fault, `out->end` is the end of the bad frame where that is known, and otherwise `start`.
PORT_HOT static verdict match_whole(const view *bytes, uint32_t start, parsed *out) {
  uint32_t length = 0, body = start + the_grammar.header.length;
  out->end = start;
  verdict result = match_pattern(bytes, start, &the_grammar.header, &length);
  if (result != MATCH)
    return result == NEED_MORE ? NEED_MORE : FAULT_NOISE;

  if (!the_grammar.has_length) {
    result = match_command(bytes, body, END_AT_TRAILER, out);
    out->end = result == MATCH ? out->end + the_grammar.trailer.length : start;
    return result;
  }

  length += the_grammar.uncounted;
  if (length <= (uint32_t)the_grammar.header.length + the_grammar.trailer.length || length > the_grammar.longest)
    return FAULT_LENGTH;
  if (bytes->end - start < length)
    return NEED_MORE;
  view inside = *bytes;
  inside.end = start + length - the_grammar.trailer.length;
  if (match_trailer(bytes, inside.end) != MATCH)
    return FAULT_LENGTH;
  result = checksums_agree(start, inside.end) ? match_command(&inside, body, END_OF_VIEW, out) : FAULT_CHECKSUM;
  out->end = start + length;
  return result;
}

bool find_good_frame(const view *bytes, uint32_t start, uint32_t *found) {
  parsed ignored;
  for (*found = start + 1; *found != bytes->end; ++*found) {
    if (view_byte(bytes, *found) != the_grammar.header.items[0])
      continue;
    port_watchdog_feed();
    if (match_whole(bytes, *found, &ignored) == MATCH)
      return true;
  }
  return false;
}

PORT_HOT verdict match_frame(const view *bytes, uint32_t start, parsed *out) {
  verdict result = match_whole(bytes, start, out);
  if (result <= NEED_MORE)
    return result;

  if (!the_grammar.has_length && result != FAULT_NOISE) {
    uint32_t trailer = start + the_grammar.header.length;
    verdict found = find_trailer(bytes, &trailer, start + the_grammar.longest);
    if (found == NEED_MORE)
      return NEED_MORE;
    if (found == MATCH)
      out->end = trailer + the_grammar.trailer.length;
    else
      result = FAULT_LENGTH;
  }
  if (out->end == start) {
    out->end++;
    return result;
  }

  // What ended the bad frame may be the end of a good one that followed a cut. A checksum that agrees rules that out.
  view inside = *bytes;
  inside.end = out->end;
  uint32_t good;
  if ((the_grammar.has_length && result != FAULT_CHECKSUM) || !find_good_frame(&inside, start, &good))
    return result;
  out->end = good;
  return FAULT_CUT_OFF;
}
