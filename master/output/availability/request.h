// What the flags of `pnk availability` ask for: a question for each scheme, destination and --fail.
#pragma once

#include "common/availability/scenarios/unsettled.h"
#include "common/availability/service_levels.h"
#include "common/netkat/analysis/study.h"
#include "common/network/demands.h"
#include "master/output/report/formula_report.h"

typedef struct {
  AvailabilityQuestion question;
  SwitchSet destination; // with no prefix, empty if the question is about all pairs, or all demands
  uint32_t prefix;
  Rational fail;
  uint64_t pair_count;
  Availability answer;
  PairList pairs;           // if the question lists them
  RationalFunction formula; // of the mean, with --symbolic
  Unsettled unsettled;      // with --exits
  Availability shares;      // with --by-exit; only its `by_exit` counts
} AvailabilityTask;

static inline bool has_destination(const AvailabilityTask *task) {
  return task->destination.count || task->prefix;
}

// It owns what it points to. Zeroed, it is empty.
typedef struct {
  Study study;
  VECTOR(Risks) risks;     // by --fail
  Demands demands;         // empty without --demands
  CustomerRows customers;  // take their place if there are any; by target, bound and source
  PairSources ingresses;   // without them, the sources that all tasks share
  const char *length_name; // --length, or NULL
  const char *length_unit; // or NULL
  double time_limit;       // in seconds; may be INFINITY
  bool shows_switches, shows_pairs, shows_exits;
  bool is_for_diff; // which sets it before the flags are read, and may set the demands too
  bool is_for_plan; // likewise
  Risks open_risks; // with --symbolic: where a cable fails with p, it has the study's `open_fail`
  Formulas formulas;
  bool shows_only_formulas; // to people
  VECTOR(AvailabilityTask) tasks;
} AvailabilityRequest;

// `weights` is the topology's table.
void list_ingresses(AvailabilityRequest *request, Rationals *weights);

// Takes over the rows, and joins those that differ in nothing but their volumes.
void list_customers(AvailabilityRequest *request, CustomerRows *rows, Rationals *weights);

// Fills in the task's sources and targets, and its rows if it lists pairs. False if it has no pair.
bool choose_pairs(const AvailabilityRequest *request, AvailabilityTask *task, Rationals *weights);

void availability_request_release(AvailabilityRequest *request);
