// The host link as an SPI target, in PIO. The SPI block would not do: in modes 0 and 2 it needs a pulse of the select
// line between bytes, and it cannot show a ready signal on its output.
#include "rp2040-link.h"
#include "hardware/gpio.h"
#include "hardware/pio.h"

#define PIO_BLOCK pio0
#define SHIFTER 0 // the state machine that moves the bits
#define WATCHER 1 // the one that sees the host deselect

enum { DESELECTED = 0, POLL = 1, READY = 8, BYTE = 11, LOADED = 15, BIT = 16, SAMPLE = 26, BYTE_END = 28, WATCH = 29 };

static int clock_pin, select_pin, output_pin;

// OSR holds the next reply, first bit lowest, and is empty and zero when there is none. It shifts only after the host
// has sampled, so a reply that was fetched ahead outlives a deselection. X is the busy flag.
static void load_program(uint clock, uint select) {
  const uint clock_low = pio_encode_wait_gpio(false, clock), clock_high = pio_encode_wait_gpio(true, clock);
  const uint note_fifo_empty = pio_encode_mov(pio_y, pio_status);
  const uint show_bit = pio_encode_mov(pio_pins, pio_osr), drop_bit = pio_encode_out(pio_null, 1);
  const uint take_bit = pio_encode_in(pio_pins, 1);
  const uint16_t instructions[] = {
      [DESELECTED] = pio_encode_mov(pio_isr, pio_null),
      // The set pin is `attention`, the out pin is the ready signal, and the jump pin is the select line.
      [POLL] = note_fifo_empty,
      pio_encode_jmp_not_osre(READY),
      pio_encode_jmp_not_y(READY),
      pio_encode_set(pio_pins, 1),
      pio_encode_mov(pio_pins, pio_null),
      pio_encode_jmp_pin(POLL),
      pio_encode_jmp(BYTE),
      [READY] = pio_encode_set(pio_pins, 0),
      pio_encode_mov_not(pio_pins, pio_null),
      pio_encode_jmp_pin(READY),

      [BYTE] = pio_encode_jmp_not_osre(LOADED),
      note_fifo_empty,
      pio_encode_jmp_y_dec(LOADED),
      pio_encode_pull(false, true),
      [LOADED] = pio_encode_set(pio_y, 6),
      [BIT] = clock_low,
      show_bit,
      clock_high,
      take_bit,
      drop_bit,
      pio_encode_jmp_y_dec(BIT),
      clock_low,
      show_bit,
      pio_encode_jmp_not_osre(SAMPLE),
      pio_encode_mov(pio_pins, pio_x),
      [SAMPLE] = clock_high,
      take_bit,
      [BYTE_END] = drop_bit,

      // A state machine cannot wait for two pins. So this one pushes a zero, which is the instruction "jump to
      // DESELECTED", and DMA makes the shifter execute it.
      [WATCH] = pio_encode_wait_gpio(false, select),
      pio_encode_wait_gpio(true, select),
      pio_encode_push(false, false),
  };
  static_assert(count_of(instructions) == PIO_INSTRUCTION_COUNT && DESELECTED == 0, "");
  pio_add_program(PIO_BLOCK, &(pio_program_t){.instructions = instructions, .length = count_of(instructions)});
}

static IN_RAM void send(void) {
  while (rp2040_link_has_reply() && !(PIO_BLOCK->fstat & 1u << (PIO_FSTAT_TXFULL_LSB + SHIFTER))) {
    uint32_t reversed = 0;
    for (uint32_t byte = rp2040_link_take_reply() | 0x100; byte > 1; byte >>= 1)
      reversed = reversed << 1 | (byte & 1);
    PIO_BLOCK->txf[SHIFTER] = reversed;
  }
  PIO_BLOCK->inte0 = rp2040_link_has_reply() ? PIO_INTR_SM0_TXNFULL_BITS << SHIFTER : 0;
}

// The ready signal also covers the byte that the shifter has fetched ahead.
static bool is_sending(void) {
  return !port_pin_read(select_pin) || port_pin_read(output_pin);
}

static void flag(bool busy) {
  pio_sm_exec(PIO_BLOCK, SHIFTER, pio_encode_set(pio_x, busy));
}

// Modes 1 and 2 sample on the falling edge. With the clock inverted they are modes 3 and 0.
static void configure(uint32_t mode) {
  gpio_set_inover(clock_pin, mode == 1 || mode == 2 ? GPIO_OVERRIDE_INVERT : GPIO_OVERRIDE_NORMAL);
}

static void open_output(int pin, bool high) {
  if (pin == PORT_NO_PIN)
    return;
  pio_sm_set_pins_with_mask(PIO_BLOCK, SHIFTER, (uint32_t)high << pin, 1u << pin);
  pio_sm_set_consecutive_pindirs(PIO_BLOCK, SHIFTER, pin, 1, true);
  gpio_set_function(pin, GPIO_FUNC_PIO0);
}

static void open(const port_link_wiring *wiring, uint32_t mode) {
  clock_pin = wiring->clock;
  select_pin = wiring->select;
  output_pin = wiring->transmit;
  port_pin_open(wiring->select, PORT_INPUT_PULL_UP);
  port_pin_open(wiring->receive, PORT_INPUT);
  port_pin_open(clock_pin, PORT_INPUT);
  gpio_set_pulls(clock_pin, mode >= 2, mode < 2);
  configure(mode);
  open_output(wiring->transmit, false);
  open_output(wiring->attention, true);
  load_program(clock_pin, wiring->select);

  pio_sm_config config = pio_get_default_sm_config();
  sm_config_set_wrap(&config, WATCH, PIO_INSTRUCTION_COUNT - 1);
  pio_sm_init(PIO_BLOCK, WATCHER, WATCH, &config);

  sm_config_set_wrap(&config, BYTE, BYTE_END);
  sm_config_set_jmp_pin(&config, wiring->select);
  sm_config_set_in_pins(&config, wiring->receive);
  sm_config_set_out_pins(&config, MAX(wiring->transmit, 0), wiring->transmit != PORT_NO_PIN);
  sm_config_set_set_pins(&config, MAX(wiring->attention, 0), wiring->attention != PORT_NO_PIN);
  sm_config_set_in_shift(&config, false, true, 8);
  sm_config_set_out_shift(&config, true, false, 8);
  sm_config_set_mov_status(&config, STATUS_TX_LESSTHAN, 1);
  pio_sm_init(PIO_BLOCK, SHIFTER, DESELECTED, &config);
  pio_sm_exec(PIO_BLOCK, SHIFTER, pio_encode_out(pio_null, 32));
  flag(true);

  rp2040_handle_interrupt(PIO0_IRQ_0, send);
  rp2040_link_receive_from(&PIO_BLOCK->rxf[SHIFTER], pio_get_dreq(PIO_BLOCK, SHIFTER, false));
  rp2040_relay(&PIO_BLOCK->rxf[WATCHER], &PIO_BLOCK->sm[SHIFTER].instr, pio_get_dreq(PIO_BLOCK, WATCHER, false), false);
  pio_set_sm_mask_enabled(PIO_BLOCK, 1u << SHIFTER | 1u << WATCHER, true);
}

const rp2040_link_kind rp2040_spi_link = {
    .open = open, .configure = configure, .send = send, .is_sending = is_sending, .flag = flag};
