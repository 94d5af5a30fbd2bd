#include "common/availability/sameness.h"

static bool are_same_lists(const IndexLists *a, const IndexLists *b) {
  return is_same_list(view_list(a->first), view_list(b->first)) &&
         is_same_list(view_list(a->members), view_list(b->members));
}

static bool is_same_number(const Topology *first, Rational a, const Topology *second, Rational b) {
  return mpq_equal(rational_value(first->rationals, a), rational_value(second->rationals, b));
}

static bool have_same_links(const Topology *a, const Topology *b) {
  bool are_same = is_same_list(view_list(a->first_link), view_list(b->first_link)) &&
                  is_same_list(view_list(a->drained), view_list(b->drained)) &&
                  are_same_lists(&a->members, &b->members);
  for (LinkIndex link = 0; are_same && link < a->links.count; link++)
    are_same =
        a->links.items[link].to == b->links.items[link].to && min_links_of(a, link) == min_links_of(b, link);
  return are_same;
}

static bool have_same_risks(const AvailabilityQuestion *a, const AvailabilityQuestion *b) {
  bool are_same = are_same_lists(&a->risks->links, &b->risks->links) &&
                  are_same_lists(&a->risks->members, &b->risks->members) &&
                  are_same_lists(&a->risks->switches, &b->risks->switches);
  for (RiskIndex risk = 0; are_same && risk < a->risks->count; risk++)
    are_same = is_same_number(a->topology, a->risks->items[risk].probability, b->topology,
                              b->risks->items[risk].probability);
  return are_same;
}

static bool have_same_pairs(const AvailabilityQuestion *a, const AvailabilityQuestion *b) {
  bool are_same = a->targets.count == b->targets.count && a->sources.count == b->sources.count;
  for (size_t i = 0; are_same && i < a->targets.count; i++) {
    const Target *first = &a->targets.items[i], *second = &b->targets.items[i];
    are_same = first->switches.count &&
               is_same_list(view_list(first->switches), view_list(second->switches)) &&
               first->first_source == second->first_source && first->source_count == second->source_count &&
               !first->has_own_bound && !second->has_own_bound;
  }
  for (size_t i = 0; are_same && i < a->sources.count; i++)
    are_same =
        a->sources.items[i].at == b->sources.items[i].at &&
        is_same_number(a->topology, a->sources.items[i].weight, b->topology, b->sources.items[i].weight);
  return are_same;
}

bool have_same_connectivity(const AvailabilityQuestion *a, const AvailabilityQuestion *b) {
  return is_plain_connectivity(a) && is_plain_connectivity(b) && have_same_links(a->topology, b->topology) &&
         have_same_risks(a, b) && have_same_pairs(a, b);
}
