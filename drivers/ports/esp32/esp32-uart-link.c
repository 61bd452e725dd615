// The UART link. The IDF's driver only sets the port up: it hands bytes over through a task, and no task runs while
// the flash is being written. This handler is in IRAM, so it goes on filling the ring and driving BUSY.
#include "esp32-port.h"
#include "esp32-link.h"
#include "driver/gpio.h"
#include "driver/uart.h"
#include "esp_intr_alloc.h"
#include "hal/uart_ll.h"
#include "soc/interrupts.h"

// The rest of the 128-byte FIFO is a millisecond at 921,600 baud.
#define RECEIVE_LEVEL 32
#define SEND_LEVEL 16
#define SILENT_BYTES 1
#define RECEIVING (UART_INTR_RXFIFO_FULL | UART_INTR_RXFIFO_TOUT)

static uart_port_t number;
static uart_dev_t *uart;
static portMUX_TYPE mask_lock = portMUX_INITIALIZER_UNLOCKED;

static IRAM_ATTR void on_interrupt(void *unused) {
  (void)unused;
  uint8_t byte;
  uint32_t arrived = uart_ll_get_rxfifo_len(uart);
  for (uint32_t index = 0; index < arrived; index++) {
    uart_ll_read_rxfifo(uart, &byte, 1);
    esp32_link_receive(byte);
  }

  portENTER_CRITICAL_ISR(&mask_lock);
  for (uint32_t room = uart_ll_get_txfifo_len(uart); room > 0 && esp32_link_has_reply(); room--) {
    byte = esp32_link_take_reply();
    uart_ll_write_txfifo(uart, &byte, 1);
  }
  if (!esp32_link_has_reply())
    uart_ll_disable_intr_mask(uart, UART_INTR_TXFIFO_EMPTY);
  portEXIT_CRITICAL_ISR(&mask_lock);

  // A byte that slipped in meanwhile starts a new time-out.
  uart_ll_clr_intsts_mask(uart, RECEIVING | UART_INTR_TXFIFO_EMPTY);
  if (arrived > 0)
    esp32_wake();
}

static void resume(void) {
  portENTER_CRITICAL(&mask_lock);
  uart_ll_ena_intr_mask(uart, UART_INTR_TXFIFO_EMPTY);
  portEXIT_CRITICAL(&mask_lock);
}

static void open_uart(const port_link_wiring *wiring, uint32_t baud) {
  static const int sources[] = {ETS_UART0_INTR_SOURCE, ETS_UART1_INTR_SOURCE, ETS_UART2_INTR_SOURCE};
  number = (uart_port_t)wiring->bus;
  uart = UART_LL_GET_HW(number);
  uart_config_t config = {
      .baud_rate = (int)baud,
      .data_bits = UART_DATA_8_BITS,
      .parity = UART_PARITY_DISABLE,
      .stop_bits = UART_STOP_BITS_1,
      .source_clk = UART_SCLK_APB,
  };
  must(uart_param_config(number, &config));
  must(uart_set_pin(number, wiring->transmit, wiring->receive, UART_PIN_NO_CHANGE, UART_PIN_NO_CHANGE));
  // So that an open wire gives no bytes.
  if (GPIO_IS_VALID_OUTPUT_GPIO(wiring->receive))
    must(gpio_pullup_en(wiring->receive));
  must(uart_disable_intr_mask(number, UART_LL_INTR_MASK));
  uart_intr_config_t interrupts = {
      .intr_enable_mask = RECEIVING | UART_INTR_TXFIFO_EMPTY,
      .rx_timeout_thresh = SILENT_BYTES,
      .txfifo_empty_intr_thresh = SEND_LEVEL,
      .rxfifo_full_thresh = RECEIVE_LEVEL,
  };
  must(uart_intr_config(number, &interrupts));
  must(esp_intr_alloc(sources[number], ESP_INTR_FLAG_IRAM | ESP_INTR_FLAG_LOWMED, on_interrupt, NULL, NULL));
}

static void configure(uint32_t baud) {
  while (esp32_link_has_reply() || !uart_ll_is_tx_idle(uart)) {
    port_watchdog_feed();
    port_delay(20);
  }
  must(uart_set_baudrate(number, baud));
}

const esp32_link_kind esp32_uart_link = {.open = open_uart, .configure = configure, .resume = resume};
