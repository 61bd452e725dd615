// What every kind of host link shares: the ring, the BUSY pin and the queue of replies. Each counter has one writer,
// so the task and the interrupt handler need no lock, even on different cores.
#include "esp32-port.h"
#include "esp32-link.h"

static struct {
  const esp32_link_kind *kind;
  int busy_pin;
  volatile bool busy, has_idled, flag_is_clear;
  volatile uint32_t received, released, idle_at;
  volatile uint8_t ring[PORT_RING_SIZE];
} host;

static struct {
  volatile uint32_t queued, sent;
  volatile uint8_t bytes[PORT_REPLY_QUEUE_SIZE];
} replies;

const uint8_t *port_link_open(const port_link_wiring *wiring, uint32_t parameter) {
  host.kind = wiring->kind == PORT_UART ? &esp32_uart_link : &esp32_wire_link;
  host.busy_pin = wiring->busy;
  port_pin_open(wiring->busy, PORT_OUTPUT_LOW);
  host.kind->open(wiring, parameter);
  return (const uint8_t *)host.ring;
}

void port_link_configure(uint32_t parameter) {
  host.kind->configure(parameter);
}

uint32_t port_link_received(void) {
  return host.received;
}

IRAM_ATTR void esp32_link_receive(uint8_t byte) {
  uint32_t received = host.received;
  host.ring[received++ % PORT_RING_SIZE] = byte;
  host.received = received;
  if (received - host.released > PORT_BUSY_ABOVE) {
    esp32_set_pin(host.busy_pin, true);
    host.busy = true;
  }
}

IRAM_ATTR bool esp32_link_is_full(void) {
  return host.busy;
}

void port_link_release(uint32_t position) {
  host.released = position;
  if (host.busy && host.received - position < PORT_READY_BELOW) {
    host.busy = false;
    esp32_set_pin(host.busy_pin, false);
    host.kind->resume();
  }
}

size_t port_link_send(const uint8_t *bytes, size_t count) {
  uint32_t queued = replies.queued;
  count = MIN(count, PORT_REPLY_QUEUE_SIZE - (queued - replies.sent));
  for (size_t index = 0; index < count; index++)
    replies.bytes[(queued + index) % PORT_REPLY_QUEUE_SIZE] = bytes[index];
  replies.queued = queued + count;
  host.kind->resume();
  return count;
}

IRAM_ATTR bool esp32_link_has_reply(void) {
  return replies.sent != replies.queued;
}

IRAM_ATTR uint8_t esp32_link_next_reply(void) {
  return replies.bytes[replies.sent % PORT_REPLY_QUEUE_SIZE];
}

IRAM_ATTR uint8_t esp32_link_take_reply(void) {
  uint8_t byte = esp32_link_next_reply();
  replies.sent++;
  return byte;
}

void port_link_idle(uint32_t received) {
  if (esp32_link_is_idle())
    return;
  host.idle_at = received;
  host.has_idled = true;
  host.kind->resume();
}

IRAM_ATTR bool esp32_link_is_idle(void) {
  return host.has_idled && host.idle_at == host.received;
}

void port_link_flag(bool busy) {
  host.flag_is_clear = !busy;
}

IRAM_ATTR bool esp32_link_flag(void) {
  return !host.flag_is_clear;
}
