// newlib-nano copies and fills a byte at a time. XS does both to whole slots of 16 bytes, for every call of a function.
#include <string.h>

#include "../../port.h"

// Or the compiler turns each loop back into a call of the function it is in.
#pragma GCC optimize("Os", "no-tree-loop-distribute-patterns")

#define BLOCK 16

static inline __attribute__((always_inline)) bool aligned(const void *one, const void *other) {
  return ((uintptr_t)one | (uintptr_t)other) % sizeof(uint32_t) == 0;
}

// Reads each block before it writes it, so the destination may overlap from below.
static inline __attribute__((always_inline)) void copy_upwards(uint8_t *to, const uint8_t *from, size_t count) {
  if (aligned(to, from)) {
    for (; count >= BLOCK; count -= BLOCK)
      __asm volatile("ldmia %1!, {r4-r7}\nstmia %0!, {r4-r7}" : "+l"(to), "+l"(from)::"r4", "r5", "r6", "r7", "memory");
    for (; count >= sizeof(uint32_t); count -= sizeof(uint32_t))
      __asm volatile("ldmia %1!, {r4}\nstmia %0!, {r4}" : "+l"(to), "+l"(from)::"r4", "memory");
  }
  for (size_t index = 0; index < count; index++)
    to[index] = from[index];
}

PORT_HOT void *memcpy(void *restrict destination, const void *restrict source, size_t count) {
  copy_upwards(destination, source, count);
  return destination;
}

PORT_HOT void *memmove(void *destination, const void *source, size_t count) {
  if ((uintptr_t)destination - (uintptr_t)source >= count)
    copy_upwards(destination, source, count);
  else
    while (count--)
      ((uint8_t *)destination)[count] = ((const uint8_t *)source)[count];
  return destination;
}

PORT_HOT void *memset(void *destination, int value, size_t count) {
  uint8_t *to = destination;
  const uint32_t pattern = (uint8_t)value * 0x01010101u;
  if (aligned(to, NULL)) {
    for (; count >= BLOCK; count -= BLOCK)
      __asm volatile(".rept 4\nstmia %0!, {%1}\n.endr" : "+l"(to) : "l"(pattern) : "memory");
    for (; count >= sizeof pattern; count -= sizeof pattern)
      __asm volatile("stmia %0!, {%1}" : "+l"(to) : "l"(pattern) : "memory");
  }
  while (count--)
    to[count] = (uint8_t)value;
  return destination;
}
