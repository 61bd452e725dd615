// Uncompressed images, read from a source in order.
#pragma once

#include "../storage/source.h"
#include "raster.h"

// As in canvas.ts.
enum { IMAGE_MONO, IMAGE_RGB332, IMAGE_RGB565, IMAGE_RGB666, IMAGE_RGB888, IMAGE_TRANSPARENT = 8 };

uint16_t color_from_rgb332(unsigned byte);
// Reads the whole image, seen or not. False if the source ended first; what there was is drawn.
bool raster_image(box area, int format, reader *in);
void raster_video(box area, int format, reader *in);
void raster_write_memory(int address, int count, reader *in);
