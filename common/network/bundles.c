#include "common/network/bundles.h"

#include <string.h>

// The member whose ports a bundle takes. It is the same cable from both ends.
static bool comes_first(const Link *a, const Link *b, SwitchIndex from) {
  return from < a->to ? a->from_port < b->from_port : a->to_port < b->to_port;
}

// By link: the leading member of its bundle in that direction, or itself. The caller frees it.
static LinkIndex *find_leaders(const Topology *cabling) {
  const Link *links = cabling->links.items;
  const uint32_t *bundles = cabling->link_bundles.items;
  LinkIndex *leaders = allocate(cabling->links.count, sizeof *leaders);
  LinkIndex *by_bundle = allocate(cabling->bundles.count, sizeof *by_bundle);
  for (SwitchIndex from = 0; from < cabling->switches.count; from++) {
    FOR_EACH_LINK (link, cabling, from)
      if (bundles[link] != NO_HANDLE)
        by_bundle[bundles[link]] = link;
    FOR_EACH_LINK (link, cabling, from)
      if (bundles[link] != NO_HANDLE && comes_first(&links[link], &links[by_bundle[bundles[link]]], from))
        by_bundle[bundles[link]] = link;
    FOR_EACH_LINK (link, cabling, from)
      leaders[link] = bundles[link] == NO_HANDLE ? link : by_bundle[bundles[link]];
  }
  free(by_bundle);
  return leaders;
}

static const char *flaw_of_member(const Topology *cabling, LinkIndex member, LinkIndex leader,
                                  uint32_t size) {
  const Link *links = cabling->links.items;
  const Bundle *bundle = bundle_of_member(cabling, member);
  if (links[member].to != links[leader].to)
    return "leads to two switches";
  if (links[member].cost != links[leader].cost)
    return "has members with different values for --cost, but is one link with one length";
  if (size > MOST_BUNDLE_MEMBERS)
    return "has more members than the limit of 256";
  return bundle && (!bundle->min_links || size < bundle->min_links)
             ? "has fewer members than its min_links, so it is never up; leave it out, or lower that"
             : NULL;
}

const char *flaw_of_bundles(const Topology *cabling, LinkIndex *odd) {
  if (!cabling->link_bundles.count)
    return NULL;
  LinkIndex *leaders = find_leaders(cabling);
  uint32_t *sizes = allocate_zeroed(cabling->links.count, sizeof *sizes);
  for (LinkIndex link = 0; link < cabling->links.count; link++)
    sizes[leaders[link]]++;
  const char *flaw = NULL;
  for (LinkIndex link = 0; link < cabling->links.count && !flaw; link++) {
    flaw = flaw_of_member(cabling, link, leaders[link], sizes[leaders[link]]);
    *odd = link;
  }
  free(leaders);
  free(sizes);
  return flaw;
}

// Carries the probabilities of exactly 0 to min_links - 1 members being up through the members.
static Rational chance_of_too_few(const Topology *joined, LinkIndex link, Rationals *table) {
  uint32_t least = min_links_of(joined, link);
  Rational exactly[MOST_BUNDLE_MEMBERS] = {RATIONAL_ONE};
  FOR_EACH (member, members_of(joined, &link)) {
    Rational down = joined->cabling->links.items[*member].fail;
    if (down == NO_RATIONAL)
      return NO_RATIONAL;
    for (uint32_t up = least; up--;) {
      Rational gained =
          up ? rational_multiply(table, exactly[up - 1], rational_complement(table, down)) : RATIONAL_ZERO;
      exactly[up] = rational_add(table, rational_multiply(table, exactly[up], down), gained);
    }
  }
  Rational sum = RATIONAL_ZERO;
  for (uint32_t up = 0; up < least; up++)
    sum = rational_add(table, sum, exactly[up]);
  return sum;
}

static Rational length_of_members(const Topology *joined, LinkIndex link, Rationals *table) {
  Rational length = RATIONAL_ZERO;
  FOR_EACH (member, members_of(joined, &link)) {
    Rational own = joined->cabling->lengths.items[*member];
    if (crosses_lan(joined, link))
      length = rational_add(table, length, own);
    else if (rational_compare(table, own, length) > 0)
      length = own;
  }
  return length;
}

// By link of the cabling: the members that it leads.
static IndexLists list_followers(const Topology *cabling) {
  LinkIndex *leaders = cabling->link_bundles.count ? find_leaders(cabling) : NULL;
  IndexLists leader_of = index_lists_new();
  for (LinkIndex link = 0; link < cabling->links.count; link++) {
    if (!is_attachment(cabling, link))
      PUSH(leader_of.members, leaders ? leaders[link] : link);
    end_list(&leader_of);
  }
  IndexLists followers = transpose_lists(&leader_of, cabling->links.count);
  index_lists_release(&leader_of);
  free(leaders);
  return followers;
}

static void place_links(Topology *joined) {
  const Topology *cabling = joined->cabling;
  IndexLists followers = list_followers(cabling);
  uint32_t crossing_port = first_crossing_port(cabling);
  joined->members = index_lists_new();
  PUSH(joined->first_link, 0);
  for (SwitchIndex from = 0; from < joined->switches.count; from++) {
    FOR_EACH_LINK (link, cabling, from)
      if (index_list(&followers, link).count) {
        PUSH(joined->links, cabling->links.items[link]);
        APPEND(joined->members.members, index_list(&followers, link));
        end_list(&joined->members);
      }
    add_crossings(joined, from, crossing_port);
    PUSH(joined->first_link, (uint32_t)joined->links.count);
  }
  pair_crossings(joined);
  joined->member_links = transpose_lists(&joined->members, cabling->links.count);
  index_lists_release(&followers);
}

Topology *join_cables(Topology *cabling, Rationals *table) {
  if (!cabling->link_bundles.count && !cabling->lan_count)
    return cabling;
  Topology *joined = topology_new(table);
  joined->cabling = cabling;
  joined->switches = cabling->switches;
  joined->switches.count = count_true_switches(cabling);
  joined->igp = cabling->igp;
  joined->bgp = cabling->bgp;
  joined->hosts = cabling->hosts;
  joined->host_ports = cabling->host_ports;
  joined->first_host_port = cabling->first_host_port;
  joined->has_hosts = cabling->has_hosts;
  joined->destination = cabling->destination;
  joined->zero_cost = cabling->zero_cost;
  joined->port_names = cabling->port_names;
  joined->drained = cabling->drained;
  joined->down_switches = cabling->down_switches;
  place_links(joined);
  for (LinkIndex link = 0; link < joined->links.count; link++) {
    if (members_of(joined, &link).count > 1)
      joined->links.items[link].fail = chance_of_too_few(joined, link, table);
    if (cabling->lengths.count)
      PUSH(joined->lengths, length_of_members(joined, link, table));
  }
  return joined;
}

Topology *split_cables(Topology *topology) {
  Topology *cabling = (Topology *)topology->cabling;
  if (!cabling)
    return topology;
  topology->cabling = topology_new(NULL); // an empty one, to be freed in its place
  topology_free(topology);
  return cabling;
}
