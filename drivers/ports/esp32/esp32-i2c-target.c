#include "esp32-targets.h"

#define BOTH_LINES (WIRE_CLOCK | WIRE_DATA)
// Between putting out a bit and letting a held clock go: the data line may take a microsecond to rise.
#define SETTLING_STEPS 16

typedef enum { BUS_FREE, NOT_ADDRESSED, ADDRESS, RECEIVING, SENDING } transfer_phase;

static struct {
  transfer_phase phase;
  wire_levels lines;
  wire_levels held; // low, by this target
  unsigned clocks;  // rising edges in this byte; the ninth is the acknowledgement's
  uint8_t shifter;
  bool host_reads;
  bool awaits_firmware;
  unsigned settling;
} i2c;

static IRAM_ATTR void put_data(bool high) {
  i2c.held = high ? i2c.held & ~WIRE_DATA : i2c.held | WIRE_DATA;
}

static IRAM_ATTR void on_rising_clock(bool data) {
  if (i2c.clocks++ < 8)
    i2c.shifter = (uint8_t)(i2c.shifter << 1 | data);
  else if (i2c.phase == SENDING && data)
    i2c.phase = NOT_ADDRESSED;
}

static IRAM_ATTR void acknowledge(uint32_t address) {
  if (i2c.phase == RECEIVING) {
    esp32_link_receive(i2c.shifter);
  } else if (i2c.phase == ADDRESS) {
    i2c.host_reads = i2c.shifter & 1;
    if (i2c.shifter >> 1 != address)
      i2c.phase = NOT_ADDRESSED;
  }
  put_data(i2c.phase == SENDING || i2c.phase == NOT_ADDRESSED);
}

static IRAM_ATTR void on_falling_clock(uint32_t address) {
  if (i2c.clocks == 8) {
    acknowledge(address);
  } else if (i2c.clocks == 9) {
    i2c.clocks = 0;
    i2c.phase = i2c.host_reads ? SENDING : RECEIVING;
    i2c.awaits_firmware = i2c.host_reads || esp32_link_is_full();
    i2c.held = i2c.awaits_firmware ? WIRE_CLOCK : 0;
  } else if (i2c.phase == SENDING) {
    put_data(i2c.shifter & 0x80);
  }
}

// True once the next byte can move.
static IRAM_ATTR bool prepare_byte(void) {
  if (i2c.phase == RECEIVING)
    return !esp32_link_is_full();
  // The firmware queues its replies before it goes idle, so these are read in the opposite order.
  bool is_idle = esp32_link_is_idle(), has_reply = esp32_link_has_reply();
  if (!has_reply && !is_idle)
    return false;
  i2c.shifter = has_reply ? esp32_link_take_reply() : PORT_NO_REPLY;
  put_data(i2c.shifter & 0x80);
  return true;
}

IRAM_ATTR wire_levels esp32_i2c_target_step(wire_levels lines, uint32_t address) {
  wire_levels changed = lines ^ i2c.lines;
  bool data = lines & WIRE_DATA, clock_stayed_high = lines & ~changed & WIRE_CLOCK;
  i2c.lines = lines;

  // On a free bus, the clock may have fallen too by the time a start is seen.
  if (changed & WIRE_DATA && (clock_stayed_high || i2c.phase == BUS_FREE)) {
    i2c.phase = data ? BUS_FREE : ADDRESS;
    i2c.clocks = 0;
  } else if (changed & WIRE_CLOCK && i2c.phase >= ADDRESS) {
    if (lines & WIRE_CLOCK)
      on_rising_clock(data);
    else
      on_falling_clock(address);
  }

  if (i2c.awaits_firmware && prepare_byte()) {
    i2c.awaits_firmware = false;
    i2c.settling = SETTLING_STEPS;
  } else if (i2c.settling > 0 && --i2c.settling == 0) {
    i2c.held &= ~WIRE_CLOCK;
  }
  return (BOTH_LINES & ~i2c.held) | (i2c.phase == BUS_FREE ? WIRE_AT_REST : 0) | (i2c.settling ? WIRE_SETTLING : 0);
}
