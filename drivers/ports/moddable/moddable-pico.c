// The part of the RP2040 port that depends on who laid out the memory: here, the Moddable SDK's linker script.
#include <unistd.h>

#include "../port.h"

// Despite its name, the end of the heap.
extern char __StackLimit[];

// The heap gives memory back only from its top, and the firmware keeps what it takes.
uint32_t port_free_ram(void) {
  return (uint32_t)(__StackLimit - (char *)sbrk(0));
}
