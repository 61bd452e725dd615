// The sparse memory, for other kernels. sparse.ts describes it.
#pragma once

#include "../system/binding.h"
#include "source.h"

// Throws as writeSparse does.
void sparse_write(xsMachine *the, uint32_t address, source_t source, uint32_t offset, uint32_t length);

// Returns a source that goes on showing the memory as it is now, by keeping the pages that change. If that gets in the
// way of a change, `last_call` runs first, and the source then follows the memory again, as it does after a thaw.
source_t sparse_freeze(void (*last_call)(void));
void sparse_thaw(void);
