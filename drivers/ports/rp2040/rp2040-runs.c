// Lines and circles are many short runs, each behind three commands. The SPI block must fall idle before D/C may move,
// so the core would spend all its time waiting on it. PIO moves D/C by itself, from a queue that DMA feeds to it.
#include "rp2040-runs.h"
#include "hardware/dma.h"
#include "hardware/gpio.h"
#include "hardware/pio.h"
#include "hardware/sync.h"

#define PIO_BLOCK pio1
#define MACHINE 0

// Longer fills are quicker through the SPI block, which leaves no gap between pixels.
#define LONGEST_RUN 64
#define QUEUE_WORDS 256 // so that an index wraps like a byte
#define BATCH_WORDS (QUEUE_WORDS / 4)
#define MOST_WORDS_OF_A_RUN 5

// A word holds an opcode, a count of pixels and their colour. After a count of 0 comes a word of parameters.
#define SET_COLUMNS (0x2Au << 24)
#define SET_ROWS (0x2Bu << 24)
#define WRITE_PIXELS (0x2Cu << 24)

enum { COMMAND = 0, OPCODE_BIT = 3, RANGE_BIT = 9, RANGE_END = 10, FILL = 11, PIXEL = 12, PIXEL_BIT = 13 };

// DMA wraps on an address boundary.
static uint32_t queue[QUEUE_WORDS] __attribute__((aligned(QUEUE_WORDS * sizeof(uint32_t))));

static struct {
  // These count words.
  volatile uint32_t queued, started;
  dma_channel_hw_t *dma;
  uint32_t channel_mask;
  int clock, out, data_command;
} runs;

bool rp2040_runs_have_pins;

// Mode 3, at two cycles a bit. The side-set pin is the clock, the out pin the data and the set pin D/C.
static uint load_program(void) {
  const uint high = pio_encode_sideset(1, 1);
  const uint send_bit = pio_encode_out(pio_pins, 1) | pio_encode_sideset(1, 0);
  const uint16_t instructions[] = {
      [COMMAND] = pio_encode_pull(false, true) | high,
      pio_encode_set(pio_pins, 0) | high,
      pio_encode_set(pio_x, 7) | high,
      [OPCODE_BIT] = send_bit,
      pio_encode_jmp_x_dec(OPCODE_BIT) | high,
      pio_encode_out(pio_y, 8) | high,
      pio_encode_set(pio_pins, 1) | high,
      pio_encode_jmp_y_dec(FILL) | high,
      pio_encode_pull(false, true) | high,
      [RANGE_BIT] = send_bit,
      [RANGE_END] = pio_encode_jmp_not_osre(RANGE_BIT) | high,

      // The colour waits in ISR, inverted only because pico-sdk 2.3.0 encodes a plain move to OSR wrongly.
      [FILL] = pio_encode_mov_not(pio_isr, pio_osr) | high,
      [PIXEL] = pio_encode_set(pio_x, 15) | high,
      [PIXEL_BIT] = send_bit,
      pio_encode_jmp_x_dec(PIXEL_BIT) | high,
      pio_encode_mov_not(pio_osr, pio_isr) | high,
      pio_encode_jmp_y_dec(PIXEL) | high,
      pio_encode_jmp(COMMAND) | high,
  };
  pio_program_t program = {.instructions = instructions, .length = count_of(instructions), .origin = -1};
  return (uint)pio_add_program(PIO_BLOCK, &program);
}

static __force_inline bool dma_is_busy(void) {
  return runs.dma->al1_ctrl & DMA_CH0_CTRL_TRIG_BUSY_BITS;
}

// Starts the next batch if it can, and asks for an interrupt only if words are left over. Interrupts are masked.
static __force_inline void feed(uint32_t queued) {
  uint32_t started = runs.started;
  if (!dma_is_busy()) {
    uint32_t count = MIN(queued - started, BATCH_WORDS);
    dma_hw->ints0 = runs.channel_mask;
    runs.dma->al1_transfer_count_trig = count;
    runs.started = started += count;
  }
  dma_hw->inte0 = queued != started ? runs.channel_mask : 0;
}

static IN_RAM void on_batch_finished(void) {
  feed(runs.queued);
}

