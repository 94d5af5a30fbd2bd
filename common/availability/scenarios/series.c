#include "common/availability/scenarios/series.h"

#include <string.h>

// Whether its links, out and in, are those of two cables, and of no bundles or LANs.
static bool is_in_line(const RoutingGraph *graph, SwitchSet target, SwitchIndex at) {
  const Topology *topology = graph->topology;
  if (topology->first_link.items[at + 1] - topology->first_link.items[at] != 2 ||
      graph->first_arrival[at + 1] - graph->first_arrival[at] != 2 || list_has(target, at))
    return false;
  FOR_EACH_ARRIVAL (arrival, graph, at)
    if (topology_reverse_link(topology, arrival->from, arrival->link) == NO_LINK ||
        members_of(topology, &arrival->link).count > 1)
      return false;
  FOR_EACH_LINK (link, topology, at)
    if (members_of(topology, &link).count > 1)
      return false;
  return true;
}

static void number_lines(const RoutingGraph *graph, SwitchSet target, SwitchIndex *of_switch) {
  const Topology *topology = graph->topology;
  Handles pending = {0};
  for (SwitchIndex first = 0; first < topology->switches.count; first++) {
    PUSH(pending, first);
    while (pending.count) {
      SwitchIndex at = POP(pending);
      if (of_switch[at] != NO_SWITCH || !is_in_line(graph, target, at))
        continue;
      of_switch[at] = first;
      FOR_EACH_LINK (link, topology, at)
        PUSH(pending, topology->links.items[link].to);
    }
  }
  RELEASE(pending);
}

Series find_series(const RoutingGraph *graph, const Risks *risks, SwitchSet target) {
  const Topology *topology = graph->topology;
  Series series = {allocate(topology->switches.count, sizeof(SwitchIndex)),
                   allocate(risks->count, sizeof(SwitchIndex))};
  memset(series.of_switch, 0xff, topology->switches.count * sizeof(SwitchIndex));
  number_lines(graph, target, series.of_switch);
  for (RiskIndex index = 0; index < risks->count; index++) {
    const Risk *risk = &risks->items[index];
    series.of_risk[index] = risk->kind == RISK_SWITCH ? series.of_switch[risk->subject] : NO_SWITCH;
    IndexList links = index_list(&risks->links, index);
    for (size_t i = 0; risk->kind == RISK_CABLE && series.of_risk[index] == NO_SWITCH && i < links.count; i++)
      series.of_risk[index] = series.of_switch[topology->links.items[links.items[i]].to];
  }
  return series;
}

void series_release(Series *series) {
  free(series->of_switch);
  free(series->of_risk);
}
