#include "page_graph.h"

#include "page_values.h"

#define THICKNESS_MAX 16
// Heights are in 256ths of a row, and places along the graph in 65,536ths of a sample.
#define ROW 256
#define SAMPLE_SHIFT 16

// Walks the samples from left to right.
typedef struct {
  reader in;
  int low, range, rows;
  int index;      // of `here`
  int here, next; // the heights of two neighbours
} walk;

static int read_height(walk *along) {
  unsigned high = reader_byte(&along->in);
  int value = (int16_t)(high << 8 | reader_byte(&along->in));
  int scaled = int_max(0, int_min(value - along->low, along->range)) * along->rows;
  return scaled / along->range * ROW + scaled % along->range * ROW / along->range;
}

static walk walk_from(const shape *graph, int index) {
  walk along = {.in = reader_at(inputs.variables, graph->address + 2 * (uint32_t)index),
                .low = (int16_t)graph->low,
                .range = int_max(1, (int16_t)graph->high - (int16_t)graph->low),
                .rows = int_max(0, int_min(graph->height, RASTER_SCREEN_MAX) - 1),
                .index = index};
  along.here = read_height(&along);
  along.next = read_height(&along);
  return along;
}

static inline int row_of(int base, int height) {
  return base - (int)((unsigned)(height + ROW / 2) / ROW);
}

// Each column joins the one before to its own value, through every sample between them, so that no spike is lost.
void graph_paint(const shape *graph, box part) {
  int gaps = int_max(1, int_min(graph->width, RASTER_SCREEN_MAX) - 1);
  int steps = int_max(1, int_min(graph->count, RASTER_SCREEN_MAX) - 1);
  // Rounded up, so that a column on a sample does not fall just short of it.
  uint32_t stride = (((uint32_t)steps << SAMPLE_SHIFT) + (uint32_t)gaps - 1) / (uint32_t)gaps;
  int thickness = int_min(graph->thickness, THICKNESS_MAX), lead = thickness / 2;
  int first = int_max(0, part.left - graph->x - thickness - 1), last = int_min(gaps, part.right - graph->x + thickness);
  walk along = walk_from(graph, (int)((uint32_t)first * stride >> SAMPLE_SHIFT));
  int base = graph->y + along.rows;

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
    if (!box_empty(stroke))
      raster_fill(stroke, graph->color);
  }
}
