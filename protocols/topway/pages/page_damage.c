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
  // On a reduced screen, a pixel also tints the glass pixel after its own.
  if (raster_scale().glass < raster_scale().host)
    area.right++, area.bottom++;
  for (;;) {
    int best = -1, least_waste = count < AREAS_MAX ? AREA_COST : INT32_MAX;
    for (int index = 0; index < count; index++) {
      int waste = size_of(box_union(area, areas[index])) - size_of(area) - size_of(areas[index]);
      if (waste < least_waste)
        best = index, least_waste = waste;
    }
    if (best < 0)
      break;
    area = box_union(area, areas[best]);
    drop(best);
  }
  areas[count++] = area;
}

bool damage_take(box *area) {
  if (!count)
    return false;
  *area = areas[0];
  drop(0);
  return true;
}
