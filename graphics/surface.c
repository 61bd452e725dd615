#include "surface.h"

#include "../drivers/panel/panel_bus.h"
#include "../drivers/ports/port.h"
#include "viewport.h"

#include <stdlib.h>
#include <string.h>

static int turn;
// There are two strips, so that one is composed while DMA sends the other.
static uint16_t *memory;
static int strip_pixels = 6 * RASTER_GLASS_MAX;

// The area being composed, in the turn that it began with.
static struct {
  int turn, rows;
  box area, strip;
  uint16_t *pixels; // NULL while drawing goes to the panel
  uint16_t *paused;
} job;

// The strip in the current turn: pixel (x, y) is job.pixels[base + x * across + y * down].
static struct {
  box bounds;
  int base, across, down;
} strip;

static void place_strip(void) {
  strip.bounds = job.strip;
  strip.across = 1;
  strip.down = box_width(job.strip);
  strip.base = -job.strip.left - job.strip.top * strip.down;
  for (int quarters = job.turn; quarters != turn; quarters = (quarters + 1) & 3) {
    int width = quarters & 1 ? PANEL_LONG_SIDE : PANEL_SHORT_SIDE, across = strip.across;
    strip.bounds = box_turned(strip.bounds, width);
    strip.base += (width - 1) * across;
    strip.across = strip.down;
    strip.down = -across;
  }
}

ALWAYS_INLINE int strip_index(int x, int y) {
  return strip.base + x * strip.across + y * strip.down;
}

void surface_turn(int quarters) {
  turn = quarters;
  panel_turn(quarters);
  if (job.pixels)
    place_strip();
}

PORT_HOT bool surface_is_panel(void) {
  return !job.pixels;
}

box surface_bounds(void) {
  return job.pixels ? strip.bounds : box_at(0, 0, RASTER_GLASS_MAX, RASTER_GLASS_MAX);
}

uint16_t *surface_row(int x, int y) {
  return job.pixels && strip.across == 1 ? job.pixels + strip.base + x + y * strip.down : NULL;
}

bool raster_can_read(void) {
  return job.pixels || panel_readable();
}

void surface_expect(box area) {
  if (!job.pixels)
    panel_expect(area);
}

__attribute__((noinline)) static void fill_strip(const box *area, uint16_t color) {
  uint16_t *pixels = job.pixels;
  int across = strip.across;
  for (int y = area->top; y < area->bottom; y++)
    for (int index = strip_index(area->left, y), end = index + across * box_width(*area); index != end; index += across)
      pixels[index] = color;
}

PORT_HOT void surface_fill(const box *area, uint16_t color) {
  if (job.pixels)
    fill_strip(area, color);
  else
    panel_fill(area, color);
}

PORT_HOT void surface_write(box area, const uint16_t *pixels) {
  if (!job.pixels) {
    panel_write(area, pixels);
    return;
  }
  int width = box_width(area), across = strip.across;
  for (int y = area.top; y < area.bottom; y++, pixels += width) {
    uint16_t *row = job.pixels + strip_index(area.left, y);
    for (int x = 0; x < width; x++)
      row[x * across] = pixels[x];
  }
}

void surface_read(box area, uint16_t *pixels) {
  if (!job.pixels && panel_readable()) {
    panel_read(area, pixels);
    return;
  }
  int width = box_width(area), across = job.pixels ? strip.across : 0;
  for (int y = area.top; y < area.bottom; y++, pixels += width) {
    const uint16_t *row = job.pixels ? job.pixels + strip_index(area.left, y) : &pen.background;
    for (int x = 0; x < width; x++)
      pixels[x] = row[x * across];
  }
}

static uint16_t *other_strip(void) {
  return job.pixels == memory ? memory + strip_pixels : memory;
}

void raster_keep_strip(void) {
  panel_finish();
  memcpy(other_strip(), job.pixels, (size_t)(box_width(job.strip) * box_height(job.strip)) * sizeof *memory);
}

void surface_restore(box area) {
  const uint16_t *kept = other_strip();
  for (int y = area.top; job.pixels && y < area.bottom; y++)
    for (int x = area.left, index = strip_index(x, y); x < area.right; x++, index += strip.across)
      job.pixels[index] = kept[index];
}

void raster_set_strip_rows(int rows) {
  if (!memory)
    strip_pixels = int_max(rows, 1) * RASTER_GLASS_MAX;
}

void raster_begin_strips(box area) {
  raster_end_strips();
  if (!memory && !(memory = malloc(2 * (size_t)strip_pixels * sizeof *memory)))
    port_crash("no RAM for the strips");
  job.turn = turn;
  job.area = box_intersect(raster_to_glass(area), viewport.clip);
  if (box_empty(job.area))
    job.area = (box){0};
  job.rows = strip_pixels / int_max(box_width(job.area), 1);
  job.strip = (box){job.area.left, job.area.top, job.area.right, job.area.top};
  panel_finish(); // the last job's final strip may still be on its way
}

static void send_strip(void) {
  panel_turn(job.turn);
  if (job.strip.top == job.area.top)
    panel_expect(job.area);
  panel_write(job.strip, job.pixels);
  panel_turn(turn);
}

bool raster_next_strip(int color) {
  if (job.pixels)
    send_strip();
  if (job.strip.bottom >= job.area.bottom) {
    raster_end_strips();
    return false;
  }
  port_watchdog_feed();
  job.pixels = other_strip();
  job.strip.top = job.strip.bottom;
  job.strip.bottom = int_min(job.strip.top + job.rows, job.area.bottom);
  place_strip();
  viewport_update_clip();
  if (color != RASTER_NO_COLOR)
    fill_pixels(job.pixels, box_width(job.strip) * box_height(job.strip), (uint16_t)color);
  return true;
}

bool raster_open_strip(box area, int index, int color) {
  raster_begin_strips(area);
  job.strip.bottom += index * job.rows;
  return raster_next_strip(color);
}

void raster_pause_strip(void) {
  job.paused = job.pixels;
  job.pixels = NULL;
  viewport_update_clip();
}

bool raster_resume_strip(void) {
  job.pixels = job.paused;
  job.paused = NULL;
  place_strip();
  viewport_update_clip();
  return job.pixels;
}

void raster_end_strips(void) {
  job.paused = NULL;
  job.strip = job.area;
  if (!job.pixels)
    return;
  job.pixels = NULL;
  viewport_update_clip();
}
