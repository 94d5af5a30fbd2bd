// How a long search learns that it must stop early, and tells how far it has come.
// An engine works in rounds. A round that is cut short is dropped, or used only as far as it is proved.
#pragma once

#include "common/availability/answer.h"

// Zeroed, it never stops and tells nobody.
typedef struct {
  size_t memory; // bytes that one job may keep; past them the engine ends with STOP_MEMORY. 0 for no limit
  StopReason (*stop_reason)(void *context); // the time limit or Ctrl-C; once given, it stays
  void (*on_round)(void *context, const Availability *so_far);
  void *context;
  void (*on_cut_search)(void *context, const Availability *so_far); // the intervals are final by then
} Watch;

// STOP_CONVERGED while there is no reason to stop. It reads the clock, so call it every millisecond or so.
static inline StopReason reason_to_stop(const Watch *watch) {
  return watch->stop_reason ? watch->stop_reason(watch->context) : STOP_CONVERGED;
}

static inline void report_round(const Watch *watch, const Availability *so_far) {
  if (watch->on_round)
    watch->on_round(watch->context, so_far);
}

static inline void report_cut_search(const Watch *watch, const Availability *so_far) {
  if (watch->on_cut_search)
    watch->on_cut_search(watch->context, so_far);
}
