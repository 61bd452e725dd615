// The tables that build/bytecode.ts generates. All of them stay in flash.
#pragma once

#include "xsAll.h"

#define IMAGE_NAME_BUCKETS 251

#define SYMBOL_KEY(description) {.kind = XS_STRING_X_KIND, .flag = XS_MARK_FLAG, .value.string = description}
#define NAME_KEY(chain, id, name, hash)                                                                                \
  {                                                                                                                    \
    .next = (txSlot *)(chain), .kind = XS_KEY_X_KIND, .flag = XS_DONT_ENUM_FLAG | XS_MARK_FLAG, .ID = id,              \
    .value.key = {name, hash}                                                                                          \
  }

extern const txSlot *const image_keys[];
extern const txSlot *const image_names[IMAGE_NAME_BUCKETS];
// Whether any script mentions the key. A built-in method that none mentions is not built.
extern const bool image_key_used[];
extern const int image_key_count;

typedef struct {
  const char *name;
  const char *bytes;
  txSize length;
} image_blob;

// Each ends with a null name.
extern const image_blob image_scripts[], image_resources[];

typedef struct {
  const char *name;
  txCallback function;
} image_native;

// Sorted by name.
extern const image_native image_natives[];
extern const int image_native_count;
