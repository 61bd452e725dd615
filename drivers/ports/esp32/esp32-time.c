// Time and sleep. A waiting task leaves its core to FreeRTOS's idle task, which halts it until the next interrupt.
#include "esp32-port.h"
#include "esp_timer.h"
#include "freertos/task.h"

#define TICK_MICROSECONDS (portTICK_PERIOD_MS * 1000)

static TaskHandle_t volatile sleeper;

uint32_t port_micros(void) {
  return (uint32_t)esp_timer_get_time();
}

uint32_t port_millis(void) {
  return (uint32_t)(esp_timer_get_time() / 1000);
}

IRAM_ATTR void esp32_wake(void) {
  TaskHandle_t task = sleeper;
  if (!task)
    return;
  sleeper = NULL;
  BaseType_t must_switch = pdFALSE;
  vTaskNotifyGiveFromISR(task, &must_switch);
  portYIELD_FROM_ISR(must_switch);
}

void port_sleep(uint32_t microseconds, uint32_t received, port_mood mood) {
  (void)mood;
  for (uint32_t start = port_micros(), passed = 0; passed < microseconds; passed = port_micros() - start) {
    // A byte from the UART that arrives after this leaves a notification, which ends the wait at once.
    sleeper = xTaskGetCurrentTaskHandle();
    if (port_link_received() != received)
      break;
    // One tick at a time, because the I2C and SPI links have no time to notify.
    if (microseconds - passed >= TICK_MICROSECONDS)
      ulTaskNotifyTake(pdTRUE, 1);
  }
  sleeper = NULL;
}

// The first tick of a delay may come at once, so the clock has the last word.
void port_delay(uint32_t microseconds) {
  if (microseconds == 0)
    return;
  uint32_t start = port_micros();
  if (microseconds >= TICK_MICROSECONDS)
    vTaskDelay(microseconds / TICK_MICROSECONDS);
  while (port_micros() - start <= microseconds)
    continue;
}
