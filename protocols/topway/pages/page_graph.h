#pragma once

#include "page_shape.h"

// The rows that its samples reach now, or its whole box if it has a background.
box graph_bounds(const shape *graph);
// Draws what lies in `part`, which is within the graph's box.
void graph_paint(const shape *graph, box part);
