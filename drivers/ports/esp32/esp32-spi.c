// The panel's bus, and the touch controller's, which may be the same one. To the driver they are up to three devices
// without select lines: the panel at its write clock, the panel at its read clock, and the touch controller.
#include <string.h>

#include "esp32-port.h"
#include "driver/spi_master.h"

#define SOURCE_HERTZ 80000000
#define LANES 2
#define LANE_PIXELS 1024
#define LANE_BYTES (LANE_PIXELS * 2)
// The interrupt of a queued transfer costs about as long as these take on the wire, so shorter ones are polled.
#define LONGEST_POLLED_BYTES 64

// One lane is filled while DMA sends the other. The copy also puts each pixel's high byte first, which this chip's SPI
// cannot do, and keeps the callers' buffers free of DMA's rules.
typedef struct {
  uint16_t pixels[LANE_PIXELS];
  spi_transaction_t transaction;
} lane;

static DMA_ATTR lane lanes[LANES];

static struct {
  int bus, select, data_command;
  uint32_t deselect_microseconds;
  spi_device_handle_t writer, reader;
  bool selected; // and the writer holds the bus
  unsigned next_lane, queued;
} panel;

static struct {
  int bus, select;
  spi_device_handle_t device;
} touch;

static spi_host_device_t host_of(int bus) {
  return bus == 2 ? SPI2_HOST : SPI3_HOST;
}

static void open_bus(int bus, int clock, int out, int in) {
  if (bus == panel.bus || bus == touch.bus)
    return;
  spi_bus_config_t config = {
      .sclk_io_num = clock,
      .mosi_io_num = out,
      .miso_io_num = in,
      .quadwp_io_num = -1,
      .quadhd_io_num = -1,
      .max_transfer_sz = LANE_BYTES,
  };
  must(spi_bus_initialize(host_of(bus), &config, SPI_DMA_CH_AUTO));
}

// The driver would take the nearest rate, which may be too fast for the device.
static spi_device_handle_t add_device(int bus, uint32_t hertz, uint32_t flags) {
  uint32_t divisor = (SOURCE_HERTZ + hertz - 1) / hertz;
  spi_device_interface_config_t config = {
      .clock_speed_hz = (int)(SOURCE_HERTZ / divisor), .spics_io_num = -1, .flags = flags, .queue_size = LANES};
  spi_device_handle_t device;
  must(spi_bus_add_device(host_of(bus), &config, &device));
  return device;
}

static void await_queue(unsigned most) {
  for (spi_transaction_t *done; panel.queued > most; panel.queued--)
    must(spi_device_get_trans_result(panel.writer, &done, portMAX_DELAY));
}

// Transfers end in the order they were queued, so the next lane is the first to come free.
static lane *free_lane(void) {
  await_queue(LANES - 1);
  return &lanes[panel.next_lane];
}

// Polls, in full duplex. `out` and `in` may each be NULL, or the same.
static void exchange(spi_device_handle_t device, const uint8_t *out, uint8_t *in, size_t count) {
  void *buffer = free_lane()->pixels;
  for (size_t done = 0, part; done < count; done += part) {
    part = MIN(count - done, LANE_BYTES / 2);
    uint8_t *sent = buffer, *received = sent + LANE_BYTES / 2;
    if (out)
      memcpy(sent, out + done, part);
    else
      memset(sent, 0, part);
    spi_transaction_t transaction = {.length = 8 * part, .tx_buffer = sent, .rx_buffer = in ? received : NULL};
    must(spi_device_polling_transmit(device, &transaction));
    if (in)
      memcpy(in + done, received, part);
  }
}

// The panel

