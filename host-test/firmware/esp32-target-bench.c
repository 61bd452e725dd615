// Plays a waveform to one of the ESP32 port's software targets: esp32-target-bench i2c|spi PARAMETER < events
// Each event is a letter and a number. For each "w" it prints the lines as the host sees them, and "r" with each byte
// that is received.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../drivers/ports/esp32/esp32-targets.h"

#define STEPS_PER_EVENT 40

static uint8_t replies[256], queued, sent;
static bool full, idle, flag;

void esp32_link_receive(uint8_t byte) {
  printf("r %d\n", byte);
}

bool esp32_link_is_full(void) {
  return full;
}

bool esp32_link_is_idle(void) {
  return idle;
}

bool esp32_link_flag(void) {
  return flag;
}

bool esp32_link_has_reply(void) {
  return sent != queued;
}

uint8_t esp32_link_next_reply(void) {
  return replies[sent];
}

uint8_t esp32_link_take_reply(void) {
  return replies[sent++];
}

int main(int count, char **arguments) {
  if (count != 3)
    return 2;
  bool is_i2c = strcmp(arguments[1], "i2c") == 0;
  uint32_t parameter = (uint32_t)atoi(arguments[2]);
  wire_levels host = 0, target = WIRE_CLOCK | WIRE_DATA;
  char event;
  for (unsigned value; scanf(" %c %u", &event, &value) == 2;) {
    if (event == 'q')
      replies[queued++] = (uint8_t)value;
    full = event == 'f' ? value : full;
    idle = event == 'i' ? value : idle;
    flag = event == 'b' ? value : flag;
    if (event != 'w')
      continue;
    host = value;
    for (int step = 0; step < STEPS_PER_EVENT; step++)
      target = is_i2c ? esp32_i2c_target_step(host & target, parameter) : esp32_spi_target_step(host, parameter);
    printf("w %u\n", is_i2c ? host & target : target);
  }
}
