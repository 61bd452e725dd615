#include "picture.h"

#include <string.h>

#include "../drivers/ports/port.h"
#include "../system/binding.h"

// These mirror picture-format.ts.
#define MAGIC 0x504901
#define STRIP 128
#define INDEX_ENTRY 3
#define TABLE_SIZE 192
#define OP_REPEAT 0xC0
#define OP_LITERAL 0xE0
#define OP_LONG_REPEAT 0xFE
#define OP_OPACITY 0xFF
#define MOST_LITERALS (OP_LONG_REPEAT - OP_LITERAL)
#define HAS_CLEAR 1
#define HAS_TRANSLUCENT 2

#define NO_KEY (-1)
#define SHORT_REPEAT 6

typedef struct {
  picture_ref at;
  int flags, width, height;
  unsigned colors; // table entries from here on are steps from the pixel before
  uint32_t index;
  reader last_entry, last_strip;
  uint16_t table[TABLE_SIZE];
} decoder;

static box read_header(reader *in, int *flags) {
  bool known = reader_number(in, 3) == MAGIC;
  *flags = reader_byte(in);
  int width = (int)reader_number(in, 2), height = (int)reader_number(in, 2);
  bool sound = known && !in->ended && width && height && width <= RASTER_SCREEN_MAX && height <= RASTER_SCREEN_MAX;
  return sound ? box_at(0, 0, width, height) : (box){0};
}

static bool open_picture(decoder *picture, picture_ref at) {
  reader in = reader_at(at.source, at.offset);
  box bounds = read_header(&in, &picture->flags);
  picture->at = at;
  picture->width = bounds.right;
  picture->height = bounds.bottom;
  picture->colors = reader_byte(&in);
  unsigned entries = picture->colors + reader_byte(&in);
  if (box_empty(bounds) || entries > TABLE_SIZE)
    return false;
  memset(picture->table + entries, 0, (TABLE_SIZE - entries) * sizeof *picture->table);
  for (unsigned entry = 0; entry < entries; entry++) {
    unsigned high = reader_byte(&in);
    picture->table[entry] = (uint16_t)(high << 8 | reader_byte(&in));
  }
  picture->index = reader_offset(&in);
  picture->last_entry = picture->last_strip = in;
  return !in.ended;
}

// Finding a place in the store is slow, and the next strip is usually close after the last.
static inline reader reader_near(reader *held, source_t source, uint32_t offset) {
  uint32_t ahead = offset - reader_offset(held);
  if (ahead < (uint32_t)(held->limit - held->next)) {
    held->next += ahead;
    return *held;
  }
  reader in = reader_at(source, offset);
  if (reader_refill(&in) && ahead <= INT32_MAX)
    *held = in;
  return in;
}

// Nearly all of a photograph is table entries and short repeats. In a loop of their own they fit the registers of a
// small core. Stops at any other operation, or where the reader's span ends, and returns the new `x`.
static PORT_HOT __attribute__((noinline)) int decode_detail(const decoder *picture, reader *in, int x, int count,
                                                            uint16_t *pixels, uint16_t *last_color) {
  const uint16_t *table = picture->table;
  const uint8_t *next = in->next, *limit = in->limit;
  const unsigned colors = picture->colors;
  unsigned color = *last_color;
  for (; x < count && next != limit; next++) {
    unsigned op = *next;
    if (op < TABLE_SIZE) {
      color = op < colors ? table[op] : color + table[op];
    } else if (op < OP_REPEAT + SHORT_REPEAT && x + SHORT_REPEAT <= count) {
      for (op -= OP_REPEAT; op; op--, x++)
        if (x >= 0)
          pixels[x] = (uint16_t)color;
    } else {
      break;
    }
    if (x >= 0)
      pixels[x] = (uint16_t)color;
    x++;
  }
  in->next = next;
  *last_color = (uint16_t)color;
  return x;
}

