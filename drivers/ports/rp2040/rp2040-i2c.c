// The touch controller's I2C bus. The core sleeps while the bytes move.
#include "rp2040-port.h"
#include "hardware/gpio.h"
#include "hardware/i2c.h"

#define FIFO_DEPTH 16
#define BITS_PER_BYTE 9
// On top of the bytes' own time, for a device that stretches the clock.
#define PATIENCE_MICROSECONDS 5000

static struct {
  i2c_inst_t *bus;
  int data, clock;
  uint32_t hertz, byte_microseconds;
} controller;

// A device cut off in the middle of a byte holds SDA low until it gets its clocks (I2C specification 3.1.16).
static void clear_bus(void) {
  port_pin_open(controller.data, PORT_INPUT_PULL_UP);
  port_pin_open(controller.clock, PORT_INPUT_PULL_UP);
  port_delay(5);
  for (int pulse = 0; pulse < BITS_PER_BYTE && !port_pin_read(controller.data); pulse++) {
    port_pin_open(controller.clock, PORT_OUTPUT_LOW);
    port_delay(5);
    port_pin_open(controller.clock, PORT_INPUT_PULL_UP);
    port_delay(5);
  }
}

static void reset(void) {
  clear_bus();
  i2c_init(controller.bus, controller.hertz);
  gpio_set_function(controller.data, GPIO_FUNC_I2C);
  gpio_set_function(controller.clock, GPIO_FUNC_I2C);
}

void port_i2c_open(int bus, int data, int clock, uint32_t hertz) {
  controller.bus = bus ? i2c1 : i2c0;
  controller.data = data;
  controller.clock = clock;
  controller.hertz = hertz;
  controller.byte_microseconds = BITS_PER_BYTE * 1000000 / hertz + 1;
  reset();
}

bool port_i2c_transfer(uint8_t address, const uint8_t *out, size_t out_count, uint8_t *in, size_t in_count) {
  // This controller cannot send an address alone, so a probe reads one byte.
  uint8_t ignored;
  if (out_count + in_count == 0)
    return port_i2c_transfer(address, NULL, 0, &ignored, 1);

  i2c_hw_t *bus = i2c_get_hw(controller.bus);
  bus->enable = 0;
  bus->tar = address;
  bus->enable = 1;
  (void)bus->clr_intr;

  size_t total = out_count + in_count, queued = 0, received = 0;
  uint32_t start = port_micros(), allowed = (total + 2) * controller.byte_microseconds + PATIENCE_MICROSECONDS;
  for (;;) {
    uint32_t events = bus->raw_intr_stat;
    while (bus->rxflr > 0 && received < in_count)
      in[received++] = (uint8_t)bus->data_cmd;
    // A refused byte ends in a stop condition too.
    if (events & I2C_IC_RAW_INTR_STAT_STOP_DET_BITS)
      return !(events & I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS) && received == in_count;
    if (port_micros() - start > allowed) {
      reset();
      return false;
    }
    // The change of direction makes the repeated start.
    for (; queued < total && queued < out_count + received + FIFO_DEPTH && bus->txflr < FIFO_DEPTH; queued++)
      bus->data_cmd = (queued < out_count ? out[queued] : I2C_IC_DATA_CMD_CMD_BITS) |
                      (queued == total - 1 ? I2C_IC_DATA_CMD_STOP_BITS : 0);
    port_delay(MAX(bus->txflr, 1) * controller.byte_microseconds);
  }
}
