// Paints glyphs on the glass itself, so that text on a reduced screen is resampled once and stays legible.
#include <string.h>

#include "../../drivers/panel/panel_bus.h"
#include "../../drivers/ports/port.h"
#include "../raster.h"
#include "../surface.h"
#include "../viewport.h"
#include "glyph_sampler.h"

#define SHADES 16
#define OPEN_STROKES 12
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

// Shades part of the cell, which has `pixels` to itself.
static void shade_cell(placement *at, box part, uint16_t *pixels) {
  int width = box_width(part);
  fill_pixels(pixels, width * box_height(part), style.shades[0]);
  box ink = box_intersect(at->ink, part);
  if (!box_empty(ink))
    sampler_shade(&at->from, box_moved(ink, -at->cell.left, -at->cell.top), style.shades,
                  pixels + (ink.top - part.top) * width + ink.left - part.left, width);
}

// The cell goes out under one window, a line buffer at a time.
static void paint_cell(placement *at) {
  box seen = box_intersect(at->cell, raster_glass_clip()), band = seen;
  if (box_empty(seen))
    return;
  surface_expect(seen);
  for (int rows = RASTER_GLASS_MAX / box_width(seen); band.top < seen.bottom; band.top = band.bottom) {
    band.bottom = int_min(band.top + rows, seen.bottom);
    uint16_t *pixels = panel_line();
    shade_cell(at, band, pixels);
    surface_write(band, pixels);
  }
}

// The slow way, for a cell that meets the pixels under it.
static void merge_cell(placement *at) {
  bool stencil = style.backing == TEXT_STENCIL;
  raster_rows rows = raster_rows_of(at->cell, RASTER_ON_GLASS | (stencil ? RASTER_MASKED : RASTER_OPAQUE));
  while (raster_next_row(&rows)) {
    box row = box_at(at->cell.left + rows.x, at->cell.top + rows.y, rows.count, 1), ink = box_intersect(row, at->ink);
    if (!stencil) {
      shade_cell(at, row, rows.pixels);
      continue;
    }
    fill_pixels(rows.pixels, rows.count, style.shades[0]);
    memset(rows.coverage, 0, (size_t)rows.count);
    if (!box_empty(ink))
      sampler_row(&at->from, ink.left - at->cell.left, rows.y, box_width(ink), rows.coverage + ink.left - row.left);
    for (int x = 0; x < rows.count; x++)
      rows.coverage[x] = rows.coverage[x] < SOLID_FROM;
  }
}

static bool wants_blending(const placement *at) {
  bool grey = at->from.depth > 1 || at->from.x.step > SAMPLER_ONE || at->from.y.step > SAMPLER_ONE;
  if (!grey || pen.mode != RASTER_COPY || !raster_can_read())
    return false;
  raster_ratio scale = raster_scale();
  return style.backing == TEXT_BLENDED || scale.glass < scale.host;
}

static void blend_ink(placement *at, box part) {
  uint16_t *in_strip = surface_row(part.left, part.top);
  if (in_strip && sampler_blend(&at->from, box_moved(part, -at->cell.left, -at->cell.top), style.shades[SHADES - 1],
                                in_strip, box_width(surface_bounds())))
    return;
  raster_rows rows = raster_rows_of(part, RASTER_ON_GLASS | RASTER_BLENDED);
  while (raster_next_row(&rows)) {
    sampler_row(&at->from, part.left - at->cell.left + rows.x, part.top - at->cell.top + rows.y, rows.count,
                rows.coverage);
    fill_pixels(rows.pixels, rows.count, style.shades[SHADES - 1]);
  }
}

// Runs of ink that the rows below may repeat. A window costs more than its pixels, so a stem goes out as one box.
typedef struct {
  box open[OPEN_STROKES];
  int count;
} strokes;

static void add_run(strokes *ink, box run) {
  for (int index = 0; index < ink->count; index++) {
    if (ink->open[index].left == run.left && ink->open[index].right == run.right) {
      ink->open[index].bottom = run.bottom;
      return;
    }
  }
  if (ink->count < OPEN_STROKES)
    ink->open[ink->count++] = run;
  else
    raster_glass_fill(run, style.shades[SHADES - 1]);
}

static void draw_ended(strokes *ink, int y) {
  for (int index = ink->count; index--;) {
    if (ink->open[index].bottom <= y) {
      raster_glass_fill(ink->open[index], style.shades[SHADES - 1]);
      ink->open[index] = ink->open[--ink->count];
    }
  }
}

