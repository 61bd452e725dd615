// The panel's bus, and the touch controller's, which may be the same one.
#include "rp2040-runs.h"
#include "hardware/clocks.h"
#include "hardware/dma.h"
#include "hardware/gpio.h"
#include "hardware/spi.h"

#define FIFO_DEPTH 8
// With fewer pixels than this to go, polling ends sooner than a sleep.
#define WORTH_A_SLEEP 16

#define BYTE_FRAMES 7u
#define PIXEL_FRAMES 15u
// The panel samples on the rising edge in modes 0 and 3 alike. In mode 0 the controller idles between frames, to pulse
// a select line that is not used here; in mode 3 it does not (RP2040 datasheet 4.4.3.10 to 4.4.3.13).
#define MODE_0 0u
#define MODE_3 (SPI_SSPCR0_SPO_BITS | SPI_SSPCR0_SPH_BITS)

// A rate and a mode, as the two registers hold them.
typedef struct {
  uint32_t prescale, control;
} clocking;

static struct {
  spi_hw_t *bus;
  uint32_t select, data_command; // pin masks
  uint32_t frames;
  uint channel;
  dma_channel_hw_t *dma;
  uint32_t copying, repeating; // DMA control words
  clocking write, read;
  uint32_t deselect_microseconds;
  volatile uint16_t fill_color;
} panel;

static struct {
  spi_hw_t *bus;
  uint32_t select;
  clocking clocking;
} touch;

// The fastest rate that does not exceed `hertz`.
static clocking clocking_for(uint32_t hertz, uint32_t mode) {
  uint32_t divisor = (clock_get_hz(clk_peri) + hertz - 1) / hertz;
  uint32_t prescale = 2 * ((divisor + 511) / 512);
  uint32_t rest = (divisor + prescale - 1) / prescale;
  return (clocking){prescale, (rest - 1) << SPI_SSPCR0_SCR_LSB | mode};
}

static void set_clocking(spi_hw_t *bus, clocking to) {
  bus->cr1 = 0;
  bus->cpsr = to.prescale;
  bus->cr0 = to.control | BYTE_FRAMES;
  bus->cr1 = SPI_SSPCR1_SSE_BITS;
}

static __force_inline void await_idle(spi_hw_t *bus) {
  while (bus->sr & SPI_SSPSR_BSY_BITS)
    tight_loop_contents();
}

static __force_inline void put(spi_hw_t *bus, uint32_t frame) {
  while (!(bus->sr & SPI_SSPSR_TNF_BITS))
    tight_loop_contents();
  bus->dr = frame;
}

// Writing ignores what comes back, so the receive FIFO starts out full of leftovers.
static void exchange(spi_hw_t *bus, const uint8_t *out, uint8_t *in, size_t count) {
  await_idle(bus);
  while (bus->sr & SPI_SSPSR_RNE_BITS)
    (void)bus->dr;
  for (size_t sent = 0, received = 0; received < count;) {
    if (sent < count && sent - received < FIFO_DEPTH) {
      bus->dr = out ? out[sent] : 0;
      sent++;
    }
    if (bus->sr & SPI_SSPSR_RNE_BITS) {
      uint8_t byte = (uint8_t)bus->dr;
      if (in)
        in[received] = byte;
      received++;
    }
  }
  await_idle(bus);
}

// Call with no device selected: a frame that nobody hears leaves the clock line at the new mode's idle level.
static void change_mode(spi_hw_t *bus, clocking to) {
  set_clocking(bus, to);
  exchange(bus, NULL, NULL, 1);
}

static spi_hw_t *open_bus(int number, int clock, int out, int in) {
  spi_inst_t *bus = number ? spi1 : spi0;
  if (spi_get_hw(bus) != panel.bus && spi_get_hw(bus) != touch.bus) {
    rp2040_clock_peripherals();
    spi_init(bus, 1000000);
  }
  const int outputs[] = {clock, out};
  for (size_t index = 0; index < count_of(outputs); index++) {
    gpio_set_slew_rate(outputs[index], GPIO_SLEW_RATE_FAST);
    gpio_set_drive_strength(outputs[index], GPIO_DRIVE_STRENGTH_8MA);
    gpio_set_function(outputs[index], GPIO_FUNC_SPI);
  }
  if (in != PORT_NO_PIN)
    gpio_set_function(in, GPIO_FUNC_SPI);
  return spi_get_hw(bus);
}

// The panel

static uint32_t dma_control(bool advancing, uint request) {
  dma_channel_config config = dma_channel_get_default_config(panel.channel);
  channel_config_set_transfer_data_size(&config, DMA_SIZE_16);
  channel_config_set_read_increment(&config, advancing);
  channel_config_set_dreq(&config, request);
  return channel_config_get_ctrl_value(&config);
}

