#include "page_damage.h"

#include <string.h>

#include "../../../graphics/raster.h"

#define AREAS_MAX 16
// Starting on an area costs about as much as drawing this many pixels.
#define AREA_COST 256

static box areas[AREAS_MAX];
static int count;

static int size_of(box area) {
  return box_width(area) * box_height(area);
}

static box joined(box a, box b) {
  return (box){int_min(a.left, b.left), int_min(a.top, b.top), int_max(a.right, b.right), int_max(a.bottom, b.bottom)};
}

static void drop(int index) {
  memmove(areas + index, areas + index + 1, (size_t)(--count - index) * sizeof *areas);
}

void damage_clear(void) {
  count = 0;
}

// Joins it with others for as long as that saves work, or there is no room for it.
void damage_add(box area) {
  area = box_intersect(area, box_at(0, 0, RASTER_SCREEN_MAX, RASTER_SCREEN_MAX));
  if (box_empty(area))
    return;
  for (;;) {
    int best = -1, least_waste = count < AREAS_MAX ? AREA_COST : INT32_MAX;
    for (int index = 0; index < count; index++) {
      int waste = size_of(joined(area, areas[index])) - size_of(area) - size_of(areas[index]);
      if (waste < least_waste)
        best = index, least_waste = waste;
    }
    if (best < 0)
      break;
    area = joined(area, areas[best]);
    drop(best);
  }
  areas[count++] = area;
}

box *damage_next(void) {
  while (count && box_empty(areas[0]))
    drop(0);
  return count ? areas : NULL;
}
