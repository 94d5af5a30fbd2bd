// What `pnk availability` asks: for which pairs, under which routes and risks, and how precisely.
// A pair is a source and a target. Its unavailability is the probability that its packet does not count.
#pragma once

#include "common/base/budget.h"
#include "common/network/risks.h"
#include "common/routing/schemes.h"

typedef struct {
  SwitchIndex at;
  Rational weight; // in the mean: its ingresses, or a demand's volume, which may be 0
} PairSource;

typedef VECTOR(PairSource) PairSources;

typedef struct {
  Handles switches; // rising; any of them delivers, and only anycast has more than one.
                    // An external destination has none
  // A range of the question's sources, by rising switch. Targets may share a range, so it may include
  // the target's own switch: that is no pair. FOR_EACH_SOURCE skips it.
  uint32_t first_source, source_count;
  bool has_own_bound; // then `within` takes the place of the question's. No engine sees one; see
                      // pair_classes.h
  Rational within;
  uint32_t prefix; // the one that the switches own, or NO_PREFIX
} Target;

typedef enum { ROUTES_RECOMPUTED, ROUTES_FIXED } RouteMode;

// Every Rational is in the topology's table.
typedef struct {
  const Topology *topology;
  const Risks *risks;
  const Scheme *scheme;
  RouteMode routes;
  Handles via;            // rising switches, of which a packet must pass one; empty for no such rule
  Handles through;        // likewise the exits, of which a packet to an external destination must take one
  Rational within;        // the longest trip that counts, or NO_RATIONAL
  PairSources sources;    // borrowed if it has no capacity
  VECTOR(Target) targets; // each has a pair, and some pair has a positive weight

  double precision; // 0: the ends of each interval must meet
  bool is_exact;    // also give fractions; the precision is then 0
  Rational allowed; // go on until the worst pair is proved to be within this or not; or NO_RATIONAL
  uint32_t saving_count, cut_count;
  bool lists_pairs; // each pair is narrowed to the precision, and has its interval in the answer
  bool lists_exits; // their shares are found, and no savings; all targets must be external
  bool only_cuts;   // of its first pair: no interval is narrowed
  size_t memory;    // the bytes that one job may keep; 0 for no limit
} AvailabilityQuestion;

// Whether several switches, or exits, deliver it.
static inline bool is_anycast(const Target *target) { return target->switches.count != 1; }

static inline SwitchIndex own_switch(const Target *target) {
  return target->switches.count ? target->switches.items[0] : NO_SWITCH;
}

#define FOR_EACH_SOURCE(source, question, target)                                                            \
  for (const PairSource *(source) = (question)->sources.items + (target)->first_source;                      \
       (source) < (question)->sources.items + (target)->first_source + (target)->source_count; (source)++)   \
    if ((source)->at != own_switch(target))

// Whether a packet counts exactly when some path is left that passes no drained switch.
bool is_plain_connectivity(const AvailabilityQuestion *question);

static inline Rational bound_of_target(const AvailabilityQuestion *question, const Target *target) {
  return target->has_own_bound ? target->within : question->within;
}

// A copy that borrows from the question, and asks only for its mean and its maximum, in fractions.
static inline AvailabilityQuestion for_exact_summary(const AvailabilityQuestion *question) {
  AvailabilityQuestion exactly = *question;
  exactly.is_exact = true;
  exactly.lists_pairs = false;
  exactly.precision = exactly.saving_count = exactly.cut_count = 0;
  return exactly;
}

// That of a runner or a job, with the question's memory.
static inline Budget budget_for(const AvailabilityQuestion *question, Budget budget) {
  budget.memory = question->memory ? question->memory : SIZE_MAX;
  return budget;
}

// Neither takes time in the pairs. The second is by entry of the question's sources, for the caller to free.
uint64_t count_pairs(const AvailabilityQuestion *question);
uint32_t *count_pairs_by_source(const AvailabilityQuestion *question);

void availability_question_release(AvailabilityQuestion *question);
