#include "master/input/network/candidates.h"

void take_down_candidates(NetworkInput *network, uint32_t group) {
  CandidateBook *book = &network->candidates;
  FOR_EACH (membership, book->groups)
    book->candidates.items[book->links.items[membership->member].candidate].is_down |=
        membership->srlg == group;
}

static void set_if_other(TopologyEdits *edits, EditKind kind, LinkIndex link, uint32_t value,
                         uint32_t earlier) {
  if (value != earlier)
    PUSH(*edits, {kind, link, value});
}

// Those that make a link like the listed one. It is one of the cabling, or of the latest new cable.
static void add_edits(const NetworkInput *network, const CandidateLink *listed, LinkIndex link,
                      Rational capacity, TopologyEdits *edits) {
  const Topology *cabling = cabling_of(network->topology);
  const CandidateBook *book = &network->candidates;
  bool is_new = link >= NEW_LINK_THERE;
  set_if_other(edits, EDIT_COST, link, listed->link.cost,
               is_new ? NO_RATIONAL : cabling->links.items[link].cost);
  set_if_other(edits, EDIT_FAIL, link, listed->link.fail,
               is_new ? NO_RATIONAL : cabling->links.items[link].fail);
  set_if_other(edits, EDIT_LENGTH, link, listed->length,
               is_new ? NO_RATIONAL : item_or_none(cabling->lengths, link));
  set_if_other(edits, EDIT_CAPACITY, link, capacity,
               is_new ? NO_RATIONAL : item_or_none(cabling->capacities, link));
  set_if_other(edits, EDIT_BUNDLE, link, listed->bundle, NO_HANDLE);
  if (listed->sets_groups && !is_new)
    PUSH(*edits, {EDIT_LEAVE_GROUPS, link, 0});
  SrlgMembers own = srlgs_of_member(&book->groups, (uint32_t)(listed - book->links.items));
  FOR_EACH (membership, own)
    PUSH(*edits, {EDIT_JOIN_GROUP, link, membership->srlg});
}

static bool check_new_cable(const NetworkInput *network, const CandidateLink *listed, bool lacks_capacity,
                            Error *error) {
  const char *origin = network->candidates.candidates.items[listed->candidate].origin;
  if (lacks_capacity)
    return bad_input(
        error, "%s: the new cable has no capacity, and others have; give it one, or use --capacity", origin);
  Handles areas = network->topology->igp
                      ? areas_for_new_cable(network->topology->igp, listed->from, listed->link.to)
                      : (Handles){0};
  bool has_area = areas.count || !network->topology->igp;
  RELEASE(areas);
  return has_area ||
         bad_input(error, "%s: the two routers share no area, so a cable between them would be in none",
                   origin);
}

static bool needs_capacities(const LoadQuestion *load) {
  bool needs = false;
  for (LinkIndex link = 0; load && link < load->capacities.count; link++)
    needs |= load->capacities.items[link] != NO_RATIONAL &&
             exit_of_link(cabling_of(load->topology), link) == NO_EXIT;
  return needs;
}

static bool add_link_of(NetworkInput *network, const CandidateLink *listed, bool needs_capacity,
                        Rational default_capacity, TopologyEdits *edits, Error *error) {
  const Topology *cabling = cabling_of(network->topology);
  ListedCandidate *candidate = &network->candidates.candidates.items[listed->candidate];
  if (listed->capacity == RATIONAL_ZERO)
    return bad_input(error, "%s: a capacity must be above 0", candidate->origin);
  if (listed->upgraded_port != NO_HANDLE) {
    LinkIndex link = topology_link_at(cabling, listed->from, listed->upgraded_port);
    if (link != NO_LINK)
      add_edits(network, listed, link, listed->capacity, edits);
    return true;
  }
  Rational capacity = listed->capacity == NO_RATIONAL ? default_capacity : listed->capacity;
  bool is_first = !edits->count;
  candidate->is_down |= list_has(view_list(cabling->down_switches), listed->from);
  if (is_first)
    PUSH(*edits, {EDIT_NEW_CABLE, listed->from, listed->link.to});
  add_edits(network, listed, is_first ? NEW_LINK_THERE : NEW_LINK_BACK, capacity, edits);
  return check_new_cable(network, listed, needs_capacity && capacity == NO_RATIONAL, error);
}

static bool check_bundles(const NetworkInput *network, const ListedCandidate *listed, TopologyEdits edits,
                          Error *error) {
  if (!cabling_of(network->topology)->bundles.count)
    return true;
  Variant variant = variant_of(network->topology);
  APPEND(variant.edits, edits);
  LinkIndex odd = NO_LINK;
  const char *flaw = variant_apply(&variant) ? NULL : flaw_of_bundles(&variant.cabling, &odd);
  if (flaw)
    bad_input(error, "%s: with it, the bundle '%s' %s", listed->origin,
              bundle_of_member(&variant.cabling, odd)->name, flaw);
  variant_release(&variant);
  return !flaw;
}

bool list_plan_candidates(NetworkInput *network, const LoadQuestion *load, Rational default_capacity,
                          PlanCandidates *candidates, Error *error) {
  const CandidateBook *book = &network->candidates;
  bool done = true, needs_capacity = needs_capacities(load);
  size_t next = 0;
  for (uint32_t index = 0; done && index < book->candidates.count; index++) {
    const ListedCandidate *listed = &book->candidates.items[index];
    PlanCandidate candidate = {listed->name, listed->price, {0}};
    for (; done && next < book->links.count && book->links.items[next].candidate == index; next++)
      done = add_link_of(network, &book->links.items[next], needs_capacity, default_capacity,
                         &candidate.edits, error);
    bool is_useful = candidate.edits.count && !listed->is_down;
    done = done && (!is_useful || check_bundles(network, listed, candidate.edits, error));
    if (done && !is_useful)
      intake_warn(&network->intake, "%s: '%s' is left out, since it changes nothing that is read and is up",
                  listed->origin, listed->name);
    if (is_useful)
      PUSH(*candidates, candidate);
    else
      RELEASE(candidate.edits);
  }
  return done;
}
