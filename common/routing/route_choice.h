// One router's choice among the announcements of one prefix. ospf.c and isis.c have the preferences, and this
// has what they share.
//
// A traced packet must get the same next hops whatever else fails. So the ways that win are pinned. Those
// that lose need not be, as failures only make paths longer. The exception is a route that hides others, as
// one within an area hides the summaries: if it went, its router might find or announce a cheaper one. So
// each protocol pins whatever hides something.
#pragma once

#include "common/routing/match_sources.h"

// The cheapest ways so far, which are at the top of the areas' `ways`.
typedef struct {
  Cost cost;
  size_t first_way;
  bool is_dead_end; // the router has the prefix itself, so it uses neither these ways nor a shorter match
} RouteChoice;

typedef struct {
  RouteChoice (*choose_route)(Areas *areas, MatchSources *match, SwitchIndex at);
  // The route that a border router would announce in this summary.
  RouteChoice (*choose_summary)(Areas *areas, const Source *summary);
  // Pins what a summary needs besides that route.
  void (*pin_summary)(Areas *areas, const Source *summary);
} Preferences;

extern const Preferences OSPF_PREFERENCES, ISIS_PREFERENCES;

static inline const Preferences *preferences_of(const Igp *igp) {
  return igp->protocol == IGP_OSPF ? &OSPF_PREFERENCES : &ISIS_PREFERENCES;
}

static inline RouteChoice no_choice(const Areas *areas) {
  return (RouteChoice){NO_COST, areas->ways.count, false};
}
static inline bool is_settled_choice(RouteChoice choice) {
  return choice.cost != NO_COST || choice.is_dead_end;
}

// Offers a router the ways to these sources, all of which are in that one of its areas.
void offer_sources(Areas *areas, RouteChoice *choice, Sources sources, const Membership *member);

// Offers the ways of a later choice, which it uses up. On a tie, either both count or the later one.
typedef enum { TIES_SHARE, LATER_WINS } TieRule;
void offer_choice(Areas *areas, RouteChoice *choice, RouteChoice later, TieRule rule);

// The choice must be the latest. It stays on the stack.
void pin_choice(Areas *areas, RouteChoice choice);

// By the longest match that the router has a route for. The caller cuts the areas' `ways` back.
RouteChoice choose_longest_match(Areas *areas, MatchSources *match, SwitchIndex at);
