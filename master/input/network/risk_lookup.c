#include "master/input/network/risk_lookup.h"

#include "common/base/suggestion.h"
#include "master/input/network/exit_links.h"
#include "master/input/network/network.h"
#include "master/input/sheets/names.h"

#include <string.h>

enum { NEAREST_NAMES = 3, MOST_PARALLEL_NAMES = 16 };

bool names_port_of(const Topology *topology, SwitchIndex at, uint32_t port, const char *text) {
  const char *name = topology_port_name(topology, at, port);
  char *end;
  return (name && strcmp(name, text) == 0) ||
         (*text >= '0' && *text <= '9' && strtoull(text, &end, 10) == port &&
          (!*end || strcmp(end, ".0") == 0));
}

static SwitchIndex lan_named(const Topology *cabling, const char *name) {
  for (SwitchIndex lan = count_true_switches(cabling); lan < node_of_exit(cabling, 0); lan++)
    if (strcmp(cabling->switches.items[lan].label, name) == 0 ||
        strcmp(cabling->switches.items[lan].id, name) == 0)
      return lan;
  return NO_SWITCH;
}

// NO_SWITCH unless it is the name of a switch or a LAN.
static SwitchIndex switch_named(NetworkInput *network, const char *text, size_t length) {
  char *name = format_string("%.*s", (int)length, text);
  SwitchIndex at = name_kind(network, name) == NAME_SWITCH ? find_switch(network, name, &(Error){0})
                                                           : lan_named(cabling_of(network->topology), name);
  free(name);
  return at;
}

// Both the switch's name and the port's may hold a colon.
CableEnd find_cable_end(NetworkInput *network, const char *text) {
  CableEnd end = {switch_named(network, text, strlen(text)), ""};
  for (const char *colon = text; end.at == NO_SWITCH && (colon = strchr(colon, ':')); colon++)
    end = (CableEnd){switch_named(network, text, (size_t)(colon - text)), colon + 1};
  return end;
}

LinkIndex onward_link(const Topology *cabling, LinkIndex attachment) {
  const Link *in = &cabling->links.items[attachment];
  const uint32_t *first = cabling->first_link.items + in->to;
  if (!is_lan(cabling, in->to) || first[1] - first[0] != 2)
    return NO_LINK;
  return first[0] + (cabling->links.items[first[0]].from_port == in->to_port);
}

static bool has_link_to(const Topology *cabling, CableEnd from, SwitchIndex to) {
  FOR_EACH_LINK (link, cabling, from.at)
    if (cabling->links.items[link].to == to &&
        (!*from.port || names_port_of(cabling, from.at, cabling->links.items[link].from_port, from.port)))
      return true;
  return false;
}

void list_links_between(const Topology *topology, CableEnd from, CableEnd to, Handles *links) {
  topology = cabling_of(topology);
  if (from.at == NO_SWITCH || to.at == NO_SWITCH)
    return;
  size_t count = links->count;
  bool may_span = topology->lan_count && (*from.port || !has_link_to(topology, to, from.at));
  for (int spans_lan = 0; spans_lan <= may_span && links->count == count; spans_lan++)
    FOR_EACH_LINK (index, topology, from.at) {
      LinkIndex last = spans_lan ? onward_link(topology, index) : index;
      if (last != NO_LINK && topology->links.items[last].to == to.at &&
          (!*from.port ||
           names_port_of(topology, from.at, topology->links.items[index].from_port, from.port)) &&
          (!*to.port || names_port_of(topology, to.at, topology->links.items[last].to_port, to.port)))
        PUSH(*links, index);
    }
}

// Beside links that run only the other way, reports print a two-way cable without its ports.
static void prefer_lone_two_way(const Topology *topology, Handles *links) {
  size_t count = 0;
  LinkIndex two_way = NO_LINK;
  FOR_EACH (link, *links)
    if (reverse_of_link(topology, *link) != NO_LINK)
      count++, two_way = *link;
  if (count == 1) {
    links->items[0] = two_way;
    links->count = 1;
  }
}

// Appends a link of each cable that the name means if its ends are on either side of this dash.
static void match_cables(NetworkInput *network, const char *name, const char *dash, Handles *links) {
  const Topology *topology = cabling_of(network->topology);
  char *texts[] = {tidy_spaces(format_string("%.*s", (int)(dash - name), name)),
                   tidy_spaces(copy_string(dash + 2))};
  CableEnd near = find_cable_end(network, texts[0]), far = find_cable_end(network, texts[1]);
  list_links_between(topology, near, far, links);
  Handles back = {0};
  if (dash[1] == '-')
    list_links_between(topology, far, near, &back);
  FOR_EACH (link, back)
    if (topology_reverse_link(topology, far.at, *link) == NO_LINK)
      PUSH(*links, *link);
  if (dash[1] == '-')
    prefer_lone_two_way(topology, links);
  RELEASE(back);
  free(texts[0]);
  free(texts[1]);
}

