// IS-IS's preferences, by RFC 5302: level 1, then level 2, then what was leaked down, and last the nearest
// attached router. Level 2 is the backbone here, and its summaries are the prefixes that level 1 explains.
#include "common/routing/route_choice.h"

// Each is NULL if the router is not in that level.
static const Membership *level_1_of(const Areas *areas, SwitchIndex at) {
  Memberships all = memberships_of(areas, at);
  return all.count && all.items[all.count - 1].area != BACKBONE ? &all.items[all.count - 1] : NULL;
}

static const Membership *level_2_of(const Areas *areas, SwitchIndex at) {
  Memberships all = memberships_of(areas, at);
  return all.count && all.items->area == BACKBONE ? all.items : NULL;
}

// Where the database lacks its level 2, it is taken at its word.
static bool is_attached(const Areas *areas, SwitchIndex at) {
  const Membership *member = level_1_of(areas, at);
  return member && member->flags & IS_ATTACHED && !is_drained(areas->state->graph->topology, at) &&
         (!level_2_of(areas, at) || find_backbone_link(areas, at) != NO_LINK);
}

static void pin_attachment(Areas *areas, SwitchIndex at) {
  if (level_2_of(areas, at))
    pin_link(areas, find_backbone_link(areas, at));
}

static RouteChoice choose_route(Areas *areas, MatchSources *match, SwitchIndex at) {
  const Membership *level_1 = level_1_of(areas, at), *level_2 = level_2_of(areas, at);
  RouteChoice choice = no_choice(areas);
  if (match->kind == MATCH_WAY_OUT && is_attached(areas, at)) {
    pin_attachment(areas, at);
    return choice;
  }
  if (level_1)
    offer_sources(areas, &choice, owners_in(match, level_1->area), level_1);
  if (level_2 && !is_settled_choice(choice))
    offer_sources(areas, &choice, sources_in(match, BACKBONE), level_2);
  if (level_1 && !is_settled_choice(choice))
    offer_sources(areas, &choice, summaries_in(match, level_1->area), level_1);
  return choice;
}

// What a router owns in level 2 has its own metric there, and so hides what it would carry.
static bool owns_in_level_2(Areas *areas, const Source *summary) {
  Sources owners = owners_in(summary->match, BACKBONE);
  FOR_EACH (owner, owners)
    if (owner->router == summary->router &&
        (owner->cable == NO_LINK || !is_member_down(areas->state, owner->cable))) {
      if (owner->cable != NO_LINK)
        pin_cable(areas, owner->cable);
      return true;
    }
  return false;
}

static RouteChoice choose_summary(Areas *areas, const Source *summary) {
  const Membership *level_1 = level_1_of(areas, summary->router);
  RouteChoice choice = no_choice(areas);
  if (summary->match->kind == MATCH_WAY_OUT)
    choice.cost = is_attached(areas, summary->router) ? 0 : NO_COST;
  else if (!owns_in_level_2(areas, summary))
    offer_sources(areas, &choice, owners_in(summary->match, level_1->area), level_1);
  return choice;
}

static void pin_summary(Areas *areas, const Source *summary) {
  if (summary->match->kind == MATCH_WAY_OUT)
    pin_attachment(areas, summary->router);
}

const Preferences ISIS_PREFERENCES = {choose_route, choose_summary, pin_summary};
