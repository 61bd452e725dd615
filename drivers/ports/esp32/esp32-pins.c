// GPIO, and PWM on the LED controller.
#include "esp32-port.h"
#include "driver/gpio.h"
#include "driver/ledc.h"
#include "soc/ledc_struct.h"

#define PWM_MODE LEDC_HIGH_SPEED_MODE
#define PWM_CLOCK_HERTZ 80000000
#define FASTEST_PWM_HERTZ 1000000
// At 20 bits, the most there are, a full duty overflows the counter.
#define FINEST_PWM_BITS 19
#define LOOKS_PER_PERIOD 8
#define PERIODS_OF_PATIENCE 3

// Each pin has a timer and a channel of its own, both numbered as its entry here.
static struct {
  int pin;
  uint32_t hertz, bits;
} outputs[LEDC_TIMER_MAX];
static int output_count;

void port_pin_open(int pin, port_pin_mode mode) {
  if (pin == PORT_NO_PIN)
    return;
  bool drives = mode == PORT_OUTPUT_LOW || mode == PORT_OUTPUT_HIGH;
  if (drives)
    esp32_set_pin(pin, mode == PORT_OUTPUT_HIGH);
  must(gpio_config(&(gpio_config_t){
      .pin_bit_mask = 1ull << pin,
      .mode = drives ? GPIO_MODE_INPUT_OUTPUT : GPIO_MODE_INPUT,
      // Pins from 34 up have no pull-up.
      .pull_up_en = mode == PORT_INPUT_PULL_UP && GPIO_IS_VALID_OUTPUT_GPIO(pin),
  }));
}

void port_pin_write(int pin, bool high) {
  esp32_set_pin(pin, high);
}

bool port_pin_read(int pin) {
  return gpio_get_level(pin);
}

static void set_pwm_rate(int index, uint32_t hertz) {
  outputs[index].hertz = hertz;
  outputs[index].bits = MIN(ledc_find_suitable_duty_resolution(PWM_CLOCK_HERTZ, hertz), FINEST_PWM_BITS);
  must(ledc_timer_config(&(ledc_timer_config_t){
      .speed_mode = PWM_MODE,
      .duty_resolution = outputs[index].bits,
      .timer_num = index,
      .freq_hz = hertz,
      .clk_cfg = LEDC_USE_APB_CLK,
  }));
}

// A new duty waits for the end of a period, which may be a second away. ledc_update_duty() would wait for the one
// before with interrupts masked, while the UART's FIFO overflows.
static void await_last_duty(int index) {
  for (int looks = 0; looks < PERIODS_OF_PATIENCE * LOOKS_PER_PERIOD; looks++) {
    if (!LEDC.channel_group[PWM_MODE].channel[index].conf1.duty_start)
      return;
    port_watchdog_feed();
    port_delay(1000000 / LOOKS_PER_PERIOD / outputs[index].hertz + 1);
  }
}

static int pwm_output(int pin) {
  for (int index = 0; index < output_count; index++)
    if (outputs[index].pin == pin)
      return index;
  if (output_count == LEDC_TIMER_MAX)
    port_crash("more PWM pins than timers");
  int index = output_count++;
  outputs[index].pin = pin;
  // Setting up the channel sets a duty too, which at this rate is over at once.
  set_pwm_rate(index, FASTEST_PWM_HERTZ);
  must(ledc_channel_config(
      &(ledc_channel_config_t){.gpio_num = pin, .speed_mode = PWM_MODE, .channel = index, .timer_sel = index}));
  return index;
}

void port_pwm(int pin, uint32_t hertz, uint16_t duty) {
  hertz = MAX(1, MIN(hertz, FASTEST_PWM_HERTZ));
  int index = pwm_output(pin);
  await_last_duty(index);
  if (duty == 0 || duty == UINT16_MAX) {
    must(ledc_stop(PWM_MODE, index, duty != 0));
    return;
  }
  if (outputs[index].hertz != hertz)
    set_pwm_rate(index, hertz);
  must(ledc_set_duty(PWM_MODE, index, (uint32_t)(((uint64_t)duty << outputs[index].bits) / UINT16_MAX)));
  must(ledc_update_duty(PWM_MODE, index));
}
