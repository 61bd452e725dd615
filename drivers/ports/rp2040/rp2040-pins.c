#include "rp2040-port.h"
#include "hardware/clocks.h"
#include "hardware/gpio.h"
#include "hardware/pwm.h"

// One short of the counter's range, so that a level above the top exists and gives "always high".
#define PWM_LONGEST_PERIOD 65535u
#define PWM_LARGEST_DIVIDER 255u

void port_pin_open(int pin, port_pin_mode mode) {
  if (pin == PORT_NO_PIN)
    return;
  // The level comes before the direction, so that the pin never glitches.
  gpio_put(pin, mode == PORT_OUTPUT_HIGH);
  gpio_set_dir(pin, mode == PORT_OUTPUT_LOW || mode == PORT_OUTPUT_HIGH);
  gpio_set_pulls(pin, mode == PORT_INPUT_PULL_UP, false);
  gpio_set_function(pin, GPIO_FUNC_SIO);
}

void port_pin_write(int pin, bool high) {
  if (high)
    gpio_set_mask(rp2040_pin_mask(pin));
  else
    gpio_clr_mask(rp2040_pin_mask(pin));
}

bool port_pin_read(int pin) {
  return gpio_get_all() & rp2040_pin_mask(pin);
}

void port_pwm(int pin, uint32_t hertz, uint16_t duty) {
  if (pin == PORT_NO_PIN)
    return;
  if (hertz == 0 || duty == 0 || duty == UINT16_MAX) {
    port_pin_open(pin, duty == UINT16_MAX ? PORT_OUTPUT_HIGH : PORT_OUTPUT_LOW);
    return;
  }
  uint32_t cycles = MAX(clock_get_hz(clk_sys) / hertz, 2);
  uint32_t divider = MIN(cycles / PWM_LONGEST_PERIOD + 1, PWM_LARGEST_DIVIDER);
  uint32_t period = MIN(cycles / divider, PWM_LONGEST_PERIOD);
  uint slice = pwm_gpio_to_slice_num(pin);
  pwm_set_clkdiv_int_frac(slice, (uint8_t)divider, 0);
  pwm_set_wrap(slice, (uint16_t)(period - 1));
  pwm_set_gpio_level(pin, (uint16_t)((period * duty + UINT16_MAX / 2) / UINT16_MAX));
  pwm_set_enabled(slice, true);
  gpio_set_function(pin, GPIO_FUNC_PWM);
}
