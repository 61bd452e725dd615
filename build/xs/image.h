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

// A function object, whole. The mark keeps the collector out; it has no prototype, as that would be in RAM.
typedef struct {
  const char *name;
  txSlot instance, callback, home;
} image_native;

#define NATIVE(index, function)                                                                                        \
  {                                                                                                                    \
    #function,                                                                                                         \
        {.next = (txSlot *)&image_natives[index].callback,                                                             \
         .kind = XS_INSTANCE_KIND,                                                                                     \
         .flag = XS_MARK_FLAG | XS_CAN_CALL_FLAG | XS_DONT_PATCH_FLAG},                                                \
        {.next = (txSlot *)&image_natives[index].home,                                                                 \
         .kind = XS_CALLBACK_X_KIND,                                                                                   \
         .flag = XS_MARK_FLAG | XS_INTERNAL_FLAG,                                                                      \
         .value.callback = {function}},                                                                                \
    {                                                                                                                  \
      .kind = XS_HOME_KIND, .flag = XS_MARK_FLAG | XS_INTERNAL_FLAG                                                    \
    }                                                                                                                  \
  }

// Sorted by name.
extern const image_native image_natives[];
extern const int image_native_count;
