// The desktop port is a child of Node, which holds the hardware models. tools/targets/desktop/messages.ts is the
// other end of this channel. Messages carry their virtual time and leave in batches; only a question waits.
#pragma once

#include "../port.h"

typedef enum {
  // Statements
  MESSAGE_READY,
  MESSAGE_REPORT,      // offset; text
  MESSAGE_END,         // port_reset, where PORT_POWER_ON means that the entry module returned; text
  MESSAGE_PIN_OPEN,    // pin, port_pin_mode
  MESSAGE_PIN_WRITE,   // pin, level
  MESSAGE_PWM,         // pin, hertz, duty
  MESSAGE_SPI_WRITE,   // bus, hertz; bytes
  MESSAGE_SPI_FILL,    // bus, hertz, colour, count
  MESSAGE_LINK,        // baud
  MESSAGE_SEND,        // bytes
  MESSAGE_COMMAND,     // offset, handler, count of values, length of payload; the values, then the payload's start
  MESSAGE_COMMAND_END, // length of stream; its start
  // Questions
  MESSAGE_BOOT,          // -> port_reset, plus BOOT_TRACING; the flash
  MESSAGE_WAIT,          // microseconds, port_mood
  MESSAGE_SPI_EXCHANGE,  // bus, hertz; bytes -> bytes
  MESSAGE_I2C,           // bus, address, count to read; bytes -> acknowledged; bytes
  MESSAGE_FLASH_ERASE,   // offset, size -> what was erased
  MESSAGE_FLASH_PROGRAM, // offset; bytes -> the bytes as stored
} message_kind;

#define BOOT_TRACING 0x100

typedef struct {
  message_kind kind;
  uint32_t values[4];
  const void *bytes;
  size_t count;
} channel_message;

typedef struct {
  uint32_t value;
  uint32_t count;
  const uint8_t *bytes; // valid until the next question
} channel_answer;

void channel_tell(channel_message message);
// Every answer also moves the time, and brings the host's bytes that have arrived by then.
channel_answer channel_ask(channel_message message);
// A question with nothing to ask.
void channel_synchronise(void);
_Noreturn void channel_end(port_reset reason, const char *cause);
bool channel_pin_level(int pin);

// Virtual microseconds. Script and C take no time: only wires, flash, waits and polls do.
double channel_now(void);
void channel_spend(double microseconds);
// What one look at a clock or a counter costs, so that a loop that polls gets somewhere.
#define POLL_MICROSECONDS 1

// The rest of the port, as the channel and main() need it.
void desktop_link_store(const uint8_t *bytes, size_t count);
uint32_t desktop_link_released(void);
void desktop_flash_load(const uint8_t *bytes, size_t count);
void desktop_watchdog_check(void);
void desktop_trace_enable(bool enabled);
void desktop_trace_release(const uint8_t *ring, uint32_t from, uint32_t to);
