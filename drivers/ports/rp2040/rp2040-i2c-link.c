// The host link as an I2C target. The block holds the clock low while its receive FIFO is full, and from a read request
// until it is given a byte.
#include "rp2040-link.h"
#include "hardware/gpio.h"
#include "hardware/i2c.h"
#include "hardware/sync.h"

// It sets only the spike filter and the data hold time, which then suit every speed up to this one.
#define FASTEST_HOST_HERTZ 400000
// How long a change of address waits for the host to end its transfer.
#define STOP_PATIENCE_MICROSECONDS 100000

static i2c_hw_t *bus;
static bool host_waits, is_idle;
static uint32_t idle_at;

// One byte for each request: whatever is left in the FIFO when a read ends is thrown away.
static IN_RAM void send(void) {
  if (!host_waits)
    return;
  bool has_reply = rp2040_link_has_reply();
  if (!has_reply && !(is_idle && bus->rxflr == 0 && port_link_received() == idle_at))
    return;
  host_waits = false;
  (void)bus->clr_tx_abrt;
  bus->data_cmd = has_reply ? rp2040_link_take_reply() : PORT_NO_REPLY;
}

static IN_RAM void on_read_request(void) {
  host_waits |= bus->raw_intr_stat & I2C_IC_RAW_INTR_STAT_RD_REQ_BITS;
  (void)bus->clr_rd_req;
  send();
}

static bool is_sending(void) {
  return bus->status & I2C_IC_STATUS_SLV_ACTIVITY_BITS;
}

static void idle(uint32_t received) {
  uint32_t interrupts = save_and_disable_interrupts();
  is_idle = true;
  idle_at = received;
  send();
  restore_interrupts(interrupts);
}

// Without its DMA requests the FIFO fills up, and then the host has to wait.
static IN_RAM void hold(bool held) {
  bus->dma_cr = held ? 0 : I2C_IC_DMA_CR_RDMAE_BITS;
}

static void listen_at(uint32_t address) {
  bus->enable = 0;
  for (int tries = 0; tries < 100 && bus->enable_status & I2C_IC_ENABLE_STATUS_IC_EN_BITS; tries++)
    port_delay(100);
  bus->con = I2C_IC_CON_SPEED_VALUE_FAST << I2C_IC_CON_SPEED_LSB | I2C_IC_CON_RX_FIFO_FULL_HLD_CTRL_BITS;
  bus->sar = address;
  // Out of reset the block also takes general calls, whose bytes are meant for other chips.
  bus->ack_general_call = 0;
  host_waits = false;
  bus->enable = 1;
}

// Disabling the block would cut a transfer short and empty the FIFO.
static void configure(uint32_t address) {
  const uint32_t in_use = I2C_IC_STATUS_SLV_ACTIVITY_BITS | I2C_IC_STATUS_RFNE_BITS;
  for (uint32_t start = port_micros(); bus->status & in_use && port_micros() - start < STOP_PATIENCE_MICROSECONDS;)
    tight_loop_contents();
  listen_at(address);
}

static void open(const port_link_wiring *wiring, uint32_t address) {
  i2c_inst_t *instance = i2c_get_instance(wiring->bus);
  bus = i2c_get_hw(instance);
  i2c_init(instance, FASTEST_HOST_HERTZ);
  bus->intr_mask = I2C_IC_INTR_MASK_M_RD_REQ_BITS;
  hold(false);
  listen_at(address);
  rp2040_handle_interrupt(I2C0_IRQ + wiring->bus, on_read_request);
  rp2040_link_receive_from(&bus->data_cmd, i2c_get_dreq(instance, false));
  gpio_pull_up(wiring->receive);
  gpio_pull_up(wiring->clock);
  gpio_set_function(wiring->receive, GPIO_FUNC_I2C);
  gpio_set_function(wiring->clock, GPIO_FUNC_I2C);
}

const rp2040_link_kind rp2040_i2c_link = {
    .open = open, .configure = configure, .send = send, .is_sending = is_sending, .hold = hold, .idle = idle};
