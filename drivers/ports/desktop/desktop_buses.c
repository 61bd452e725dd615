// Pins, SPI and I2C. The processor takes no time here, so a transfer that DMA would finish later simply blocks.
#include "desktop_channel.h"

#include <string.h>

#define I2C_BITS_PER_BYTE 9

static port_panel_wiring panel;
static bool panel_selected, panel_in_data;
static port_spi_wiring spi;
static int i2c_bus;
static uint32_t i2c_hertz;

void port_pin_open(int pin, port_pin_mode mode) {
  if (pin != PORT_NO_PIN)
    channel_tell((channel_message){.kind = MESSAGE_PIN_OPEN, .values = {pin, mode}});
}

void port_pin_write(int pin, bool high) {
  if (pin != PORT_NO_PIN)
    channel_tell((channel_message){.kind = MESSAGE_PIN_WRITE, .values = {pin, high}});
}

bool port_pin_read(int pin) {
  channel_spend(POLL_MICROSECONDS);
  return pin == PORT_NO_PIN || channel_pin_level(pin);
}

void port_pwm(int pin, uint32_t hertz, uint16_t duty) {
  if (pin != PORT_NO_PIN)
    channel_tell((channel_message){.kind = MESSAGE_PWM, .values = {pin, hertz, duty}});
}

static void shift(size_t bits, uint32_t hertz) {
  channel_spend(bits * 1e6 / hertz);
}

static void spi_write(int bus, uint32_t hertz, const uint8_t *bytes, size_t count) {
  if (!count)
    return;
  shift(count * 8, hertz);
  channel_tell((channel_message){MESSAGE_SPI_WRITE, {bus, hertz}, bytes, count});
}

static const uint8_t *spi_exchange(int bus, uint32_t hertz, const uint8_t *bytes, size_t count) {
  shift(count * 8, hertz);
  return channel_ask((channel_message){MESSAGE_SPI_EXCHANGE, {bus, hertz}, bytes, count}).bytes;
}

void port_panel_open(const port_panel_wiring *wiring) {
  panel = *wiring;
  panel_selected = false;
  panel_in_data = true;
  port_pin_open(panel.select, PORT_OUTPUT_HIGH);
  port_pin_open(panel.data_command, PORT_OUTPUT_HIGH);
}

static void select_panel(bool data) {
  if (panel_in_data != data)
    port_pin_write(panel.data_command, panel_in_data = data);
  if (!panel_selected)
    port_pin_write(panel.select, false);
  panel_selected = true;
}

static void deselect_panel(void) {
  if (!panel_selected)
    return;
  panel_selected = false;
  port_pin_write(panel.select, true);
  channel_spend(panel.deselect_microseconds + POLL_MICROSECONDS);
}

void port_panel_command(uint8_t opcode, const uint8_t *parameters, size_t count) {
  select_panel(false);
  spi_write(panel.bus, panel.write_hertz, &opcode, 1);
  port_panel_data(parameters, count);
}

void port_panel_data(const uint8_t *bytes, size_t count) {
  select_panel(true);
  spi_write(panel.bus, panel.write_hertz, bytes, count);
}

void port_panel_pixels(const uint16_t *pixels, size_t count) {
  uint8_t bytes[2048];
  while (count) {
    size_t filled = 0;
    for (; count && filled < sizeof bytes; count--, pixels++) {
      bytes[filled++] = *pixels >> 8;
      bytes[filled++] = *pixels & 0xff;
    }
    port_panel_data(bytes, filled);
  }
}

void port_panel_fill(uint16_t color, size_t count) {
  if (!count)
    return;
  select_panel(true);
  shift(count * 16, panel.write_hertz);
  channel_tell((channel_message){.kind = MESSAGE_SPI_FILL, .values = {panel.bus, panel.write_hertz, color, count}});
}

void port_panel_read(uint8_t opcode, size_t dummy_bytes, uint8_t *bytes, size_t count) {
  static const uint8_t nothing = 0;
  select_panel(false);
  spi_write(panel.bus, panel.read_hertz, &opcode, 1);
  select_panel(true);
  while (dummy_bytes--)
    spi_write(panel.bus, panel.read_hertz, &nothing, 1);
  memset(bytes, 0, count);
  const uint8_t *answer = spi_exchange(panel.bus, panel.read_hertz, bytes, count);
  if (panel.in != PORT_NO_PIN)
    memcpy(bytes, answer, count);
  deselect_panel();
}

void port_panel_finish(void) {}

void port_spi_open(const port_spi_wiring *wiring) {
  spi = *wiring;
  port_pin_open(spi.select, PORT_OUTPUT_HIGH);
}

void port_spi_transfer(uint8_t *bytes, size_t count) {
  if (spi.bus == panel.bus)
    deselect_panel();
  port_pin_write(spi.select, false);
  memcpy(bytes, spi_exchange(spi.bus, spi.hertz, bytes, count), count);
  port_pin_write(spi.select, true);
}

void port_i2c_open(int bus, int data, int clock, uint32_t hertz) {
  i2c_bus = bus;
  i2c_hertz = hertz;
  port_pin_open(data, PORT_INPUT_PULL_UP);
  port_pin_open(clock, PORT_INPUT_PULL_UP);
}

bool port_i2c_transfer(uint8_t address, const uint8_t *out, size_t out_count, uint8_t *in, size_t in_count) {
  size_t address_bytes = out_count && in_count ? 2 : 1;
  shift((address_bytes + out_count + in_count) * I2C_BITS_PER_BYTE, i2c_hertz);
  channel_answer answer = channel_ask((channel_message){MESSAGE_I2C, {i2c_bus, address, in_count}, out, out_count});
  if (answer.count)
    memcpy(in, answer.bytes, answer.count);
  return answer.value;
}