void rp2040_runs_open(const port_panel_wiring *wiring, uint32_t divisor) {
  runs.clock = wiring->clock;
  runs.out = wiring->out;
  runs.data_command = wiring->data_command;

  uint offset = load_program();
  pio_sm_config config = pio_get_default_sm_config();
  sm_config_set_wrap(&config, offset + COMMAND, offset + RANGE_END);
  sm_config_set_clkdiv_int_frac8(&config, divisor / 2, 0);
  sm_config_set_sideset(&config, 1, false, false);
  sm_config_set_sideset_pins(&config, runs.clock);
  sm_config_set_out_pins(&config, runs.out, 1);
  sm_config_set_set_pins(&config, runs.data_command, 1);
  sm_config_set_out_shift(&config, false, false, 32);
  sm_config_set_fifo_join(&config, PIO_FIFO_JOIN_TX);
  pio_sm_claim(PIO_BLOCK, MACHINE);
  uint32_t pins = 1u << runs.clock | 1u << runs.out | 1u << runs.data_command;
  pio_sm_set_pins_with_mask(PIO_BLOCK, MACHINE, pins, pins);
  pio_sm_set_pindirs_with_mask(PIO_BLOCK, MACHINE, pins, pins);
  pio_sm_init(PIO_BLOCK, MACHINE, offset + COMMAND, &config);
  pio_sm_set_enabled(PIO_BLOCK, MACHINE, true);

  uint channel = (uint)dma_claim_unused_channel(true);
  dma_channel_config transfer = dma_channel_get_default_config(channel);
  channel_config_set_ring(&transfer, false, __builtin_ctz(sizeof queue));
  channel_config_set_dreq(&transfer, pio_get_dreq(PIO_BLOCK, MACHINE, true));
  dma_channel_configure(channel, &transfer, &PIO_BLOCK->txf[MACHINE], queue, 0, false);
  runs.dma = dma_channel_hw_addr(channel);
  runs.channel_mask = 1u << channel;
  rp2040_handle_interrupt(DMA_IRQ_0, on_batch_finished);
}

// Both owners idle with the clock and D/C high, so the panel sees no edge.
static __force_inline void hand_pins_to(uint32_t bus_function, uint32_t data_command_function) {
  io_bank0_hw->io[runs.clock].ctrl = bus_function;
  io_bank0_hw->io[runs.out].ctrl = bus_function;
  io_bank0_hw->io[runs.data_command].ctrl = data_command_function;
}

static PORT_HOT __noinline void take_pins(void) {
  rp2040_spi_yield();
  hand_pins_to(GPIO_FUNC_PIO1, GPIO_FUNC_PIO1);
  rp2040_runs_have_pins = true;
}

PORT_HOT bool port_panel_run(uint32_t columns, uint32_t rows, uint16_t color, size_t count) {
  if (count - 1 >= LONGEST_RUN)
    return false;
  uint32_t end = runs.queued, pixels = WRITE_PIXELS | count << 16 | color;
  __asm("" : "+l"(pixels)); // made now, it frees two of this core's few registers
  // The queue always has room for one more run.
  if (columns != PORT_SAME_RANGE) {
    queue[(uint8_t)end++] = SET_COLUMNS;
    queue[(uint8_t)end++] = columns;
  }
  if (rows != PORT_SAME_RANGE) {
    queue[(uint8_t)end++] = SET_ROWS;
    queue[(uint8_t)end++] = rows;
  }
  queue[(uint8_t)end++] = pixels;
  if (!rp2040_runs_have_pins)
    take_pins();

  uint32_t interrupts = save_and_disable_interrupts();
  feed(runs.queued = end);
  restore_interrupts(interrupts);
  while (end - runs.started > QUEUE_WORDS - BATCH_WORDS - MOST_WORDS_OF_A_RUN)
    tight_loop_contents();
  return true;
}

PORT_HOT void rp2040_runs_finish(void) {
  const uint32_t stalled = 1u << (PIO_FDEBUG_TXSTALL_LSB + MACHINE);
  while (runs.started != runs.queued || dma_is_busy())
    tight_loop_contents();
  PIO_BLOCK->fdebug = stalled;
  while (!(PIO_BLOCK->fdebug & stalled))
    tight_loop_contents();
  hand_pins_to(GPIO_FUNC_SPI, GPIO_FUNC_SIO);
  rp2040_runs_have_pins = false;
}