static const char *after_keyword(const char *name, const char *keyword) {
  size_t length = strlen(keyword);
  name += strspn(name, " ");
  return strncasecmp(name, keyword, length) == 0 && name[length] == ' '
             ? name + length + strspn(name + length, " ")
             : NULL;
}

// Returns whether they are written with an arrow.
static bool list_cables_named(NetworkInput *network, const char *name, Handles *links) {
  bool is_one_way = false;
  for (const char *dash = name; !links->count && (dash = strchr(dash, '-')); dash++)
    if (dash[1] == '-' || dash[1] == '>') {
      match_cables(network, name, dash, links);
      is_one_way = dash[1] == '>';
    }
  return is_one_way;
}

// A cable's first end may be a switch whose name starts with the keyword.
static const char *subject_after(NetworkInput *network, const char *name, const char *keyword) {
  const char *subject = after_keyword(name, keyword);
  Handles links = {0};
  if (subject)
    list_cables_named(network, name, &links);
  subject = links.count ? NULL : subject;
  RELEASE(links);
  return subject;
}

const char *group_in(NetworkInput *network, const char *name) {
  return subject_after(network, name, "group");
}

const char *exit_in(NetworkInput *network, const char *name) {
  const char *exit = subject_after(network, name, "exit");
  return exit && name_kind(network, name) == NAME_UNKNOWN ? exit : NULL;
}

static bool refuse_parallel(const Topology *topology, const char *name, IndexList links, Error *error) {
  Bytes names = {0};
  for (size_t i = 0; i < links.count && i < MOST_PARALLEL_NAMES; i++) {
    char *cable = risk_name(topology, &(Risk){.kind = RISK_CABLE, .subject = links.items[i]});
    char *item = format_string("%s'%s'", i ? ", " : "", cable);
    bytes_append(&names, item, strlen(item));
    free(item);
    free(cable);
  }
  bad_input(error, "'%s' matches %zu cables; name each that is meant: %.*s%s", name, links.count,
            (int)names.count, (const char *)names.items,
            links.count > MOST_PARALLEL_NAMES ? " and more" : "");
  RELEASE(names);
  return false;
}

typedef struct {
  char *name;
  size_t distance;
} NearName;

// `nearest` has a spare place at its end. A cable is offered from both its ends, and listed once.
static void offer_risk(const Topology *topology, Risk risk, const char *wanted, NearName *nearest) {
  Suggestion suggestion = {.wanted = wanted};
  char *name = risk_name(topology, &risk);
  suggestion_offer(&suggestion, name);
  LinkIndex back = risk.kind == RISK_CABLE ? reverse_of_link(topology, risk.subject) : NO_LINK;
  char *reversed = back == NO_LINK ? NULL : risk_name(topology, &(Risk){.kind = RISK_CABLE, .subject = back});
  if (reversed)
    suggestion_offer(&suggestion, reversed);
  size_t place = NEAREST_NAMES;
  for (; place && (!nearest[place - 1].name || suggestion.distance < nearest[place - 1].distance); place--)
    nearest[place] = nearest[place - 1];
  nearest[place] = (NearName){copy_string(suggestion.nearest), suggestion.distance};
  free(nearest[NEAREST_NAMES].name);
  free(reversed);
  free(name);
}

// The link from the first switch to a LAN that the second is on too, or NO_LINK.
static LinkIndex find_shared_lan(const Topology *cabling, SwitchIndex from, SwitchIndex to) {
  FOR_EACH_LINK (in, cabling, from)
    if (is_lan(cabling, cabling->links.items[in].to))
      FOR_EACH_LINK (out, cabling, cabling->links.items[in].to)
        if (cabling->links.items[out].to == to)
          return in;
  return NO_LINK;
}