// Every turn of the loop yields a pixel, so no data can hold it up. `x` is negative over the `skip` unwanted pixels.
static PORT_HOT void decode_strip(const decoder *picture, reader *in, int skip, int count, uint16_t *pixels,
                                  uint8_t *coverage) {
  uint16_t color = 0;
  int opacity = 0xFF, covered = 0;
  for (int x = -skip; x < count;) {
    unsigned op = reader_byte(in);
    if (op == OP_OPACITY) {
      if (coverage && x > covered + 1)
        memset(coverage + covered, opacity, (size_t)(x - covered));
      else if (coverage && x > covered)
        coverage[covered] = (uint8_t)opacity;
      covered = x > 0 ? x : 0;
      opacity = reader_byte(in);
      op = reader_byte(in);
    }
    if (op < TABLE_SIZE) {
      color = (uint16_t)(picture->table[op] + (op < picture->colors ? 0 : color));
      if (x >= 0)
        pixels[x] = color;
      x = coverage ? x + 1 : decode_detail(picture, in, x + 1, count, pixels, &color);
    } else if (op >= OP_LITERAL && op < OP_LONG_REPEAT) {
      for (int end = int_min(x + (int)(op - OP_LITERAL) + 1, count); x < end; x++) {
        unsigned high = reader_byte(in);
        color = (uint16_t)(high << 8 | reader_byte(in));
        if (x >= 0)
          pixels[x] = color;
      }
    } else {
      int from = int_max(x, 0);
      x += 1 + (op < OP_LITERAL ? (int)(op - OP_REPEAT) : reader_byte(in));
      if (x > 0 && (opacity || !coverage))
        fill_pixels(pixels + from, int_min(x, count) - from, color);
    }
  }
  if (coverage)
    memset(coverage + covered, opacity, (size_t)(count - covered));
}

// The pixels must lie within the picture.
static void decode_row(decoder *picture, int x, int y, int count, uint16_t *pixels, uint8_t *coverage) {
  uint32_t entry = (uint32_t)y * (((uint32_t)picture->width + STRIP - 1) / STRIP) + (uint32_t)x / STRIP;
  reader index = reader_near(&picture->last_entry, picture->at.source, picture->index + entry * INDEX_ENTRY);
  for (int done = 0, skip = (int)((uint32_t)x % STRIP); done < count; skip = 0) {
    int length = int_min(STRIP - skip, count - done);
    uint32_t offset = picture->at.offset + reader_number(&index, INDEX_ENTRY);
    reader in = reader_near(&picture->last_strip, picture->at.source, offset);
    decode_strip(picture, &in, skip, length, pixels + done, coverage ? coverage + done : NULL);
    done += length;
  }
}

box picture_bounds(picture_ref picture) {
  reader in = reader_at(picture.source, picture.offset);
  int flags;
  return read_header(&in, &flags);
}

static bool draw(picture_ref at, box part, int x, int y, const picture_stencil *stencil, int flags) {
  decoder picture;
  if (!open_picture(&picture, at))
    return false;
  box shown = box_intersect(part, box_at(0, 0, picture.width, picture.height));
  if (box_empty(shown))
    return true;
  int mode = stencil || picture.flags & HAS_TRANSLUCENT ? RASTER_BLENDED
             : picture.flags & HAS_CLEAR                ? RASTER_MASKED
                                                        : RASTER_OPAQUE;
  raster_rows rows = raster_rows_of(box_moved(shown, x - part.left, y - part.top), mode | flags);
  while (raster_next_row(&rows)) {
    decode_row(&picture, shown.left + rows.x, shown.top + rows.y, rows.count, rows.pixels, rows.coverage);
    if (stencil)
      stencil->cut(stencil->context, shown.left + rows.x, shown.top + rows.y, &rows);
    port_watchdog_feed();
  }
  return true;
}

bool picture_draw(picture_ref at, box part, int x, int y, const picture_stencil *stencil) {
  return draw(at, part, x, y, stencil, 0);
}

bool picture_draw_on_glass(picture_ref at, box glass) {
  box all = picture_bounds(at);
  return all.right == box_width(glass) && all.bottom == box_height(glass) &&
         draw(at, all, glass.left, glass.top, NULL, RASTER_ON_GLASS);
}

static void cut_key_color(const void *key, int x, int y, const raster_rows *row) {
  (void)x, (void)y;
  for (int index = 0; index < row->count; index++)
    if (row->pixels[index] == *(const int *)key)
      row->coverage[index] = 0;
}

