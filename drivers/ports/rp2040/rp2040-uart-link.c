#include "rp2040-link.h"
#include "hardware/gpio.h"
#include "hardware/uart.h"

// Gathering delays a command's last byte by at most the shorter of these.
#define GATHERED_BYTES 12
#define USUAL_GATHERING_MICROSECONDS 400
// On a slower line a few bytes are worth a longer wait, as a reply takes longer still. This is three at 9,600 baud.
#define FEWEST_GATHERED_BYTES 3
#define LONGEST_GATHERING_MICROSECONDS 3200

static uart_hw_t *uart;

static void set_gathering(uint32_t baud) {
  uint32_t byte_microseconds = 10 * 1000000 / baud;
  uint32_t microseconds = MIN(GATHERED_BYTES * byte_microseconds, USUAL_GATHERING_MICROSECONDS);
  microseconds = MIN(MAX(microseconds, FEWEST_GATHERED_BYTES * byte_microseconds), LONGEST_GATHERING_MICROSECONDS);
  rp2040_link_gather_microseconds = microseconds > 2 * byte_microseconds ? microseconds : 0;
}

// The interrupt comes as the FIFO drains past its level, so it is only asked for once the FIFO is full.
static IN_RAM void send(void) {
  while (rp2040_link_has_reply() && !(uart->fr & UART_UARTFR_TXFF_BITS))
    uart->dr = rp2040_link_take_reply();
  uart->imsc = rp2040_link_has_reply() ? UART_UARTIMSC_TXIM_BITS : 0;
}

static void open(const port_link_wiring *wiring, uint32_t baud) {
  uart_inst_t *instance = uart_get_instance(wiring->bus);
  uart = uart_get_hw(instance);
  // The pin idles high before the receiver listens, so that an open wire gives no bytes.
  gpio_pull_up(wiring->receive);
  gpio_set_function(wiring->receive, GPIO_FUNC_UART);
  rp2040_clock_peripherals();
  uart_init(instance, baud);
  set_gathering(baud);
  if (wiring->transmit != PORT_NO_PIN)
    gpio_set_function(wiring->transmit, GPIO_FUNC_UART);
  rp2040_handle_interrupt(UART_IRQ_NUM(instance), send);
  rp2040_link_receive_from(&uart->dr, uart_get_dreq_num(instance, false));
}

static bool is_sending(void) {
  return uart->fr & UART_UARTFR_BUSY_BITS;
}

static void configure(uint32_t baud) {
  rp2040_link_finish();
  // Finding the UART disabled, the SDK leaves out a wait of 15 bits in which bytes would be lost.
  hw_clear_bits(&uart->cr, UART_UARTCR_UARTEN_BITS);
  uart_set_baudrate((uart_inst_t *)uart, baud);
  hw_set_bits(&uart->cr, UART_UARTCR_UARTEN_BITS);
  set_gathering(baud);
}

const rp2040_link_kind rp2040_uart_link = {
    .open = open, .configure = configure, .send = send, .is_sending = is_sending};
