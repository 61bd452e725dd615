// The firmware reads flash in place, so it gets a copy, which follows what the model says each operation left.
#include "desktop_channel.h"

#include <stdlib.h>
#include <string.h>

static uint8_t *flash;
static uint32_t flash_size;

void desktop_flash_load(const uint8_t *bytes, size_t count) {
  if (!(flash = malloc(count + !count)))
    port_crash("the desktop port is out of memory");
  memcpy(flash, bytes, count);
  flash_size = (uint32_t)count;
}

uint32_t port_flash_size(void) {
  return flash_size;
}

const uint8_t *port_flash_bytes(void) {
  return flash;
}

static void operate(channel_message message) {
  channel_answer answer = channel_ask(message);
  if (answer.count)
    memcpy(flash + message.values[0], answer.bytes, answer.count);
}

void port_flash_erase(uint32_t offset, uint32_t size) {
  operate((channel_message){.kind = MESSAGE_FLASH_ERASE, .values = {offset, size}});
}

void port_flash_program(uint32_t offset, const uint8_t *bytes, size_t count) {
  // On a board the flash cannot be read while it is programmed.
  if ((uintptr_t)bytes - (uintptr_t)flash < flash_size)
    port_crash("flash is programmed from flash");
  operate((channel_message){MESSAGE_FLASH_PROGRAM, {offset}, bytes, count});
}
