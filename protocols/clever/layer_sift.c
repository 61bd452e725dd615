// Finds out which items still show: each is drawn off screen with its place in the list for a colour, and the colours
// that are left tell.
#include "../../system/work_limit.h"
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

// Reprieves the owners of the pixels, and returns the place of the oldest.
static int keep_owners(box glass) {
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
          ((item *)(list.words + last - 1))->fate = KEPT;
      }
    }
  }
  return oldest;
}

// False if the command's time ran out before everything was drawn.
static bool sift_strip(void) {
  box area = with_neighbours(raster_visible());
  FOR_EACH_ITEM (each) {
    if (bears_on(each, chore.layer, area) && !item_translucent(each))
      stamp(each);
  }
  pen.mode = RASTER_COPY;
  if (!work_may_continue())
    return false;
  keep_owners(raster_glass_clip());
  FOR_EACH_ITEM (each) {
    if (each->fate == KEPT || !item_translucent(each) || !bears_on(each, chore.layer, area))
      continue;
    if (keep_owners(box_intersect(raster_to_glass(item_box(each)), raster_glass_clip())) < place_of(each))
      each->fate = KEPT;
  }
  return true;
}

void sift_begin(layer_id layer, box area) {
  chore = (layer_chore){.running = true, .layer = layer, .area = area};
  FOR_EACH_ITEM (each) {
    if (each->layer == layer && box_contains(area, item_box(each)))
      each->fate = DOOMED;
  }
}

bool sift_next_strip(void) {
  if (!raster_open_strip(chore.area, chore.strips_done, 0)) {
    list_end_chore(true);
    return false;
  }
  chore.strips_done += sift_strip();
  raster_end_strips();
  return true;
}
