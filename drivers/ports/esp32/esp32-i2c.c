// The capacitive touch controller's bus.
#include "esp32-port.h"
#include "driver/i2c_master.h"

#define TIMEOUT_MILLISECONDS 20
#define GLITCH_CYCLES 7

static struct {
  i2c_master_bus_handle_t bus;
  uint32_t hertz;
  i2c_master_dev_handle_t device;
  uint8_t address;
} touch;

void port_i2c_open(int bus, int data, int clock, uint32_t hertz) {
  if (touch.bus)
    return;
  touch.hertz = hertz;
  must(i2c_new_master_bus(
      &(i2c_master_bus_config_t){
          .i2c_port = bus,
          .sda_io_num = data,
          .scl_io_num = clock,
          .clk_source = I2C_CLK_SRC_DEFAULT,
          .glitch_ignore_cnt = GLITCH_CYCLES,
          .flags.enable_internal_pullup = true,
      },
      &touch.bus));
}

// The driver wants a handle for each address. A GT911 has two, of which only one answers.
static i2c_master_dev_handle_t device_at(uint8_t address) {
  if (touch.device && touch.address == address)
    return touch.device;
  if (touch.device)
    must(i2c_master_bus_rm_device(touch.device));
  i2c_device_config_t config = {
      .dev_addr_length = I2C_ADDR_BIT_LEN_7, .device_address = address, .scl_speed_hz = touch.hertz};
  must(i2c_master_bus_add_device(touch.bus, &config, &touch.device));
  touch.address = address;
  return touch.device;
}

bool port_i2c_transfer(uint8_t address, const uint8_t *out, size_t out_count, uint8_t *in, size_t in_count) {
  if (out_count == 0 && in_count == 0)
    return i2c_master_probe(touch.bus, address, TIMEOUT_MILLISECONDS) == ESP_OK;
  i2c_master_dev_handle_t device = device_at(address);
  if (in_count == 0)
    return i2c_master_transmit(device, out, out_count, TIMEOUT_MILLISECONDS) == ESP_OK;
  if (out_count == 0)
    return i2c_master_receive(device, in, in_count, TIMEOUT_MILLISECONDS) == ESP_OK;
  return i2c_master_transmit_receive(device, out, out_count, in, in_count, TIMEOUT_MILLISECONDS) == ESP_OK;
}
