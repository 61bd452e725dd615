// A page is a flat list of shapes in flash, each bound to at most one variable. The compiler lowers every element,
// pop-up and keyboard to these few kinds; tools/topway/shapes.ts writes this layout.
#pragma once

#include "../../../graphics/raster.h"
#include "../../../storage/source.h"

typedef enum {
  SHAPE_NONE,
  SHAPE_GROUP,   // the next `count` shapes exist only while the value is in range
  SHAPE_KEY,     // `data` is its record; it has a round hole of radius `inner`
  SHAPE_TRIGGER, // `data` is a list of actions, due while the value is in range
  SHAPE_FILL,
  // `data` is a table of pictures, clear within `inner` of their middle. If still, the value chooses one, or `extra` is
  // it at the glass's size.
  SHAPE_PICTURE,
  SHAPE_TEXT, // `data` is a template and `extra` a font
  SHAPE_GRAPH,
  SHAPE_BITMAP,
  SHAPE_HIGHLIGHT, // inverts the key that the value numbers, if that key asks for it
} shape_kind;

typedef enum {
  VALUE_NONE,
  VALUE_LOCAL,
  VALUE_FRAME, // counts from 0 to `high` and round again, every `address` milliseconds
  VALUE_CLOCK,
  VALUE_U8,
  VALUE_S16,
  VALUE_U16,
  VALUE_S32,
  VALUE_U32,
  VALUE_FLOAT,
  VALUE_S64,
  VALUE_U64,
  VALUE_BYTES, // `mask` is how many
} value_type;

// A moving shape turns its value into a level from 0 to `count`. `extra` is then a table of a point for each level.
typedef enum {
  MOTION_STILL,
  MOTION_GROW_RIGHT,
  MOTION_GROW_LEFT,
  MOTION_GROW_UP,
  MOTION_GROW_DOWN,
  MOTION_TRAVEL, // by the point
  MOTION_SWEEP,  // about its middle, to the point's direction; a level is about a degree
} shape_motion;

enum {
  SHAPE_HAS_BACKGROUND = 1,
  SHAPE_PLUS = 2,
  SHAPE_KEEPS_END = 4, // a text that is too long loses its start
  SHAPE_ANTICLOCKWISE = 8,
  SHAPE_INVERTS = 16,
  SHAPE_DOTS = 32,
  SHAPE_AREA = 64,
  SHAPE_ROUNDED = 128, // a picture that is plain `color`, but for `thickness` rows at its top and bottom
};

// Bytes of a template that stand for something else. The clock is six bytes at `address`, from year to second.
enum {
  TEMPLATE_NUMBER = 1,
  TEMPLATE_STRING,
  TEMPLATE_AM_PM,
  TEMPLATE_HOUR_OF_12,
  TEMPLATE_YEAR,
  TEMPLATE_HOUR = TEMPLATE_YEAR + 3,
  TEMPLATE_SECOND = TEMPLATE_YEAR + 5
};

typedef struct {
  int16_t left, top, right, bottom;
} short_box;

typedef struct {
  int16_t x, y;
} short_point;

typedef struct {
  uint8_t kind, type, motion, flags;
  short_box clip;
  int16_t x, y, width, height;
  uint16_t color, background;
  uint32_t address, mask;
  int32_t low, high;
  uint32_t data, extra;
  uint32_t tag; // by which a host names it
  uint16_t count, inner, outer;
  uint8_t digits, decimals, across, down; // alignment is in halves of the spare room
  uint16_t thickness;
} shape;

_Static_assert(sizeof(shape) == 64, "the compiler writes 64 bytes a shape");

// What a shape shows now. This is all the RAM that it takes.
typedef struct {
  short_box bounds; // empty while it is hidden
  int32_t state;    // its value, level or picture, or a hash of its bytes
  int16_t text_left, text_right;
  bool current; // `state` is what the glass shows, or is about to
  bool constant;
} shape_state;

static inline box box_of(short_box area) {
  return (box){area.left, area.top, area.right, area.bottom};
}
