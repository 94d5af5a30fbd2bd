#include "common/network/lans.h"

#include "common/base/memo.h"
#include "common/network/bundles.h"

static size_t degree_of(const Topology *cabling, SwitchIndex at) {
  return cabling->first_link.items[at + 1] - cabling->first_link.items[at];
}

uint32_t first_crossing_port(const Topology *cabling) {
  uint32_t highest = 0;
  FOR_EACH (link, cabling->links) {
    highest = link->from_port > highest ? link->from_port : highest;
    highest = link->to_port > highest ? link->to_port : highest;
  }
  FOR_EACH (port, cabling->host_ports)
    highest = port->port > highest ? port->port : highest;
  return highest + 1;
}

static const char *flaw_of_attachments(const Topology *cabling, SwitchIndex from, size_t *link_count,
                                       SwitchIndex *odd) {
  size_t degree = degree_of(cabling, from);
  FOR_EACH_LINK (link, cabling, from) {
    if (!is_attachment(cabling, link))
      continue;
    SwitchIndex to = cabling->links.items[link].to;
    *odd = is_lan(cabling, to) ? to : from;
    if (is_lan(cabling, from) && is_lan(cabling, to))
      return "has a link to another LAN";
    if (bundle_of_member(cabling, link))
      return "has an attachment that is in a bundle";
    size_t crossings = is_lan(cabling, to) ? degree_of(cabling, to) : 0;
    if ((degree += crossings) > HIGHEST_DEGREE || (*link_count += crossings) > MOST_LINKS)
      return "has so many routers that the links between them are above the limit";
  }
  return NULL;
}

static const char *flaw_of_pseudonode(const Topology *cabling, SwitchIndex lan) {
  if (cabling->first_host_port.items[lan] < cabling->first_host_port.items[lan + 1])
    return "has a host, which only a switch can have";
  size_t grouped = 0;
  BISECT(grouped, cabling->switch_srlgs.count, cabling->switch_srlgs.items[probe].member < lan);
  bool can_fail =
      (cabling->switch_fails.count && cabling->switch_fails.items[lan] != NO_RATIONAL) ||
      (grouped < cabling->switch_srlgs.count && cabling->switch_srlgs.items[grouped].member == lan);
  return can_fail ? "cannot fail by itself; put its attachments in one group" : NULL;
}

const char *flaw_of_lans(const Topology *cabling, SwitchIndex *odd) {
  if (!cabling->lan_count)
    return NULL;
  *odd = count_true_switches(cabling);
  if (!*odd)
    return "has no switch to join";
  if (first_crossing_port(cabling) > INT32_MAX - HIGHEST_DEGREE)
    return "is in a network whose port numbers leave no room for the links across it";
  size_t link_count = cabling->links.count;
  const char *flaw = NULL;
  for (SwitchIndex at = 0; !flaw && at < cabling->switches.count; at++) {
    *odd = at;
    flaw = is_lan(cabling, at) ? flaw_of_pseudonode(cabling, at) : NULL;
    flaw = flaw ? flaw : flaw_of_attachments(cabling, at, &link_count, odd);
  }
  return flaw;
}

void add_crossings(Topology *joined, SwitchIndex from, uint32_t first_port) {
  const Topology *cabling = joined->cabling;
  const Link *links = cabling->links.items;
  FOR_EACH_LINK (in, cabling, from) {
    if (!is_lan(cabling, links[in].to))
      continue;
    FOR_EACH_LINK (out, cabling, links[in].to) {
      if (links[out].to == from)
        continue;
      PUSH(joined->links, {links[out].to, first_port++, links[out].to_port, NO_RATIONAL, links[in].cost, 0});
      APPEND_ITEMS(joined->members.members, ((LinkIndex[]){in, out}), 2);
      end_list(&joined->members);
    }
  }
}

void pair_crossings(Topology *joined) {
  const Topology *cabling = joined->cabling;
  Memo crossings = {0}; // by the LAN, and its ports at which they come and go
  for (LinkIndex link = 0; cabling->lan_count && link < joined->links.count; link++) {
    if (!crosses_lan(joined, link))
      continue;
    const LinkIndex *members = members_of(joined, &link).items;
    const Link *in = &cabling->links.items[members[0]], *out = &cabling->links.items[members[1]];
    LinkIndex back = memo_find(&crossings, (MemoKey){in->to, out->from_port, in->to_port});
    if (back == NO_HANDLE) {
      memo_store(&crossings, (MemoKey){in->to, in->to_port, out->from_port}, link);
      continue;
    }
    joined->links.items[link].to_port = joined->links.items[back].from_port;
    joined->links.items[back].to_port = joined->links.items[link].from_port;
  }
  memo_release(&crossings);
}
