#include "page_paint.h"

#include "../../../drivers/ports/port.h"
#include "../../../graphics/integer_math.h"
#include "../../../graphics/picture.h"
#include "../../../graphics/text/text_pen.h"
#include "../../../graphics/viewport.h"
#include "page_graph.h"
#include "page_values.h"

// A direction of a sweep is this long.
#define UNIT_SHIFT 12
#define HALF_TURN 180
#define FULL_TURN 360
// About half a millisecond of a ring.
#define BAND_PIXELS 1500
// Starting on a row of a picture costs about as much as this many of its pixels.
#define ROW_COST 64
// An arc strays from a chord of this many degrees by less than a 64th of its radius.
#define CHORD_DEGREES 16
// How far a smoothed edge can lie from where whole numbers put it.
#define EDGE_MARGIN 2

static box place_of(const shape *figure) {
  return box_at(figure->x, figure->y, figure->width, figure->height);
}

static box grown(const shape *bar, int from, int to) {
  box all = place_of(bar);
  switch (bar->motion) {
  case MOTION_GROW_RIGHT:
    return (box){all.left + from, all.top, all.left + to, all.bottom};
  case MOTION_GROW_LEFT:
    return (box){all.right - to, all.top, all.right - from, all.bottom};
  case MOTION_GROW_UP:
    return (box){all.left, all.bottom - to, all.right, all.bottom - from};
  default:
    return (box){all.left, all.top + from, all.right, all.top + to};
  }
}

static box placed(const shape *figure, int32_t state) {
  if (figure->motion != MOTION_TRAVEL)
    return place_of(figure);
  short_point by = shape_point(figure, state);
  return box_moved(place_of(figure), by.x, by.y);
}

static box swept(const shape *ring, int from, int to) {
  int margin = EDGE_MARGIN + ring->outer / 64, last = int_min(to, FULL_TURN);
  box reach = {0};
  for (int level = from; level < last + CHORD_DEGREES; level += CHORD_DEGREES) {
    short_point towards = shape_point(ring, int_min(level, last));
    for (int edge = 0; edge < 2; edge++) {
      int radius = edge ? ring->outer : ring->inner;
      int x = towards.x * radius >> UNIT_SHIFT, y = towards.y * radius >> UNIT_SHIFT;
      reach = box_union(reach, (box){x - margin, y - margin, x + 1 + margin, y + 1 + margin});
    }
  }
  return box_moved(reach, ring->x + ring->width / 2, ring->y + ring->height / 2);
}

box shape_bounds(const shape *figure, int32_t state) {
  if (state == OUT_OF_RANGE || (figure->motion == MOTION_SWEEP && !state))
    return (box){0};
  bool grows = figure->motion != MOTION_STILL && figure->motion < MOTION_TRAVEL;
  box bounds = box_intersect(grows ? grown(figure, 0, state) : placed(figure, state), box_of(figure->clip));
  return figure->motion == MOTION_SWEEP && !viewport.reduced ? box_intersect(bounds, swept(figure, 0, state)) : bounds;
}

box shape_difference(const shape *moving, int from, int to) {
  int low = int_min(from, to), high = int_max(from, to);
  return box_intersect(moving->motion == MOTION_SWEEP ? swept(moving, low, high) : grown(moving, low, high),
                       box_of(moving->clip));
}

typedef struct {
  short_point start, end;
  int width, height;
  bool over_half;
} sector;

// A cross product with a direction is the distance from its line, which also smooths the edge.
static PORT_HOT void cut_sector(const void *context, int x, int y, const raster_rows *row) {
  const sector *wedge = context;
  const int to_256ths = UNIT_SHIFT + 1 - 8;
  int down = 2 * y + 1 - wedge->height;
  for (uint8_t *coverage = row->coverage, *end = coverage + row->count; coverage < end; coverage++) {
    // A ring is mostly hole.
    while (end - coverage > 4 && !(coverage[0] | coverage[1] | coverage[2] | coverage[3]))
      coverage += 4;
    if (!*coverage)
      continue;
    int across = 2 * (x + (int)(coverage - row->coverage)) + 1 - wedge->width;
    int after = wedge->start.x * down - wedge->start.y * across, before = wedge->end.y * across - wedge->end.x * down;
    int inside = ((wedge->over_half ? int_max(after, before) : int_min(after, before)) >> to_256ths) + 128;
    if (inside < *coverage)
      *coverage = (uint8_t)int_max(inside, 0);
  }
}