// With no table, as it sees one strip at a time. `out` holds three bytes a pixel, more than the worst case.
static int encode_strip(const uint16_t *pixels, int count, uint8_t *out) {
  uint8_t *next = out, *literals = NULL;
  uint16_t color = 0;
  for (int x = 0; x < count;) {
    int run = 0;
    while (x + run < count && pixels[x + run] == color)
      run++;
    if (run > OP_LITERAL - OP_REPEAT) {
      *next++ = OP_LONG_REPEAT;
      *next++ = (uint8_t)(run - 1);
    } else if (run) {
      *next++ = (uint8_t)(OP_REPEAT + run - 1);
    } else {
      if (literals && *literals < OP_LITERAL + MOST_LITERALS - 1)
        ++*literals;
      else
        *(literals = next++) = OP_LITERAL;
      color = pixels[x++];
      *next++ = (uint8_t)(color >> 8);
      *next++ = (uint8_t)color;
      continue;
    }
    literals = NULL;
    x += run;
  }
  return (int)(next - out);
}

#define ARG_PICTURE ((picture_ref){ARG_INT(0), (uint32_t)ARG_INT(1)})

void xs_picture_width(xsMachine *the) {
  RETURN_INT(picture_bounds(ARG_PICTURE).right);
}

void xs_picture_height(xsMachine *the) {
  RETURN_INT(picture_bounds(ARG_PICTURE).bottom);
}

void xs_picture_is_opaque(xsMachine *the) {
  reader in = reader_at(ARG_INT(0), (uint32_t)ARG_INT(1));
  int flags;
  RETURN_BOOL(!box_empty(read_header(&in, &flags)) && !(flags & (HAS_CLEAR | HAS_TRANSLUCENT)));
}

void xs_picture_draw(xsMachine *the) {
  box all = box_at(0, 0, RASTER_SCREEN_MAX, RASTER_SCREEN_MAX);
  RETURN_BOOL(picture_draw(ARG_PICTURE, all, ARG_INT(2), ARG_INT(3), NULL));
}

void xs_picture_draw_part(xsMachine *the) {
  box part = box_at(ARG_INT(2), ARG_INT(3), ARG_INT(4), ARG_INT(5));
  int key = ARG_INT(8);
  picture_stencil keyed = {cut_key_color, &key};
  RETURN_BOOL(picture_draw(ARG_PICTURE, part, ARG_INT(6), ARG_INT(7), key == NO_KEY ? NULL : &keyed));
}

void xs_picture_color(xsMachine *the) {
  decoder picture;
  int x = ARG_INT(2), y = ARG_INT(3);
  if (!open_picture(&picture, ARG_PICTURE) || x < 0 || y < 0 || x >= picture.width || y >= picture.height)
    RETURN_INT(NO_KEY);
  uint16_t color;
  decode_row(&picture, x, y, 1, &color, NULL);
  RETURN_INT(color);
}

void xs_picture_checksum(xsMachine *the) {
  decoder picture;
  if (!open_picture(&picture, ARG_PICTURE))
    RETURN_INT(-1);
  uint16_t sum = 0, pixels[STRIP];
  for (int y = 0; y < picture.height; y++) {
    for (int x = 0; x < picture.width; x += STRIP) {
      int count = int_min(STRIP, picture.width - x);
      decode_row(&picture, x, y, count, pixels, NULL);
      while (count--)
        sum = (uint16_t)(sum + pixels[count]);
    }
    port_watchdog_feed();
  }
  RETURN_INT(sum);
}

void xs_picture_encode_strip(xsMachine *the) {
  int x = ARG_INT(0), y = ARG_INT(1), count = ARG_INT(2);
  void *out;
  xsUnsignedValue room;
  xsmcGetBufferWritable(xsArg(3), &out, &room);
  if (count < 1 || count > STRIP || room < 3 * STRIP)
    xsRangeError("not a strip");
  if (y > 0 && raster_row_repeats(y))
    RETURN_INT(0);
  uint16_t pixels[STRIP];
  raster_read(x, y, count, pixels);
  port_watchdog_feed();
  RETURN_INT(encode_strip(pixels, count, out));
}
