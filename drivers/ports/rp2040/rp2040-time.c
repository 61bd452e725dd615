// Time and sleep. One alarm ticks while the core is awake, for the link's sake, and ends the sleep when it is not.
#include "rp2040-port.h"
#include "hardware/clocks.h"
#include "hardware/dma.h"
#include "hardware/sync.h"
#include "hardware/timer.h"

#define TICK_MICROSECONDS 1000
#define SHORTEST_NAP_MICROSECONDS 10

static uint alarm;

uint32_t port_micros(void) {
  return timer_hw->timerawl;
}

// Counts on from the last call, which spares most calls a division.
PORT_HOT uint32_t port_millis(void) {
  static uint32_t millis, counted_micros;
  uint32_t uncounted = timer_hw->timerawl - counted_micros;
  if (uncounted >= 1000) {
    uint32_t whole = uncounted / 1000;
    millis += whole;
    counted_micros += whole * 1000;
  }
  return millis;
}

static IN_RAM void on_alarm(void) {
  timer_hw->intr = 1u << alarm;
  timer_hw->alarm[alarm] = timer_hw->timerawl + TICK_MICROSECONDS;
  rp2040_link_watch();
}

// The interrupt has woken the core, which is all it is for.
static IN_RAM void on_dma_finished(void) {
  dma_hw->inte1 = 0;
}

static inline void wake_on_dma(uint32_t channels) {
  dma_hw->ints1 = channels;
  dma_hw->inte1 = channels;
}

// Interrupts stay masked from each last look until WFI, which wakes all the same, so no event slips in between.

PORT_HOT void rp2040_await_dma(uint channel) {
  for (bool busy = true; busy;) {
    uint32_t interrupts = save_and_disable_interrupts();
    wake_on_dma(1u << channel);
    busy = dma_hw->ch[channel].al1_ctrl & DMA_CH0_CTRL_TRIG_BUSY_BITS;
    if (busy)
      __wfi();
    restore_interrupts(interrupts);
  }
}

// Call with interrupts masked.
static PORT_HOT void nap(uint32_t microseconds) {
  uint32_t end = timer_hw->timerawl + microseconds;
  timer_hw->alarm[alarm] = end;
  // The alarm fires on equality only, so one set too late would not fire for 71 minutes.
  if ((int32_t)(end - timer_hw->timerawl) > 0)
    __wfi();
  timer_hw->alarm[alarm] = timer_hw->timerawl + TICK_MICROSECONDS;
  rp2040_link_watch();
}

// More bytes are likely to follow those that have just come. Letting a few gather saves waking, and decoding, for each.
PORT_HOT __noinline void rp2040_gather(uint32_t microseconds) {
  uint32_t interrupts = save_and_disable_interrupts();
  nap(MIN(microseconds, rp2040_link_gather_microseconds));
  restore_interrupts(interrupts);
}

// These two are not inlined, so that a debugger or an emulator sees why the core sleeps.
PORT_HOT __noinline void port_sleep(uint32_t microseconds, uint32_t received, port_mood mood) {
  (void)mood;
  static uint32_t received_before;
  bool streaming = received != received_before;
  received_before = received;
  if (streaming && rp2040_link_gather_microseconds && port_link_received() == received) {
    rp2040_gather(microseconds);
    return;
  }

  uint32_t interrupts = save_and_disable_interrupts();
  wake_on_dma(rp2040_link_channel_mask);
  if (port_link_received() == received)
    nap(MIN(microseconds, INT32_MAX));
  restore_interrupts(interrupts);
}

void port_delay(uint32_t microseconds) {
  if (microseconds == 0)
    return;
  uint32_t start = timer_hw->timerawl;
  for (uint32_t passed = 0; passed <= microseconds; passed = timer_hw->timerawl - start) {
    if (microseconds - passed < SHORTEST_NAP_MICROSECONDS)
      continue;
    uint32_t interrupts = save_and_disable_interrupts();
    nap(MIN(microseconds - passed, TICK_MICROSECONDS));
    restore_interrupts(interrupts);
  }
}

void rp2040_clock_peripherals(void) {
  uint32_t hertz = clock_get_hz(clk_sys);
  if (clock_get_hz(clk_peri) != hertz)
    clock_configure_undivided(clk_peri, 0, CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_CLK_SYS, hertz);
}

// A constructor, because main() belongs to the Moddable SDK in that build.
static __attribute__((constructor)) void start_ticking(void) {
  alarm = (uint)hardware_alarm_claim_unused(true);
  rp2040_handle_interrupt(TIMER_IRQ_0 + alarm, on_alarm);
  rp2040_handle_interrupt(DMA_IRQ_1, on_dma_finished);
  hw_set_bits(&timer_hw->inte, 1u << alarm);
  timer_hw->alarm[alarm] = timer_hw->timerawl + TICK_MICROSECONDS;
}
