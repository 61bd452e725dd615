#include "panel_bus.h"

#include "../../system/binding.h"
#include "../ports/port.h"

enum { CASET = 0x2A, RASET = 0x2B, RAMWR = 0x2C, RAMRD = 0x2E, MADCTL = 0x36 };

#define UNKNOWN (-1)
#define READ_DUMMY_BYTES 1

static uint16_t lines[2][PANEL_LONG_SIDE];
static int idle_line;

static uint8_t madctl_by_turn[4];
static int turn, width, height;
static int bytes_per_read_pixel; // 0 if the module cannot be read

// What the chip holds. A window always reaches down to the last row, so RASET depends on the top alone.
static struct {
  int turn, left, right, top;
  int x, y; // where the next pixel goes; y is UNKNOWN unless RAMWR is still running
} chip;

static void forget(void) {
  chip.turn = chip.left = chip.top = chip.y = UNKNOWN;
}

ALWAYS_INLINE void set_turn(int quarters) {
  turn = quarters;
  width = quarters & 1 ? PANEL_LONG_SIDE : PANEL_SHORT_SIDE;
  height = quarters & 1 ? PANEL_SHORT_SIDE : PANEL_LONG_SIDE;
}

void panel_turn(int quarters) {
  set_turn(quarters);
}

// For ports that have none.
__attribute__((weak)) bool port_panel_run(uint32_t columns, uint32_t rows, uint16_t color, size_t count) {
  (void)columns, (void)rows, (void)color, (void)count;
  return false;
}

// What the chip has yet to be told.
typedef struct {
  uint32_t columns, rows;
} ranges;

ALWAYS_INLINE void take_turn(void) {
  if (chip.turn != turn) {
    forget();
    chip.turn = turn;
    port_panel_command(MADCTL, &madctl_by_turn[turn], 1);
  }
}

ALWAYS_INLINE ranges move_window(const box *area) {
  take_turn();
  ranges changed = {PORT_SAME_RANGE, PORT_SAME_RANGE};
  // A single row fits any window that is wide enough. The widest lets the pixels to its right follow for free.
  bool one_row = box_height(*area) == 1;
  if (chip.left != area->left || (one_row ? chip.right < area->right : chip.right != area->right)) {
    chip.left = area->left;
    chip.right = one_row ? width : area->right;
    changed.columns = (uint32_t)(chip.left << 16 | (chip.right - 1));
  }
  if (chip.top != area->top) {
    chip.top = area->top;
    changed.rows = (uint32_t)(chip.top << 16 | (height - 1));
  }
  return changed;
}

ALWAYS_INLINE void send_range(uint8_t opcode, uint32_t range) {
  const uint8_t bytes[] = {(uint8_t)(range >> 24), (uint8_t)(range >> 16), (uint8_t)(range >> 8), (uint8_t)range};
  if (range != PORT_SAME_RANGE)
    port_panel_command(opcode, bytes, sizeof bytes);
}

PORT_HOT static void send_window(uint32_t columns, uint32_t rows) {
  send_range(CASET, columns);
  send_range(RASET, rows);
}

// Whether the area's pixels are the next ones of the running RAMWR.
ALWAYS_INLINE bool follows_on(const box *area) {
  if (chip.y != area->top || chip.x != area->left || chip.turn != turn)
    return false;
  return box_height(*area) == 1 ? area->right <= chip.right : area->left == chip.left && area->right == chip.right;
}

PORT_HOT static void start_writing(const box *area) {
  if (follows_on(area))
    return;
  ranges changed = move_window(area);
  send_window(changed.columns, changed.rows);
  port_panel_command(RAMWR, NULL, 0);
  chip.x = area->left;
  chip.y = area->top;
}

// Returns the number of pixels.
ALWAYS_INLINE size_t move_past(const box *area) {
  bool wraps = area->right == chip.right;
  chip.x = wraps ? chip.left : area->right;
  chip.y = wraps ? area->bottom : area->top;
  return (size_t)(box_width(*area) * box_height(*area));
}

void panel_expect(box area) {
  start_writing(&area);
}

PORT_HOT __attribute__((noinline)) static void send_run(uint32_t columns, uint32_t rows, uint16_t color, size_t count) {
  send_window(columns, rows);
  port_panel_command(RAMWR, NULL, 0);
  port_panel_fill(color, count);
}

PORT_HOT void panel_fill(const box *area, uint16_t color) {
  if (follows_on(area)) {
    port_panel_fill(color, move_past(area));
    return;
  }
  ranges changed = move_window(area);
  size_t count = move_past(area);
  if (!port_panel_run(changed.columns, changed.rows, color, count))
    send_run(changed.columns, changed.rows, color, count);
}

// The ranges are those last sent, before they were moved.
static struct {
  uint32_t columns, top, columns_moved, rows_moved;
  uint16_t color;
} runs;

PORT_HOT void panel_begin_runs(int dx, int dy, uint16_t color) {
  take_turn();
  chip.left = chip.top = chip.y = UNKNOWN;
  runs.columns = runs.top = PORT_SAME_RANGE;
  runs.columns_moved = (uint32_t)((dx << 16) + dx - 1);
  runs.rows_moved = (uint32_t)(dy << 16 | (height - 1));
  runs.color = color;
}