static void paint_picture(const shape *figure, int32_t state, box part) {
  uint32_t choice = figure->motion == MOTION_STILL ? (uint32_t)state : 0;
  picture_ref picture = {inputs.project, project_word(figure->data + 4 * choice)};
  box place = placed(figure, state);
  sector wedge;
  picture_stencil stencil = {cut_sector, &wedge};
  bool cut = figure->motion == MOTION_SWEEP && state < FULL_TURN;
  if (cut) {
    short_point first = shape_point(figure, 0), last = shape_point(figure, state);
    bool reversed = figure->flags & SHAPE_ANTICLOCKWISE;
    wedge = (sector){reversed ? last : first, reversed ? first : last, int_min(figure->width, RASTER_SCREEN_MAX),
                     int_min(figure->height, RASTER_SCREEN_MAX), state > HALF_TURN};
  }
  // The window does the cutting, so that a reduced picture is sampled alike however much of it is drawn.
  viewport_set_window(part, false);
  if (figure->motion == MOTION_STILL && figure->extra &&
      picture_draw_on_glass((picture_ref){inputs.project, figure->extra}, raster_to_glass(place)))
    return;
  picture_draw(picture, box_at(0, 0, figure->width, figure->height), place.left, place.top, cut ? &stencil : NULL);
}

// Columns that lie in a ring's hole in every row of `part`. Empty unless they are worth leaving out.
static box hole_in(const shape *ring, box part) {
  int x = ring->x + ring->width / 2, y = ring->y + ring->height / 2;
  int radius = int_min(ring->inner, RASTER_SCREEN_MAX) - EDGE_MARGIN, down = int_max(y - part.top, part.bottom - y);
  if (down >= radius)
    return (box){0};
  int across = (int)square_root((uint32_t)(radius * radius - down * down));
  box hole = box_intersect((box){x - across, part.top, x + across, part.bottom}, part);
  return box_width(hole) >= ROW_COST ? hole : (box){0};
}

// Most of a panel is one colour and most of a ring is hole, and neither needs decoding.
static void paint_outskirts(const shape *figure, int32_t state, box part) {
  box plain;
  if (figure->flags & SHAPE_ROUNDED) {
    int corner = figure->thickness;
    plain = box_intersect(box_at(figure->x, figure->y + corner, figure->width, figure->height - 2 * corner), part);
    raster_fill(plain, figure->color);
  } else {
    plain = hole_in(figure, part);
  }
  if (box_empty(plain)) {
    paint_picture(figure, state, part);
    return;
  }
  box before = part, after = part;
  if (figure->flags & SHAPE_ROUNDED)
    before.bottom = plain.top, after.top = plain.bottom;
  else
    before.right = plain.left, after.left = plain.right;
  if (!box_empty(before))
    paint_picture(figure, state, before);
  if (!box_empty(after))
    paint_picture(figure, state, after);
}

static void paint_sweep(const shape *ring, int32_t state, box part, paint_progress *progress) {
  int rows = 1 + BAND_PIXELS / (ROW_COST + box_width(part)), top = part.top + progress->done;
  do {
    paint_outskirts(ring, state, (box){part.left, top, part.right, int_min(top + rows, part.bottom)});
    top += rows;
  } while (top < part.bottom && !progress->must_yield());
  progress->done = top < part.bottom ? top - part.top : 0;
}

bool shape_select_font(const shape *text) {
  struct {
    uint32_t face; // 0 for the built-in one
    int32_t width, height;
  } font;
  project_read(text->extra, &font, sizeof font);
  bool hosts = text->type == VALUE_BYTES;
  encoding_select(hosts ? (text_encoding)inputs.code_page : ENCODING_UTF_8, hosts ? inputs.country : 0);
  text_set_layout(0, 0, 0);
  return !font_select_scaled(font.face ? inputs.project : FONT_BUILT_IN, font.face, font.width, font.height);
}

static int text_top(const shape *text) {
  return text->y + (text->height - font_line.height) * text->down / 2;
}

box shape_text_bounds(const shape *text, int left, int right) {
  int top = text_top(text), overhang = font_line.height / 8;
  return box_intersect((box){left - overhang, top, right + overhang, top + font_line.height}, box_of(text->clip));
}

