#include "common/routing/route_choice.h"

// A trace must work each summary out once, to pin what that hides. Otherwise once in a scenario will do.
static uint64_t present_stamp(const Areas *areas) {
  return areas->support ? 2 * areas->trace : 2 * present_moment(areas->state).serial + 1;
}

static Cost announced_cost(Areas *areas, Source *source) {
  if (source->kind != SOURCE_COMPUTED_SUMMARY)
    return source->cable != NO_LINK && is_member_down(areas->state, source->cable) ? NO_COST : source->cost;
  if (source->cost_stamp != present_stamp(areas)) {
    RouteChoice choice = preferences_of(areas->igp)->choose_summary(areas, source);
    areas->ways.count = choice.first_way;
    source->cost = choice.cost;
    source->cost_stamp = present_stamp(areas);
  }
  return source->cost;
}

// A router that announces a range discards what it has no longer match for, and so takes no such range from
// another.
static bool is_ignored(const Source *source, SwitchIndex at) {
  if (source->kind == SOURCE_FIXED_SUMMARY)
    return list_has(view_list(source->match->fixed_announcers), at);
  return source->kind == (source->router == at ? SOURCE_COMPUTED_SUMMARY : SOURCE_MUTED_OWNER);
}

void offer_sources(Areas *areas, RouteChoice *choice, Sources sources, const Membership *member) {
  Area *area = &areas->items[member->area];
  FOR_EACH (source, sources) {
    if (is_ignored(source, member->at))
      continue;
    source->is_in_use = true;
    Cost cost = cost_in_tree(area, tree_to(&area->forest, source->vertex), member->vertex);
    cost = cost == NO_COST ? cost : cost + announced_cost(areas, source);
    if (cost >= NO_COST)
      continue;
    if (source->router == member->at) {
      choice->is_dead_end = true;
      if (source->cable != NO_LINK)
        pin_cable(areas, source->cable);
    }
    if (cost < choice->cost)
      areas->ways.count = choice->first_way;
    if (cost <= choice->cost) {
      choice->cost = cost;
      PUSH(areas->ways, {source, member->vertex});
    }
  }
}

void offer_choice(Areas *areas, RouteChoice *choice, RouteChoice later, TieRule rule) {
  if (later.cost > choice->cost || later.cost == NO_COST) {
    areas->ways.count = later.first_way;
  } else if (later.cost < choice->cost || rule == LATER_WINS) {
    size_t count = areas->ways.count - later.first_way;
    memmove(areas->ways.items + choice->first_way, areas->ways.items + later.first_way, count * sizeof(Way));
    areas->ways.count = choice->first_way + count;
    choice->cost = later.cost;
  }
}

static void pin_source(Areas *areas, Source *source) {
  if (source->pinned_trace == areas->trace)
    return;
  source->pinned_trace = areas->trace;
  if (source->cable != NO_LINK)
    pin_cable(areas, source->cable);
  if (source->kind != SOURCE_COMPUTED_SUMMARY)
    return;
  RouteChoice choice = preferences_of(areas->igp)->choose_summary(areas, source);
  pin_choice(areas, choice);
  areas->ways.count = choice.first_way;
  preferences_of(areas->igp)->pin_summary(areas, source);
}

void pin_choice(Areas *areas, RouteChoice choice) {
  for (size_t i = choice.first_way; areas->support && i < areas->ways.count; i++) {
    Way way = areas->ways.items[i];
    Area *area = &areas->items[way.source->area];
    pin_paths(areas, area, area->forest.trees[way.source->vertex], way.from);
    pin_source(areas, way.source);
  }
}

RouteChoice choose_longest_match(Areas *areas, MatchSources *match, SwitchIndex at) {
  const Preferences *preferences = preferences_of(areas->igp);
  for (; match; match = shorter_match(areas, match)) {
    RouteChoice choice = preferences->choose_route(areas, match, at);
    if (is_settled_choice(choice))
      return choice;
    if (list_has(view_list(match->fixed_announcers), at))
      break;
  }
  return no_choice(areas);
}
