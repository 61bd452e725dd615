// What files and spaces hold, and how they are read and checked. flash_store.c changes them.
#pragma once

#include "flash_store.h"

// A file's object holds its name, the name's CRC and the content's CRC, all ending where the content starts.
#define NAME_END 64
#define CONTENT_CRC 68
#define CONTENT 72

bool is_file_name(const char *name);
uint32_t file_name_crc(const char *name);
uint32_t file_content_crc(int file);
// The file of this name that has the flag.
int file_find_among(int flag, const char *name);
// Makes an object that the journal lists a live file, if it is whole and its name is sound.
bool file_adopt(int file);

uint32_t object_bytes_held(int object, uint32_t from, uint32_t to);
// A space's checksum is a sum over its bytes, so that a write can update it without reading the rest. FF adds nothing.
uint32_t space_sum(int space, uint32_t from, uint32_t to);