// Draws the characters that can reach into `part`, from where `progress` has come to.
static void paint_characters(const char *bytes, int length, box part, int y, paint_progress *progress) {
  const int reach = 2 * font_line.height;
  reader in = reader_of(bytes + progress->done, length - progress->done);
  uint32_t left = (uint32_t)(length - progress->done);
  progress->done = 0;
  character each;
  while (!progress->done && progress->x - reach < part.right && encoding_next(&in, &left, &each)) {
    fitted_glyph fitted;
    if (!font_fit(&each, false, &fitted))
      continue;
    progress->x += fitted.combining ? 0 : fitted.width;
    if (progress->x + reach > part.left)
      glyph_paint(&fitted, progress->x - fitted.width, y);
    if (left && progress->must_yield())
      progress->done = length - (int)left;
  }
}

static bool paint_text(const shape *text, const shape_state *now, box part, paint_progress *progress) {
  int done = progress->done;
  progress->done = 0;
  if (!done && text->flags & SHAPE_HAS_BACKGROUND)
    raster_fill(part, text->background);
  if (!shape_select_font(text))
    return true;
  box ink = shape_text_bounds(text, now->text_left, now->text_right);
  if (box_empty(box_intersect(ink, part)))
    return true;
  char bytes[PAGE_TEXT_MAX];
  int length = shape_text(text, now->state, bytes);
  viewport_set_window(ink, false);
  glyph_set_turn(0, 0, 0);
  glyph_set_colors(text->color, text->background, TEXT_BLENDED);
  progress->done = int_min(done, length);
  if (!done)
    progress->x = now->text_left;
  paint_characters(bytes, length, box_intersect(ink, part), text_top(text), progress);
  return shape_holds_value(text) || text_hash(bytes, length) == now->state;
}

static PORT_HOT void paint_bitmap(const shape *bitmap, box part) {
  uint32_t stride = ((uint32_t)bitmap->width + 7) / 8;
  bool opaque = bitmap->flags & SHAPE_HAS_BACKGROUND;
  viewport_set_window(part, false);
  raster_rows rows = raster_rows_of(place_of(bitmap), opaque ? RASTER_OPAQUE : RASTER_MASKED);
  while (raster_next_row(&rows)) {
    reader in = reader_at(inputs.variables, bitmap->address + (uint32_t)rows.y * stride + (uint32_t)rows.x / 8);
    unsigned bits = (unsigned)reader_byte(&in) << (rows.x & 7);
    for (int index = 0; index < rows.count; index++) {
      rows.pixels[index] = bits & 0x80 ? bitmap->color : bitmap->background;
      if (!opaque)
        rows.coverage[index] = bits & 0x80 ? 0xFF : 0;
      bits = (rows.x + index + 1) & 7 ? bits << 1 : reader_byte(&in);
    }
  }
}

bool shape_paint(const shape *figure, const shape_state *now, box visible, paint_progress *progress) {
  box bounds = box_of(now->bounds), part = box_intersect(bounds, visible);
  bool whole = true;
  switch (figure->kind) {
  case SHAPE_FILL:
    raster_fill(bounds, figure->color);
    return true;
  case SHAPE_HIGHLIGHT:
    pen.mode = RASTER_NOT;
    raster_fill(bounds, 0);
    pen.mode = RASTER_COPY;
    return true;
  case SHAPE_GRAPH:
    if (figure->flags & SHAPE_HAS_BACKGROUND)
      raster_fill(bounds, figure->background);
    graph_paint(figure, part);
    return true;
  case SHAPE_PICTURE:
    if (viewport.reduced) // its pieces would share glass pixels
      paint_picture(figure, now->state, bounds);
    else if (figure->motion == MOTION_SWEEP)
      paint_sweep(figure, now->state, part, progress);
    else
      paint_outskirts(figure, now->state, part);
    break;
  case SHAPE_BITMAP:
    paint_bitmap(figure, bounds);
    break;
  case SHAPE_TEXT:
    whole = paint_text(figure, now, part, progress);
    break;
  }
  viewport_set_window(box_at(0, 0, RASTER_SCREEN_MAX, RASTER_SCREEN_MAX), false);
  return whole;
}
