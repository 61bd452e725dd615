#pragma once

#include "page_shape.h"

// Draws what lies in `part`, which is within the graph's box.
void graph_paint(const shape *graph, box part);
