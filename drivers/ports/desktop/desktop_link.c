// The link to the host. Node drives BUSY, as an interrupt would, from the released position in every message.
#include "desktop_channel.h"

#define FRAME_BITS 10
// An I2C or SPI link is a plain stream of bytes here, at about the pace of standard I2C.
#define CLOCKED_LINK_BAUD 115200

static uint8_t ring[PORT_RING_SIZE];
static uint32_t received, released;
static port_link_kind kind;
static double byte_time; // 0 until the link is open
static double queue_empty_at;

const uint8_t *port_link_open(const port_link_wiring *wiring, uint32_t parameter) {
  kind = wiring->kind;
  port_pin_open(wiring->busy, PORT_OUTPUT_LOW);
  port_link_configure(parameter);
  return ring;
}

void port_link_configure(uint32_t parameter) {
  uint32_t baud = kind == PORT_UART ? parameter : CLOCKED_LINK_BAUD;
  while (channel_now() < queue_empty_at) {
    channel_spend(byte_time);
    port_watchdog_feed();
  }
  channel_tell((channel_message){.kind = MESSAGE_LINK, .values = {baud}});
  byte_time = FRAME_BITS * 1e6 / baud;
}

void desktop_link_store(const uint8_t *bytes, size_t count) {
  while (count--)
    ring[received++ % PORT_RING_SIZE] = *bytes++;
}

uint32_t port_link_received(void) {
  channel_spend(POLL_MICROSECONDS);
  return received;
}

void port_link_release(uint32_t position) {
  desktop_trace_release(ring, released, position);
  released = position;
}

uint32_t desktop_link_released(void) {
  return released;
}

size_t port_link_send(const uint8_t *bytes, size_t count) {
  if (!byte_time)
    port_crash("a reply before the link is open");
  channel_spend(POLL_MICROSECONDS);
  if (queue_empty_at < channel_now())
    queue_empty_at = channel_now();
  size_t queued = (size_t)((queue_empty_at - channel_now()) / byte_time);
  size_t room = queued < PORT_REPLY_QUEUE_SIZE ? PORT_REPLY_QUEUE_SIZE - queued : 0;
  if (count > room)
    count = room;
  if (count)
    channel_tell((channel_message){.kind = MESSAGE_SEND, .bytes = bytes, .count = count});
  queue_empty_at += count * byte_time;
  return count;
}

// These two shape what an SPI host clocks out between replies, and a plain stream has no such bytes.

void port_link_idle(uint32_t position) {
  (void)position;
}

void port_link_flag(bool busy) {
  (void)busy;
}