void port_panel_open(const port_panel_wiring *wiring) {
  port_pin_open(wiring->select, PORT_OUTPUT_HIGH);
  port_pin_open(wiring->data_command, PORT_OUTPUT_HIGH);
  panel.bus = open_bus(wiring->bus, wiring->clock, wiring->out, wiring->in);
  panel.select = rp2040_pin_mask(wiring->select);
  panel.data_command = rp2040_pin_mask(wiring->data_command);
  panel.deselect_microseconds = wiring->deselect_microseconds;
  panel.write = clocking_for(wiring->write_hertz, MODE_3);
  panel.read = clocking_for(wiring->read_hertz ? wiring->read_hertz : wiring->write_hertz, MODE_3);
  panel.frames = BYTE_FRAMES;
  change_mode(panel.bus, panel.write);

  rp2040_runs_open(wiring, panel.write.prescale * ((panel.write.control >> SPI_SSPCR0_SCR_LSB) + 1));
  panel.channel = (uint)dma_claim_unused_channel(true);
  panel.dma = dma_channel_hw_addr(panel.channel);
  panel.dma->write_addr = (uintptr_t)&panel.bus->dr;
  uint request = wiring->bus ? DREQ_SPI1_TX : DREQ_SPI0_TX;
  panel.copying = dma_control(true, request);
  panel.repeating = dma_control(false, request);
}

static __force_inline void await_transfers(void) {
  if (rp2040_runs_have_pins)
    rp2040_runs_finish();
  while (panel.dma->al1_ctrl & DMA_CH0_CTRL_TRIG_BUSY_BITS)
    if (panel.dma->transfer_count > WORTH_A_SLEEP)
      rp2040_await_dma(panel.channel);
}

// Selects the panel and readies the bus for frames of this size.
static __force_inline void begin(uint32_t frames) {
  await_transfers();
  if (panel.frames != frames) {
    await_idle(panel.bus);
    panel.bus->cr0 = panel.write.control | frames;
    panel.frames = frames;
  }
  sio_hw->gpio_clr = panel.select;
}

PORT_HOT void rp2040_spi_yield(void) {
  await_transfers();
  await_idle(panel.bus);
  sio_hw->gpio_clr = panel.select;
}

static void deselect_panel(void) {
  begin(BYTE_FRAMES);
  await_idle(panel.bus);
  sio_hw->gpio_set = panel.select;
  port_delay(panel.deselect_microseconds);
}

PORT_HOT void port_panel_command(uint8_t opcode, const uint8_t *parameters, size_t count) {
  begin(BYTE_FRAMES);
  spi_hw_t *bus = panel.bus;
  await_idle(bus);
  sio_hw->gpio_clr = panel.data_command;
  bus->dr = opcode;
  await_idle(bus);
  sio_hw->gpio_set = panel.data_command;
  // The FIFO is empty, and asking it for room would take as long as a byte does.
  for (size_t index = 0; index < count; index++)
    if (index < FIFO_DEPTH)
      bus->dr = parameters[index];
    else
      put(bus, parameters[index]);
}

void port_panel_data(const uint8_t *bytes, size_t count) {
  begin(BYTE_FRAMES);
  while (count--)
    put(panel.bus, *bytes++);
}

static __force_inline void start_dma(const volatile uint16_t *from, size_t count, uint32_t control) {
  dma_channel_hw_t *dma = panel.dma;
  __compiler_memory_barrier();
  dma->read_addr = (uintptr_t)from;
  dma->transfer_count = count;
  dma->ctrl_trig = control;
}

PORT_HOT void port_panel_pixels(const uint16_t *pixels, size_t count) {
  begin(PIXEL_FRAMES);
  if (count > 0)
    start_dma(pixels, count, panel.copying);
}

PORT_HOT void port_panel_fill(uint16_t color, size_t count) {
  begin(PIXEL_FRAMES);
  if (count == 1) {
    put(panel.bus, color);
  } else if (count > 0) {
    panel.fill_color = color;
    start_dma(&panel.fill_color, count, panel.repeating);
  }
}

void port_panel_read(uint8_t opcode, size_t dummy_bytes, uint8_t *bytes, size_t count) {
  begin(BYTE_FRAMES);
  await_idle(panel.bus);
  // In case the clock line moves while the block is disabled: one stray edge would shift every bit.
  sio_hw->gpio_set = panel.select;
  set_clocking(panel.bus, panel.read);
  port_panel_command(opcode, NULL, 0);
  exchange(panel.bus, NULL, NULL, dummy_bytes);
  exchange(panel.bus, NULL, bytes, count);
  deselect_panel();
  set_clocking(panel.bus, panel.write);
}

void port_panel_finish(void) {
  if (!panel.bus)
    return;
  await_transfers();
  await_idle(panel.bus);
}

// The touch controller

void port_spi_open(const port_spi_wiring *wiring) {
  port_pin_open(wiring->select, PORT_OUTPUT_HIGH);
  touch.bus = open_bus(wiring->bus, wiring->clock, wiring->out, wiring->in);
  touch.select = rp2040_pin_mask(wiring->select);
  touch.clocking = clocking_for(wiring->hertz, MODE_0);
  if (touch.bus != panel.bus)
    change_mode(touch.bus, touch.clocking);
}

void port_spi_transfer(uint8_t *bytes, size_t count) {
  bool shared = touch.bus == panel.bus;
  if (shared) {
    if (panel.select & ~sio_hw->gpio_out)
      deselect_panel();
    change_mode(touch.bus, touch.clocking);
  }
  sio_hw->gpio_clr = touch.select;
  exchange(touch.bus, bytes, bytes, count);
  sio_hw->gpio_set = touch.select;
  if (shared)
    change_mode(panel.bus, panel.write);
}
