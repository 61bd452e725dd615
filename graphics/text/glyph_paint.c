// Paints glyphs on the glass itself, so that text on a reduced screen is resampled once and stays legible.
#include "../raster.h"
#include "glyph_sampler.h"

#define SHADES 16
// Coverage from which a pixel of a hard-edged glyph is drawn. Under a half, so that hairlines survive.
#define SOLID_FROM 108

static struct {
  uint16_t shades[SHADES]; // from the background to the foreground
  text_backing backing;
  int quarters, pivot_x, pivot_y;
} style;

// A glyph on the glass.
typedef struct {
  sampler from;
  box cell, ink;
} placement;

void glyph_set_colors(uint16_t foreground, uint16_t background, text_backing backing) {
  style.backing = backing;
  if (style.shades[0] == background && style.shades[SHADES - 1] == foreground)
    return;
  for (unsigned shade = 0; shade < SHADES; shade++)
    style.shades[shade] = raster_blend(background, foreground, shade * 17);
}

void glyph_set_turn(int quarters, int x, int y) {
  style.quarters = quarters & 3;
  style.pivot_x = x;
  style.pivot_y = y;
}

static box turned(box area) {
  int x = style.pivot_x, y = style.pivot_y;
  for (int turn = 0; turn < style.quarters; turn++)
    area = (box){x + y - area.bottom, y - x + area.left, x + y - area.top, y - x + area.right};
  return area;
}

// False if nothing of it can be seen.
static bool place(placement *at, const fitted_glyph *fitted, int x, int y) {
  box cell = turned(box_at(x, y, fitted->width, fitted->height));
  const int reach = 2 * RASTER_SCREEN_MAX;
  if (box_empty(box_intersect(cell, (box){-reach, -reach, reach, reach})))
    return false;
  at->cell = cell = raster_to_glass(cell);
  if (box_empty(cell))
    return false;
  sampler_open(&at->from, fitted, style.quarters, cell.right - cell.left, cell.bottom - cell.top);
  box ink;
  sampler_extent(&at->from.x, &ink.left, &ink.right);
  sampler_extent(&at->from.y, &ink.top, &ink.bottom);
  at->ink = (box){cell.left + ink.left, cell.top + ink.top, cell.left + ink.right, cell.top + ink.bottom};
  if (fitted->confined)
    at->ink = box_intersect(at->ink, cell);
  if (!fitted->shape.width || !fitted->shape.height || box_empty(at->ink))
    at->ink = (box){cell.left, cell.top, cell.left, cell.top};
  return true;
}

static inline void fill_pixels(uint16_t *pixels, int count, uint16_t color) {
  while (count-- > 0)
    *pixels++ = color;
}

// The whole cell goes out under one window.
static void paint_cell(placement *at) {
  box ink = {at->ink.left - at->cell.left, at->ink.top - at->cell.top, at->ink.right - at->cell.left,
             at->ink.bottom - at->cell.top};
  bool stencil = style.backing == TEXT_STENCIL;
  raster_rows rows = raster_rows_of(at->cell, RASTER_ON_GLASS | (stencil ? RASTER_MASKED : RASTER_OPAQUE));
  while (raster_next_row(&rows)) {
    int first = int_max(ink.left, rows.x) - rows.x, end = int_min(ink.right - rows.x, rows.count);
    if (rows.y < ink.top || rows.y >= ink.bottom || first >= end)
      first = end = 0;
    if (stencil) {
      fill_pixels(rows.pixels, rows.count, style.shades[0]);
      if (end)
        sampler_row(&at->from, rows.x + first, rows.y, end - first, rows.coverage + first);
      for (int x = 0; x < rows.count; x++)
        rows.coverage[x] = x < first || x >= end || rows.coverage[x] < SOLID_FROM;
      continue;
    }
    fill_pixels(rows.pixels, first, style.shades[0]);
    if (end)
      sampler_shade_row(&at->from, rows.x + first, rows.y, end - first, style.shades, rows.pixels + first);
    fill_pixels(rows.pixels + end, rows.count - end, style.shades[0]);
  }
}

static bool wants_blending(const placement *at) {
  bool grey = at->from.depth > 1 || at->from.x.step > SAMPLER_ONE || at->from.y.step > SAMPLER_ONE;
  if (!grey || pen.mode != RASTER_COPY || !raster_can_read())
    return false;
  raster_ratio scale = raster_scale();
  return style.backing == TEXT_BLENDED || scale.glass < scale.host;
}

static void paint_ink(placement *at, box part) {
  part = box_intersect(part, at->ink);
  if (box_empty(part))
    return;
  bool blended = wants_blending(at);
  raster_rows rows = raster_rows_of(part, RASTER_ON_GLASS | (blended ? RASTER_BLENDED : RASTER_MASKED));
  while (raster_next_row(&rows)) {
    sampler_row(&at->from, part.left - at->cell.left + rows.x, part.top - at->cell.top + rows.y, rows.count,
                rows.coverage);
    fill_pixels(rows.pixels, rows.count, style.shades[SHADES - 1]);
    for (int x = 0; !blended && x < rows.count; x++)
      rows.coverage[x] = rows.coverage[x] >= SOLID_FROM;
  }
}

static void paint_overhang(placement *at) {
  box ink = at->ink, cell = at->cell;
  if (ink.top < cell.top)
    paint_ink(at, (box){ink.left, ink.top, ink.right, cell.top});
  if (ink.bottom > cell.bottom)
    paint_ink(at, (box){ink.left, cell.bottom, ink.right, ink.bottom});
  if (ink.left < cell.left)
    paint_ink(at, (box){ink.left, cell.top, cell.left, cell.bottom});
  if (ink.right > cell.right)
    paint_ink(at, (box){cell.right, cell.top, ink.right, cell.bottom});
}

void glyph_paint(const fitted_glyph *fitted, int x, int y) {
  placement at;
  if (!place(&at, fitted, x, y))
    return;
  if (style.backing == TEXT_STENCIL) {
    if (!fitted->combining)
      paint_cell(&at);
  } else if (style.backing == TEXT_OPAQUE && !fitted->combining) {
    paint_cell(&at);
    paint_overhang(&at);
  } else {
    paint_ink(&at, at.ink);
  }
}

void glyph_restore_overhang(const fitted_glyph *fitted, int x, int y) {
  placement at;
  bool overhangs = !fitted->confined && fitted->ink_x + fitted->shape.width * 256 > fitted->span_x;
  if (overhangs && style.backing == TEXT_OPAQUE && pen.mode == RASTER_COPY && place(&at, fitted, x, y))
    paint_overhang(&at);
}
