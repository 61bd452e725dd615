// The natives of layers.ts and housekeeping.ts. Those that draw make an item, list it, and bring the glass up to date.
#include "../../drivers/ports/port.h"
#include "../../graphics/picture.h"
#include "../../graphics/text/text_pen.h"
#include "../../system/binding.h"
#include "../../system/work_limit.h"
#include "layer_list.h"

#include <string.h>

// The options: the protocol's RR byte.
enum { TO_ICONS, TO_BACKGROUND, ERASE_ICONS, TO_DISPLAY, TARGET = 3, TURNED = 0x10 };

#define POSITION_BITS 0xFFF

static item made;
static xsSlot make_room; // the function in housekeeping.ts
static int reserve;      // it is called when fewer bytes than this are spare

// Script would spend a thousand cycles a command on this check.
ALWAYS_INLINE int within_bits(xsMachine *the, int value, int bits) {
  if (value & ~bits)
    xsRangeError("a parameter has a bit set that the manual does not define");
  return value;
}

#define ARG_OPTIONS(index) within_bits(the, ARG_INT(index), TARGET | TURNED)
#define ARG_POSITION(index) within_bits(the, ARG_INT(index), POSITION_BITS)

static uint16_t from_rgb888(int32_t color) {
  return rgb565((unsigned)color >> 16, (unsigned)color >> 8, (unsigned)color);
}

static inline void begin_item(item_kind kind, size_t shape_bytes, int32_t color) {
  made.words = ITEM_WORDS(shape_bytes);
  made.kind = kind;
  made.color = from_rgb888(color);
  made.opaque = kind == ITEM_FILL;
  if (shape_bytes)
    memset(&made.shape, 0, 4 * (size_t)made.words - offsetof(item, shape));
}

PORT_HOT static void place_item(int options, box area) {
  box screen = raster_screen();
  int target = options & TARGET;
  made.turned = options & TURNED;
  if (made.turned)
    area = box_turned(box_turned(area, screen.right), screen.bottom);
  area = box_intersect(area, screen);
  if (box_empty(area))
    return;
  item_set_box(&made, area);
  made.layer = target == TO_BACKGROUND ? BACKGROUND : ICONS;
  made.erases = target == ERASE_ICONS;
  if (made.erases && made.kind != ITEM_LINE)
    begin_item(ITEM_FILL, 0, 0);
  if (target != TO_DISPLAY)
    list_add(&made);

  bool covered = target == TO_BACKGROUND && list_touches(ICONS, raster_whole_cells(area));
  if (target != TO_DISPLAY && (made.erases || covered || item_soft(&made)))
    paint_area(area);
  else
    paint_item(&made, made.color);
}

static inline void place_fill(int options, box area, int32_t color) {
  begin_item(ITEM_FILL, 0, color);
  place_item(options, area);
}

static box corners(int x0, int y0, int x1, int y1) {
  return (box){int_min(x0, x1), int_min(y0, y1), int_max(x0, x1) + 1, int_max(y0, y1) + 1};
}

ALWAYS_INLINE void keep_room(xsMachine *the) {
  if (list_spare_bytes() < reserve)
    xsCallFunction0(make_room, xsUndefined);
}

void xs_layers_open(xsMachine *the) {
  make_room = xsArg(0);
  xsRemember(make_room);
  list_open();
}

PORT_HOT void xs_layers_pixel(xsMachine *the) {
  place_fill(ARG_OPTIONS(1), box_at(ARG_POSITION(2), ARG_POSITION(3), 1, 1), ARG_INT(4));
  keep_room(the);
}

void xs_layers_line(xsMachine *the) {
  int x0 = ARG_POSITION(1), y0 = ARG_POSITION(2), x1 = ARG_POSITION(3), y1 = ARG_POSITION(4), thickness = ARG_INT(5);
  int before = (thickness - 1) / 2, after = thickness / 2;
  box area = corners(x0, y0, x1, y1);
  if (x0 == x1 || y0 == y1) {
    // A thick line is the only way to fill an area, and as a fill it hides what is under it.
    if (x0 == x1)
      area.left -= before, area.right += after;
    if (y0 == y1)
      area.top -= before, area.bottom += after;
    place_fill(ARG_OPTIONS(0), area, ARG_INT(6));
  } else {
    begin_item(ITEM_LINE, sizeof made.shape.line, ARG_INT(6));
    made.shape.line.x0 = (int16_t)x0, made.shape.line.y0 = (int16_t)y0;
    made.shape.line.x1 = (int16_t)x1, made.shape.line.y1 = (int16_t)y1;
    made.shape.line.thickness = (int16_t)thickness;
    place_item(ARG_OPTIONS(0), (box){area.left - after, area.top - after, area.right + after, area.bottom + after});
  }
  keep_room(the);
}

