// Clever's two layers, kept as the list of what was drawn on them, oldest first. Whatever a new item hides is cut off
// or dropped, so the list holds little more than what can be seen.
#pragma once

#include "../../graphics/raster.h"
#include "../../storage/source.h"

#include <stddef.h>

#define LIST_BYTES 27648
#define LONGEST_TEXT 256

typedef enum { ICONS, BACKGROUND } layer_id;
typedef enum { ITEM_FILL, ITEM_LINE, ITEM_PICTURE, ITEM_TEXT, ITEM_BAKED, ITEM_BAKING } item_kind;
// What the running chore will do with an item. An underlay is baked, and yet kept.
typedef enum { KEPT, DOOMED, UNDERLAY } item_fate;

// Only as much of `shape` is stored as the kind needs. Two items with equal shapes cover the same pixels.
typedef struct {
  int16_t left, top, right, bottom; // on the upright screen; nothing is drawn outside
  uint16_t color;
  bool opaque : 1;   // it hides all of its box
  uint8_t words : 7; // the item's length
  uint8_t layer : 1, kind : 3, fate : 2;
  bool erases : 1; // it takes its layer's pixels away
  bool turned : 1; // the shape is given on the upside-down screen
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

// Sifting or baking. It goes a strip at a time, between commands, so the list may change meanwhile.
typedef struct {
  bool running, baking;
  layer_id layer;
  box area;
  int strips_done;
} layer_chore;

extern layer_chore chore;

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
// Below 0, the next command might not fit beside the item that stands for a baked layer.
ALWAYS_INLINE int list_spare_bytes(void) {
  return LIST_BYTES - 2 * (int)sizeof(item) - 4 * list.used;
}
void list_add(const item *added);
// Puts an item under all others, or over them, and hides nothing.
void list_insert(const item *added, bool under);
int list_bytes(layer_id layer);
// Whether anything is drawn on the layer that may reach into the area.
bool list_touches(layer_id layer, box area);
// Ends the chore. If it was `completed`, the doomed items go, and so does as much of an underlay as was baked.
void list_end_chore(bool completed);
// For when there is no other way to make room.
void list_forget_older_half(layer_id layer);

// A wallpaper costs one item, and would make a baked file large.
bool item_is_wallpaper(const item *each);

// layer_paint.c. All of these give up once the command has worked too long.

void paint_item(const item *each, uint16_t color);
// Draws a layer into the current strip, or only what is to be baked. Erasers bring back what the strip held before.
void paint_layer(layer_id layer, bool for_baking);
// Redraws an area from the list.
void paint_area(box area);

// layer_sift.c

// Starts the chore that drops every item within the area of which no pixel shows on its layer.
void sift_begin(layer_id layer, box area);
// False once the chore has ended.
bool sift_next_strip(void);

// layer_bake.c

void paint_baked(const item *each);
