// Redrawing goes in rounds: review every shape, then draw what differs. A round is cut into slices, and a slice ends
// as soon as the host says something, so that no reply waits for it.
#include "page_redraw.h"

#include <string.h>

#include "../../../drivers/link/host_link.h"
#include "../../../drivers/ports/port.h"
#include "../../../graphics/viewport.h"
#include "../../../storage/sparse_ram.h"
#include "page_damage.h"
#include "page_scene.h"
#include "page_values.h"

// In microseconds. A burst of writes ends with this silence, which is longer than a byte at 9,600 baud. It is drawn
// after LONGEST_BURST in any case.
#define BURST_GAP 1100
#define LONGEST_BURST 50000
// Timers, and so the finger, get their turn this often.
#define LONGEST_SLICE 12000
// The decoder lets a short packet finish before a slice. One that is still arriving is long, or part of a stream.
#define SHORTEST_SLICE 700

#define IDLE (-1)

static struct {
  enum { RESTING, WAITING, REVIEWING, PAINTING } phase;
  bool pending, urgent; // something has changed since the review began, and is not to wait for a burst
  uint32_t first_write, last_write;
  bank_set written, reviewed;
  int next_shape;
  uint32_t due; // a trigger's actions
  int background;
  box area;
  bool in_area; // a strip of it is paused, with the shapes before `next_shape` drawn
  uint32_t received, slice_start, least_slice;
  paint_progress progress;
  uint32_t writes;
} redraw;

static struct {
  uint32_t shapes;
  int count, background;
} page;

// What was owed when a suspension began is still drawn, in slices, from the inputs as they were then.
static struct {
  bool on, finishing, reopened;
  bank_set written;
  page_inputs inputs;
} suspension;

static xsSlot wake; // starts the timer in pages.ts

// True if the redraw was at rest, so that its timer needs starting.
static bool note_change(bool urgent) {
  if (suspension.on)
    return false;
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
  suspension.reopened = suspension.on;
  if (suspension.on)
    return;
  scene_open(page.shapes, page.count);
  redraw.background = page.background;
  damage_clear();
  damage_add(box_at(0, 0, viewport.width, viewport.height));
  redraw.phase = WAITING;
  redraw.due = 0;
  redraw.in_area = false;
  note_change(true);
}

static bool must_yield(void) {
  if (suspension.finishing)
    return false;
  uint32_t spent = port_micros() - redraw.slice_start;
  return spent >= (port_link_received() == redraw.received ? LONGEST_SLICE : redraw.least_slice);
}

