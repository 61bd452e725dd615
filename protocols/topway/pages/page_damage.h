// The areas of the screen that wait to be drawn again.
#pragma once

#include "../../../graphics/box.h"

void damage_clear(void);
void damage_add(box area);
// The oldest area, or NULL. Whoever draws it moves its top down, and an empty one is dropped.
box *damage_next(void);
