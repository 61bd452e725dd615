// From reset to XS in the stand-alone image. Under mcconfig the SDKs do all this.
#include <errno.h>
#include <string.h>

#include "../../../../build/xs/host.h"
#include "../rp2040-port.h"
#include "hardware/resets.h"
#include "hardware/structs/scb.h"
#include "hardware/sync.h"
#include "pico/runtime_init.h"

// For the kernels and interrupts that run below the engine's last check of the stack.
#define STACK_RESERVE 2048
#define VECTOR_COUNT (VTABLE_FIRST_IRQ + NUM_IRQS)

typedef void (*routine)(void);

// From image.ld.
extern char data_image[], data_start[], data_end[], bss_start[], bss_end[], heap_start[], heap_end[];
extern char stack_bottom[], stack_top[];
extern routine constructors_start[], constructors_end[];

static routine vectors[VECTOR_COUNT] __attribute__((aligned(256), section(".bss.vectors")));
static char *heap_top = heap_start;

// The SDK knows a free vector by this name.
void __unhandled_user_irq(void) {
  port_crash("processor fault");
}

void panic(const char *message, ...) {
  port_crash(message);
}

void hard_assertion_failure(void) {
  port_crash("failed assertion in pico-sdk");
}

// newlib's own would bring in stdio.
void __assert_func(const char *file, int line, const char *function, const char *condition) {
  port_crash(condition);
}

void abort(void) {
  port_crash("abort");
}

void *_sbrk(ptrdiff_t growth) {
  if (growth > heap_end - heap_top) {
    errno = ENOMEM;
    return (void *)-1;
  }
  heap_top += growth;
  return heap_top - growth;
}

// newlib-nano never gives memory back, so the present figure is also the least.
uint32_t port_free_ram(void) {
  return (uint32_t)(heap_end - heap_top);
}

// Plain loops: memcpy and memset themselves live in the RAM that is being set up.
static void load_ram(void) {
  const uint32_t *from = (const uint32_t *)data_image;
  for (volatile uint32_t *to = (uint32_t *)data_start; to < (uint32_t *)data_end; to++)
    *to = *from++;
  for (volatile uint32_t *to = (uint32_t *)bss_start; to < (uint32_t *)bss_end; to++)
    *to = 0;
}

static void start_hardware(void) {
  // The flash's pins and the PLLs may be in use; USB, the ADC and the RTC are never needed.
  const uint32_t running = RESETS_RESET_IO_QSPI_BITS | RESETS_RESET_PADS_QSPI_BITS | RESETS_RESET_PLL_SYS_BITS |
                           RESETS_RESET_PLL_USB_BITS | RESETS_RESET_SYSCFG_BITS;
  const uint32_t needed = RESETS_RESET_IO_BANK0_BITS | RESETS_RESET_PADS_BANK0_BITS | RESETS_RESET_DMA_BITS |
                          RESETS_RESET_PWM_BITS | RESETS_RESET_TIMER_BITS | RESETS_RESET_PIO0_BITS |
                          RESETS_RESET_PIO1_BITS | RESETS_RESET_BUSCTRL_BITS | RESETS_RESET_TBMAN_BITS;
  reset_block_mask(RESETS_RESET_BITS & ~running);
  unreset_block_mask_wait_blocking(needed);
  spin_locks_reset();
  runtime_init_clocks();
}

// Where a test or a tool's module ends up; the firmware proper never ends.
_Noreturn __noinline void rp2040_rest(void) {
  for (;;) {
    port_watchdog_feed();
    port_sleep(100000, port_link_received(), PORT_CAUGHT_UP);
  }
}

_Noreturn void rp2040_reset(void) {
  load_ram();
  for (uint index = 0; index < VECTOR_COUNT; index++)
    vectors[index] = __unhandled_user_irq;
  scb_hw->vtor = (uintptr_t)vectors;
  start_hardware();
  for (routine *constructor = constructors_start; constructor < constructors_end; constructor++)
    (*constructor)();
  xs_host_run(stack_bottom + STACK_RESERVE);
  rp2040_rest();
}

// The second-stage loader jumps through this table.
static const void *const boot_vectors[] __attribute__((used, section(".boot_vectors"))) = {
    stack_top, rp2040_reset, __unhandled_user_irq, __unhandled_user_irq};
