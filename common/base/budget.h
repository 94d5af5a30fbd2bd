// What a piece of work may spend, and why it was cut short.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Where several parts of a work have stopped, the greatest reason stands for the whole.
typedef enum {
  NOT_STOPPED,     // nothing has cut the work short, whether it is done or still goes on
  STOP_STEP_LIMIT, // the caller may try again with more
  STOP_TOO_DEEP,   // for the stack, or for the range of a float
  STOP_MEMORY,
  STOP_CANCELLED, // by the master, which alone knows why
  STOP_TIME_LIMIT,
  STOP_INTERRUPT,
} StopReason;

typedef struct {
  size_t memory;                     // in bytes
  double steps;                      // of whatever the work counts
  StopReason (*poll)(void *context); // optional; once it has given a reason, it keeps giving one
  void *context;
} Budget;

#define UNLIMITED                                                                                            \
  { .memory = SIZE_MAX, .steps = INFINITY }

// It reads the clock, so ask about once in a millisecond.
static inline StopReason poll_budget(const Budget *budget) {
  return budget->poll ? budget->poll(budget->context) : NOT_STOPPED;
}

// Whether the work would stop at the same place again, on any rank.
static inline bool is_out_of_room(StopReason stop) { return stop == STOP_TOO_DEEP || stop == STOP_MEMORY; }

// Whether the reason came from a poll.
static inline bool is_called_off(StopReason stop) { return stop >= STOP_CANCELLED; }
