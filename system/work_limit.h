// A few bytes can ask for minutes of drawing. Loops whose length is the host's choice ask here before each item.
#pragma once

#include <stdbool.h>

typedef enum { WORK_UNTIMED, WORK_TIMED, WORK_STOPPED, WORK_EXEMPT } work_phase;

extern work_phase work_now;

// For a new command or timer, and whenever the running one has waited.
static inline void work_renew(void) {
  work_now = WORK_UNTIMED;
}

// For a command that draws the host's bytes as they come: its time is in proportion to them.
static inline void work_exempt(void) {
  work_now = WORK_EXEMPT;
}

// Feeds the watchdog. From two seconds after the first call on it returns false, and reports that once.
bool work_may_continue(void);
