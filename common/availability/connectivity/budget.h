// What ends a piece of work before it is done.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum { ENDING_DONE, ENDING_OVER_BUDGET, ENDING_OVER_MEMORY, ENDING_STOPPED } Ending;

typedef struct {
  double budget; // of states for a sweep, and of scenarios for factoring
  double memory; // in bytes
  bool (*should_stop)(void *context);
  void *context;
} Limits;

static inline bool must_stop(const Limits *limits) {
  return limits->should_stop && limits->should_stop(limits->context);
}