void port_panel_open(const port_panel_wiring *wiring) {
  if (panel.writer)
    return;
  port_pin_open(wiring->select, PORT_OUTPUT_HIGH);
  port_pin_open(wiring->data_command, PORT_OUTPUT_HIGH);
  open_bus(wiring->bus, wiring->clock, wiring->out, wiring->in);
  panel.bus = wiring->bus;
  panel.select = wiring->select;
  panel.data_command = wiring->data_command;
  panel.deselect_microseconds = wiring->deselect_microseconds;
  // Without this flag the driver refuses a clock at which it could not also read.
  panel.writer = add_device(panel.bus, wiring->write_hertz, SPI_DEVICE_NO_DUMMY);
  panel.reader = add_device(panel.bus, wiring->read_hertz, 0);
}

void port_panel_finish(void) {
  await_queue(0);
}

// Holding the bus spares each transfer the driver's arbitration.
static void select_panel(void) {
  if (panel.selected)
    return;
  must(spi_device_acquire_bus(panel.writer, portMAX_DELAY));
  panel.selected = true;
  esp32_set_pin(panel.select, false);
}

static void raise_select(void) {
  esp32_set_pin(panel.select, true);
  port_delay(panel.deselect_microseconds);
}

static void deselect_panel(void) {
  if (!panel.selected)
    return;
  port_panel_finish();
  spi_device_release_bus(panel.writer);
  panel.selected = false;
  raise_select();
}

static void send_opcode(spi_device_handle_t device, uint8_t opcode) {
  esp32_set_pin(panel.data_command, false);
  exchange(device, &opcode, NULL, 1);
  esp32_set_pin(panel.data_command, true);
}

// The driver forbids polling while a queued transfer is under way.
void port_panel_data(const uint8_t *bytes, size_t count) {
  select_panel();
  port_panel_finish();
  exchange(panel.writer, bytes, NULL, count);
}

void port_panel_command(uint8_t opcode, const uint8_t *parameters, size_t count) {
  select_panel();
  port_panel_finish();
  send_opcode(panel.writer, opcode);
  exchange(panel.writer, parameters, NULL, count);
}

// `step` is 1 for a run of pixels, and 0 for one pixel repeated.
static void send_pixels(const uint16_t *pixels, size_t step, size_t count) {
  select_panel();
  for (size_t part; count > 0; count -= part) {
    part = MIN(count, LANE_PIXELS);
    lane *next = free_lane();
    for (size_t index = 0; index < part; index++, pixels += step)
      next->pixels[index] = (uint16_t)(*pixels << 8 | *pixels >> 8);
    next->transaction = (spi_transaction_t){.length = 16 * part, .tx_buffer = next->pixels};
    if (2 * part <= LONGEST_POLLED_BYTES && panel.queued == 0) {
      must(spi_device_polling_transmit(panel.writer, &next->transaction));
    } else {
      must(spi_device_queue_trans(panel.writer, &next->transaction, portMAX_DELAY));
      panel.queued++;
      panel.next_lane = (panel.next_lane + 1) % LANES;
    }
  }
}

void port_panel_pixels(const uint16_t *pixels, size_t count) {
  send_pixels(pixels, 1, count);
}

void port_panel_fill(uint16_t color, size_t count) {
  send_pixels(&color, 0, count);
}

void port_panel_read(uint8_t opcode, size_t dummy_bytes, uint8_t *bytes, size_t count) {
  deselect_panel();
  esp32_set_pin(panel.select, false);
  send_opcode(panel.reader, opcode);
  exchange(panel.reader, NULL, NULL, dummy_bytes);
  exchange(panel.reader, NULL, bytes, count);
  raise_select();
}

// The touch controller

void port_spi_open(const port_spi_wiring *wiring) {
  if (touch.device)
    return;
  port_pin_open(wiring->select, PORT_OUTPUT_HIGH);
  open_bus(wiring->bus, wiring->clock, wiring->out, wiring->in);
  touch.bus = wiring->bus;
  touch.select = wiring->select;
  touch.device = add_device(touch.bus, wiring->hertz, 0);
}

void port_spi_transfer(uint8_t *bytes, size_t count) {
  if (touch.bus == panel.bus)
    deselect_panel();
  esp32_set_pin(touch.select, false);
  exchange(touch.device, bytes, bytes, count);
  esp32_set_pin(touch.select, true);
}
