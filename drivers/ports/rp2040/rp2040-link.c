// What every kind of host link shares: the ring that DMA fills, the BUSY pin and the queue of replies.
#include "rp2040-link.h"
#include "hardware/dma.h"
#include "hardware/gpio.h"
#include "hardware/sync.h"

// Longer than a UART takes to empty its FIFO at 300 baud.
#define REPLY_PATIENCE_MS 1200

// DMA wraps on an address boundary.
static uint8_t ring[PORT_RING_SIZE] __attribute__((aligned(PORT_RING_SIZE), section(".bss.link_ring")));

static struct {
  rp2040_link_kind kind; // a copy, since the original is in flash
  dma_channel_hw_t *dma;
  volatile uint32_t watched, released;
  volatile bool busy;
  uint32_t busy_pin; // a mask
} link;

// Not static: the emulator's I2C host looks here to learn when a real one would read.
struct {
  volatile uint32_t queued, sent;
  uint8_t bytes[PORT_REPLY_QUEUE_SIZE];
} rp2040_replies;

uint32_t rp2040_link_channel_mask, rp2040_link_gather_microseconds;

// Two channels start each other in turn: one moves an item, the other does nothing. So no count ever runs out, and the
// first one's interrupt can wake the core for each item.
uint rp2040_relay(const volatile void *from, volatile void *to, uint request, bool into_ring) {
  static uint32_t nothing;
  uint mover = (uint)dma_claim_unused_channel(true), restarter = (uint)dma_claim_unused_channel(true);

  dma_channel_config config = dma_channel_get_default_config(restarter);
  channel_config_set_read_increment(&config, false);
  channel_config_set_high_priority(&config, true);
  channel_config_set_chain_to(&config, mover);
  dma_channel_configure(restarter, &config, &nothing, &nothing, 1, false);

  channel_config_set_chain_to(&config, restarter);
  channel_config_set_dreq(&config, request);
  if (into_ring) {
    channel_config_set_transfer_data_size(&config, DMA_SIZE_8);
    channel_config_set_write_increment(&config, true);
    channel_config_set_ring(&config, true, __builtin_ctz(PORT_RING_SIZE));
  }
  dma_channel_configure(mover, &config, to, from, 1, true);
  return mover;
}

void rp2040_link_receive_from(const volatile void *data_register, uint request) {
  uint channel = rp2040_relay(data_register, ring, request, true);
  link.dma = dma_channel_hw_addr(channel);
  rp2040_link_channel_mask = 1u << channel;
}

const uint8_t *port_link_open(const port_link_wiring *wiring, uint32_t parameter) {
  static const rp2040_link_kind *const kinds[] = {
      [PORT_UART] = &rp2040_uart_link, [PORT_I2C_TARGET] = &rp2040_i2c_link, [PORT_SPI_TARGET] = &rp2040_spi_link};
  link.kind = *kinds[wiring->kind];
  link.busy_pin = rp2040_pin_mask(wiring->busy);
  link.kind.open(wiring, parameter);
  port_pin_open(wiring->busy, PORT_OUTPUT_LOW);
  return ring;
}

void port_link_configure(uint32_t parameter) {
  link.kind.configure(parameter);
}

// The write address tells the place in the ring, and the last watch tells the lap. Taking only the low bits also
// undoes erratum RP2040-E12.
IN_RAM uint32_t port_link_received(void) {
  uint32_t watched = link.watched;
  return link.dma ? watched + (link.dma->write_addr - watched) % PORT_RING_SIZE : 0;
}

static IN_RAM void set_busy(bool busy) {
  link.busy = busy;
  *(busy ? &sio_hw->gpio_set : &sio_hw->gpio_clr) = link.busy_pin;
  if (link.kind.hold)
    link.kind.hold(busy);
}

IN_RAM void rp2040_link_watch(void) {
  uint32_t received = link.watched = port_link_received();
  if (received - link.released > PORT_BUSY_ABOVE)
    set_busy(true);
}

PORT_HOT void port_link_release(uint32_t position) {
  link.released = position;
  if (link.busy && port_link_received() - position < PORT_READY_BELOW)
    set_busy(false);
}

PORT_HOT size_t port_link_send(const uint8_t *bytes, size_t count) {
  uint32_t queued = rp2040_replies.queued;
  count = MIN(count, PORT_REPLY_QUEUE_SIZE - (queued - rp2040_replies.sent));
  for (size_t index = 0; index < count; index++)
    rp2040_replies.bytes[(queued + index) % PORT_REPLY_QUEUE_SIZE] = bytes[index];
  uint32_t interrupts = save_and_disable_interrupts();
  rp2040_replies.queued = queued + count;
  link.kind.send();
  restore_interrupts(interrupts);
  return count;
}

void rp2040_link_finish(void) {
  uint32_t sent = rp2040_replies.sent, moved_at = port_millis();
  while (link.dma && (rp2040_link_has_reply() || link.kind.is_sending())) {
    if (rp2040_replies.sent != sent) {
      sent = rp2040_replies.sent;
      moved_at = port_millis();
    }
    if (port_millis() - moved_at > REPLY_PATIENCE_MS)
      return;
    port_watchdog_feed();
    port_delay(20);
  }
}

PORT_HOT void port_link_idle(uint32_t received) {
  if (link.kind.idle)
    link.kind.idle(received);
}

PORT_HOT void port_link_flag(bool busy) {
  if (link.kind.flag)
    link.kind.flag(busy);
}

IN_RAM bool rp2040_link_has_reply(void) {
  return rp2040_replies.sent != rp2040_replies.queued;
}

IN_RAM uint8_t rp2040_link_take_reply(void) {
  return rp2040_replies.bytes[rp2040_replies.sent++ % PORT_REPLY_QUEUE_SIZE];
}
