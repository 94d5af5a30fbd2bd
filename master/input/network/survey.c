#include "master/input/network/survey.h"

#include "common/network/bundles.h"
#include "master/input/network/generators.h"

Parts find_parts(const Topology *topology) {
  Parts parts = {.count = topology->switches.count};
  uint32_t *parents = allocate(parts.count, sizeof *parents);
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    parents[at] = at;
  for (SwitchIndex from = 0; from < topology->switches.count && parts.count > 1; from++)
    FOR_EACH_LINK (link, topology, from) {
      uint32_t a = find_root(parents, from), b = find_root(parents, topology->links.items[link].to);
      parents[a < b ? b : a] = a < b ? a : b;
      parts.count -= a != b;
    }
  uint32_t *sizes = allocate_zeroed(topology->switches.count, sizeof *sizes);
  for (SwitchIndex at = 0; at < topology->switches.count && parts.count > 1; at++)
    sizes[find_root(parents, at)]++;
  for (SwitchIndex at = 0; at < topology->switches.count && parts.count > 1; at++) {
    parts.in_largest = sizes[at] > sizes[parts.in_largest] ? at : parts.in_largest;
    parts.in_smallest = sizes[at] && sizes[at] <= sizes[parts.in_smallest] ? at : parts.in_smallest;
  }
  parts.smallest_size = sizes[parts.in_smallest];
  free(parents);
  free(sizes);
  return parts;
}

size_t count_cables(const Topology *topology) {
  topology = cabling_of(topology);
  size_t count = 0;
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from)
      count += link < topology_reverse_link(topology, from, link) && exit_of_link(topology, link) == NO_EXIT;
  return count;
}

void warn_of_parts(NetworkInput *network) {
  Parts parts = find_parts(network->topology);
  const Switch *switches = network->topology->switches.items;
  if (parts.count > 1)
    intake_warn(
        &network->intake,
        "%s: the network is in %zu parts with nothing failed: no links join '%s', in a part of %zu, to '%s'; "
        "--without leaves switches out",
        network->source, parts.count, switches[parts.in_smallest].label, parts.smallest_size,
        switches[parts.in_largest].label);
}

void warn_of_missing_figures(NetworkInput *network) {
  if (names_generator(network->source)) // a chain has its sure links on purpose
    return;
  const Topology *topology = cabling_of(network->topology);
  const Link *links = topology->links.items;
  size_t figure_count = 0;
  FOR_EACH (link, topology->links)
    figure_count += link->fail != NO_RATIONAL;
  if (!figure_count || figure_count == topology->links.count)
    return;
  size_t count = 0;
  LinkIndex first = NO_LINK;
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from) {
      LinkIndex back = topology_reverse_link(topology, from, link);
      if (link < back && links[link].fail == NO_RATIONAL &&
          (back == NO_LINK || links[back].fail == NO_RATIONAL))
        first = count++ ? first : link;
    }
  if (count)
    intake_warn(
        &network->intake,
        "%s: %zu %s no failure figure where others have one, such as that from '%s' to '%s'; --fail says how "
        "often such cables are down",
        network->source, count, count == 1 ? "cable has" : "cables have",
        topology->switches.items[topology_link_source(topology, first)].label,
        topology->switches.items[links[first].to].label);
}