// Sleeps out what is left of the gap, which is finer than a timer. False if the host speaks first.
static bool burst_has_ended(void) {
  for (;;) {
    uint32_t time = port_micros(), silence = time - redraw.last_write;
    if (redraw.urgent || time - redraw.first_write >= LONGEST_BURST)
      return true;
    if (port_link_received() != redraw.received)
      return false;
    if (silence >= BURST_GAP)
      return true;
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

// These two return false if the slice ends first.

static bool review(void) {
  while (redraw.next_shape < scene_count()) {
    redraw.next_shape = scene_review(redraw.next_shape, redraw.reviewed, &redraw.due);
    if (suspension.on)
      redraw.due = 0; // the trigger stays due, and fires after the suspension
    if (redraw.due || must_yield())
      return false;
  }
  return true;
}

static bool paint(void) {
  if (redraw.in_area && !raster_resume_strip()) {
    damage_add(redraw.area);
    redraw.in_area = false;
  }
  box visible = raster_visible();
  do {
    if (redraw.in_area && redraw.next_shape < scene_count()) {
      redraw.next_shape = scene_paint(redraw.next_shape, visible, redraw.written, &redraw.progress);
      continue;
    }
    if (!redraw.in_area && !damage_take(&redraw.area))
      return true;
    if (!redraw.in_area)
      raster_begin_strips(redraw.area);
    redraw.in_area = raster_next_strip(redraw.background);
    redraw.next_shape = 0;
    redraw.progress = (paint_progress){.must_yield = must_yield};
    visible = raster_visible();
  } while (!must_yield());
  raster_pause_strip();
  return false;
}

// Returns the milliseconds until the next slice, or IDLE.
static int slice(void) {
  redraw.slice_start = port_micros();
  redraw.received = port_link_received();
  redraw.least_slice = the_link.position == redraw.received ? 0 : SHORTEST_SLICE;
  if (redraw.phase == WAITING && !burst_has_ended())
    return 1;
  if (redraw.phase == WAITING)
    begin_round();
  if (redraw.phase == REVIEWING && !review())
    return 0;
  redraw.phase = PAINTING;
  if (!paint())
    return 0;
  redraw.phase = redraw.pending ? WAITING : RESTING;
  return redraw.pending ? 0 : IDLE;
}

static int work(void) {
  if (redraw.phase == RESTING)
    return IDLE;
  if (!suspension.on)
    return slice();
  page_inputs live = inputs;
  inputs = suspension.inputs;
  int wait = slice();
  inputs = live;
  if (wait == IDLE)
    sparse_thaw();
  return wait;
}

static void finish(void) {
  suspension.finishing = true;
  while (work() != IDLE)
    continue;
  suspension.finishing = false;
}

void redraw_note_write(xsMachine *the, uint32_t address, uint32_t length) {
  redraw.writes++;
  *(suspension.on ? &suspension.written : &redraw.written) |= banks_of(address, length);
  if (note_change(false))
    xsCallFunction0(wake, xsUndefined);
}

void xs_page_on_wake(xsMachine *the) {
  wake = xsArg(0);
  xsRemember(wake);
}

void xs_page_suspend(xsMachine *the) {
  (void)the;
  suspension.on = true;
  if (redraw.phase == RESTING)
    return;
  redraw.urgent = true;
  suspension.inputs = inputs;
  suspension.inputs.variables = sparse_freeze(finish);
}

void xs_page_resume(xsMachine *the) {
  (void)the;
  sparse_thaw();
  suspension.on = false;
  redraw.written |= suspension.written;
  suspension.written = 0;
  scene_show_colors();
  if (suspension.reopened)
    start_over();
}

void xs_page_finish(xsMachine *the) {
  (void)the;
  finish();
}

void xs_page_open_project(xsMachine *the) {
  inputs.project = ARG_INT(0);
  inputs.variables = ARG_INT(1);
}

void xs_page_reserve(xsMachine *the) {
  RETURN_BOOL(scene_reserve(ARG_INT(0)));
}

void xs_page_open(xsMachine *the) {
  page.shapes = (uint32_t)ARG_INT(0);
  page.count = ARG_INT(1);
  uint32_t cover = (uint32_t)ARG_INT(3);
  bool covered = (int)(cover & 0xFFFF) >= viewport.width && (int)(cover >> 16) >= viewport.height;
  page.background = covered ? RASTER_NO_COLOR : ARG_INT(2) & 0xFFFF;
  memset(inputs.locals, 0, sizeof inputs.locals);
  inputs.opened = port_millis();
  start_over();
}

void xs_page_refresh(xsMachine *the) {
  (void)the;
  start_over();
}

void xs_page_set_encoding(xsMachine *the) {
  inputs.code_page = ARG_INT(0);
  inputs.country = ARG_INT(1);
}

void xs_page_note_write(xsMachine *the) {
  redraw_note_write(the, (uint32_t)ARG_INT(0), (uint32_t)ARG_INT(1));
}

void xs_page_count_writes(xsMachine *the) {
  RETURN_INT(redraw.writes);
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
  bool stored = scene_set_color((uint32_t)ARG_INT(0), ARG_BOOL(1), ARG_INT(2));
  if (!suspension.on)
    scene_show_colors();
  RETURN_BOOL(stored);
}
