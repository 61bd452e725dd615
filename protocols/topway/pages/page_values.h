// The project, the variables, and what shapes make of them.
#pragma once

#include "page_shape.h"

#define LOCALS 8
#define STRING_MAX 127 // bytes of a string variable, without its zero
#define PAGE_TEXT_MAX 256
#define OUT_OF_RANGE (-1)

typedef struct {
  source_t project, variables;
  int32_t locals[LOCALS];
  uint32_t opened; // when the page was, in milliseconds
  int code_page, country;
} page_inputs;

extern page_inputs inputs;

// Zeros stand in for what lies outside the project.
void project_read(uint32_t offset, void *out, uint32_t count);
uint32_t project_word(uint32_t offset);
short_point shape_point(const shape *moving, int level);

// A 64-bit value is held to 32.
int32_t shape_value(const shape *bound);
// Counted from `low`, or OUT_OF_RANGE.
int32_t shape_choice(const shape *bound);
int32_t shape_level(const shape *moving);
int32_t shape_hash(const shape *bound);

// Whether a text shape's state is its value, and not a hash of its text.
static inline bool shape_holds_value(const shape *text) {
  return text->type >= VALUE_U8 && text->type <= VALUE_FLOAT;
}

// Fills in the template, and returns the length. `value` counts only if the shape holds its value.
int shape_text(const shape *text, int32_t value, char out[PAGE_TEXT_MAX]);
int32_t text_hash(const char *text, int length);
