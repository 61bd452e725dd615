// Runs on the RP2040 port in place of XS, and does what each byte from the host asks: some of it well, some badly on
// purpose. The store's first two bytes choose the link and its parameter.
#include "../../build/xs/host.h"
#include "../../drivers/ports/rp2040/rp2040-port.h"
#include "hardware/timer.h"

#define DATA_COMMAND_PIN 14

port_counters counters;
static const uint8_t *ring;
static uint32_t position;

static uint8_t next(void) {
  while (port_link_received() == position) {
    port_watchdog_feed();
    port_link_idle(position);
    port_link_flag(false);
    port_sleep(500000, position, PORT_CAUGHT_UP);
  }
  counters.lost_bytes += port_link_received() - position > PORT_RING_SIZE;
  uint8_t byte = ring[position++ % PORT_RING_SIZE];
  port_link_release(position);
  return byte;
}

static uint32_t number(int size) {
  uint32_t value = 0;
  while (size--)
    value = value << 8 | next();
  return value;
}

static void reply(uint32_t value, int size) {
  while (size--)
    while (!port_link_send(&(uint8_t){(uint8_t)(value >> 8 * size)}, 1))
      port_delay(100);
}

static int recurse(volatile int depth) {
  return depth ? recurse(depth - 1) ^ depth : 0;
}

static void handler_in_flash(void) {
  timer_hw->intr = 1u << 3;
}

static void misbehave(uint8_t how) {
  static uint32_t words[2];
  volatile uintptr_t odd = (uintptr_t)words + 1, even = (uintptr_t)words + 2;
  switch (how) {
  case 0:
    (void)*(volatile uint16_t *)odd;
    break;
  case 1:
    *(volatile uint16_t *)odd = 0;
    break;
  case 2:
    (void)*(volatile uint32_t *)even;
    break;
  case 3:
    *(volatile uint32_t *)even = 0;
    break;
  case 4:
    *(volatile uint32_t *)(odd + 0x0fffffff) = 0;
    break;
  case 5:
    recurse(10000);
    break;
  case 6:
    port_crash("on purpose");
  case 7:
    for (;;)
      ;
  case 8:
    for (;; port_watchdog_feed())
      port_delay(500000);
  case 9:
    port_panel_fill(0, 100);
    port_pin_write(DATA_COMMAND_PIN, false);
    break;
  case 10:
    rp2040_handle_interrupt(TIMER_IRQ_3, handler_in_flash);
    hw_set_bits(&timer_hw->inte, 1u << 3);
    timer_hw->alarm[3] = timer_hw->timerawl + 1000;
    port_flash_erase(PORT_FLASH_SECTOR, PORT_FLASH_SECTOR);
    break;
  }
}

static void start_panel(void) {
  port_panel_open(&(port_panel_wiring){1, 10, 11, 12, 13, DATA_COMMAND_PIN, 62500000, 6250000, 0});
  port_delay(120000);
  port_panel_command(0x3a, &(uint8_t){0x55}, 1);
  port_panel_command(0x2c, NULL, 0);
}

static void obey(uint8_t command) {
  uint8_t bytes[300];
  uint32_t value = 0;
  switch (command) {
  case '!':
    return misbehave(next());
  case 'e': // echo
    return reply(next(), 1);
  case 'n': // count up
    for (uint32_t count = number(2); value < count; value++)
      reply(value, 1);
    return;
  case 's': // weigh a stream, so that order counts
    for (uint32_t count = number(3); count--;)
      value = value * 31 + next();
    return reply(value, 4);
  case 'd':
    value = number(2);
    port_link_flag(true);
    return port_delay(value * 1000);
  case 'c':
    return port_link_configure(number(3));
  case 'R':
    port_restart();
  case 'r':
    return reply(port_reset_reason(), 1);
  case 'E':
    for (uint8_t sectors = next(); sectors; sectors--)
      port_flash_erase(sectors * PORT_FLASH_SECTOR, PORT_FLASH_SECTOR);
    return;
  case 'P':
    for (value = 0; value < sizeof bytes; value++)
      bytes[value] = (uint8_t)value;
    value = number(3);
    port_flash_program(value, bytes, sizeof bytes);
    return reply(port_flash_bytes()[value + sizeof bytes - 1], 1);
  case 'p':
    return start_panel();
  case 'f':
    return port_panel_fill(0xf81f, number(3));
  case 'w':
    value = number(3);
    return port_pwm(9, value, (uint16_t)number(2));
  case 'i':
    port_i2c_open(1, 26, 27, 400000);
    value = next();
    reply(port_i2c_transfer((uint8_t)value, &(uint8_t){7}, 1, bytes, 40), 1);
    return reply(bytes[0] << 8 | bytes[39], 2);
  }
}

void xs_host_run(void *stack_limit) {
  static const port_link_wiring links[] = {
      {PORT_UART, .receive = 1, .transmit = 0, .busy = 2},
      {PORT_I2C_TARGET, .receive = 0, .clock = 1, .busy = PORT_NO_PIN},
      {PORT_SPI_TARGET, .receive = 0, .select = 1, .clock = 2, .transmit = 3, .attention = 4, .busy = PORT_NO_PIN},
  };
  const uint8_t *choice = port_flash_bytes();
  ring = port_link_open(&links[choice[0]], choice[0] == PORT_UART ? 921600 : choice[1]);
  port_watchdog_start(2000);
  port_ready();
  for (;;)
    obey(next());
}
