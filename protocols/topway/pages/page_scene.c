#include "page_scene.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "../../../graphics/text/text_pen.h"
#include "page_damage.h"
#include "page_graph.h"
#include "page_values.h"

#define TINTS_MAX 128

// Colours that the host gave a shape.
typedef struct {
  uint16_t color, background;
  bool has_color : 1, has_background : 1, transparent : 1;
} palette;

typedef struct {
  uint32_t tag;
  palette wanted, shown; // they differ only during a suspension
} tint;

static struct {
  uint32_t shapes;
  int count, room;
  shape_state *states;
  tint *tints;
  int tint_count;
} scene;

static void read_shape(uint32_t shapes, int index, shape *out) {
  project_read(shapes + (uint32_t)index * sizeof *out, out, sizeof *out);
}

static short_box shortened(box area) {
  area = box_intersect(area, box_at(0, 0, RASTER_SCREEN_MAX, RASTER_SCREEN_MAX));
  return box_empty(area)
             ? (short_box){0}
             : (short_box){(int16_t)area.left, (int16_t)area.top, (int16_t)area.right, (int16_t)area.bottom};
}

bool scene_reserve(int most_shapes) {
  scene.count = scene.tint_count = 0;
  if (most_shapes <= scene.room)
    return true;
  free(scene.states);
  scene.states = most_shapes <= SHAPES_MAX ? malloc((size_t)most_shapes * sizeof *scene.states) : NULL;
  scene.room = scene.states ? most_shapes : 0;
  return scene.states;
}

void scene_open(uint32_t shapes, int count) {
  scene.shapes = shapes;
  scene.count = int_max(0, int_min(count, scene.room));
  if (scene.count)
    memset(scene.states, 0, (size_t)scene.count * sizeof *scene.states);
}

int scene_count(void) {
  return scene.count;
}

static void replace(shape_state *now, box bounds) {
  damage_add(box_of(now->bounds));
  now->bounds = shortened(bounds);
  damage_add(box_of(now->bounds));
}

static int review_group(const shape *group, int index) {
  shape_state *now = &scene.states[index];
  bool was_open = now->state;
  now->state = shape_choice(group) != OUT_OF_RANGE;
  if (now->state)
    return index + 1;
  int end = int_min(index + 1 + group->count, scene.count);
  for (shape_state *member = now + 1; was_open && member < scene.states + end; member++) {
    damage_add(box_of(member->bounds));
    *member = (shape_state){0};
  }
  return end;
}

// How far two texts are drawn alike from their common start.
static int common_width(const shape *text, int32_t old_value, const char *bytes, int length) {
  char old[PAGE_TEXT_MAX];
  int same = 0, limit = int_min(length, shape_text(text, old_value, old));
  while (same < limit && old[same] == bytes[same])
    same++;
  return text_measure_bytes(bytes, same);
}

static void review_text(const shape *text, shape_state *now) {
  char bytes[PAGE_TEXT_MAX];
  int32_t value = shape_value(text);
  if (now->current && shape_holds_value(text) && value == now->state)
    return;
  int length = shape_text(text, value, bytes);
  int32_t state = shape_holds_value(text) ? value : text_hash(bytes, length);
  if ((now->current && state == now->state) || !shape_select_font(text))
    return;

  int width = int_min(text_measure_bytes(bytes, length), 4 * RASTER_SCREEN_MAX), spare = text->width - width;
  int left = text->x + (spare < 0 && text->flags & SHAPE_KEEPS_END ? spare : spare * text->across / 2);
  if (now->current) {
    int kept = left == now->text_left && shape_holds_value(text) ? common_width(text, now->state, bytes, length) : 0;
    damage_add(shape_text_bounds(text, int_min(left, now->text_left) + kept, int_max(left + width, now->text_right)));
  } else {
    replace(now, box_of(text->clip));
  }
  now->state = state;
  now->text_left = (int16_t)left;
  now->text_right = (int16_t)(left + width);
}

static void review_figure(const shape *figure, shape_state *now) {
  int32_t state = figure->motion == MOTION_STILL ? shape_choice(figure) : shape_level(figure);
  if (now->current && state == now->state)
    return;
  box bounds = shape_bounds(figure, state);
  if (now->current && figure->motion != MOTION_STILL && figure->motion != MOTION_TRAVEL) {
    damage_add(shape_difference(figure, now->state, state));
    now->bounds = shortened(bounds);
  } else {
    replace(now, bounds);
  }
  now->state = state;
}

static void review_bytes(const shape *figure, shape_state *now, bank_set written) {
  if (now->current && !(written & banks_of(figure->address, figure->mask)))
    return;
  int32_t hash = shape_hash(figure);
  if (!now->current || hash != now->state)
    replace(now, figure->kind == SHAPE_GRAPH ? graph_bounds(figure) : box_of(figure->clip));
  now->state = hash;
}

static void review_highlight(const shape *highlight, shape_state *now) {
  int32_t pressed = shape_value(highlight);
  if (now->current && pressed == now->state)
    return;
  shape key = {0};
  if (pressed > 0 && pressed <= scene.count)
    read_shape(scene.shapes, pressed - 1, &key);
  replace(now, key.flags & SHAPE_INVERTS ? box_of(key.clip) : (box){0});
  now->state = pressed;
}

