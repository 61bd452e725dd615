// The control channel's frames: a length, that many bytes, and their CRC-32, both numbers big-endian.

#include <string.h>

#include "../../drivers/link/host_link.h"
#include "../../graphics/raster.h"
#include "../../storage/source.h"
#include "../../storage/store_crc.h"
#include "../binding.h"

#define LONGEST_RUN 128
#define REPEATED 0x80

static void send_number(uint32_t value, int size) {
  while (size--)
    link_send(&(uint8_t){(uint8_t)(value >> 8 * size)}, 1);
}

static void send_frame(const void *bytes, uint32_t length) {
  send_number(length, 2);
  link_send(bytes, length);
  send_number(store_crc32(0, bytes, length), 4);
}

void xs_control_send(xsMachine *the) {
  const char *text = xsmcToString(xsArg(0));
  send_frame(text, (uint32_t)strlen(text));
}

// Gives the text of a frame whose length has been read, or nothing if it is cut short, wrong or not ASCII.
void xs_control_receive(xsMachine *the) {
  reader in = reader_at(ARG_INT(0), 0);
  int length = ARG_INT(1);
  bool ascii = true;
  xsmcSetStringBuffer(xsResult, NULL, length);
  uint8_t *text = (uint8_t *)xsmcToString(xsResult);
  for (int at = 0; at < length; at++) {
    text[at] = reader_byte(&in);
    ascii &= text[at] && text[at] < 0x80;
  }
  text[length] = 0;
  if (reader_number(&in, 4) != store_crc32(0, text, (uint32_t)length) || in.ended || !ascii)
    xsmcSetUndefined(xsResult);
}

// No secret: it only has to be something that a host's recorded bytes cannot answer.
void xs_control_challenge(xsMachine *the) {
  uint32_t moment[] = {port_micros(), port_link_received()};
  RETURN_INT(store_crc32(0, moment, sizeof moment));
}

static int repeats(const uint16_t *pixels, int count) {
  int run = 1;
  while (run < count && run < LONGEST_RUN && pixels[run] == pixels[0])
    run++;
  return run;
}

// A row is runs: a byte with the count less one, then one pixel if the byte has REPEATED, or else that many.
void xs_control_send_row(xsMachine *the) {
  uint16_t pixels[RASTER_GLASS_MAX];
  uint8_t packed[2 * RASTER_GLASS_MAX + RASTER_GLASS_MAX / LONGEST_RUN + 1], *out = packed;
  int width = ARG_INT(1) < RASTER_GLASS_MAX ? ARG_INT(1) : RASTER_GLASS_MAX;
  raster_read(0, ARG_INT(0), width, pixels);
  for (int x = 0, count; x < width; x += count) {
    count = repeats(pixels + x, width - x);
    bool repeated = count > 1;
    while (!repeated && count < LONGEST_RUN && x + count < width && repeats(pixels + x + count, width - x - count) == 1)
      count++;
    *out++ = (uint8_t)((repeated ? REPEATED : 0) | (count - 1));
    for (int at = x; at < x + (repeated ? 1 : count); at++) {
      *out++ = (uint8_t)(pixels[at] >> 8);
      *out++ = (uint8_t)pixels[at];
    }
  }
  send_frame(packed, (uint32_t)(out - packed));
}
