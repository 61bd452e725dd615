// For natives that take bytes from script.
#pragma once

#include <string.h>

#include "../system/binding.h"
#include "source.h"

// An argument that is a Uint8Array, or a string as UTF-8. Valid until script next allocates.
static inline span bytes_or_string(xsMachine *the, int index) {
  void *bytes;
  xsUnsignedValue length;
  if (xsmcTypeOf(xsArg(index)) == xsReferenceType) {
    xsmcGetBufferReadable(xsArg(index), &bytes, &length);
  } else {
    bytes = xsmcToString(xsArg(index));
    length = (xsUnsignedValue)strlen(bytes);
  }
  return (span){bytes, length};
}
