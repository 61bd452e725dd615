// The store's part of the flash. While it is written nothing can be fetched from it, so only the interrupts whose
// handlers are in RAM stay on. They keep the link going.
#include <string.h>

#include "rp2040-port.h"
#include "hardware/flash.h"
#include "hardware/structs/nvic.h"
#include "hardware/structs/watchdog.h"

// Fixed for good, so that every release finds the store. STORE_OFFSET in build/rp2040.ts is the same.
#define STORE_OFFSET (1024 * 1024)

static uint32_t interrupts_in_ram;

void rp2040_handle_interrupt(uint number, irq_handler_t handler) {
  irq_set_exclusive_handler(number, handler);
  interrupts_in_ram |= 1u << number;
  irq_set_enabled(number, true);
}

static uint32_t suspend_interrupts_in_flash(void) {
  uint32_t suspended = nvic_hw->iser & ~interrupts_in_ram;
  nvic_hw->icer = suspended;
  __asm volatile("dsb\nisb" ::: "memory");
  return suspended;
}

static void resume_interrupts(uint32_t suspended) {
  nvic_hw->iser = suspended;
}

uint32_t port_flash_size(void) {
  return PICO_FLASH_SIZE_BYTES - STORE_OFFSET;
}

const uint8_t *port_flash_bytes(void) {
  return (const uint8_t *)(XIP_BASE + STORE_OFFSET);
}

void port_flash_erase(uint32_t offset, uint32_t size) {
  // A worn chip may take two seconds over a bank (tBE2 of the W25Q16JV), so the watchdog gets its longest count.
  watchdog_hw->load = WATCHDOG_LOAD_BITS;
  uint32_t suspended = suspend_interrupts_in_flash();
  flash_range_erase(STORE_OFFSET + offset, size);
  resume_interrupts(suspended);
  port_watchdog_feed();
}

// The boot ROM programs whole pages; bytes of FF leave their cells as they are.
void port_flash_program(uint32_t offset, const uint8_t *bytes, size_t count) {
  uint8_t page[FLASH_PAGE_SIZE];
  while (count > 0) {
    uint32_t start = offset % FLASH_PAGE_SIZE;
    size_t part = MIN(count, FLASH_PAGE_SIZE - start);
    memset(page, 0xff, sizeof page);
    memcpy(page + start, bytes, part);
    uint32_t suspended = suspend_interrupts_in_flash();
    flash_range_program(STORE_OFFSET + offset - start, page, sizeof page);
    resume_interrupts(suspended);
    offset += part;
    bytes += part;
    count -= part;
  }
}
