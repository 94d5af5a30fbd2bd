// OSPF's preferences: RFC 2328 with RFC 1583 compatibility, and border routers as in RFC 3509.
#include "common/routing/route_choice.h"

static RouteChoice choose_within_areas(Areas *areas, const MatchSources *match, SwitchIndex at) {
  RouteChoice choice = no_choice(areas);
  Memberships all = memberships_of(areas, at);
  FOR_EACH (member, all)
    if (owners_in(match, member->area).count)
      offer_sources(areas, &choice, owners_in(match, member->area), member);
  return choice;
}

// A border router with a backbone neighbour reads only the backbone's summaries. That link then hides others.
static LinkIndex find_restricting_link(const Areas *areas, SwitchIndex at) {
  return is_border(areas, at) ? find_backbone_link(areas, at) : NO_LINK;
}

static RouteChoice choose_between_areas(Areas *areas, const MatchSources *match, SwitchIndex at) {
  RouteChoice choice = no_choice(areas);
  Memberships read = memberships_of(areas, at);
  LinkIndex restricting = find_restricting_link(areas, at);
  read.count = restricting == NO_LINK ? read.count : 1;
  FOR_EACH (member, read)
    offer_sources(areas, &choice, summaries_in(match, member->area), member);
  if (restricting != NO_LINK && choice.cost == NO_COST)
    pin_link(areas, restricting);
  return choice;
}

// Each area has its own route to an ASBR. The cheapest counts, and of equals that in the highest area.
static RouteChoice choose_way_to_asbr(Areas *areas, const MatchSources *asbr, SwitchIndex at,
                                      bool reads_only_backbone) {
  RouteChoice choice = no_choice(areas);
  FOR_EACH (member, memberships_of(areas, at)) {
    Sources summaries =
        reads_only_backbone && member->area != BACKBONE ? (Sources){0} : summaries_in(asbr, member->area);
    RouteChoice here = no_choice(areas);
    offer_sources(areas, &here, owners_in(asbr, member->area), member);
    if (here.cost == NO_COST)
      offer_sources(areas, &here, summaries, member);
    else if (summaries.count)
      pin_choice(areas, here);
    offer_choice(areas, &choice, here, LATER_WINS);
  }
  return choice;
}

static RouteChoice choose_external(Areas *areas, MatchSources *match, SwitchIndex at) {
  RouteChoice choice = no_choice(areas);
  LinkIndex restricting = find_restricting_link(areas, at);
  if (restricting != NO_LINK)
    pin_link(areas, restricting);
  FOR_EACH (external, match->externals) {
    if (choice.cost != NO_COST && external->rank != external[-1].rank)
      break;
    external->asbr = sources_of_match(areas, external->asbr_match, match->is_shorter);
    RouteChoice way = choose_way_to_asbr(areas, external->asbr, at, restricting != NO_LINK);
    way.cost += way.cost == NO_COST ? 0 : external->cost;
    offer_choice(areas, &choice, way, TIES_SHARE);
  }
  return choice;
}

static RouteChoice choose_route(Areas *areas, MatchSources *match, SwitchIndex at) {
  RouteChoice choice = no_choice(areas);
  FOR_EACH (external, match->externals)
    choice.is_dead_end |= external->router == at;
  if (!is_settled_choice(choice))
    choice = choose_within_areas(areas, match, at);
  if (!is_settled_choice(choice))
    choice = choose_between_areas(areas, match, at);
  if (!is_settled_choice(choice) && match->externals.count)
    choice = choose_external(areas, match, at);
  return choice;
}

static bool needs_backbone_cable(const Areas *areas, SwitchIndex border) {
  return !(memberships_of(areas, border).items->flags & HAS_OWN_PREFIX);
}

// The backbone hears only of the routes within areas. With no backbone neighbour, a router has no others.
static RouteChoice choose_summary(Areas *areas, const Source *summary) {
  const MatchSources *match = summary->match;
  SwitchIndex at = summary->router;
  if (needs_backbone_cable(areas, at) && find_backbone_link(areas, at) == NO_LINK &&
      find_backbone_cable(areas, at) == NO_LINK)
    return no_choice(areas);
  if (match->kind == MATCH_ASBR && summary->area != BACKBONE)
    return choose_way_to_asbr(areas, match, at, true);
  RouteChoice choice = choose_within_areas(areas, match, at);
  if (summary->area == BACKBONE || !summaries_in(match, BACKBONE).count)
    return choice;
  if (choice.cost == NO_COST)
    offer_sources(areas, &choice, summaries_in(match, BACKBONE), memberships_of(areas, at).items);
  else
    pin_choice(areas, choice);
  return choice;
}

static void pin_summary(Areas *areas, const Source *summary) {
  if (summary->area != BACKBONE && needs_backbone_cable(areas, summary->router))
    pin_cable(areas, find_backbone_cable(areas, summary->router));
}

const Preferences OSPF_PREFERENCES = {choose_route, choose_summary, pin_summary};