static bool refuse_way_across_lan(NetworkInput *network, const char *name, Error *error) {
  const Topology *cabling = cabling_of(network->topology);
  const char *dash = strstr(name, " -- ") ? strstr(name, " -- ") : strstr(name, " -> ");
  if (!dash || !cabling->lan_count)
    return true;
  char *near = format_string("%.*s", (int)(dash - name), name);
  SwitchIndex from = find_cable_end(network, near).at, to = find_cable_end(network, dash + strlen(" -- ")).at;
  free(near);
  LinkIndex attachment = from == NO_SWITCH || from == to ? NO_LINK : find_shared_lan(cabling, from, to);
  if (attachment == NO_LINK)
    return true;
  const char *lan = cabling->switches.items[cabling->links.items[attachment].to].label;
  return bad_input(
      error,
      "%s has no cable '%s', but a LAN between the two; their attachments are '%s -- %s' and '%s -- %s'",
      network->source, name, cabling->switches.items[from].label, lan, cabling->switches.items[to].label,
      lan);
}

bool refuse_risk_name(NetworkInput *network, const char *name, Error *error) {
  if (!refuse_way_across_lan(network, name, error))
    return false;
  const Topology *topology = cabling_of(network->topology);
  NearName nearest[NEAREST_NAMES + 1] = {0};
  bool looks_like_cable = strstr(name, "--") || strstr(name, "->");
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    FOR_EACH_LINK (link, topology, at)
      if (link < topology_reverse_link(topology, at, link))
        offer_risk(topology, (Risk){.kind = RISK_CABLE, .subject = link}, name, nearest);
    if (!looks_like_cable && !is_lan(topology, at))
      offer_risk(topology, (Risk){.kind = RISK_SWITCH, .subject = at}, name, nearest);
  }
  for (uint32_t group = 0; !looks_like_cable && group < topology->srlgs.count; group++)
    offer_risk(topology, (Risk){.kind = RISK_GROUP, .subject = group}, name, nearest);
  const char *names[NEAREST_NAMES];
  size_t count = 0;
  for (; count < NEAREST_NAMES && nearest[count].name; count++)
    names[count] = nearest[count].name;
  char *list = count ? list_in_quotes(names, count) : copy_string("");
  bad_input(error, "%s has no %s '%s'%s%s", network->source,
            looks_like_cable ? "cable" : "cable, switch or group", name,
            count > 1 ? "; the nearest are "
            : count   ? "; the nearest is "
                      : "",
            list);
  free(list);
  while (count)
    free(nearest[--count].name);
  return false;
}

static bool find_group(NetworkInput *network, const char *name, NamedRisk *found, Error *error) {
  const Topology *topology = cabling_of(network->topology);
  const char *wanted = group_in(network, name);
  for (uint32_t group = 0; wanted && group < topology->srlgs.count; group++)
    if (strcmp(topology->srlgs.items[group].name, wanted) == 0) {
      *found = (NamedRisk){.kind = RISK_GROUP, .subject = group};
      return true;
    }
  return refuse_risk_name(network, name, error);
}

static bool find_exit(NetworkInput *network, const char *name, NamedRisk *found, Error *error) {
  const Topology *cabling = cabling_of(network->topology);
  ExitIndex exit = exit_named(cabling, exit_in(network, name));
  for (LinkIndex link = 0; exit != NO_EXIT && link < cabling->links.count; link++)
    if (exit_of_link(cabling, link) == exit) {
      *found = (NamedRisk){.kind = RISK_CABLE, .subject = link};
      return true;
    }
  return cabling->bgp ? refuse_exit_name(cabling, exit_in(network, name), error)
                      : bad_input(error, "'%s' needs --exits, which names the exits", name);
}

static bool find_switch_or_group(NetworkInput *network, const char *name, NamedRisk *found, Error *error) {
  if (exit_in(network, name))
    return find_exit(network, name, found, error);
  const char *rest = after_keyword(name, "switch");
  const char *bare = rest && name_kind(network, rest) != NAME_UNKNOWN ? rest : name;
  if (name_kind(network, bare) == NAME_UNKNOWN)
    return find_group(network, name, found, error);
  *found = (NamedRisk){.kind = RISK_SWITCH, .subject = find_switch(network, bare, error)};
  return found->subject != NO_SWITCH;
}

bool find_risk(NetworkInput *network, const char *name, NamedRisk *found, Error *error) {
  Handles links = {0};
  bool is_one_way = list_cables_named(network, name, &links);
  const Topology *cabling = cabling_of(network->topology);
  if (links.count == 1) {
    const Switch *end = &cabling->switches.items[cabling->links.items[*links.items].to];
    *found = (NamedRisk){RISK_CABLE, *links.items, is_one_way,
                         onward_link(cabling, *links.items) != NO_LINK && !strstr(name, end->label) &&
                             !strstr(name, end->id)};
  }
  bool done =
      links.count == 1 || (links.count ? refuse_parallel(network->topology, name, view_list(links), error)
                                       : find_switch_or_group(network, name, found, error));
  RELEASE(links);
  return done;
}
