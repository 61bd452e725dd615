// The natives of canvas.ts and color.ts.
#include "../drivers/ports/port.h"
#include "../system/binding.h"
#include "raster_image.h"
#include "surface.h"
#include "viewport.h"

// Far beyond any protocol's coordinates, and near enough that no kernel overflows.
#define FARTHEST (1 << 18)

static inline int limited(int value) {
  return int_max(-FARTHEST, int_min(value, FARTHEST));
}

#define ARG_LENGTH(index) limited(ARG_INT(index))
#define HAS_ARG(index) (xsmcArgc > (index) && xsmcTypeOf(xsArg(index)) != xsUndefinedType)
#define ARG_COLOR(index) (HAS_ARG(index) ? (uint16_t)ARG_INT(index) : pen.foreground)
#define ARG_THICKNESS(index) (HAS_ARG(index) ? ARG_LENGTH(index) : 1)

static box area_argument(xsMachine *the) {
  return box_at(ARG_LENGTH(0), ARG_LENGTH(1), ARG_LENGTH(2), ARG_LENGTH(3));
}

static box corners_argument(xsMachine *the) {
  int x0 = ARG_LENGTH(0), y0 = ARG_LENGTH(1), x1 = ARG_LENGTH(2), y1 = ARG_LENGTH(3);
  return (box){int_min(x0, x1), int_min(y0, y1), int_max(x0, x1) + 1, int_max(y0, y1) + 1};
}

void xs_color_from_rgb332(xsMachine *the) {
  RETURN_INT(color_from_rgb332((unsigned)ARG_INT(0)));
}

// The screen

void xs_canvas_open(xsMachine *the) {
  // The `rotation` setting counts from landscape, and the panel from portrait.
  viewport_open(ARG_INT(0) + 1, ARG_INT(1), ARG_INT(2));
}

void xs_canvas_turn(xsMachine *the) {
  viewport_turn(ARG_INT(0));
}

void xs_canvas_unscale(xsMachine *the) {
  static viewport_state host_viewport;
  static raster_pen host_pen;
  if (ARG_BOOL(0)) {
    host_viewport = viewport;
    host_pen = pen;
    pen.mode = RASTER_COPY;
    pen.pattern = 0xFF;
    viewport_open(viewport.upright.quarters, 0, 0);
  } else {
    viewport = host_viewport;
    pen = host_pen;
    surface_turn(viewport.quarters);
  }
}

void xs_canvas_side(xsMachine *the) {
  RETURN_INT(ARG_BOOL(0) ? viewport.height : viewport.width);
}

void xs_canvas_locate(xsMachine *the) {
  int x = ARG_LENGTH(0), y = ARG_LENGTH(1);
  viewport_locate(&x, &y);
  RETURN_INT(ARG_BOOL(2) ? y : x);
}

void xs_canvas_set_window(xsMachine *the) {
  viewport_set_window(area_argument(the), true);
}

void xs_canvas_set_clip(xsMachine *the) {
  viewport_set_window(area_argument(the), false);
}

void xs_canvas_reset_window(xsMachine *the) {
  (void)the;
  viewport_set_window(box_at(0, 0, viewport.width, viewport.height), true);
}

// The pen

void xs_canvas_set_foreground(xsMachine *the) {
  pen.foreground = (uint16_t)ARG_INT(0);
}

void xs_canvas_set_background(xsMachine *the) {
  pen.background = (uint16_t)ARG_INT(0);
}

void xs_canvas_foreground(xsMachine *the) {
  RETURN_INT(pen.foreground);
}

void xs_canvas_background(xsMachine *the) {
  RETURN_INT(pen.background);
}

void xs_canvas_set_pattern(xsMachine *the) {
  pen.pattern = (uint8_t)ARG_INT(0);
}

void xs_canvas_set_mode(xsMachine *the) {
  pen.mode = (raster_mode)ARG_INT(0);
}

// Shapes

void xs_canvas_clear(xsMachine *the) {
  raster_clear(HAS_ARG(0) ? (uint16_t)ARG_INT(0) : pen.background);
}

void xs_canvas_fill(xsMachine *the) {
  raster_fill(area_argument(the), ARG_COLOR(4));
}

PORT_HOT void xs_canvas_pixel(xsMachine *the) {
  raster_pixel(ARG_LENGTH(0), ARG_LENGTH(1), ARG_COLOR(2));
}

void xs_canvas_line(xsMachine *the) {
  raster_line(ARG_LENGTH(0), ARG_LENGTH(1), ARG_LENGTH(2), ARG_LENGTH(3), ARG_THICKNESS(5), ARG_COLOR(4));
}

void xs_canvas_frame(xsMachine *the) {
  raster_frame(corners_argument(the), ARG_THICKNESS(5), ARG_COLOR(4));
}

void xs_canvas_rectangle(xsMachine *the) {
  raster_rectangle(corners_argument(the), ARG_COLOR(4));
}

PORT_HOT void xs_canvas_circle(xsMachine *the) {
  raster_circle(ARG_LENGTH(0), ARG_LENGTH(1), ARG_LENGTH(2), ARG_BOOL(3), ARG_COLOR(4));
}

void xs_canvas_arc(xsMachine *the) {
  raster_arc(ARG_LENGTH(0), ARG_LENGTH(1), ARG_LENGTH(2), ARG_LENGTH(3), ARG_LENGTH(4), ARG_LENGTH(5), ARG_COLOR(6));
}

// Images

void xs_canvas_image(xsMachine *the) {
  reader in = reader_at(ARG_INT(5), (uint32_t)ARG_INT(6));
  RETURN_INT(raster_image(area_argument(the), ARG_INT(4), &in) ? (int32_t)reader_offset(&in) : -1);
}

void xs_canvas_video(xsMachine *the) {
  reader in = reader_at(ARG_INT(5), (uint32_t)ARG_INT(6));
  raster_video(area_argument(the), ARG_INT(4), &in);
}

void xs_canvas_write_memory(xsMachine *the) {
  reader in = reader_at(ARG_INT(2), (uint32_t)ARG_INT(3));
  raster_write_memory(ARG_INT(0), ARG_LENGTH(1), &in);
}

// What is on the screen

void xs_canvas_can_read(xsMachine *the) {
  RETURN_BOOL(raster_can_read());
}

void xs_canvas_pick(xsMachine *the) {
  uint16_t color;
  raster_read(ARG_LENGTH(0), ARG_LENGTH(1), 1, &color);
  RETURN_INT(color);
}

void xs_canvas_read(xsMachine *the) {
  int x = ARG_LENGTH(0), y = ARG_LENGTH(1);
  void *pixels;
  xsUnsignedValue bytes;
  xsmcGetBufferWritable(xsArg(2), &pixels, &bytes);
  raster_read(x, y, limited((int)(bytes / sizeof(uint16_t))), pixels);
}

void xs_canvas_copy(xsMachine *the) {
  raster_copy(area_argument(the), ARG_LENGTH(4), ARG_LENGTH(5));
}

void xs_canvas_roll(xsMachine *the) {
  raster_roll(area_argument(the), ARG_LENGTH(4));
}

// Strips

void xs_canvas_set_strip_rows(xsMachine *the) {
  raster_set_strip_rows(ARG_INT(0));
}

void xs_canvas_begin_strips(xsMachine *the) {
  raster_begin_strips(area_argument(the));
}

void xs_canvas_next_strip(xsMachine *the) {
  RETURN_BOOL(raster_next_strip(ARG_INT(0)));
}

void xs_canvas_end_strips(xsMachine *the) {
  (void)the;
  raster_end_strips();
}