static void stamp_ink(placement *at, box part) {
  uint8_t coverage[RASTER_GLASS_MAX + 1];
  strokes ink;
  ink.count = 0;
  int width = box_width(part);
  coverage[width] = 0;
  for (int y = part.top; y < part.bottom; y++) {
    sampler_row(&at->from, part.left - at->cell.left, y - at->cell.top, width, coverage);
    for (int x = 0; x < width; x++) {
      int first = x;
      while (coverage[x] >= SOLID_FROM)
        x++;
      if (x > first)
        add_run(&ink, (box){part.left + first, y, part.left + x, y + 1});
    }
    draw_ended(&ink, y);
  }
  draw_ended(&ink, part.bottom);
}

static void paint_ink(placement *at, box part) {
  part = box_intersect(box_intersect(part, at->ink), raster_glass_clip());
  if (box_empty(part))
    return;
  if (wants_blending(at))
    blend_ink(at, part);
  else
    stamp_ink(at, part);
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

// Widths up to this, at any bit, lie within four bytes.
#define WIDEST_PLAIN_GLYPH 25

PORT_HOT __attribute__((noinline)) static void stamp_bits(const glyph *shape, const uint8_t *bytes, uint16_t *row,
                                                          int across, int down) {
  const uint16_t color = style.shades[SHADES - 1];
  const uint32_t mask = ~(UINT32_MAX >> shape->width);
  for (int bit = 0, rows = shape->width ? shape->height : 0; rows; rows--, bit += shape->stride, row += down) {
    uint32_t bits = 0;
    for (int at = (bit + shape->width - 1) >> 3; at >= bit >> 3; at--)
      bits = bits >> 8 | (uint32_t)bytes[at] << 24;
    uint16_t *pixel = row;
    for (bits = bits << (bit & 7) & mask; bits; bits <<= 1, pixel += across)
      if ((int32_t)bits < 0)
        *pixel = color;
  }
}

// Most text is a small, upright, unscaled bitmap in an opaque cell that is seen whole, and needs no sampler.
static bool paint_plainly(const fitted_glyph *fitted, int x, int y) {
  const glyph *shape = &fitted->shape;
  const int width = fitted->width, height = fitted->height, left = fitted->ink_x >> 8, top = fitted->ink_y >> 8;
  if (style.backing != TEXT_OPAQUE || style.quarters || pen.mode != RASTER_COPY || viewport.zoom != 1 ||
      viewport.reduced || fitted->combining || shape->depth != 1 || shape->width > WIDEST_PLAIN_GLYPH)
    return false;
  if (fitted->span_x != width * 256 || fitted->span_y != height * 256 || (fitted->ink_x | fitted->ink_y) & 255 ||
      left < 0 || top < 0 || left + shape->width > width || top + shape->height > height)
    return false;
  x += viewport.origin_x + viewport.screen.left;
  y += viewport.origin_y + viewport.screen.top;
  const box *clip = &viewport.clip;
  if (x < clip->left || y < clip->top || x + width > clip->right || y + height > clip->bottom || width * height <= 0 ||
      width * height > RASTER_GLASS_MAX)
    return false;
  span bytes = source_span(shape->source, shape->offset);
  if (bytes.length < (uint32_t)(shape->height * shape->stride + 7) / 8)
    return false;

  uint16_t *pixels = panel_line();
  fill_pixels(pixels, width * height, style.shades[0]);
  if (surface_is_panel()) {
    stamp_bits(shape, bytes.bytes, pixels + left * height + height - 1 - top, height, -1);
    panel_write_columns(box_at(x, y, width, height), pixels);
  } else {
    stamp_bits(shape, bytes.bytes, pixels + top * width + left, 1, width);
    surface_write(box_at(x, y, width, height), pixels);
  }
  return true;
}

PORT_HOT void glyph_paint(const fitted_glyph *fitted, int x, int y) {
  placement at;
  if (paint_plainly(fitted, x, y) || !place(&at, fitted, x, y))
    return;
  if (style.backing == TEXT_STENCIL) {
    if (!fitted->combining)
      merge_cell(&at);
  } else if (style.backing == TEXT_OPAQUE && !fitted->combining) {
    if (pen.mode == RASTER_COPY)
      paint_cell(&at);
    else
      merge_cell(&at);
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
