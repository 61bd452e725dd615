// The I2C and SPI links. An edge on any of their lines interrupts the second core, which then polls them until the
// transfer is over. The handler is in IRAM, so it goes on while the flash is being written.
#include "esp32-port.h"
#include "esp32-targets.h"
#include "driver/gpio.h"
#include "esp_cpu.h"
#include "freertos/task.h"

#define FIRMWARE_CORE 0
#define LINK_CORE 1
#define INSTALLER_STACK_BYTES 3072
// A flash write starts only once a task has run on both cores, so the handler leaves during any pause this long.
#define PATIENCE_CYCLES (200 * CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ)

static struct {
  wire_levels (*step)(wire_levels lines, uint32_t parameter);
  volatile uint32_t parameter;
  int clock, data_in, select;
  int clock_out, data_out, attention;
  uint64_t inputs; // a mask of pins
  wire_levels lines, driven;
} wire;

FORCE_INLINE_ATTR wire_levels level_of(int pin, wire_levels line, uint32_t low_pins, uint32_t high_pins) {
  return pin != PORT_NO_PIN && (pin < 32 ? low_pins >> pin : high_pins >> (pin - 32)) & 1 ? line : 0;
}

// True if anything happened.
static IRAM_ATTR bool advance(void) {
  uint32_t low_pins = GPIO.in, high_pins = wire.inputs >> 32 ? GPIO.in1.val : 0;
  wire_levels lines = level_of(wire.clock, WIRE_CLOCK, low_pins, high_pins) |
                      level_of(wire.data_in, WIRE_DATA, low_pins, high_pins) |
                      level_of(wire.select, WIRE_SELECT, low_pins, high_pins);
  wire_levels driven = wire.step(lines, wire.parameter), changed = driven ^ wire.driven;
  if (changed & WIRE_CLOCK)
    esp32_set_pin(wire.clock_out, driven & WIRE_CLOCK);
  if (changed & WIRE_DATA)
    esp32_set_pin(wire.data_out, driven & WIRE_DATA);
  if (changed & WIRE_ATTENTION)
    esp32_set_pin(wire.attention, driven & WIRE_ATTENTION);
  bool happened = changed || lines != wire.lines || driven & WIRE_SETTLING;
  wire.lines = lines;
  wire.driven = driven;
  return happened;
}

static IRAM_ATTR void on_edge(void *unused) {
  (void)unused;
  advance();
  do {
    uint32_t since = esp_cpu_get_cycle_count();
    while (!(wire.driven & WIRE_AT_REST) && esp_cpu_get_cycle_count() - since < PATIENCE_CYCLES)
      if (advance())
        since = esp_cpu_get_cycle_count();
    gpio_ll_clear_intr_status(&GPIO, (uint32_t)wire.inputs);
    gpio_ll_clear_intr_status_high(&GPIO, (uint32_t)(wire.inputs >> 32));
  } while (advance()); // for whatever came just before its flag was cleared
}

// Raises the clock pin's interrupt without an edge.
static void resume(void) {
  if (wire.clock < 32)
    GPIO.status_w1ts = 1u << wire.clock;
  else
    GPIO.status1_w1ts.val = 1u << (wire.clock - 32);
}

// The driver serves GPIO interrupts on the core that first asks for one.
static void install_handler(void *unused) {
  (void)unused;
  must(gpio_isr_register(on_edge, NULL, ESP_INTR_FLAG_IRAM | ESP_INTR_FLAG_LEVEL3, NULL));
  for (int pin = 0; pin < GPIO_NUM_MAX; pin++) {
    if (wire.inputs >> pin & 1) {
      must(gpio_set_intr_type(pin, GPIO_INTR_ANYEDGE));
      must(gpio_intr_enable(pin));
    }
  }
  resume();
  vTaskDelete(NULL);
}

// The Moddable SDK's task may run on either core, and must not be caught under the handler. The one way to pin a
// running task is to use the FPU ("Floating Point Usage" in the IDF's FreeRTOS guide). A sleeper wakes on the core that
// counts the ticks, if that is idle.
static void pin_firmware_task(void) {
  for (int tries = 0; tries < 10 && xPortGetCoreID() != FIRMWARE_CORE; tries++)
    vTaskDelay(1);
  volatile float operand = 1;
  operand *= operand;
  if (xPortGetCoreID() != FIRMWARE_CORE)
    port_crash("the firmware's task is on the link's core");
}

static void open_i2c(const port_link_wiring *wiring) {
  wire.step = esp32_i2c_target_step;
  wire.select = wire.attention = PORT_NO_PIN;
  wire.clock_out = wiring->clock;
  wire.data_out = wiring->receive;
  wire.driven = WIRE_CLOCK | WIRE_DATA;
  esp32_set_pin(wire.clock_out, true);
  esp32_set_pin(wire.data_out, true);
  must(gpio_config(
      &(gpio_config_t){.pin_bit_mask = wire.inputs, .mode = GPIO_MODE_INPUT_OUTPUT_OD, .pull_up_en = true}));
}

static void open_spi(const port_link_wiring *wiring) {
  wire.step = esp32_spi_target_step;
  wire.select = wiring->select;
  wire.inputs |= 1ull << wiring->select;
  wire.clock_out = PORT_NO_PIN;
  wire.data_out = wiring->transmit;
  wire.attention = wiring->attention;
  wire.driven = WIRE_ATTENTION;
  port_pin_open(wiring->select, PORT_INPUT_PULL_UP);
  port_pin_open(wiring->clock, PORT_INPUT);
  port_pin_open(wiring->receive, PORT_INPUT);
  port_pin_open(wiring->transmit, PORT_OUTPUT_LOW);
  port_pin_open(wiring->attention, PORT_OUTPUT_HIGH);
}

static void configure(uint32_t parameter) {
  wire.parameter = parameter;
}

static void open_wire(const port_link_wiring *wiring, uint32_t parameter) {
  configure(parameter);
  wire.clock = wiring->clock;
  wire.data_in = wiring->receive;
  wire.inputs = 1ull << wiring->clock | 1ull << wiring->receive;
  if (wiring->kind == PORT_I2C_TARGET)
    open_i2c(wiring);
  else
    open_spi(wiring);
  pin_firmware_task();
  if (xTaskCreatePinnedToCore(install_handler, "link", INSTALLER_STACK_BYTES, NULL, 1, NULL, LINK_CORE) != pdPASS)
    port_crash("no memory for the link");
}

const esp32_link_kind esp32_wire_link = {.open = open_wire, .configure = configure, .resume = resume};