int scene_review(int index, bank_set written, uint32_t *due) {
  shape_state *now = &scene.states[index];
  if (now->constant)
    return index + 1;
  shape each;
  read_shape(scene.shapes, index, &each);
  switch (each.kind) {
  case SHAPE_GROUP:
    return review_group(&each, index);
  case SHAPE_TRIGGER:
    *due = shape_choice(&each) == OUT_OF_RANGE ? 0 : each.data;
    break;
  case SHAPE_FILL:
  case SHAPE_PICTURE:
    review_figure(&each, now);
    break;
  case SHAPE_TEXT:
    review_text(&each, now);
    break;
  case SHAPE_GRAPH:
  case SHAPE_BITMAP:
    review_bytes(&each, now, written);
    break;
  case SHAPE_HIGHLIGHT:
    review_highlight(&each, now);
    break;
  }
  now->current = true;
  now->constant = each.type == VALUE_NONE;
  return index + 1;
}

static tint *tint_of(uint32_t tag) {
  for (int index = 0; tag && index < scene.tint_count; index++)
    if (scene.tints[index].tag == tag)
      return &scene.tints[index];
  return NULL;
}

static void apply_tint(shape *text) {
  const tint *found = tint_of(text->tag);
  const palette *hosts = found ? &found->shown : NULL;
  if (hosts && hosts->has_color)
    text->color = hosts->color;
  if (hosts && hosts->has_background) {
    text->background = hosts->background;
    text->flags = (uint8_t)((text->flags & ~SHAPE_HAS_BACKGROUND) | (hosts->transparent ? 0 : SHAPE_HAS_BACKGROUND));
  }
}

int scene_paint(int index, box visible, bank_set written, paint_progress *progress) {
  for (; index < scene.count; index++) {
    shape_state *now = &scene.states[index];
    const short_box *at = &now->bounds;
    // Rows first, since most shapes lie above or below a strip.
    if (at->bottom <= visible.top || at->top >= visible.bottom || at->right <= visible.left ||
        at->left >= visible.right)
      continue;
    shape each;
    read_shape(scene.shapes, index, &each);
    apply_tint(&each);
    bool bulky = each.kind == SHAPE_GRAPH || each.kind == SHAPE_BITMAP;
    if (!shape_paint(&each, now, visible, progress) || (bulky && written & banks_of(each.address, each.mask)))
      now->current = false;
    return progress->done ? index : index + 1;
  }
  return index;
}

static bool is_hit(const shape *key, int x, int y) {
  if (box_empty(box_intersect(box_of(key->clip), box_at(x, y, 1, 1))))
    return false;
  int64_t across = x - key->x - key->width / 2, down = y - key->y - key->height / 2;
  return across * across + down * down >= (int64_t)key->inner * key->inner;
}

// Goes by the variables and not by the glass, which may be a moment behind.
uint32_t scene_key_at(int x, int y) {
  uint32_t found = 0;
  for (int index = 0; index < scene.count; index++) {
    shape each;
    read_shape(scene.shapes, index, &each);
    if (each.kind == SHAPE_GROUP && shape_choice(&each) == OUT_OF_RANGE)
      index += each.count;
    else if (each.kind == SHAPE_KEY && is_hit(&each, x, y))
      found = each.data;
  }
  return found;
}

static int find_tag(uint32_t shapes, int from, int count, uint32_t tag) {
  while (from < count && project_word(shapes + (uint32_t)from * sizeof(shape) + offsetof(shape, tag)) != tag)
    from++;
  return from;
}

bool scene_has_tag(uint32_t shapes, int count, uint32_t tag) {
  count = int_min(count, SHAPES_MAX);
  return find_tag(shapes, 0, count, tag) < count;
}

bool scene_set_color(uint32_t tag, bool background, int32_t color) {
  tint *hosts = tint_of(tag);
  if (!hosts) {
    if (scene.tint_count == TINTS_MAX || !(scene.tints || (scene.tints = malloc(TINTS_MAX * sizeof *hosts))))
      return false;
    *(hosts = &scene.tints[scene.tint_count++]) = (tint){.tag = tag};
  }
  palette *wanted = &hosts->wanted;
  if (background)
    wanted->has_background = true, wanted->background = (uint16_t)color, wanted->transparent = color == NO_BACKGROUND;
  else
    wanted->has_color = true, wanted->color = (uint16_t)color;
  return true;
}

static bool alike(palette a, palette b) {
  return a.color == b.color && a.background == b.background && a.has_color == b.has_color &&
         a.has_background == b.has_background && a.transparent == b.transparent;
}

void scene_show_colors(void) {
  for (int each = 0; each < scene.tint_count; each++) {
    tint *hosts = &scene.tints[each];
    if (alike(hosts->shown, hosts->wanted))
      continue;
    hosts->shown = hosts->wanted;
    for (int index = 0; (index = find_tag(scene.shapes, index, scene.count, hosts->tag)) < scene.count; index++)
      scene.states[index].current = false;
  }
}
