// A choice depends on the router's own place in the trees that it has looked at, and on what their roots
// announce. A summary in turn depends on its border router's place in other trees.
#include "common/routing/stale_routers.h"

// A border router's backbone route shows only in its other areas. A route within an area may show everywhere.
static bool add_changes_of_tree(Areas *areas, const Source *source, Handles *stale) {
  Area *area = &areas->items[source->area];
  const Tree *tree = tree_to(&area->forest, source->vertex);
  for (size_t i = tree->progress.first_change; i < tree->progress.end_change; i++) {
    const RouteChange *change = &area->state->changes.items[i];
    SwitchIndex at = area->routers.items[change->at];
    PUSH(*stale, at);
    if (!is_border(areas, at) ||
        *earlier_distance(&tree->routes, change) == tree->routes.distances[change->at])
      continue;
    if (source->kind == SOURCE_OWNER && source->area != BACKBONE)
      return false;
    FOR_EACH (member, memberships_of(areas, at))
      if (source->area == BACKBONE && member->area != BACKBONE && areas->igp->protocol == IGP_OSPF)
        APPEND(*stale, areas->items[member->area].routers);
  }
  return true;
}

static bool add_changes_of_match(Areas *areas, const MatchSources *match, Handles *stale) {
  for (size_t i = 0; match->has_cables && i < match->sources.count; i++)
    if (match->sources.items[i].cable != NO_LINK &&
        is_member_down(areas->state, match->sources.items[i].cable))
      return false;
  IndexList touched = touched_areas(areas);
  FOR_EACH (area, touched) {
    Sources sources = sources_in(match, *area);
    FOR_EACH (source, sources)
      if (source->is_in_use && !add_changes_of_tree(areas, source, stale))
        return false;
  }
  FOR_EACH (external, match->externals)
    if (external->asbr && !add_changes_of_match(areas, external->asbr, stale))
      return false;
  return true;
}

static bool is_cut_from_backbone(const Areas *areas, SwitchIndex at) {
  return at < areas->state->graph->topology->switches.count && is_border(areas, at) &&
         find_backbone_link(areas, at) == NO_LINK;
}

// Such a router reads and announces other summaries, and in IS-IS is no longer attached.
static bool may_cut_off_border(const Areas *areas) {
  const LinkState *state = areas->state;
  for (size_t i = LAST(state->events).first_worsened; i < state->worsened.count; i++) {
    LinkEnds ends = state->ends[state->worsened.items[i]];
    if (is_cut_from_backbone(areas, ends.from) || is_cut_from_backbone(areas, ends.to))
      return true;
  }
  // An attachment to a LAN that has no other router left is part of no live link.
  const Topology *cabling = cabling_of(state->graph->topology);
  if (cabling->lan_count)
    FOR_EACH (member, index_list(&state->risks->members, LAST(state->events).risk))
      if (is_cut_from_backbone(areas, cabling->links.items[*member].to))
        return true;
  return false;
}

bool list_stale_routers(Areas *areas, MatchSources *match, Handles *stale) {
  if (may_cut_off_border(areas))
    return false;
  for (; match; match = match->shorter)
    if (!add_changes_of_match(areas, match, stale))
      return false;
  return true;
}
