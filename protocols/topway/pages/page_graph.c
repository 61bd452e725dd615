#include "page_graph.h"

#include "page_values.h"

#define THICKNESS_MAX 16
// Heights are in 256ths of a row, and places along the graph in 65,536ths of a sample.
#define ROW 256
#define SAMPLE_SHIFT 16

// Turns values into heights.
typedef struct {
  int low, range, rows;
} axis;

// Walks the samples from left to right.
typedef struct {
  reader in;
  axis upright;
  int index;      // of `here`
  int here, next; // the heights of two neighbours
} walk;

static axis axis_of(const shape *graph) {
  return (axis){.low = (int16_t)graph->low,
                .range = int_max(1, (int16_t)graph->high - (int16_t)graph->low),
                .rows = int_max(0, int_min(graph->height, RASTER_SCREEN_MAX) - 1)};
}

static inline int height_of(const axis *upright, int value) {
  int scaled = int_max(0, int_min(value - upright->low, upright->range)) * upright->rows;
  return scaled / upright->range * ROW + scaled % upright->range * ROW / upright->range;
}

static inline int read_sample(reader *in) {
  unsigned high = reader_byte(in);
  return (int16_t)(high << 8 | reader_byte(in));
}

static int read_height(walk *along) {
  return height_of(&along->upright, read_sample(&along->in));
}

static walk walk_from(const shape *graph, int index) {
  walk along = {.in = reader_at(inputs.variables, graph->address + 2 * (uint32_t)index),
                .upright = axis_of(graph),
                .index = index};
  along.here = read_height(&along);
  along.next = read_height(&along);
  return along;
}

static inline int row_of(int base, int height) {
  return base - (int)((unsigned)(height + ROW / 2) / ROW);
}

static int last_sample(const shape *graph) {
  return int_max(1, int_min(graph->count, RASTER_SCREEN_MAX) - 1);
}

box graph_bounds(const shape *graph) {
  if (graph->flags & SHAPE_HAS_BACKGROUND)
    return box_of(graph->clip);
  reader in = reader_at(inputs.variables, graph->address);
  int least = INT16_MAX, most = INT16_MIN;
  for (int left = last_sample(graph); left >= 0; left--) {
    int value = read_sample(&in);
    least = int_min(least, value), most = int_max(most, value);
  }
  axis upright = axis_of(graph);
  int base = graph->y + upright.rows, thickness = int_min(graph->thickness, THICKNESS_MAX), lead = thickness / 2;
  int top = row_of(base, height_of(&upright, most));
  int bottom = graph->flags & SHAPE_AREA ? base : row_of(base, height_of(&upright, least));
  return box_intersect((box){INT16_MIN, top - lead, INT16_MAX, bottom - lead + thickness}, box_of(graph->clip));
}

// Each column joins the one before to its own value, through every sample between them, so that no spike is lost.
void graph_paint(const shape *graph, box part) {
  int gaps = int_max(1, int_min(graph->width, RASTER_SCREEN_MAX) - 1);
  int steps = last_sample(graph);
  // Rounded up, so that a column on a sample does not fall just short of it.
  uint32_t stride = (((uint32_t)steps << SAMPLE_SHIFT) + (uint32_t)gaps - 1) / (uint32_t)gaps;
  int thickness = int_min(graph->thickness, THICKNESS_MAX), lead = thickness / 2;
  int first = int_max(0, part.left - graph->x - thickness - 1), last = int_min(gaps, part.right - graph->x + thickness);
  walk along = walk_from(graph, (int)((uint32_t)first * stride >> SAMPLE_SHIFT));
  int base = graph->y + along.upright.rows;
  box run = {0}; // neighbouring strokes of one height, which are filled together

  for (int column = first, row_before = 0; column <= last; column++) {
    uint32_t place = (uint32_t)column * stride;
    int top = INT32_MAX, bottom = INT32_MIN;
    while (along.index < (int)(place >> SAMPLE_SHIFT)) {
      along.index++;
      along.here = along.next;
      along.next = read_height(&along);
      top = int_min(top, row_of(base, along.here));
      bottom = int_max(bottom, row_of(base, along.here));
    }
    int between = along.index < steps ? (int)(place >> (SAMPLE_SHIFT - 8) & 0xFF) : 0;
    int row = row_of(base, along.here + ((along.next - along.here) * between >> 8));

    if (graph->flags & SHAPE_DOTS) {
      if (column && top > bottom)
        continue;
      top = bottom = row_of(base, along.here);
    } else if (graph->flags & SHAPE_AREA) {
      top = int_min(top, row), bottom = base;
    } else {
      int joint = column == first ? row : row_before + (row > row_before) - (row < row_before);
      top = int_min(top, int_min(row, joint)), bottom = int_max(bottom, int_max(row, joint));
    }
    row_before = row;
    int left = graph->x + column - lead;
    box stroke = box_intersect((box){left, top - lead, left + thickness, bottom - lead + thickness}, part);
    if (box_empty(stroke))
      continue;
    if (stroke.top == run.top && stroke.bottom == run.bottom && stroke.left <= run.right) {
      run.right = stroke.right;
    } else {
      raster_fill(run, graph->color);
      run = stroke;
    }
  }
  raster_fill(run, graph->color);
}
