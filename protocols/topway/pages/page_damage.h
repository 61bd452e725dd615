// The areas of the screen that wait to be drawn again.
#pragma once

#include "../../../graphics/box.h"

void damage_clear(void);
void damage_add(box area);
// Removes the oldest area. False if there is none.
bool damage_take(box *area);
