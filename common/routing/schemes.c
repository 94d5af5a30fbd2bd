// To add a scheme, write its function, and list it in SCHEMES.
#include "common/routing/schemes.h"

#include "common/routing/next_hops.h"

#include <string.h>

typedef bool LinkFilter(const Junction *junction, uint32_t link);

static const Topology *topology_of(const Junction *junction) { return junction->distances->topology; }

// A new last tier. Its choices are like `model`. It is inlined, and the filter with it, since it runs for
// every link of the network.
__attribute__((always_inline)) static inline void add_tier_like(const Junction *junction, Tiers *tiers,
                                                                LinkFilter *accepts, Choice model) {
  const uint32_t *first = topology_of(junction)->first_link.items + junction->here;
  size_t count = tiers->choices.count;
  Choice *choices = RESERVE(tiers->choices, count + first[1] - first[0]);
  model.tier = count ? choices[count - 1].tier + 1 : 0;
  model.weight = RATIONAL_ONE;
  for (uint32_t link = first[0], end = first[1]; link < end; link++) {
    choices[count] = model;
    choices[count].link = link;
    count += accepts(junction, link);
  }
  tiers->choices.count = count;
}

__attribute__((always_inline)) static inline void add_tier(const Junction *junction, Tiers *tiers,
                                                           LinkFilter *accepts) {
  add_tier_like(junction, tiers, accepts, (Choice){0});
}

static bool is_best(const Junction *junction, uint32_t link) { return junction->distances->is_best[link]; }
static bool is_not_best(const Junction *junction, uint32_t link) { return !is_best(junction, link); }

static bool is_any(const Junction *junction, uint32_t link) {
  (void)junction, (void)link;
  return true;
}

// RFC 5286's inequality fails exactly when a shortest path from the neighbour comes back through here.
static bool is_loop_free_alternate(const Junction *junction, uint32_t link) {
  SwitchIndex neighbour = topology_of(junction)->links.items[link].to;
  return !is_best(junction, link) && junction->distances->rank[neighbour] != NO_PATH &&
         !routes_through(junction->distances, neighbour, junction->here);
}

static void ecmp(const Junction *junction, Tiers *tiers) { add_tier(junction, tiers, is_best); }

static void spf(const Junction *junction, Tiers *tiers) {
  ecmp(junction, tiers);
  tiers->choices.count = tiers->choices.count > 0;
}

static void lfa(const Junction *junction, Tiers *tiers) {
  add_tier(junction, tiers, is_best);
  add_tier(junction, tiers, is_loop_free_alternate);
}

static void deflect(const Junction *junction, Tiers *tiers) {
  add_tier(junction, tiers, is_best);
  add_tier(junction, tiers, is_not_best);
}

static void walk(const Junction *junction, Tiers *tiers) { add_tier(junction, tiers, is_any); }

static bool leads_down(const Junction *junction, uint32_t link) {
  const Topology *topology = topology_of(junction);
  return topology->switches.items[topology->links.items[link].to].level <
         topology->switches.items[junction->here].level;
}

// Where the links of best disagree, the one with the lowest port speaks for them. NO_HANDLE if there is none.
static uint32_t first_best(const Junction *junction) {
  FOR_EACH_LINK (link, topology_of(junction), junction->here)
    if (is_best(junction, link))
      return link;
  return NO_HANDLE;
}

static bool has_type_of_best(const Junction *junction, uint32_t link) {
  const Link *links = topology_of(junction)->links.items;
  return links[link].abtype == links[first_best(junction)].abtype;
}

static bool is_three_hop_detour(const Junction *junction, uint32_t link) {
  return !is_best(junction, link) && leads_down(junction, link) && !has_type_of_best(junction, link);
}

static bool is_five_hop_detour(const Junction *junction, uint32_t link) {
  return !is_best(junction, link) && leads_down(junction, link) && has_type_of_best(junction, link);
}

static bool best_leads_down(const Junction *junction) {
  uint32_t best = first_best(junction);
  return best != NO_HANDLE && leads_down(junction, best);
}

static void f10_0(const Junction *junction, Tiers *tiers) {
  bool goes_down = best_leads_down(junction);
  tiers->clears_detour = junction->is_flagged && !goes_down;
  if (tiers->clears_detour)
    add_tier(junction, tiers, leads_down);
  if (!tiers->choices.count)
    add_tier_like(junction, tiers, is_best, (Choice){.never_backwards = !goes_down});
}

static void f10_3(const Junction *junction, Tiers *tiers) {
  f10_0(junction, tiers);
  if (best_leads_down(junction))
    add_tier(junction, tiers, is_three_hop_detour);
}

static void f10_35(const Junction *junction, Tiers *tiers) {
  f10_3(junction, tiers);
  if (best_leads_down(junction))
    add_tier_like(junction, tiers, is_five_hop_detour, (Choice){.sets_detour = true});
}

const Scheme SCHEMES[] = {
    {.name = "spf", spf},
    {.name = "ecmp", ecmp},
    {.name = "lfa", lfa},
    {.name = "deflect", deflect},
    {.name = "walk", walk},
    {"f10-0", f10_0, .needs_levels = true},
    {"f10-3", f10_3, .needs_levels = true},
    {"f10-35", f10_35, .needs_levels = true, .uses_detour = true},
    {0},
};

const Scheme *scheme_named(const char *name) {
  for (const Scheme *scheme = SCHEMES; scheme->name; scheme++)
    if (strcmp(scheme->name, name) == 0)
      return scheme;
  return NULL;
}

void find_tiers(const Scheme *scheme, Junction junction, Tiers *tiers) {
  tiers->choices.count = 0;
  tiers->clears_detour = false;
  if (scheme->table)
    add_table_tiers(scheme->table, &junction, tiers);
  else
    scheme->add_tiers(&junction, tiers);
}
