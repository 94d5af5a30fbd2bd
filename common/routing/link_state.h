// What is down, as risks fail one after another and are restored last first. See repair.h for an example.
#pragma once

#include "common/base/limbs.h"
#include "common/network/graph.h"
#include "common/network/risks.h"

// A set of links is an array of words. Word s has a bit for each of the first 64 links of switch s, by rising
// port. A switch with more links has further words, after those of all switches.
typedef struct {
  LinkIndex first, end; // the links of its bits
  uint32_t next;        // the same switch's next word, or NO_HANDLE
} LinkWord;

typedef struct {
  SwitchIndex from, to;
  uint32_t word, bit; // its place in a set of links
} LinkEnds;

typedef struct ShortestPaths ShortestPaths;

// A switch that a repair has changed.
typedef struct {
  ShortestPaths *paths;
  SwitchIndex at;
  size_t saved; // where the outage's `saved` has its words of best links as they were, and then its distance
} PathChange;

typedef struct {
  RiskIndex risk;
  size_t first_cut, first_change, first_saved;
} Failure;

typedef struct {
  const RoutingGraph *graph;
  const Risks *risks;
  LinkEnds *ends; // by link
  VECTOR(LinkWord) words;

  VECTOR(Failure) failures;              // oldest first
  uint32_t *link_causes, *switch_causes; // by link and by switch: how many of the failures take it down
  Handles cut;                           // the links that are down, in the order in which they went

  size_t width;               // the limbs of a length or a distance
  Limb *lengths, *up_lengths; // by link: as it is now, which is infinite while it is down; and while it is up
  Limb *infinity;             // more than any path's length; twice that still fits

  bool is_plain; // the usual case, which has code of its own: one limb, and one word for each switch

  VECTOR(PathChange) changes; // of all repairs that have not been undone, oldest first
  VECTOR(Limb) saved;

  // Of the latest repair or search: the switches whose distance it changed and that have a path, nearest
  // first; and all whose distance it changed. No other switch has a best link to one of them.
  Handles settled, orphans;

  // Scratch for repairs.
  uint64_t repair_count, *last_repair; // by switch: the repair that last changed it
  SwitchIndex *queue;
  uint32_t *queue_position;
  Limb *sum;
} Outage;

// Nothing is down at first. Borrows both arguments.
Outage *outage_new(const RoutingGraph *graph, const Risks *risks);
void outage_free(Outage *outage);

// Takes down the links and switches of a risk.
void outage_fail(Outage *outage, RiskIndex risk);

// Undoes the latest failure, and every repair since.
void outage_restore(Outage *outage);

static inline bool is_link_down(const Outage *outage, LinkIndex link) { return outage->link_causes[link]; }
static inline bool is_switch_down(const Outage *outage, SwitchIndex at) { return outage->switch_causes[at]; }

// The links that were up until the latest failure.
static inline IndexList latest_cut(const Outage *outage) {
  size_t first = LAST(outage->failures).first_cut;
  return (IndexList){outage->cut.items + first, outage->cut.count - first};
}
