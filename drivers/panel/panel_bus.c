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

void panel_turn(int quarters) {
  turn = quarters;
  width = quarters & 1 ? PANEL_LONG_SIDE : PANEL_SHORT_SIDE;
  height = quarters & 1 ? PANEL_SHORT_SIDE : PANEL_LONG_SIDE;
}

ALWAYS_INLINE void send_range(uint8_t opcode, int first, int last) {
  const uint8_t range[] = {(uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(last >> 8), (uint8_t)last};
  port_panel_command(opcode, range, sizeof range);
}

ALWAYS_INLINE void set_window(const box *area) {
  if (chip.turn != turn) {
    forget();
    chip.turn = turn;
    port_panel_command(MADCTL, &madctl_by_turn[turn], 1);
  }
  // A single row fits any window that is wide enough. The widest lets the pixels to its right follow for free.
  bool one_row = box_height(*area) == 1;
  if (chip.left != area->left || (one_row ? chip.right < area->right : chip.right != area->right)) {
    chip.left = area->left;
    chip.right = one_row ? width : area->right;
    send_range(CASET, chip.left, chip.right - 1);
  }
  if (chip.top != area->top) {
    chip.top = area->top;
    send_range(RASET, chip.top, height - 1);
  }
}

ALWAYS_INLINE void start_writing(const box *area) {
  if (chip.y == area->top && chip.x == area->left && chip.turn == turn) {
    if (box_height(*area) == 1 ? area->right <= chip.right : area->left == chip.left && area->right == chip.right)
      return;
  }
  set_window(area);
  port_panel_command(RAMWR, NULL, 0);
  chip.x = area->left;
  chip.y = area->top;
}

// Returns the number of pixels.
PORT_HOT static size_t claim(const box *area) {
  start_writing(area);
  if (area->right == chip.right) {
    chip.x = chip.left;
    chip.y = area->bottom;
  } else {
    chip.x = area->right;
  }
  return (size_t)(box_width(*area) * box_height(*area));
}

void panel_expect(box area) {
  start_writing(&area);
}

PORT_HOT void panel_fill(const box *area, uint16_t color) {
  port_panel_fill(color, claim(area));
}

PORT_HOT void panel_write(box area, const uint16_t *pixels) {
  port_panel_pixels(pixels, claim(&area));
  if ((uintptr_t)pixels - (uintptr_t)lines[idle_line] < sizeof lines[0])
    idle_line ^= 1;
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
  set_window(&area);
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
