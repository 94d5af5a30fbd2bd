// How a long search learns that it must stop early, and tells how far it has come.
// An engine works in rounds. A round that is cut short is dropped, or used only as far as it is proved.
#pragma once

#include "common/availability/answer.h"
#include "common/base/clock.h"

#include <signal.h>

// Zeroed, it never stops and tells nobody.
typedef struct {
  double deadline;                          // by clock_seconds(); 0 for none
  const volatile sig_atomic_t *interrupted; // set by Ctrl-C
  size_t memory; // bytes that one job may keep; past them the engine ends with STOP_MEMORY. 0 for no limit
  void (*on_round)(void *context, const Availability *so_far);
  void *context;
} Watch;

// STOP_CONVERGED while there is no reason to stop. It reads the clock, so call it every millisecond or so.
static inline StopReason reason_to_stop(const Watch *watch) {
  if (watch->interrupted && *watch->interrupted)
    return STOP_INTERRUPT;
  return watch->deadline && clock_seconds() >= watch->deadline ? STOP_TIME_LIMIT : STOP_CONVERGED;
}

static inline void report_round(const Watch *watch, const Availability *so_far) {
  if (watch->on_round)
    watch->on_round(watch->context, so_far);
}
