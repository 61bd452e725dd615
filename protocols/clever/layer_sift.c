// Finds out which items still show: each is drawn off screen with its place in the list for a colour, and the colours
// that are left tell.
#include "layer_list.h"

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
          ((item *)(list.words + last - 1))->marked = true;
      }
    }
  }
  return oldest;
}

static void sift_strip(layer_id layer) {
  box area = with_neighbours(raster_visible());
  FOR_EACH_ITEM (each) {
    if (bears_on(each, layer, area) && !item_translucent(each))
      stamp(each);
  }
  pen.mode = RASTER_COPY;
  mark_owners(raster_glass_clip());
  FOR_EACH_ITEM (each) {
    if (bears_on(each, layer, area) && item_translucent(each) && !each->marked)
      each->marked = mark_owners(box_intersect(raster_to_glass(item_box(each)), raster_glass_clip())) < place_of(each);
  }
}

void sift_layer(layer_id layer, box area) {
  raster_begin_strips(area);
  while (raster_next_strip(0)) {
    sift_strip(layer);
    raster_drop_strip();
  }
  FOR_EACH_ITEM (each) {
    if (each->layer == layer && !each->marked && box_contains(area, item_box(each)))
      item_set_box(each, (box){0});
    each->marked = false;
  }
  list_tidy(layer, area);
}
