// What the XS engine needs to know of the stand-alone builds: one machine, one thread, no parser, no debugger.
#pragma once

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define mxMachinePlatform void *waiterCondition, *waiterData, *waiterLink;

#define mxUseDefaultMachinePlatform 1
#define mxUseDefaultChunkAllocation 1
#define mxUseDefaultSlotAllocation 1
#define mxUseDefaultQueuePromiseJobs 1
#define mxUseDefaultSharedChunks 1
#define mxUseDefaultCStackLimit 0

#define mxOptimize 1
#define mxNoConsole 1
#ifndef mxBoundsCheck
#define mxBoundsCheck 1
#endif
#ifdef mxRun
#define mxRegExp 0
#endif

// A Cortex-M0+ faults on every unaligned access.
#ifdef __ARM_ARCH_6M__
#define mxUnalignedAccess 0
#define mxMisalignedSettersCrash 1

static inline uint16_t platform_read16(const void *from) {
  const uint8_t *bytes = from;
  return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint32_t platform_read32(const void *from) {
  return platform_read16(from) | (uint32_t)platform_read16((const uint8_t *)from + 2) << 16;
}

#define c_read16 platform_read16
#define c_read32 platform_read32
#endif
