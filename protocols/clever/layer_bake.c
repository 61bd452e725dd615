// When more shows than the list can hold, a layer's items are baked into a file of glass pixels, and one item stands
// for them all. The file lasts until the next boot. Each row is a word for its length in bytes, then runs: a word for
// the kind and the count, and the colours. Words are in the CPU's byte order.
#include "../../drivers/ports/port.h"
#include "../../system/binding.h"
#include "../../system/work_limit.h"
#include "layer_list.h"

#include <string.h>

#define RUN_REPEAT 0x4000
#define RUN_CLEAR 0x8000
#define RUN_COUNT 0x3FFF
// Shorter runs of one colour are cheaper as they are.
#define SHORTEST_REPEAT 4

// Stands for no icon. It is dark and dull, since soft edges of pictures are baked against it.
#define NO_ICON 0x1063
// Stands in for icons that have just that colour.
#define NEARLY_NO_ICON 0x1043

// A row's pixels are read into the end of script's buffer, and encoded into its start.
#define MOST_ROW_WORDS (2 + 3 * RASTER_GLASS_MAX / 2)

// What is left to encode of the open strip.
static box unread;

static void read_words(reader *in, uint16_t *words, int count) {
  for (uint8_t *byte = (uint8_t *)words, *end = byte + 2 * count; byte < end; byte++)
    *byte = reader_byte(in);
}

static int read_word(reader *in) {
  uint16_t word;
  read_words(in, &word, 1);
  return word;
}

static void decode_row(reader in, const raster_rows *row) {
  for (int x = -row->x, end; x < row->count; x = end) {
    int run = read_word(&in), first = int_max(x, 0);
    uint16_t color = (uint16_t)(run & RUN_REPEAT ? read_word(&in) : 0);
    end = run & RUN_COUNT ? int_min(x + (run & RUN_COUNT), row->count) : row->count;
    int count = int_max(end - first, 0);
    if (run & (RUN_REPEAT | RUN_CLEAR)) {
      for (int index = first; index < end; index++)
        row->pixels[index] = color;
    } else {
      reader_skip(&in, 2 * (uint32_t)(end - x - count));
      read_words(&in, row->pixels + first, count);
    }
    if (row->coverage)
      memset(row->coverage + first, !(run & RUN_CLEAR), (size_t)count);
  }
}

void paint_baked(const item *each) {
  reader in = reader_at(each->shape.baked.file, 0);
  raster_rows rows = raster_rows_of(each->shape.baked.glass, RASTER_ON_GLASS | (each->opaque ? 0 : RASTER_MASKED));
  for (int y = 0; raster_next_row(&rows);) {
    for (; y < rows.y; y++)
      reader_skip(&in, (uint32_t)read_word(&in));
    reader row = in;
    read_word(&row);
    decode_row(row, &rows);
  }
}

static int encode_row(const uint16_t *pixels, int count, bool has_holes, uint16_t *out) {
  uint16_t *next = out + 1, *literals = NULL;
  for (int x = 0, length; x < count; x += length) {
    uint16_t color = pixels[x];
    for (length = 1; x + length < count && pixels[x + length] == color;)
      length++;
    if (has_holes && color == NO_ICON) {
      *next++ = (uint16_t)(RUN_CLEAR | length);
      literals = NULL;
    } else if (length >= SHORTEST_REPEAT) {
      *next++ = (uint16_t)(RUN_REPEAT | length);
      *next++ = color;
      literals = NULL;
    } else {
      if (!literals)
        *(literals = next++) = 0;
      ++*literals;
      *next++ = color;
      length = 1;
    }
  }
  out[0] = (uint16_t)(2 * (next - out - 1));
  return 2 * (int)(next - out);
}

// The file has no alpha, so a soft icon is better left out of it. That takes one with nothing on top.
static bool can_stay_on_top(const item *each) {
  if (each->layer != ICONS || !item_soft(each))
    return false;
  port_watchdog_feed();
  FOR_ITEMS (later, ITEM_AFTER(each), LIST_END) {
    if (bears_on(later, ICONS, item_box(each)))
      return false;
  }
  return true;
}

static item_fate fate_in_baking(const item *each, bool whole) {
  if (whole)
    return DOOMED;
  return can_stay_on_top(each) ? KEPT : item_is_wallpaper(each) ? UNDERLAY : DOOMED;
}

void xs_layers_begin_baking(xsMachine *the) {
  bool whole = ARG_BOOL(1);
  chore = (layer_chore){.running = true, .baking = true, .layer = (layer_id)ARG_INT(0)};
  FOR_EACH_ITEM (each) {
    if (each->layer != chore.layer)
      continue;
    each->fate = fate_in_baking(each, whole);
    if (each->fate == DOOMED)
      chore.area = box_union(chore.area, item_box(each));
    if (each->layer == ICONS && each->color == NO_ICON)
      each->color = NEARLY_NO_ICON;
  }
  // The file's item takes its place now, so that what is drawn or erased meanwhile lies over it and stays in the list.
  item coming = {.kind = ITEM_BAKING, .layer = chore.layer, .words = ITEM_WORDS(sizeof coming.shape.baked)};
  coming.shape.baked.glass = raster_to_glass(chore.area);
  item_set_box(&coming, chore.area);
  if (!box_empty(chore.area))
    list_insert(&coming, chore.layer == ICONS);
}

void xs_layers_bake_strip(xsMachine *the) {
  unread = (box){0};
  if (!raster_open_strip(chore.area, chore.strips_done, chore.layer == ICONS ? NO_ICON : 0))
    RETURN_BOOL(false);
  paint_layer(chore.layer, true);
  if (work_may_continue()) {
    unread = raster_glass_clip();
    chore.strips_done++;
  }
  RETURN_BOOL(true);
}

void xs_layers_bake_row(xsMachine *the) {
  void *buffer;
  xsUnsignedValue size;
  xsmcGetBufferWritable(xsArg(0), &buffer, &size);
  if (size < 2 * (MOST_ROW_WORDS + RASTER_GLASS_MAX))
    xsRangeError("no room for a row");
  if (box_empty(unread)) {
    raster_end_strips();
    RETURN_INT(0);
  }
  uint16_t *out = buffer, *pixels = out + MOST_ROW_WORDS;
  raster_glass_read(unread.left, unread.top++, box_width(unread), pixels);
  RETURN_INT(encode_row(pixels, box_width(unread), chore.layer == ICONS, out));
}

void xs_layers_adopt_baked(xsMachine *the) {
  FOR_EACH_ITEM (each) {
    if (each->kind != ITEM_BAKING)
      continue;
    each->kind = ITEM_BAKED;
    each->opaque = each->layer == BACKGROUND;
    each->shape.baked.file = ARG_INT(0);
  }
  list_end_chore(true);
}
