#include "common/network/soundness.h"

#include "common/network/targets.h"

#include <string.h>

static bool is_number(const Topology *topology, Rational number) {
  return number < rationals_count(topology->rationals);
}

static bool is_fail(const Topology *topology, Rational fail) {
  return fail == NO_RATIONAL || is_probability(topology->rationals, fail);
}

static bool divides(const Handles *first, size_t switches, size_t items) {
  if (first->count != switches + 1 || first->items[0] || LAST(*first) != items)
    return false;
  for (size_t s = 0; s < switches; s++)
    if (first->items[s] > first->items[s + 1])
      return false;
  return true;
}

static bool has_sound_links(const Topology *topology, SwitchIndex at) {
  const uint32_t *first = topology->first_link.items;
  for (LinkIndex i = first[at]; i < first[at + 1]; i++) {
    const Link *link = &topology->links.items[i];
    if (link->to >= topology->switches.count || link->to == at ||
        (link->from_port | link->to_port) > INT32_MAX ||
        (i > first[at] && link[-1].from_port >= link->from_port) || !is_fail(topology, link->fail) ||
        !is_number(topology, link->cost) || link->cost == RATIONAL_ZERO)
      return false;
  }
  return first[at + 1] - first[at] <= HIGHEST_DEGREE;
}

static bool has_sound_host_ports(const Topology *topology, SwitchIndex at) {
  const uint32_t *first = topology->first_host_port.items;
  size_t hosts = topology->hosts.count ? topology->hosts.count : topology->host_ports.count;
  for (uint32_t i = first[at]; i < first[at + 1]; i++) {
    const HostPort *port = &topology->host_ports.items[i];
    if (port->host >= hosts || port->port > INT32_MAX || (i > first[at] && port[-1].port >= port->port))
      return false;
  }
  return true;
}

static const char *flaw_of_switches(const Topology *topology) {
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    const Switch *node = &topology->switches.items[at];
    if (node->level > LEVEL_CORE || (node->label_suffix && node->label_suffix >= strlen(node->label)))
      return "a switch is malformed";
    if (!has_sound_links(topology, at))
      return "a link is malformed, or out of order";
    if (!has_sound_host_ports(topology, at))
      return "a host's port is malformed, or out of order";
  }
  FOR_EACH (port, topology->port_names)
    if (port->at >= topology->switches.count ||
        (port > topology->port_names.items && order_port_names(port - 1, port) >= 0))
      return "a port's name is out of place";
  return NULL;
}

static bool are_members(const SrlgMembers *members, size_t member_count, size_t srlg_count) {
  FOR_EACH (entry, *members)
    if (entry->member >= member_count || entry->srlg >= srlg_count ||
        (entry > members->items && entry[-1].member > entry->member))
      return false;
  return true;
}

static bool is_empty_or_full(const Handles *array, size_t count) {
  return !array->count || array->count == count;
}

static bool has_sound_extras(const Topology *topology) {
  bool valid = is_empty_or_full(&topology->switch_fails, topology->switches.count) &&
               is_empty_or_full(&topology->lengths, topology->links.count) &&
               is_empty_or_full(&topology->capacities, topology->links.count) &&
               are_members(&topology->link_srlgs, topology->links.count, topology->srlgs.count) &&
               are_members(&topology->switch_srlgs, topology->switches.count, topology->srlgs.count);
  valid &= is_empty_or_full(&topology->link_bundles, topology->links.count);
  FOR_EACH (bundle, topology->link_bundles)
    valid &= *bundle == NO_HANDLE || *bundle < topology->bundles.count;
  FOR_EACH (fail, topology->switch_fails)
    valid &= is_fail(topology, *fail);
  FOR_EACH (length, topology->lengths)
    valid &= is_number(topology, *length);
  FOR_EACH (capacity, topology->capacities)
    valid &= *capacity == NO_RATIONAL || is_number(topology, *capacity);
  return valid && is_number(topology, topology->zero_cost);
}

static bool has_sound_sets(const Topology *topology) {
  const IndexLists *anycasts = &topology->anycasts;
  size_t switches = count_true_switches(topology), count = count_lists(anycasts);
  bool valid = rises_below(view_list(topology->drained), switches) &&
               rises_below(view_list(topology->down_switches), switches) &&
               (!count || divides(&anycasts->first, count, anycasts->members.count));
  const Handles *classes = topology->bgp ? &topology->bgp->classes : &(Handles){0};
  for (uint32_t set = 0; valid && set < count; set++) {
    IndexList members = index_list(anycasts, set);
    valid = set < classes->count && classes->items[set] != NO_HANDLE
                ? !members.count
                : members.count > !topology->igp && rises_below(members, switches);
  }
  return valid;
}

const char *topology_flaw(const Topology *topology) {
  size_t switches = topology->switches.count;
  if (topology->lan_count > switches || topology->destination >= count_true_switches(topology))
    return "its destination is no switch";
  if (!divides(&topology->first_link, switches, topology->links.count) ||
      !divides(&topology->first_host_port, switches, topology->host_ports.count))
    return "its links are not divided among its switches";
  if (!has_sound_sets(topology))
    return "a set of its switches is malformed";
  if (topology->igp && !is_sound_igp(topology->igp, topology))
    return "its areas or prefixes are malformed";
  if (topology->bgp && !is_sound_bgp(topology->bgp, topology))
    return "its exits or sessions are malformed";
  const char *flaw =
      has_sound_extras(topology) ? flaw_of_switches(topology) : "a risk, length or capacity is malformed";
  if (!flaw && flaw_of_lans(topology, &(SwitchIndex){0}))
    return "a LAN is malformed";
  return !flaw && flaw_of_bundles(topology, &(LinkIndex){0}) ? "a bundle is malformed" : flaw;
}
