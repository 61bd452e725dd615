// Draws DWIN's lists of points, from a frame or from the RAM. kernels.ts describes each call.
#include "../../graphics/raster.h"
#include "../../storage/source.h"
#include "../../system/binding.h"
#include "../../system/work_limit.h"

// Every list is given as a source, an offset and a count.
#define LIST reader_at(ARG_INT(0), (uint32_t)ARG_INT(1))
#define COUNT ARG_INT(2)
#define OWN_COLOR (-1)

typedef struct {
  int x, y;
} point;

static struct {
  int zero, times, over, least, most;
  bool is_signed;
} scale = {.over = 1};

static inline int next_word(reader *in) {
  int high = reader_byte(in);
  return high << 8 | reader_byte(in);
}

static point next_point(reader *in) {
  int x = next_word(in);
  return (point){x, next_word(in)};
}

static int sign_and_magnitude(int value, int sign) {
  return value & sign ? sign - value : value;
}

static void join(point from, point to, int color) {
  if (work_may_continue())
    raster_line(from.x, from.y, to.x, to.y, 1, (uint16_t)color);
}

void xs_dwin_point(xsMachine *the) {
  raster_pixel(ARG_INT(1), ARG_INT(2), pen.foreground);
}

void xs_dwin_points(xsMachine *the) {
  reader in = LIST;
  int color = ARG_INT(3);
  for (int count = COUNT; count > 0; count--) {
    point at = next_point(&in);
    raster_pixel(at.x, at.y, (uint16_t)(color == OWN_COLOR ? next_word(&in) : color));
  }
}

void xs_dwin_column_points(xsMachine *the) {
  reader in = LIST;
  int x = ARG_INT(3);
  for (int count = COUNT; count > 0; count--) {
    int y = next_word(&in);
    raster_pixel(x, y, (uint16_t)next_word(&in));
  }
}

void xs_dwin_polyline(xsMachine *the) {
  reader in = LIST;
  int count = COUNT, color = ARG_INT(3);
  point from = next_point(&in);
  if (count == 1)
    join(from, from, color);
  while (--count > 0) {
    point to = next_point(&in);
    join(from, to, color);
    from = to;
  }
}

void xs_dwin_lines(xsMachine *the) {
  reader in = LIST;
  for (int count = COUNT; count > 0; count--) {
    point from = next_point(&in), to = next_point(&in);
    join(from, to, next_word(&in));
  }
}

void xs_dwin_rectangles(xsMachine *the) {
  reader in = LIST;
  uint16_t color = (uint16_t)ARG_INT(3);
  bool filled = ARG_BOOL(4);
  for (int count = COUNT; count > 0 && work_may_continue(); count--) {
    point a = next_point(&in), b = next_point(&in);
    box area = {int_min(a.x, b.x), int_min(a.y, b.y), int_max(a.x, b.x) + 1, int_max(a.y, b.y) + 1};
    if (filled)
      raster_fill(area, color);
    else
      raster_frame(area, 1, color);
  }
}

void xs_dwin_steps(xsMachine *the) {
  reader in = LIST;
  point from = {ARG_INT(3), ARG_INT(4)};
  for (int count = COUNT; count > 0; count--) {
    point to = from;
    to.x += sign_and_magnitude(reader_byte(&in), 0x80);
    to.y += sign_and_magnitude(reader_byte(&in), 0x80);
    join(from, to, pen.foreground);
    from = to;
  }
}

void xs_dwin_bars(xsMachine *the) {
  reader in = LIST;
  int size = ARG_INT(3), x = ARG_INT(4), y = ARG_INT(5), tallest = ARG_INT(6);
  for (int end = x + COUNT; x < end; x++) {
    int top = y - int_min((int)reader_number(&in, size), tallest);
    raster_fill((box){x, y - tallest, x + 1, top}, pen.background);
    raster_fill((box){x, top, x + 1, y + 1}, pen.foreground);
  }
}

void xs_dwin_set_curve_scale(xsMachine *the) {
  scale.zero = ARG_INT(0);
  scale.times = ARG_INT(1);
  scale.over = ARG_INT(2);
  scale.is_signed = ARG_BOOL(3);
  scale.least = ARG_INT(4);
  scale.most = ARG_INT(5);
}

typedef struct {
  reader in;
  int remaining, stride, step, color;
  point at;
} curve;

static int next_row(curve *trace) {
  int height = next_word(&trace->in);
  reader_skip(&trace->in, 2 * (uint32_t)(trace->stride - 1));
  trace->remaining--;
  if (scale.is_signed)
    height = sign_and_magnitude(height, 0x8000);
  height *= scale.times;
  int row = scale.zero - (scale.over == 1 ? height : height / scale.over);
  return int_max(scale.least, int_min(row, scale.most));
}

static void extend(curve *trace) {
  if (trace->remaining <= 0)
    return;
  point to = {trace->at.x + trace->step, next_row(trace)};
  join(trace->at, to, trace->color);
  trace->at = to;
}

static void begin(curve *trace) {
  if (trace->remaining <= 0)
    return;
  trace->at.y = next_row(trace);
  if (!trace->remaining)
    join(trace->at, trace->at, trace->color);
}

void xs_dwin_curve(xsMachine *the) {
  curve new_curve = {LIST, COUNT, ARG_INT(3), ARG_INT(5), ARG_INT(6), {ARG_INT(4), 0}}, old_curve = {0};
  bool replaces = xsmcArgc > 7;
  if (replaces) {
    old_curve = new_curve;
    old_curve.in = reader_at(ARG_INT(0), (uint32_t)ARG_INT(7));
    old_curve.color = ARG_INT(8);
  }
  // Neighbouring segments share a column, so erasing keeps one segment ahead.
  begin(&old_curve);
  extend(&old_curve);
  begin(&new_curve);
  for (int right = raster_visible().right; new_curve.remaining > 0 && new_curve.at.x < right;) {
    extend(&old_curve);
    extend(&new_curve);
  }
}

void xs_dwin_bits(xsMachine *the) {
  source_t source = ARG_INT(0);
  uint32_t offset = (uint32_t)ARG_INT(1);
  int width = ARG_INT(4);
  uint16_t color = (uint16_t)ARG_INT(6);
  raster_rows rows = raster_rows_of(box_at(ARG_INT(2), ARG_INT(3), width, ARG_INT(5)), RASTER_MASKED);
  while (raster_next_row(&rows)) {
    int bit = rows.y * width + rows.x;
    reader in = reader_at(source, offset + (uint32_t)bit / 8);
    uint8_t byte = 0;
    for (int x = 0; x < rows.count; x++, bit++) {
      if (!x || bit % 8 == 0)
        byte = reader_byte(&in);
      rows.pixels[x] = color;
      rows.coverage[x] = byte & 0x80 >> bit % 8 ? 255 : 0;
    }
  }
}