void xs_layers_square(xsMachine *the) {
  int options = ARG_OPTIONS(0), thickness = ARG_INT(5), color = ARG_INT(6);
  box outer = corners(ARG_POSITION(1), ARG_POSITION(2), ARG_POSITION(3), ARG_POSITION(4));
  box inner = {outer.left + thickness, outer.top + thickness, outer.right - thickness, outer.bottom - thickness};
  if (box_empty(inner)) {
    place_fill(options, outer, color);
  } else {
    place_fill(options, (box){outer.left, outer.top, outer.right, inner.top}, color);
    place_fill(options, (box){outer.left, inner.bottom, outer.right, outer.bottom}, color);
    place_fill(options, (box){outer.left, inner.top, inner.left, inner.bottom}, color);
    place_fill(options, (box){inner.right, inner.top, outer.right, inner.bottom}, color);
  }
  keep_room(the);
}

void xs_layers_picture(xsMachine *the) {
  int x = ARG_POSITION(1), y = ARG_POSITION(2);
  begin_item(ITEM_PICTURE, sizeof made.shape.picture, 0);
  made.shape.picture.file = ARG_INT(3);
  made.shape.picture.x = (int16_t)x, made.shape.picture.y = (int16_t)y;
  made.opaque = ARG_BOOL(4);
  place_item(ARG_OPTIONS(0), box_moved(picture_bounds((picture_ref){made.shape.picture.file, 0}), x, y));
  keep_room(the);
}

// A host may wipe a reading by drawing it again in another colour. Such texts pile up and would slow every redraw.
static void sift_pile(void) {
  enum { PILE = 16 };
  int count = 0;
  box area = {0};
  FOR_EACH_ITEM (each) {
    if (each->kind != ITEM_TEXT || each->layer != made.layer || each->shape.text.x != made.shape.text.x ||
        each->shape.text.y != made.shape.text.y)
      continue;
    count++;
    area = box_union(area, item_box(each));
  }
  if (count == 0 || count % PILE || chore.running)
    return;
  sift_begin(made.layer, area);
  while (work_may_continue() && sift_next_strip())
    continue;
  if (chore.running)
    list_end_chore(false);
}

void xs_layers_text(xsMachine *the) {
  int x = ARG_POSITION(1), y = ARG_POSITION(2), font = ARG_INT(3), height = ARG_INT(4), background = ARG_INT(6);
  uint8_t length = (uint8_t)int_min(ARG_INT(7), LONGEST_TEXT - 1);
  const char *fault = font_select_scaled(font, 0, 0, height);
  if (fault)
    xsUnknownError("%s", fault);
  begin_item(ITEM_TEXT, sizeof made.shape.text - LONGEST_TEXT + length, ARG_INT(5));
  made.opaque = background >= 0;
  made.shape.text.font = font;
  made.shape.text.x = (int16_t)x, made.shape.text.y = (int16_t)y;
  made.shape.text.background = made.opaque ? from_rgb888(background) : 0;
  made.shape.text.height = (uint8_t)height;
  made.shape.text.length = length;
  source_copy(SOURCE_PAYLOAD, 0, made.shape.text.bytes, length);
  place_item(ARG_OPTIONS(0), box_at(x, y, text_measure_bytes(made.shape.text.bytes, length), font_line.height));
  if (!made.opaque)
    sift_pile();
  keep_room(the);
}

void xs_layers_erase(xsMachine *the) {
  box area =
      box_intersect(corners(ARG_POSITION(0), ARG_POSITION(1), ARG_POSITION(2), ARG_POSITION(3)), raster_screen());
  bool both = ARG_BOOL(4);
  if (!both) {
    place_fill(ERASE_ICONS, area, 0);
  } else if (!box_empty(area)) {
    begin_item(ITEM_FILL, 0, 0);
    item_set_box(&made, area);
    made.erases = true;
    for (int layer = ICONS; layer <= BACKGROUND; layer++) {
      made.layer = (layer_id)layer;
      list_add(&made);
    }
    raster_fill(area, 0);
  }
  keep_room(the);
}

void xs_layers_repaint(xsMachine *the) {
  (void)the;
  paint_area(raster_screen());
}

void xs_layers_set_reserve(xsMachine *the) {
  reserve = ARG_INT(0);
}

void xs_layers_spare_bytes(xsMachine *the) {
  RETURN_INT(list_spare_bytes());
}

void xs_layers_bytes(xsMachine *the) {
  RETURN_INT(list_bytes((layer_id)ARG_INT(0)));
}

void xs_layers_begin_sifting(xsMachine *the) {
  layer_id layer = (layer_id)ARG_INT(0);
  sift_begin(layer, list.bounds[layer]);
}

void xs_layers_sift_strip(xsMachine *the) {
  RETURN_BOOL(sift_next_strip());
}

void xs_layers_abandon_chore(xsMachine *the) {
  (void)the;
  raster_end_strips();
  if (chore.running)
    list_end_chore(false);
}

void xs_layers_forget_older_half(xsMachine *the) {
  list_forget_older_half((layer_id)ARG_INT(0));
}
