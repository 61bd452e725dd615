// Circles and arcs. A disc is the cells with x*x + y*y <= r*r + r, and its outline is those with a side on the outside.
#include "../drivers/panel/panel_bus.h"
#include "../drivers/ports/port.h"
#include "integer_math.h"
#include "viewport.h"

#define LARGEST_RADIUS 65535

typedef struct {
  int x, y;
  uint16_t color;
  int sweep;
  bool plain;                         // whole, and fit for panel_run()
  int start_x, start_y, end_x, end_y; // directions
} ring;

// Follows a disc's half width down its rows. It is -1 below the last.
typedef struct {
  int radius, half_width;
} rim;

ALWAYS_INLINE uint32_t rim_room(int radius, int row) {
  return (uint32_t)radius * (uint32_t)(radius + 1) - (uint32_t)row * (uint32_t)row;
}

static rim rim_from(int radius, int row) {
  return (rim){radius, row > radius ? -1 : row == 0 ? radius : (int)square_root(rim_room(radius, row))};
}

ALWAYS_INLINE int rim_at(rim *edge, int row) {
  if (row > edge->radius)
    return -1;
  for (uint32_t room = rim_room(edge->radius, row); (uint32_t)edge->half_width * (uint32_t)edge->half_width > room;)
    edge->half_width--;
  return edge->half_width;
}

static bool in_sector(const ring *shape, int x, int y) {
  bool after_start = shape->start_x * y >= shape->start_y * x, before_end = shape->end_x * y <= shape->end_y * x;
  if (shape->sweep == 0)
    return after_start && before_end && shape->start_x * x >= -shape->start_y * y;
  return shape->sweep <= HALF_DEGREES / 2 ? after_start && before_end : after_start || before_end;
}

// Runs go along a part's longer side.
static void fill_sector(const ring *shape, int left, int top, int right, int bottom) {
  box part = box_intersect((box){left, top, right, bottom}, box_moved(viewport.cells, -shape->x, -shape->y));
  bool tall = box_height(part) > box_width(part);
  if (tall)
    part = (box){part.top, part.left, part.bottom, part.right};
  for (int line = part.top; line < part.bottom; line++) {
    for (int at = part.left; at < part.right; at++) {
      int first = at;
      while (at < part.right && (tall ? in_sector(shape, line, at) : in_sector(shape, at, line)))
        at++;
      box run =
          box_moved(tall ? (box){line, first, line + 1, at} : (box){first, line, at, line + 1}, shape->x, shape->y);
      if (at > first)
        fill_cells(run.left, run.top, run.right, run.bottom, shape->color);
    }
  }
}

// The sides are inclusive, and count from the centre.
ALWAYS_INLINE void fill_part(const ring *shape, int left, int top, int right, int bottom) {
  if (shape->plain)
    panel_run(shape->x + left, shape->y + top, shape->x + right + 1, shape->y + bottom + 1);
  else if (shape->sweep < HALF_DEGREES)
    fill_sector(shape, left, top, right + 1, bottom + 1);
  else
    fill_cells(shape->x + left, shape->y + top, shape->x + right + 1, shape->y + bottom + 1, shape->color);
}

// Each mirror image shares its columns or its rows with the one before, which saves sending them.
PORT_HOT static void fill_mirrored(const ring *shape, int inner, int outer, int top, int bottom) {
  int upper_end = top == 0 ? bottom : -top;
  if (inner > 0)
    fill_part(shape, inner, -bottom, outer, upper_end);
  int left_end = inner == 0 ? outer : -inner;
  fill_part(shape, -outer, -bottom, left_end, upper_end);
  if (top == 0)
    return;
  fill_part(shape, -outer, top, left_end, bottom);
  if (inner > 0)
    fill_part(shape, inner, top, outer, bottom);
}

PORT_HOT __attribute__((noinline)) static void fill_ring(const ring *shape, int radius, int thickness) {
  int above = viewport.cells.top - shape->y, below = viewport.cells.bottom - 1 - shape->y;
  int nearest = int_max(0, int_max(above, -below)), farthest = int_min(radius, int_max(-above, below));
  if (nearest > farthest)
    return;
  rim outside = rim_from(radius, nearest), hole = rim_from(thickness > 1 ? radius - thickness : radius, nearest);

  int top = nearest, held_inner = 0, held_outer = 0;
  for (int row = nearest, outer = outside.half_width; row <= farthest; row++) {
    int next_outer = rim_at(&outside, row + 1);
    int inner = int_min(next_outer + 1, outer);
    if (thickness > 1)
      inner = int_min(inner, rim_at(&hole, row) + 1);
    if (row > top && (inner != held_inner || outer != held_outer)) {
      fill_mirrored(shape, held_inner, held_outer, top, row - 1);
      top = row;
    }
    held_inner = inner;
    held_outer = outer;
    outer = next_outer;
  }
  fill_mirrored(shape, held_inner, held_outer, top, farthest);
}

PORT_HOT void raster_arc(int x, int y, int radius, int thickness, int start, int sweep, uint16_t color) {
  if (radius < 0 || sweep < 0)
    return;
  ring shape = {.x = cell_x(x), .y = cell_y(y), .color = color, .sweep = sweep};
  if (sweep < HALF_DEGREES) {
    shape.start_x = cosine(start), shape.start_y = sine(start);
    shape.end_x = cosine(start + sweep), shape.end_y = sine(start + sweep);
  }
  int cells = cell_of(int_min(radius, LARGEST_RADIUS), 0);
  const box bounds = {shape.x - cells, shape.y - cells, shape.x + cells + 1, shape.y + cells + 1};
  shape.plain = sweep >= HALF_DEGREES && begin_plain_runs(&bounds, color);
  fill_ring(&shape, cells, thickness > radius ? cells + 1 : cell_thickness(thickness));
}

PORT_HOT void raster_circle(int x, int y, int radius, bool filled, uint16_t color) {
  raster_arc(x, y, radius, filled ? radius + 1 : 1, 0, HALF_DEGREES, color);
}
