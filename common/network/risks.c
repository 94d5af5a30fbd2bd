#include "common/network/risks.h"

#include "common/network/graph.h"

typedef struct {
  uint32_t list, member;
} Membership;
typedef VECTOR(Membership) Memberships;

// Each list keeps the order in which its members are given.
static IndexLists gather(const Memberships *memberships, size_t list_count) {
  IndexLists lists = {
      {allocate_zeroed(list_count + 2, sizeof(uint32_t)), list_count + 1, list_count + 2},
      {allocate(memberships->count, sizeof(uint32_t)), memberships->count, memberships->count}};
  uint32_t *first = lists.first.items;
  FOR_EACH (membership, *memberships)
    first[membership->list + 2]++;
  for (size_t i = 2; i < list_count + 2; i++)
    first[i] += first[i - 1];
  FOR_EACH (membership, *memberships)
    lists.members.items[first[membership->list + 1]++] = membership->member;
  return lists;
}

// Swaps lists and members. The new lists rise, and repeat nothing.
static IndexLists transpose(const IndexLists *lists, size_t member_count) {
  Memberships memberships = {0};
  uint32_t *seen_until = allocate_zeroed(member_count, sizeof *seen_until);
  for (uint32_t i = 0; i + 1 < lists->first.count; i++) {
    IndexList list = index_list(lists, i);
    FOR_EACH (member, list) {
      if (seen_until[*member] <= i)
        PUSH(memberships, (Membership){*member, i});
      seen_until[*member] = i + 1;
    }
  }
  IndexLists transposed = gather(&memberships, member_count);
  RELEASE(memberships);
  free(seen_until);
  return transposed;
}

static void lists_release(IndexLists *lists) {
  RELEASE(lists->first);
  RELEASE(lists->members);
}

// Fills in both directions of a relation between risks and links, or risks and switches.
static void relate(Memberships *by_risk, size_t risk_count, size_t part_count, IndexLists *parts,
                   IndexLists *risks) {
  IndexLists unsorted = gather(by_risk, risk_count);
  *risks = transpose(&unsorted, part_count);
  *parts = transpose(risks, risk_count);
  lists_release(&unsorted);
  RELEASE(*by_risk);
}

static void add_cable(Memberships *links, RiskIndex risk, LinkIndex link, const LinkIndex *reverse) {
  PUSH(*links, (Membership){risk, link});
  if (reverse[link] != NO_LINK)
    PUSH(*links, (Membership){risk, reverse[link]});
}

static void add_links_of_switches(const Topology *topology, const Memberships *switches, Memberships *links) {
  if (!switches->count)
    return;
  RoutingGraph *graph = routing_graph_new(topology);
  FOR_EACH (down, *switches) {
    FOR_EACH_LINK (link, topology, down->member)
      PUSH(*links, (Membership){down->list, link});
    FOR_EACH_ARRIVAL (arrival, graph, down->member)
      PUSH(*links, (Membership){down->list, arrival->link});
  }
  routing_graph_free(graph);
}

Risks risks_from_items(const Topology *topology, Risk *items, size_t count) {
  LinkIndex *reverse = topology_reverse_links(topology);
  RiskIndex *of_group = allocate(topology->srlgs.count, sizeof *of_group);
  for (size_t group = 0; group < topology->srlgs.count; group++)
    of_group[group] = NO_HANDLE;
  Memberships links = {0};
  Memberships switches = {0};
  for (RiskIndex risk = 0; risk < count; risk++) {
    if (items[risk].kind == RISK_CABLE)
      add_cable(&links, risk, items[risk].subject, reverse);
    else if (items[risk].kind == RISK_SWITCH)
      PUSH(switches, (Membership){risk, items[risk].subject});
    else
      of_group[items[risk].subject] = risk;
  }
  FOR_EACH (link, topology->link_srlgs)
    if (of_group[link->srlg] != NO_HANDLE)
      add_cable(&links, of_group[link->srlg], link->member, reverse);
  FOR_EACH (at, topology->switch_srlgs)
    if (of_group[at->srlg] != NO_HANDLE)
      PUSH(switches, (Membership){of_group[at->srlg], at->member});
  add_links_of_switches(topology, &switches, &links);

  Risks risks = {.items = items, .count = count};
  relate(&links, count, topology->links.count, &risks.links, &risks.of_link);
  relate(&switches, count, topology->switches.count, &risks.switches, &risks.of_switch);
  free(of_group);
  free(reverse);
  return risks;
}

static Rational own_or(Rational own, Rational otherwise) { return own == NO_RATIONAL ? otherwise : own; }

static Rational cable_failure(const Topology *topology, const RiskParameters *parameters, SwitchIndex from,
                              LinkIndex link, LinkIndex reverse) {
  const Switch *switches = topology->switches.items;
  const Link *links = topology->links.items;
  if (parameters->only_core_fails && switches[from].level != LEVEL_CORE &&
      switches[links[link].to].level != LEVEL_CORE)
    return RATIONAL_ZERO;
  Rational there = own_or(links[link].fail, parameters->cable_fail);
  Rational back = reverse == NO_LINK ? there : own_or(links[reverse].fail, parameters->cable_fail);
  return there == back || rational_compare(topology->rationals, there, back) > 0 ? there : back;
}

Risks risks_of(const Topology *topology, const RiskParameters *parameters) {
  VECTOR(Risk) all = {0};
  LinkIndex *reverse = topology_reverse_links(topology);
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from)
      if (link < reverse[link])
        PUSH(all, (Risk){RISK_CABLE, link, cable_failure(topology, parameters, from, link, reverse[link])});
  free(reverse);
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    Rational own = topology->switch_fails.count ? topology->switch_fails.items[at] : NO_RATIONAL;
    PUSH(all, (Risk){RISK_SWITCH, at, own_or(own, parameters->switch_fail)});
  }
  for (uint32_t group = 0; parameters->group_fail && group < topology->srlgs.count; group++)
    PUSH(all, (Risk){RISK_GROUP, group, parameters->group_fail[group]});
  size_t count = 0;
  FOR_EACH (risk, all)
    if (risk->probability != RATIONAL_ZERO)
      all.items[count++] = *risk;
  return risks_from_items(topology, all.items, count);
}

void risks_release(Risks *risks) {
  free(risks->items);
  lists_release(&risks->links);
  lists_release(&risks->switches);
  lists_release(&risks->of_link);
  lists_release(&risks->of_switch);
  *risks = (Risks){0};
}
