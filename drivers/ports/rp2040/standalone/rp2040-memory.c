// newlib-nano copies and fills a byte at a time. These move words where they can.
#include <string.h>

#include "../../port.h"

// Or the compiler turns each loop back into a call of the function it is in, or into slower indexing.
#pragma GCC optimize("no-tree-loop-distribute-patterns", "no-ivopts")

typedef uint32_t __attribute__((may_alias)) word;
typedef struct __attribute__((may_alias)) {
  uint32_t words[4]; // the size of a slot in XS
} block;

PORT_HOT void *memcpy(void *restrict destination, const void *restrict source, size_t count) {
  uint8_t *to = destination;
  const uint8_t *from = source;
  if (((uintptr_t)to | (uintptr_t)from) % sizeof(word) == 0) {
    for (; count >= sizeof(block); count -= sizeof(block), to += sizeof(block), from += sizeof(block))
      *(block *)to = *(const block *)from;
    for (; count >= sizeof(word); count -= sizeof(word), to += sizeof(word), from += sizeof(word))
      *(word *)to = *(const word *)from;
  }
  while (count--)
    to[count] = from[count];
  return destination;
}

PORT_HOT void *memset(void *destination, int value, size_t count) {
  uint8_t *to = destination;
  if ((uintptr_t)to % sizeof(word) == 0) {
    word pattern = (uint8_t)value * 0x01010101u;
    for (; count >= sizeof(block); count -= sizeof(block), to += sizeof(block))
      ((word *)to)[0] = ((word *)to)[1] = ((word *)to)[2] = ((word *)to)[3] = pattern;
    for (; count >= sizeof(word); count -= sizeof(word), to += sizeof(word))
      *(word *)to = pattern;
  }
  while (count--)
    to[count] = (uint8_t)value;
  return destination;
}

PORT_HOT void *memmove(void *destination, const void *source, size_t count) {
  uint8_t *to = destination;
  const uint8_t *from = source;
  bool upwards = (uintptr_t)to - (uintptr_t)from < count;
  if (((uintptr_t)to | (uintptr_t)from | count) % sizeof(word) != 0) {
    for (size_t done = 0; done < count; done++)
      to[upwards ? count - 1 - done : done] = from[upwards ? count - 1 - done : done];
  } else if (upwards) {
    while (count) {
      count -= sizeof(word);
      *(word *)(to + count) = *(const word *)(from + count);
    }
  } else {
    bool apart = (uintptr_t)from - (uintptr_t)to >= sizeof(block);
    for (; apart && count >= sizeof(block); count -= sizeof(block), to += sizeof(block), from += sizeof(block))
      *(block *)to = *(const block *)from;
    for (size_t at = 0; at < count; at += sizeof(word))
      *(word *)(to + at) = *(const word *)(from + at);
  }
  return destination;
}
