#include "common/network/risks.h"

#include "common/network/bgp.h"
#include "common/network/graph.h"

// By group, its links or its switches.
static IndexLists members_of_groups(const SrlgMembers *memberships, size_t member_count, size_t group_count) {
  IndexLists groups = index_lists_new();
  for (size_t member = 0, next = 0; memberships->count && member < member_count; member++) {
    for (; next < memberships->count && memberships->items[next].member == member; next++)
      PUSH(groups.members, memberships->items[next].srlg);
    end_list(&groups);
  }
  IndexLists members = transpose_lists(&groups, group_count);
  index_lists_release(&groups);
  return members;
}

// Fills in both directions of a relation between risks and links, or risks and switches.
static void relate(IndexLists *unsorted, size_t part_count, IndexLists *parts, IndexLists *risks) {
  *risks = transpose_lists(unsorted, part_count);
  *parts = transpose_lists(risks, unsorted->first.count - 1);
  index_lists_release(unsorted);
}

static IndexList parts_of(const Risk *risk, RiskKind kind, const IndexLists *by_group) {
  return risk->kind == RISK_GROUP ? index_list(by_group, risk->subject)
                                  : (IndexList){&risk->subject, risk->kind == kind};
}

static Risks risks_of_cables(const Topology *topology, Risk *items, size_t count) {
  Risks risks = {.items = items, .count = count};
  size_t link_count = topology->links.count, switch_count = topology->switches.count;
  IndexLists group_links = members_of_groups(&topology->link_srlgs, link_count, topology->srlgs.count);
  IndexLists group_switches = members_of_groups(&topology->switch_srlgs, switch_count, topology->srlgs.count);
  IndexLists links = index_lists_new(), switches = index_lists_new();
  LinkIndex *reverse = topology_reverse_links(topology);
  IndexLists exit_links = links_of_exits(topology);
  RoutingGraph *graph = NULL; // made only if some switch can fail
  FOR_EACH (risk, risks) {
    FOR_EACH (link, parts_of(risk, RISK_CABLE, &group_links)) {
      PUSH(links.members, *link);
      if (reverse[*link] != NO_LINK)
        PUSH(links.members, reverse[*link]);
      if (exit_of_link(topology, *link) != NO_EXIT)
        APPEND(links.members, index_list(&exit_links, exit_of_link(topology, *link)));
    }
    FOR_EACH (at, parts_of(risk, RISK_SWITCH, &group_switches)) {
      graph = graph ? graph : routing_graph_new(topology);
      PUSH(switches.members, *at);
      FOR_EACH_LINK (link, topology, *at)
        PUSH(links.members, link);
      FOR_EACH_ARRIVAL (arrival, graph, *at)
        PUSH(links.members, arrival->link);
    }
    end_list(&links);
    end_list(&switches);
  }
  relate(&links, link_count, &risks.links, &risks.of_link);
  relate(&switches, switch_count, &risks.switches, &risks.of_switch);
  routing_graph_free(graph);
  free(reverse);
  index_lists_release(&exit_links);
  index_lists_release(&group_links);
  index_lists_release(&group_switches);
  return risks;
}

Risks risks_from_items(const Topology *topology, Risk *items, size_t count) {
  Risks risks = risks_of_cables(cabling_of(topology), items, count);
  if (!topology->cabling)
    return risks;
  risks.members = risks.links;
  risks.of_member = risks.of_link;
  IndexLists links = index_lists_new();
  for (RiskIndex risk = 0; risk < count; risk++) {
    FOR_EACH (member, index_list(&risks.members, risk))
      APPEND(links.members, links_of_member(topology, member));
    end_list(&links);
  }
  relate(&links, topology->links.count, &risks.links, &risks.of_link);
  return risks;
}

bool is_bundle_down(const Topology *topology, const Risks *risks, const uint8_t *status, LinkIndex link) {
  uint32_t up_count = 0;
  FOR_EACH (member, members_of(topology, &link)) {
    bool is_down = false;
    FOR_EACH (risk, index_list(&risks->of_member, *member))
      is_down |= status[*risk] == RISK_DOWN;
    up_count += !is_down;
  }
  return up_count < min_links_of(topology, link);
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
  const Topology *cabling = cabling_of(topology);
  VECTOR(Risk) all = {0};
  LinkIndex *reverse = topology_reverse_links(cabling);
  for (SwitchIndex from = 0; from < cabling->switches.count; from++)
    FOR_EACH_LINK (link, cabling, from)
      if (link < reverse[link] && exit_of_link(cabling, link) == NO_EXIT)
        PUSH(all, (Risk){RISK_CABLE, link, cable_failure(cabling, parameters, from, link, reverse[link])});
  free(reverse);
  IndexLists exit_links = links_of_exits(cabling);
  for (ExitIndex exit = 0; exit < count_exits(cabling); exit++) {
    IndexList links = index_list(&exit_links, exit);
    if (links.count)
      PUSH(all, (Risk){RISK_CABLE, *links.items, cabling->links.items[*links.items].fail});
  }
  index_lists_release(&exit_links);
  for (SwitchIndex at = 0; at < count_true_switches(cabling); at++) {
    Rational own = cabling->switch_fails.count ? cabling->switch_fails.items[at] : NO_RATIONAL;
    if (!list_has(view_list(cabling->down_switches), at))
      PUSH(all, (Risk){RISK_SWITCH, at, own_or(own, parameters->switch_fail)});
  }
  for (uint32_t group = 0; parameters->group_fail && group < cabling->srlgs.count; group++)
    PUSH(all, (Risk){RISK_GROUP, group, parameters->group_fail[group]});
  size_t count = 0;
  FOR_EACH (risk, all)
    if (risk->probability != RATIONAL_ZERO)
      all.items[count++] = *risk;
  return risks_from_items(topology, all.items, count);
}

void risks_release(Risks *risks) {
  free(risks->items);
  index_lists_release(&risks->links);
  index_lists_release(&risks->switches);
  index_lists_release(&risks->of_link);
  index_lists_release(&risks->of_switch);
  index_lists_release(&risks->members);
  index_lists_release(&risks->of_member);
  *risks = (Risks){0};
}
