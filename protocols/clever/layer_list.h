// Clever's two layers, kept as the list of what was drawn on them, oldest first. Whatever a new item hides is cut off
// or dropped, so the list holds little more than what can be seen.
#pragma once

#include "../../graphics/raster.h"
#include "../../storage/source.h"

#include <stddef.h>

#define LIST_BYTES 24576
#define LONGEST_TEXT 256

typedef enum { ICONS, BACKGROUND } layer_id;
typedef enum { ITEM_FILL, ITEM_LINE, ITEM_PICTURE, ITEM_TEXT, ITEM_BAKED } item_kind;

// Only as much of `shape` is stored as the kind needs. Two items with equal shapes cover the same pixels.
typedef struct {
  int16_t left, top, right, bottom; // on the upright screen; nothing is drawn outside
  uint16_t color;
  uint8_t words; // the item's length
  uint8_t kind : 3, layer : 1;
  bool opaque : 1; // it hides all of its box
  bool erases : 1; // it takes its layer's pixels away
  bool turned : 1; // the shape is given on the upside-down screen
  bool marked : 1; // to be kept, while sifting or baking
  union {
    struct {
      int16_t x0, y0, x1, y1, thickness;
    } line;
    struct {
      source_t file;
      int16_t x, y;
    } picture;
    struct {
      source_t font;
      int16_t x, y;
      uint16_t background;
      uint8_t height, length;
      uint8_t bytes[LONGEST_TEXT];
    } text;
    struct {
      source_t file;
      box glass;
    } baked;
  } shape;
} item;

#define ITEM_WORDS(shape_bytes) ((uint8_t)((offsetof(item, shape) + (shape_bytes) + 3) / 4))

typedef struct {
  uint32_t *words;
  int used;
  box bounds[2]; // of each layer, or more
} item_list;

extern item_list list;

#define LIST_END ((item *)(list.words + list.used))
#define ITEM_AFTER(each) ((item *)((uint32_t *)(each) + (each)->words))
#define FOR_ITEMS(each, first, end) for (item *each = (first); each < (end); each = ITEM_AFTER(each))
#define FOR_EACH_ITEM(each) FOR_ITEMS (each, (item *)list.words, LIST_END)

ALWAYS_INLINE box item_box(const item *each) {
  return (box){each->left, each->top, each->right, each->bottom};
}

static inline void item_set_box(item *each, box area) {
  each->left = (int16_t)area.left, each->top = (int16_t)area.top;
  each->right = (int16_t)area.right, each->bottom = (int16_t)area.bottom;
}

// Whether it mixes with what is under it, or has holes that only its pixels tell.
static inline bool item_translucent(const item *each) {
  return !each->opaque && (each->kind == ITEM_PICTURE || each->kind == ITEM_BAKED);
}

// Whether it has soft edges that need the pixels under it. Reduced text has, to stay legible.
static inline bool item_soft(const item *each) {
  return !each->opaque && (each->kind == ITEM_PICTURE || (each->kind == ITEM_TEXT && raster_reduced()));
}

ALWAYS_INLINE bool bears_on(const item *each, layer_id layer, box area) {
  return each->layer == layer && box_overlaps(item_box(each), area);
}

// A reduced screen's pixels are shared, so an item just outside an area may still reach it.
ALWAYS_INLINE box with_neighbours(box area) {
  return (box){area.left - 1, area.top - 1, area.right + 1, area.bottom + 1};
}

void list_open(void);
// There must be room, which there is while list_has_room() says so.
void list_add(const item *added);
// Puts an item under all others.
void list_add_first(const item *added);
// Whether the four sides of a square, or the longest text, still fit.
bool list_has_room(void);
int list_bytes(layer_id layer);
// Whether anything is drawn on the layer that may reach into the area.
bool list_touches(layer_id layer, box area);
// Drops the items whose boxes have been emptied.
void list_compact(void);
// The same, along with the erasers in an area that are left with nothing to erase.
void list_tidy(layer_id layer, box area);

// layer_paint.c

void paint_item(const item *each, uint16_t color);
// Draws a layer, but for its marked items, into the current strip. Erasers bring back what the strip held before.
void paint_layer(layer_id layer);
// Redraws an area from the list.
void paint_area(box area);

// layer_sift.c

// Drops every item within the area of which no pixel shows on its layer.
void sift_layer(layer_id layer, box area);

// layer_bake.c

void paint_baked(const item *each);
