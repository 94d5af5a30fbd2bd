// What `load` is asked: the network, its demands and capacities, and the failures to try.
#pragma once

#include "common/base/error.h"
#include "common/network/demands.h"
#include "common/network/risks.h"
#include "common/routing/schemes.h"

// It borrows the topology, in whose table all numbers are.
typedef struct {
  const Topology *topology;
  const Scheme *scheme; // one that has a protocol
  Risks risks;          // none is certain
  Risks outages;        // those that are, and so are down in every scenario
  Demands demands;      // normalised
  Handles volumes;      // by demand and then by period, in place of the demands' own; empty with one period
  Handles capacities; // by link of the cabling, each above 0; empty if none is known; see capacity_of_link()
  Rational limit;     // the utilisation above which a link is overloaded
  uint32_t max_failures;
  bool is_transit_only; // what starts or ends at a switch that is down does not count as lost
  bool is_exact;        // for the probabilities; loads are always exact
} LoadQuestion;

// Takes over the risks, and sets the certain ones apart.
void set_load_risks(LoadQuestion *question, Risks risks);

// With the outages down. The caller frees it.
LinkState *link_state_for(const LoadQuestion *question, const RoutingGraph *graph);

void load_question_release(LoadQuestion *question);

// NO_RATIONAL if it is not known. An exit may lack one beside links that have theirs, and the reverse.
static inline Rational capacity_of_link(const LoadQuestion *question, LinkIndex member) {
  return question->capacities.count ? question->capacities.items[member] : NO_RATIONAL;
}

// An exit is a link for the reports only if it has a capacity.
static inline bool is_reported_link(const LoadQuestion *question, LinkIndex member) {
  return capacity_of_link(question, member) != NO_RATIONAL ||
         exit_of_link(cabling_of(question->topology), member) == NO_EXIT;
}

// A network whose links are all gone lacks none.
static inline bool lacks_capacities(const LoadQuestion *question) {
  return !question->capacities.count && question->topology->links.count;
}

static inline size_t count_periods(const LoadQuestion *question) {
  return question->volumes.count ? question->volumes.count / question->demands.count : 1;
}

static inline Rational volume_in_period(const LoadQuestion *question, size_t demand, size_t period) {
  return question->volumes.count ? question->volumes.items[demand * count_periods(question) + period]
                                 : question->demands.items[demand].volume;
}

// Refuses, with their number, more scenarios than this many ranks could ever get through.
bool check_scenario_count(const LoadQuestion *question, size_t ranks, Error *error);
