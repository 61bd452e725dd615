// Redrawing goes in rounds: review every shape, then draw what differs. A round is cut into slices, and a slice ends
// as soon as the host says something, so that no reply waits for it.
#include <string.h>

#include "../../../drivers/ports/port.h"
#include "../../../graphics/viewport.h"
#include "../../../system/binding.h"
#include "page_damage.h"
#include "page_scene.h"
#include "page_values.h"

// In microseconds. A burst of writes ends with this silence, and is drawn after LONGEST_BURST in any case.
#define BURST_GAP 1800
#define LONGEST_BURST 50000
// Timers, and so the finger, get their turn this often.
#define LONGEST_SLICE 12000
// While the host is talking its next packet may be all but complete, so a slice draws only this many glass pixels.
#define SMALL_SLICE 1920
#define TALKING_FOR 1000

#define IDLE (-1)

static struct {
  enum { RESTING, WAITING, REVIEWING, PAINTING } phase;
  bool pending, urgent; // something has changed since the review began, and is not to wait for a burst
  uint32_t first_write, last_write;
  bank_set written, reviewed;
  int next_shape;
  uint32_t due; // a trigger's actions
  uint32_t received, heard, slice_start;
} redraw;

// True if the redraw was at rest, so that its timer needs starting.
static bool note_change(bool urgent) {
  redraw.last_write = port_micros();
  if (!redraw.pending)
    redraw.first_write = redraw.last_write;
  redraw.pending = true;
  redraw.urgent |= urgent;
  bool rested = redraw.phase == RESTING;
  if (rested)
    redraw.phase = WAITING;
  return rested;
}

static void start_over(void) {
  damage_clear();
  damage_add(box_at(0, 0, viewport.width, viewport.height));
  redraw.phase = WAITING;
  redraw.due = 0;
  note_change(true);
}

static bool must_yield(void) {
  return port_link_received() != redraw.received || port_micros() - redraw.slice_start > LONGEST_SLICE;
}

// Sleeps out what is left of the gap, which is finer than a timer. False if the host speaks first.
static bool burst_has_ended(void) {
  for (;;) {
    uint32_t time = port_micros(), silence = time - redraw.last_write;
    if (redraw.urgent || silence >= BURST_GAP || time - redraw.first_write >= LONGEST_BURST)
      return true;
    if (port_link_received() != redraw.received)
      return false;
    port_sleep(BURST_GAP - silence, redraw.received, PORT_WORKING);
  }
}

static void begin_round(void) {
  redraw.reviewed = redraw.written;
  redraw.written = 0;
  redraw.pending = redraw.urgent = false;
  redraw.next_shape = 0;
  redraw.phase = REVIEWING;
}

static bool review(void) {
  while (redraw.next_shape < scene_count()) {
    redraw.next_shape = scene_review(redraw.next_shape, redraw.reviewed, &redraw.due);
    // With no time of its own, a review would take a slice for each shape while the host talks.
    if (redraw.due || (port_micros() - redraw.slice_start > TALKING_FOR / 2 && must_yield()))
      return false;
  }
  return true;
}

// Draws the area from the top, and leaves what remains of it. False if the slice is over.
static bool paint(box *area, bool talking) {
  box part = *area;
  if (talking) {
    raster_ratio scale = raster_scale();
    int rows = SMALL_SLICE * scale.host / scale.glass * scale.host / scale.glass / box_width(part);
    part.bottom = int_min(part.bottom, part.top + int_max(1, rows));
  }
  raster_begin_strips(part);
  while (raster_next_strip(inputs.background)) {
    box visible = raster_visible();
    if (visible.top > part.top && must_yield()) {
      raster_end_strips();
      area->top = visible.top;
      return false;
    }
    scene_paint(visible, redraw.written);
  }
  area->top = part.bottom;
  return !talking && !must_yield();
}

static int work(void) {
  redraw.slice_start = port_micros();
  if (port_link_received() != redraw.received)
    redraw.heard = redraw.slice_start;
  redraw.received = port_link_received();

  if (redraw.phase == WAITING && !burst_has_ended())
    return 1;
  if (redraw.phase == WAITING)
    begin_round();
  if (redraw.phase == REVIEWING && !review())
    return 0;
  redraw.phase = PAINTING;
  bool talking = redraw.slice_start - redraw.heard < TALKING_FOR;
  for (box *area; (area = damage_next());)
    if (!paint(area, talking) && damage_next())
      return 0;
  redraw.phase = redraw.pending ? WAITING : RESTING;
  return redraw.pending ? 0 : IDLE;
}

void xs_page_open_project(xsMachine *the) {
  inputs.project = ARG_INT(0);
  inputs.variables = ARG_INT(1);
  inputs.seven_segment = ARG_INT(2);
}

void xs_page_reserve(xsMachine *the) {
  RETURN_BOOL(scene_reserve(ARG_INT(0)));
}

void xs_page_open(xsMachine *the) {
  scene_open((uint32_t)ARG_INT(0), ARG_INT(1));
  inputs.background = ARG_INT(2);
  memset(inputs.locals, 0, sizeof inputs.locals);
  inputs.opened = port_millis();
  start_over();
}

void xs_page_refresh(xsMachine *the) {
  (void)the;
  scene_forget();
  start_over();
}

void xs_page_set_encoding(xsMachine *the) {
  inputs.code_page = ARG_INT(0);
  inputs.country = ARG_INT(1);
}

void xs_page_note_write(xsMachine *the) {
  redraw.written |= banks_of((uint32_t)ARG_INT(0), (uint32_t)ARG_INT(1));
  RETURN_BOOL(note_change(false));
}

void xs_page_note_event(xsMachine *the) {
  RETURN_BOOL(note_change(true));
}

void xs_page_work(xsMachine *the) {
  RETURN_INT(work());
}

void xs_page_take_due(xsMachine *the) {
  uint32_t due = redraw.due;
  redraw.due = 0;
  RETURN_INT(due);
}

void xs_page_key_at(xsMachine *the) {
  RETURN_INT(scene_key_at(ARG_INT(0), ARG_INT(1)));
}

void xs_page_has_tag(xsMachine *the) {
  RETURN_BOOL(scene_has_tag((uint32_t)ARG_INT(0), ARG_INT(1), (uint32_t)ARG_INT(2)));
}

void xs_page_set_color(xsMachine *the) {
  RETURN_BOOL(scene_set_color((uint32_t)ARG_INT(0), ARG_BOOL(1), ARG_INT(2)));
}
