#include "layer_list.h"

#include "../../drivers/ports/port.h"

#include <stdlib.h>
#include <string.h>

item_list list;
layer_chore chore;

void list_open(void) {
  if (!(list.words = malloc(LIST_BYTES)))
    port_crash("no RAM for the layers");
}

int list_bytes(layer_id layer) {
  int words = 0;
  FOR_EACH_ITEM (each) {
    if (each->layer == layer)
      words += each->words;
  }
  return 4 * words;
}

static bool drawn_before(const item *end, layer_id layer, box area) {
  FOR_ITEMS (each, (item *)list.words, end) {
    if (bears_on(each, layer, area) && !each->erases && !box_empty(item_box(each)))
      return true;
  }
  return false;
}

bool list_touches(layer_id layer, box area) {
  return box_overlaps(list.bounds[layer], area) && drawn_before(LIST_END, layer, area);
}

// Drops the items whose boxes have been emptied.
static void compact(void) {
  uint32_t *kept = list.words;
  list.bounds[ICONS] = list.bounds[BACKGROUND] = (box){0};
  for (uint32_t *at = list.words, *next; at < list.words + list.used; at = next) {
    const item *each = (const item *)at;
    int words = each->words;
    next = at + words;
    if (box_empty(item_box(each)))
      continue;
    list.bounds[each->layer] = box_union(list.bounds[each->layer], item_box(each));
    if (kept != at)
      memmove(kept, at, 4 * (size_t)words);
    kept += words;
  }
  list.used = (int)(kept - list.words);
}

// The same, along with the erasers in an area that are left with nothing to erase.
static void tidy(layer_id layer, box area) {
  FOR_EACH_ITEM (each) {
    if (!each->erases || !bears_on(each, layer, area))
      continue;
    port_watchdog_feed();
    if (!drawn_before(each, layer, raster_whole_cells(item_box(each))))
      item_set_box(each, (box){0});
  }
  compact();
}

// What is left of a box, if that is a box too. Cutting piece by piece lets a sweep of thin strips remove a wide item.
static box without(box area, box cover) {
  bool full_height = cover.top <= area.top && cover.bottom >= area.bottom;
  bool full_width = cover.left <= area.left && cover.right >= area.right;
  if (full_height && cover.left <= area.left)
    area.left = cover.right;
  else if (full_height && cover.right >= area.right)
    area.right = cover.left;
  else if (full_width && cover.top <= area.top)
    area.top = cover.bottom;
  else if (full_width && cover.bottom >= area.bottom)
    area.bottom = cover.top;
  return area;
}

static bool same_shape(const item *a, const item *b) {
  return a->kind == b->kind && a->words == b->words && a->turned == b->turned && a->opaque == b->opaque &&
         !memcmp(&a->shape, &b->shape, 4 * (size_t)a->words - offsetof(item, shape));
}

// Rows that are baked already hold it, so it cannot be taken back.
static bool is_being_blended_in(const item *each) {
  return chore.running && chore.baking && each->fate != KEPT && item_soft(each);
}

static void hide_under(const item *added, box cover) {
  bool emptied = false;
  FOR_EACH_ITEM (each) {
    if (!bears_on(each, added->layer, cover))
      continue;
    if (added->opaque)
      item_set_box(each, without(item_box(each), cover));
    else if (same_shape(each, added) && !is_being_blended_in(each))
      item_set_box(each, (box){0});
    emptied |= box_empty(item_box(each));
  }
  if (emptied)
    tidy(added->layer, cover);
}

void list_add(const item *added) {
  box area = item_box(added);
  // Single pixels come in floods and hide next to nothing, so they are left to the sifting.
  bool single = box_width(area) == 1 && box_height(area) == 1 && !added->erases;
  if (!single) {
    box cover = raster_whole_cells(area);
    if (box_overlaps(list.bounds[added->layer], cover))
      hide_under(added, cover);
    if (added->erases && !list_touches(added->layer, cover))
      return;
  }
  list_insert(added, false);
}

void list_insert(const item *added, bool under) {
  if (under)
    memmove(list.words + added->words, list.words, 4 * (size_t)list.used);
  memcpy(list.words + (under ? 0 : list.used), added, 4 * (size_t)added->words);
  list.used += added->words;
  list.bounds[added->layer] = box_union(list.bounds[added->layer], item_box(added));
}

void list_end_chore(bool completed) {
  FOR_EACH_ITEM (each) {
    if (completed ? each->fate == DOOMED : each->kind == ITEM_BAKING)
      item_set_box(each, (box){0});
    else if (completed && each->fate == UNDERLAY && box_overlaps(item_box(each), chore.area))
      item_set_box(each, without(item_box(each), chore.area));
    each->fate = KEPT;
  }
  chore.running = false;
  tidy(chore.layer, chore.area);
}

bool item_is_wallpaper(const item *each) {
  box screen = raster_screen(), area = item_box(each);
  return each->layer == BACKGROUND && each->kind == ITEM_PICTURE &&
         4 * box_width(area) * box_height(area) >= box_width(screen) * box_height(screen);
}

// Returns how many of the bytes are still to go. A wallpaper that is spared must keep the erasers over it.
static int forget_oldest(layer_id layer, int bytes, bool spare_wallpaper) {
  bool first = true, spared = false;
  FOR_EACH_ITEM (each) {
    if (each->layer != layer)
      continue;
    spared |= first && spare_wallpaper && item_is_wallpaper(each);
    if (bytes > 0 && !(spared && (first || each->erases))) {
      bytes -= 4 * each->words;
      item_set_box(each, (box){0});
    }
    first = false;
  }
  compact();
  return bytes;
}

void list_forget_older_half(layer_id layer) {
  forget_oldest(layer, forget_oldest(layer, list_bytes(layer) / 2, true), false);
}
