// What is down, as events come one after another and are undone last first. That is
// the order in which a depth-first search over scenarios needs them. routes.h has an example.
#pragma once

#include "common/network/graph.h"
#include "common/network/risks.h"

typedef struct {
  SwitchIndex from, to;
} LinkEnds;

typedef struct Routes Routes;
typedef struct Areas Areas;
typedef struct Interior Interior;

// A switch whose route an event has changed.
typedef struct {
  Routes *routes;
  SwitchIndex at;
  size_t saved; // where the state's `saved` has its words of next hops as they were, and then its distance
} RouteChange;

// A risk or some links have failed.
typedef struct {
  RiskIndex risk;  // NO_HANDLE for a list of links
  uint64_t serial; // from 1; no other event of the state has had it
  size_t first_worsened, first_change, first_saved;
} LinkEvent;

// Only this folder reads its members.
typedef struct {
  const RoutingGraph *graph;
  const Risks *risks;
  VECTOR(LinkEvent) events; // oldest first
  uint64_t last_serial;
  Areas *areas;            // made when some routes first need them
  Interior *interior;      // likewise
  LinkEnds *ends;          // by link
  uint32_t *down_causes;   // by link: how many of the failures take it down
  uint32_t *member_causes; // the same by link of the cabling; NULL if there is no other
  uint32_t *up_members;    // by link, likewise
  Limb *lengths,
      *up_lengths;  // by link: as it is now, which is infinite while it is down; and before any event
  bool has_outages; // some links are down before any event
  Handles worsened; // the links that have gone down, event after event

  VECTOR(RouteChange) changes; // of all updates that have not been undone, oldest first
  VECTOR(Limb) saved;
  size_t first_latest_change;
  Handles moved; // see RouteUpdate

  // Scratch for searches, by switch.
  uint64_t search_count, *last_search;
  SwitchIndex *orphans, *queue;
  uint32_t *queue_place;
  Limb *sum;
} LinkState;

// Nothing is down at first. Borrows both arguments. With no risks it takes no events, and no memory by link.
LinkState *link_state_new(const RoutingGraph *graph, const Risks *risks);
void link_state_free(LinkState *state);

// Takes down the links of other risks for good. It must come before any routes and any event.
void link_state_hold_down(LinkState *state, const Risks *outages);

// Takes down the links of a risk.
void link_state_fail(LinkState *state, RiskIndex risk);

// Takes down links that are up.
void link_state_fail_links(LinkState *state, IndexList links);

// Undoes the latest event, and every update of routes since.
void link_state_restore(LinkState *state);

static inline size_t event_count(const LinkState *state) { return state->events.count; }
static inline RiskIndex failed_risk(const LinkState *state, size_t event) {
  return state->events.items[event].risk;
}
// The links that the events have taken down.
static inline IndexList worsened_links(const LinkState *state) { return view_list(state->worsened); }
static inline const LinkEnds *link_ends(const LinkState *state) { return state->ends; }
static inline bool is_link_down(const LinkState *state, LinkIndex link) {
  return state->risks && state->down_causes[link];
}

static inline bool is_member_down(const LinkState *state, LinkIndex member) {
  return state->member_causes ? state->member_causes[member] : is_link_down(state, member);
}

// The events up to some point. It stands for the present scenario, and later tells whether that still holds.
typedef struct {
  size_t event_count;
  uint64_t serial; // of the last of them, or 0
} Moment;

static inline Moment present_moment(const LinkState *state) {
  return (Moment){state->events.count, state->events.count ? LAST(state->events).serial : 0};
}

// Whether none of its events has been undone.
static inline bool has_lasted(const LinkState *state, Moment moment) {
  return !moment.event_count || (moment.event_count <= state->events.count &&
                                 state->events.items[moment.event_count - 1].serial == moment.serial);
}

// Only for a topology that has a cabling of its own.
static inline uint32_t count_up_members(const LinkState *state, LinkIndex link) {
  return state->up_members[link];
}
