#pragma once

#include "../../../system/binding.h"

// Has the page look at these variables again, once the burst of writes ends.
void redraw_note_write(xsMachine *the, uint32_t address, uint32_t length);
