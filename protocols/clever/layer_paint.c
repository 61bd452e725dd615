// Draws the list, and finds out what of it shows.
#include "../../drivers/ports/port.h"
#include "../../graphics/picture.h"
#include "../../graphics/text/text_pen.h"
#include "layer_list.h"

static void paint_text(const item *each, uint16_t color) {
  if (font_select_scaled(each->shape.text.font, 0, 0, each->shape.text.height))
    return;
  glyph_set_colors(color, each->shape.text.background, each->opaque ? TEXT_OPAQUE : TEXT_TRANSPARENT);
  text_move_to(each->shape.text.x, each->shape.text.y);
  text_draw_bytes(each->shape.text.bytes, each->shape.text.length);
}

void paint_item(const item *each, uint16_t color) {
  if (each->kind == ITEM_FILL) {
    raster_fill(item_box(each), color);
    return;
  }
  port_watchdog_feed();
  raster_clip(item_box(each));
  if (each->turned)
    raster_half_turn();
  if (each->kind == ITEM_LINE) {
    raster_line(each->shape.line.x0, each->shape.line.y0, each->shape.line.x1, each->shape.line.y1,
                each->shape.line.thickness, color);
  } else if (each->kind == ITEM_PICTURE) {
    picture_ref picture = {each->shape.picture.file, 0};
    picture_draw(picture, picture_bounds(picture), each->shape.picture.x, each->shape.picture.y, NULL);
  } else if (each->kind == ITEM_TEXT) {
    paint_text(each, color);
  } else {
    paint_baked(each);
  }
  if (each->turned)
    raster_half_turn();
  raster_unclip();
}

// A reduced screen's pixels are shared, so an item just outside the strip may still reach it.
static box near_strip(void) {
  box area = raster_visible();
  return (box){area.left - 1, area.top - 1, area.right + 1, area.bottom + 1};
}

ALWAYS_INLINE bool bears_on(const item *each, layer_id layer, box area) {
  return each->layer == layer && box_overlaps(item_box(each), area);
}

void paint_layer(layer_id layer) {
  box area = near_strip();
  if (!box_overlaps(list.bounds[layer], area))
    return;
  FOR_EACH_ITEM (each) {
    if (each->erases && bears_on(each, layer, area)) {
      raster_keep_strip();
      break;
    }
  }
  FOR_EACH_ITEM (each) {
    if (!bears_on(each, layer, area))
      continue;
    pen.mode = each->erases ? RASTER_RESTORE : RASTER_COPY;
    paint_item(each, each->color);
  }
  pen.mode = RASTER_COPY;
}

void paint_area(box area) {
  raster_begin_strips(area);
  while (raster_next_strip(0)) {
    paint_layer(BACKGROUND);
    paint_layer(ICONS);
  }
}

// Sifting draws each item off screen with its place in the list for a colour, and looks which colours are left.

static uint16_t place_of(const item *each) {
  return (uint16_t)((const uint32_t *)each - list.words + 1);
}

static void stamp(const item *each) {
  pen.mode = each->kind == ITEM_TEXT && !each->opaque ? RASTER_STAMP : RASTER_COPY;
  if (each->opaque)
    raster_fill(item_box(each), place_of(each));
  else
    paint_item(each, place_of(each));
}

// Marks the owners of the pixels, and returns the place of the oldest.
static int mark_owners(box glass) {
  enum { CHUNK = 120 };
  uint16_t places[CHUNK];
  int oldest = UINT16_MAX, last = -1;
  for (int y = glass.top; y < glass.bottom; y++) {
    for (int x = glass.left; x < glass.right; x += CHUNK) {
      int count = int_min(CHUNK, glass.right - x);
      raster_glass_read(x, y, count, places);
      for (int index = 0; index < count; index++) {
        if (places[index] == last)
          continue;
        last = places[index];
        oldest = int_min(oldest, last);
        if (last)
          ((item *)(list.words + last - 1))->seen = true;
      }
    }
  }
  return oldest;
}

static void sift_strip(layer_id layer) {
  box area = near_strip();
  FOR_EACH_ITEM (each) {
    if (bears_on(each, layer, area) && !item_translucent(each))
      stamp(each);
  }
  pen.mode = RASTER_COPY;
  mark_owners(raster_glass_clip());
  FOR_EACH_ITEM (each) {
    if (bears_on(each, layer, area) && item_translucent(each) && !each->seen)
      each->seen = mark_owners(box_intersect(raster_to_glass(item_box(each)), raster_glass_clip())) < place_of(each);
  }
}

void sift_layer(layer_id layer, box area) {
  raster_begin_strips(area);
  while (raster_next_strip(0)) {
    sift_strip(layer);
    raster_drop_strip();
  }
  FOR_EACH_ITEM (each) {
    if (each->layer == layer && !each->seen && box_contains(area, item_box(each)))
      item_set_box(each, (box){0});
    each->seen = false;
  }
  list_compact();
  FOR_EACH_ITEM (each) {
    port_watchdog_feed();
    if (each->erases && bears_on(each, layer, area) && !list_touches(layer, item_box(each)))
      item_set_box(each, (box){0});
  }
  list_compact();
}
