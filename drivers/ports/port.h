// What a port gives the firmware. Everything else is the same in every build.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PORT_NO_PIN (-1)

// Marks code that runs once for every command, run or glyph, and goes into RAM where a port can put it there. A long
// loop gains nothing by it, since it stays in the flash cache.
#ifndef PORT_HOT
#define PORT_HOT
#endif

// Time. Both counters wrap, so compare differences.

uint32_t port_millis(void);
uint32_t port_micros(void);

typedef enum {
  PORT_WORKING,   // the firmware goes on by itself afterwards
  PORT_CAUGHT_UP, // only a byte, a touch or a key can give it more to do
} port_mood;

// Stops the core. May return early, and does so once port_link_received() differs from `received`.
void port_sleep(uint32_t microseconds, uint32_t received, port_mood mood);
// Waits at least this long, whatever arrives.
void port_delay(uint32_t microseconds);

// Health

typedef enum { PORT_POWER_ON, PORT_WATCHDOG, PORT_REQUESTED, PORT_CRASH } port_reset;

void port_watchdog_start(uint32_t milliseconds);
void port_watchdog_feed(void);
_Noreturn void port_restart(void);
_Noreturn void port_crash(const char *cause);
port_reset port_reset_reason(void);
// The least RAM, since boot, that neither static data, a stack nor any heap has claimed.
uint32_t port_free_ram(void);

// For a debugger, an emulator or a log to watch.

typedef struct {
  uint32_t commands;
  uint32_t lost_bytes;
} port_counters;

extern port_counters counters;
void port_ready(void);
void port_report(uint32_t offset, const char *message);

// A port built with PORT_TRACES logs the host's commands. What is released between the two calls is a command's stream.
#ifdef PORT_TRACES
void port_trace_command(uint32_t offset, uint32_t handler, const int32_t *values, size_t count, const uint8_t *payload,
                        size_t length);
void port_trace_end(void);
#else
#define port_trace_command(...) ((void)0)
#define port_trace_end() ((void)0)
#endif

// Pins

typedef enum { PORT_INPUT, PORT_INPUT_PULL_UP, PORT_OUTPUT_LOW, PORT_OUTPUT_HIGH } port_pin_mode;

void port_pin_open(int pin, port_pin_mode mode);
void port_pin_write(int pin, bool high);
bool port_pin_read(int pin);
// The duty runs from 0 (always low) to 65535 (always high).
void port_pwm(int pin, uint32_t hertz, uint16_t duty);

// The panel's bus. The port moves CS and D/C, and never while bits are shifting.

typedef struct {
  int bus, clock, out, in, select, data_command;
  uint32_t write_hertz, read_hertz;
  uint32_t deselect_microseconds; // how long CS takes to rise on this module
} port_panel_wiring;

void port_panel_open(const port_panel_wiring *wiring);
void port_panel_command(uint8_t opcode, const uint8_t *parameters, size_t count);
// Sends data bytes that continue the last command.
void port_panel_data(const uint8_t *bytes, size_t count);
// The next two wait for the transfer before, start their own, and return. Pixels are RGB565 in the CPU's byte order,
// in RAM, and stay untouched until the next port_panel call has returned.
void port_panel_pixels(const uint16_t *pixels, size_t count);
void port_panel_fill(uint16_t color, size_t count);
// Sends the opcode, skips `dummy_bytes`, reads at the read clock, and ends the read by raising CS.
void port_panel_read(uint8_t opcode, size_t dummy_bytes, uint8_t *bytes, size_t count);
void port_panel_finish(void);

// Optional: queues CASET, RASET, RAMWR and a fill, and returns while they go out. A range is first << 16 | last, or
// PORT_SAME_RANGE to leave its command out. False, with nothing done, if the port has no quick way for this count.
#define PORT_SAME_RANGE 0xffffffffu
bool port_panel_run(uint32_t columns, uint32_t rows, uint16_t color, size_t count);

// Buses for touch controllers. An SPI device may share the panel's bus; the port then keeps them apart.

typedef struct {
  int bus, clock, out, in, select;
  uint32_t hertz;
} port_spi_wiring;

void port_spi_open(const port_spi_wiring *wiring);
// Exchanges the bytes in place, in mode 0, within one selection.
void port_spi_transfer(uint8_t *bytes, size_t count);

void port_i2c_open(int bus, int data, int clock, uint32_t hertz);
// Writes, then reads after a repeated start; either count may be 0. False if the device does not answer in time.
bool port_i2c_transfer(uint8_t address, const uint8_t *out, size_t out_count, uint8_t *in, size_t in_count);

// The link to the host. The port stores byte n at ring[n % PORT_RING_SIZE], even during long draws and flash writes.

#define PORT_RING_SIZE 16384
// The bytes waiting in the ring at which BUSY rises and falls. The room above takes what a host sends before it reacts.
#define PORT_BUSY_ABOVE (PORT_RING_SIZE * 3 / 4)
#define PORT_READY_BELOW (PORT_RING_SIZE / 2)
#define PORT_REPLY_QUEUE_SIZE 512

typedef enum { PORT_UART, PORT_I2C_TARGET, PORT_SPI_TARGET } port_link_kind;

typedef struct {
  port_link_kind kind;
  int bus, receive, transmit; // for I2C, `receive` is SDA
  int clock, select;
  int busy;      // high asks the host to pause, as an inactive RTS does
  int attention; // SPI only: low while a reply waits
} port_link_wiring;

// Returns the ring. The parameter is the baud rate, the I2C address or the SPI mode.
const uint8_t *port_link_open(const port_link_wiring *wiring, uint32_t parameter);
// Lets queued replies leave, then changes the parameter.
void port_link_configure(uint32_t parameter);
// Bytes received since boot. A port that overwrites unread bytes counts them too: the caller sees the overrun.
uint32_t port_link_received(void);
// Bytes before this position are no longer needed. The port drives BUSY from it.
void port_link_release(uint32_t position);
// Queues as much as fits, and returns how much that was.
size_t port_link_send(const uint8_t *bytes, size_t count);

// On I2C and SPI the host clocks the replies out.
//
// I2C: a read takes the next reply. With none queued the clock is held low, until there is one or until the firmware is
// idle with no byte received since; then the host gets PORT_NO_REPLY. The clock is also held while BUSY is due.
//
// SPI: every byte clocked in goes to the ring, and takes the next reply out. With none queued the byte that goes out is
// 1 or 0, as the busy flag stands. While the host deselects, the output is high if a reply waits and low if not.

#define PORT_NO_REPLY 0xff

// The bytes before `received` have had all their replies, and only more bytes can bring another.
void port_link_idle(uint32_t received);
void port_link_flag(bool busy);

// The NOR flash that holds the store. Offsets count from the store's start.

#define PORT_FLASH_SECTOR 4096
// Erased in little more than the time of three sectors.
#define PORT_FLASH_BANK 65536

uint32_t port_flash_size(void);
const uint8_t *port_flash_bytes(void);
// A sector or a bank, at a multiple of its size.
void port_flash_erase(uint32_t offset, uint32_t size);
// Any offset and count; the bytes are in RAM. Bits only fall.
void port_flash_program(uint32_t offset, const uint8_t *bytes, size_t count);
