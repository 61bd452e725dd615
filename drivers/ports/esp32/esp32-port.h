// What the files of the ESP32 port share. Include it before any header of ESP-IDF.
#pragma once

// mcconfig defines this for every file. The IDF's headers would then leave out their spinlocks, and the workaround
// that lets two cores read DPORT registers.
#undef BOOTLOADER_BUILD

#include <sys/param.h>

#include "../port.h"
#include "esp_attr.h"
#include "esp_err.h"
#include "freertos/FreeRTOS.h"
#include "hal/gpio_ll.h"

#if !CONFIG_IDF_TARGET_ESP32
#error "This port is for the original ESP32"
#endif

// For calls that fail only on a wrong argument or with no memory left. Unlike ESP_ERROR_CHECK, it holds under NDEBUG.
static inline void must(esp_err_t result) {
  if (result != ESP_OK)
    port_crash(esp_err_to_name(result));
}

// Safe while the flash is being written.
FORCE_INLINE_ATTR void esp32_set_pin(int pin, bool high) {
  if (pin != PORT_NO_PIN)
    gpio_ll_set_level(&GPIO, (uint32_t)pin, high);
}

// Ends a port_sleep(). For interrupt handlers; in IRAM.
void esp32_wake(void);

// Feeds the watchdog, and lengthens its time until the next call.
void esp32_watchdog_allow(uint32_t more_milliseconds);
