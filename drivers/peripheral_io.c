// The natives of io.ts.
#include <string.h>

#include "../system/binding.h"
#include "ports/port.h"

#define LONGEST_SPI_TRANSFER 64

static bool pin_is_high(int pin) {
  return pin == PORT_NO_PIN || port_pin_read(pin);
}

void xs_io_open_pin(xsMachine *the) {
  int pin = ARG_INT(0);
  if (pin != PORT_NO_PIN)
    port_pin_open(pin, (port_pin_mode)ARG_INT(1));
}

void xs_io_write_pin(xsMachine *the) {
  int pin = ARG_INT(0);
  if (pin != PORT_NO_PIN)
    port_pin_write(pin, ARG_BOOL(1));
}

void xs_io_read_pin(xsMachine *the) {
  RETURN_BOOL(pin_is_high(ARG_INT(0)));
}

void xs_io_low_pins(xsMachine *the) {
  int low = 0;
  for (int index = 0; index < 4; index++)
    low |= !pin_is_high(ARG_INT(index)) << index;
  RETURN_INT(low);
}

void xs_io_set_pwm(xsMachine *the) {
  int pin = ARG_INT(0);
  if (pin != PORT_NO_PIN)
    port_pwm(pin, (uint32_t)ARG_INT(1), (uint16_t)ARG_INT(2));
}

void xs_io_open_spi(xsMachine *the) {
  port_spi_open(&(port_spi_wiring){
      .bus = ARG_INT(0),
      .clock = ARG_INT(1),
      .out = ARG_INT(2),
      .in = ARG_INT(3),
      .select = ARG_INT(4),
      .hertz = (uint32_t)ARG_INT(5),
  });
}

void xs_io_transfer_spi(xsMachine *the) {
  void *out, *in;
  xsUnsignedValue count, room;
  xsmcGetBufferReadable(xsArg(0), &out, &count);
  xsmcGetBufferWritable(xsArg(1), &in, &room);
  if (count > room || count > LONGEST_SPI_TRANSFER)
    xsRangeError("the SPI transfer is too long");
  memmove(in, out, count);
  port_spi_transfer(in, count);
}

void xs_io_open_i2c(xsMachine *the) {
  port_i2c_open(ARG_INT(0), ARG_INT(1), ARG_INT(2), (uint32_t)ARG_INT(3));
}

void xs_io_transfer_i2c(xsMachine *the) {
  uint8_t address = (uint8_t)ARG_INT(0);
  void *out, *in = NULL;
  xsUnsignedValue out_count, in_count = 0;
  xsmcGetBufferReadable(xsArg(1), &out, &out_count);
  if (xsmcArgc > 2)
    xsmcGetBufferWritable(xsArg(2), &in, &in_count);
  RETURN_BOOL(port_i2c_transfer(address, out, out_count, in, in_count));
}
