// Files and spaces in flash; docs/storage.md has the design. A function that returns an int returns an object, or
// STORE_DONE, or one of the failures.
#pragma once

#include "store_data.h"

#define LONGEST_NAME 63

enum {
  STORE_DONE = 0,
  STORE_MISSING = -1,
  STORE_FULL = -2,
  STORE_CROWDED = -3,
  STORE_BAD_NAME = -4,
  STORE_BAD_RANGE = -5,
  STORE_NO_DRAFT = -6,
  STORE_REPAIRED = -7,
  STORE_DAMAGED = -8,
  STORE_TOO_NEW = -9,
  STORE_UNUSABLE = -10,
};

const char *store_explain(int failure);

// Writes nothing. After STORE_TOO_NEW or STORE_UNUSABLE, every change but store_format fails in the same way.
int store_mount(void);
int store_format(void);
uint32_t store_free(void);

int store_find(const char *name);
// The first file after `object` whose name has the prefix. Start from 0.
int store_next(const char *prefix, int object);
span store_span(int object, uint32_t offset);
uint32_t store_size(int file);
uint32_t store_crc(int file);
void store_name(int file, char name[LONGEST_NAME + 1]);
// A hash of the name, to tell a file from an earlier one that was the same object.
uint8_t store_tag(int file);
// Passes unseen an object of more than `limit` bytes. A damaged space fails once, and is then taken as it is.
bool store_intact(int object, uint32_t limit);
int store_remove(const char *name);

// `flags` may hold IN_SET and URGENT.
int store_begin(const char *name, int flags);
// Tells beforehand whether an append fits. A failure of either abandons the draft. The bytes are in RAM.
int store_expect(int draft, uint32_t count);
int store_append(int draft, const uint8_t *bytes, uint32_t count, write_pace pace);
// Gives their values to bytes of a file that were appended as FF.
int store_fill_in(int draft, uint32_t offset, const uint8_t *bytes, uint32_t count);
int store_commit(int draft);
void store_abandon(int draft);

void store_doom(const char *prefix);
void store_keep(int file);
// Returns 1 if that changed anything.
int store_commit_set(void);
void store_abandon_set(void);

// A patch is a draft, filled by store_append, that goes into a range of a space.
int store_begin_patch(int space, uint32_t address, uint32_t length);
int store_commit_patch(int draft, int space, uint32_t address);
int store_erase(int space, uint32_t address, uint32_t length);
