#pragma once

#include <stdbool.h>

// For helpers on the way of every run. A build for size would call them instead, and copy their boxes with memcpy.
#define ALWAYS_INLINE static inline __attribute__((always_inline))

// `right` and `bottom` are the first column and row outside.
typedef struct {
  int left, top, right, bottom;
} box;

ALWAYS_INLINE int int_min(int a, int b) {
  return a < b ? a : b;
}

ALWAYS_INLINE int int_max(int a, int b) {
  return a > b ? a : b;
}

ALWAYS_INLINE box box_at(int x, int y, int width, int height) {
  return (box){x, y, x + width, y + height};
}

ALWAYS_INLINE bool box_empty(box area) {
  return area.left >= area.right || area.top >= area.bottom;
}

ALWAYS_INLINE box box_intersect(box a, box b) {
  return (box){int_max(a.left, b.left), int_max(a.top, b.top), int_min(a.right, b.right), int_min(a.bottom, b.bottom)};
}

ALWAYS_INLINE bool box_overlaps(box a, box b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

ALWAYS_INLINE bool box_contains(box outer, box inner) {
  return outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right &&
         outer.bottom >= inner.bottom;
}

// The smallest box around both. Only `a` may be empty.
ALWAYS_INLINE box box_union(box a, box b) {
  if (box_empty(a))
    return b;
  return (box){int_min(a.left, b.left), int_min(a.top, b.top), int_max(a.right, b.right), int_max(a.bottom, b.bottom)};
}

ALWAYS_INLINE int box_width(box area) {
  return area.right - area.left;
}

ALWAYS_INLINE int box_height(box area) {
  return area.bottom - area.top;
}

ALWAYS_INLINE box box_moved(box area, int dx, int dy) {
  return (box){area.left + dx, area.top + dy, area.right + dx, area.bottom + dy};
}

// The same pixels, as addressed after a quarter turn clockwise of a frame this wide.
ALWAYS_INLINE box box_turned(box area, int frame_width) {
  return (box){area.top, frame_width - area.right, area.bottom, frame_width - area.left};
}
