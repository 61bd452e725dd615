// Shorthand for functions that script calls.
#pragma once

#include "xsmc.h"

#define ARG_INT(index) xsmcToInteger(xsArg(index))
#define ARG_BOOL(index) xsmcToBoolean(xsArg(index))

#define RETURN_INT(value)                                                                                              \
  do {                                                                                                                 \
    xsIntegerValue result_ = (xsIntegerValue)(value);                                                                  \
    xsmcSetInteger(xsResult, result_);                                                                                 \
    return;                                                                                                            \
  } while (0)

#define RETURN_BOOL(value)                                                                                             \
  do {                                                                                                                 \
    xsBooleanValue result_ = (value) ? 1 : 0;                                                                          \
    xsmcSetBoolean(xsResult, result_);                                                                                 \
    return;                                                                                                            \
  } while (0)