PORT_HOT void panel_run(int left, int top, int right, int bottom) {
  size_t count = (size_t)((right - left) * (bottom - top));
  uint32_t columns = PORT_SAME_RANGE, rows = PORT_SAME_RANGE;
  if (runs.columns != (uint32_t)(left << 16 | right))
    columns = (runs.columns = (uint32_t)(left << 16 | right)) + runs.columns_moved;
  if (runs.top != (uint32_t)top)
    rows = ((runs.top = (uint32_t)top) << 16) + runs.rows_moved;
  if (!port_panel_run(columns, rows, runs.color, count))
    send_run(columns, rows, runs.color, count);
}

PORT_HOT void panel_write(box area, const uint16_t *pixels) {
  start_writing(&area);
  port_panel_pixels(pixels, move_past(&area));
  if ((uintptr_t)pixels - (uintptr_t)lines[idle_line] < sizeof lines[0])
    idle_line ^= 1;
}

// With the chip a quarter turn back, the area's columns are its rows, and its windows reach on to the right.
PORT_HOT void panel_write_columns(box area, const uint16_t *pixels) {
  const box turned = {height - area.bottom, area.left, height - area.top, area.right};
  const int upright = turn;
  set_turn((upright + 3) & 3);
  panel_write(turned, pixels);
  set_turn(upright);
}

uint16_t *panel_line(void) {
  return lines[idle_line];
}

void panel_finish(void) {
  port_panel_finish();
}

bool panel_readable(void) {
  return bytes_per_read_pixel != 0;
}

static void read_bytes(box area, uint8_t *bytes, int count) {
  ranges changed = move_window(&area);
  send_window(changed.columns, changed.rows);
  chip.y = UNKNOWN;
  port_panel_read(RAMRD, READ_DUMMY_BYTES, bytes, (size_t)count);
}

static uint16_t from_two_bytes(const uint8_t *bytes) {
  return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static uint16_t from_three_bytes(const uint8_t *bytes) {
  return (uint16_t)((bytes[0] & 0xF8) << 8 | (bytes[1] & 0xFC) << 3 | bytes[2] >> 3);
}

static void read_18_bit(box area, uint16_t *pixels) {
  enum { CHUNK = 80 };
  uint8_t bytes[3 * CHUNK];
  for (int y = area.top; y < area.bottom; y++) {
    for (int x = area.left; x < area.right; x += CHUNK) {
      int count = int_min(CHUNK, area.right - x);
      read_bytes(box_at(x, y, count, 1), bytes, 3 * count);
      for (int index = 0; index < count; index++)
        *pixels++ = from_three_bytes(&bytes[3 * index]);
    }
  }
}

void panel_read(box area, uint16_t *pixels) {
  // On a module with a slow CS every read takes milliseconds.
  port_watchdog_feed();
  if (bytes_per_read_pixel == 3) {
    read_18_bit(area, pixels);
    return;
  }
  int count = box_width(area) * box_height(area);
  read_bytes(area, (uint8_t *)pixels, 2 * count);
  for (int index = 0; index < count; index++)
    pixels[index] = from_two_bytes((const uint8_t *)&pixels[index]);
}

// Real chips return RGB565, the datasheet promises 18 bits, and some modules return nothing. Writes a few pixels and
// sees which it is.
static int probe(void) {
  enum { COUNT = 4 };
  static const uint16_t test[COUNT] = {0xA5C3, 0x1E78, 0xF00F, 0x4B96};
  const box area = box_at(0, 0, 2 * COUNT, 1);
  uint16_t *line = panel_line();
  for (int index = 0; index < 2 * COUNT; index++)
    line[index] = test[index % COUNT];
  panel_write(area, line);

  uint8_t bytes[3 * COUNT];
  read_bytes(area, bytes, sizeof bytes);
  bool two = true, three = true;
  for (int index = 0; index < COUNT; index++) {
    two &= from_two_bytes(&bytes[2 * index]) == test[index];
    three &= from_three_bytes(&bytes[3 * index]) == test[index];
  }
  return two ? 2 : three ? 3 : 0;
}

void xs_panel_open(xsMachine *the) {
  static port_panel_wiring wiring;
  wiring = (port_panel_wiring){
      .bus = ARG_INT(0),
      .clock = ARG_INT(1),
      .out = ARG_INT(2),
      .in = ARG_INT(3),
      .select = ARG_INT(4),
      .data_command = ARG_INT(5),
      .write_hertz = (uint32_t)ARG_INT(6),
      .read_hertz = (uint32_t)ARG_INT(7),
      .deselect_microseconds = (uint32_t)ARG_INT(8),
  };
  port_panel_open(&wiring);
  forget();
  panel_turn(0);
}

void xs_panel_set_turns(xsMachine *the) {
  for (int quarters = 0; quarters < 4; quarters++)
    madctl_by_turn[quarters] = (uint8_t)ARG_INT(quarters);
  forget();
}

void xs_panel_madctl(xsMachine *the) {
  RETURN_INT(madctl_by_turn[turn]);
}

// Whatever script sends, nothing that is cached can be wrong afterwards.
void xs_panel_send(xsMachine *the) {
  uint8_t parameters[16];
  int count = int_min(xsmcArgc - 1, sizeof parameters);
  for (int index = 0; index < count; index++)
    parameters[index] = (uint8_t)ARG_INT(index + 1);
  forget();
  port_panel_command((uint8_t)ARG_INT(0), parameters, (size_t)count);
  port_panel_finish(); // waits are counted from here
}

void xs_panel_probe(xsMachine *the) {
  bytes_per_read_pixel = probe();
  RETURN_BOOL(panel_readable());
}

void xs_panel_clear(xsMachine *the) {
  (void)the;
  panel_fill(&(box){0, 0, width, height}, 0);
}
