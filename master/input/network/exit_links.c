#include "master/input/network/exit_links.h"

#include "common/base/suggestion.h"
#include "common/network/bundles.h"

#include <sys/param.h>

// By switch: the exits at which it hears a route.
static IndexLists list_exits_at(const ExitTable *table, size_t node_count) {
  Memo seen = {0};
  VECTOR(Handles) switches = {allocate_zeroed(table->exits.count, sizeof(Handles)), table->exits.count, 0};
  for (uint32_t list = 0; list < interner_count(&table->route_lists); list++)
    FOR_EACH (route, listed_routes(table, list))
      if (memo_mark(&seen, route->exit, route->at))
        PUSH(switches.items[route->exit], route->at);
  IndexLists by_exit = index_lists_new();
  FOR_EACH (own, switches) {
    APPEND(by_exit.members, *own);
    end_list(&by_exit);
    RELEASE(*own);
  }
  IndexLists exits = transpose_lists(&by_exit, node_count);
  index_lists_release(&by_exit);
  free(switches.items);
  memo_release(&seen);
  return exits;
}

static void add_nodes(Topology *cabling, const ExitTable *table) {
  FOR_EACH (exit, table->exits) {
    char *text = format_string(EXIT_KEYWORD "%s", exit->name);
    const char *label = arena_copy_text(&cabling->names, text, strlen(text));
    free(text);
    PUSH(cabling->switches, {label, label, LEVEL_NONE, 0});
    PUSH(cabling->first_link, (uint32_t)cabling->links.count);
    PUSH(cabling->first_host_port, (uint32_t)cabling->host_ports.count);
    if (cabling->switch_fails.count)
      PUSH(cabling->switch_fails, NO_RATIONAL);
    cabling->lan_count++;
  }
}

// By exit: its group, or NO_HANDLE.
static Handles add_groups(Topology *cabling, const ExitTable *table) {
  Interner names = {0};
  FOR_EACH (group, cabling->srlgs)
    intern(&names, group->name, strlen(group->name));
  Handles groups = {0};
  FOR_EACH (exit, table->exits) {
    PUSH(groups, exit->srlg ? intern(&names, exit->srlg, strlen(exit->srlg)) : NO_HANDLE);
    if (exit->srlg && LAST(groups) == cabling->srlgs.count)
      PUSH(cabling->srlgs, {arena_copy_text(&cabling->names, exit->srlg, strlen(exit->srlg)), 0});
  }
  interner_release(&names);
  return groups;
}

// Moves a column of the links to their new places. The exits get `blank`.
static void spread_column(Handles *column, IndexList places, size_t count, uint32_t blank) {
  if (!column->count)
    return;
  Handles spread = {0};
  RESERVE(spread, count + 1);
  while (spread.count < count)
    PUSH(spread, blank);
  for (LinkIndex link = 0; link < places.count; link++)
    spread.items[places.items[link]] = column->items[link];
  RELEASE(*column);
  *column = spread;
}

static int order_members(const void *a, const void *b) {
  const SrlgMember *first = a, *second = b;
  return first->member != second->member ? ORDER(first->member, second->member)
                                         : ORDER(first->srlg, second->srlg);
}

static void add_links(Topology *cabling, const ExitTable *table, const IndexLists *exits_at) {
  uint32_t first_port = MAX(first_crossing_port(cabling) + HIGHEST_DEGREE, LOWEST_EXIT_PORT),
           arrival_count = 0;
  Handles groups = add_groups(cabling, table), places = {0};
  RESERVE(places, cabling->links.count + 1);
  Topology earlier = *cabling;
  memset(&cabling->links, 0, sizeof cabling->links);
  cabling->first_link = (Handles){0};
  for (SwitchIndex at = 0; at < cabling->switches.count; at++) {
    PUSH(cabling->first_link, (uint32_t)cabling->links.count);
    FOR_EACH_LINK (link, &earlier, at) {
      PUSH(places, (uint32_t)cabling->links.count);
      PUSH(cabling->links, earlier.links.items[link]);
    }
    uint32_t port = first_port;
    FOR_EACH (exit, index_list(exits_at, at)) {
      Rational fail = table->exits.items[*exit].fail;
      if (groups.items[*exit] != NO_HANDLE)
        PUSH(cabling->link_srlgs, {(uint32_t)cabling->links.count, groups.items[*exit]});
      PUSH(cabling->port_names, {at, port, exit_name(cabling, *exit)});
      PUSH(cabling->links, {node_of_exit(cabling, *exit), port++, arrival_count++,
                            fail == NO_RATIONAL ? RATIONAL_ZERO : fail, RATIONAL_ONE, 0});
    }
  }
  PUSH(cabling->first_link, (uint32_t)cabling->links.count);
  for (size_t i = 0; i < earlier.link_srlgs.count; i++)
    cabling->link_srlgs.items[i].member = places.items[cabling->link_srlgs.items[i].member];
  qsort(RESERVE(cabling->link_srlgs, 1), cabling->link_srlgs.count, sizeof(SrlgMember), order_members);
  qsort(RESERVE(cabling->port_names, 1), cabling->port_names.count, sizeof(PortName), order_port_names);
  spread_column(&cabling->lengths, view_list(places), cabling->links.count, RATIONAL_ZERO);
  spread_column(&cabling->capacities, view_list(places), cabling->links.count, NO_RATIONAL);
  spread_column(&cabling->link_bundles, view_list(places), cabling->links.count, NO_HANDLE);
  RELEASE(earlier.links);
  RELEASE(earlier.first_link);
  RELEASE(groups);
  RELEASE(places);
}

// Gives the cabling a column of capacities, if this is the first.
static bool admit_capacity(Topology *cabling, Quantity capacity, Error *error) {
  bool has_unit = capacity.dimension == DIMENSION_RATE;
  if (cabling->capacities.count && cabling->capacity_has_unit != has_unit)
    return bad_input(error, "its capacity has %s unit, unlike the other capacities", has_unit ? "a" : "no");
  cabling->capacity_has_unit = has_unit;
  while (cabling->capacities.count < cabling->links.count)
    PUSH(cabling->capacities, NO_RATIONAL);
  return capacity.value != RATIONAL_ZERO || bad_input(error, "its capacity is 0; give it more, or none");
}

static bool add_capacities(Topology *cabling, const ExitTable *table, Error *error) {
  for (LinkIndex link = 0; link < cabling->links.count; link++) {
    ExitIndex index = exit_of_link(cabling, link);
    const ListedExit *exit = index == NO_EXIT ? NULL : &table->exits.items[index];
    if (!exit || exit->capacity.value == NO_RATIONAL)
      continue;
    if (!admit_capacity(cabling, exit->capacity, error))
      return error_prefix(error, "%s:%u: exit %s: ", exit->file, exit->line, exit->name);
    cabling->capacities.items[link] = exit->capacity.value;
  }
  return true;
}

bool add_exit_links(NetworkInput *network, const ExitTable *table, Bgp *bgp, Error *error) {
  Topology *cabling = split_cables(network->topology);
  bgp->exit_count = (uint32_t)table->exits.count;
  cabling->bgp = bgp;
  add_nodes(cabling, table);
  IndexLists exits_at = list_exits_at(table, cabling->switches.count);
  add_links(cabling, table, &exits_at);
  index_lists_release(&exits_at);
  SwitchIndex odd;
  bool fits = !flaw_of_lans(cabling, &odd);
  FOR_EACH (first, ((IndexList){cabling->first_link.items, cabling->switches.count}))
    fits &= first[1] - first[0] <= HIGHEST_DEGREE;
  bool done =
      add_capacities(cabling, table, error) &&
      (fits || bad_input(error, "--exits: a switch has more than %d links and exits, or no port left for one",
                         HIGHEST_DEGREE));
  network->topology = join_cables(cabling, network->rationals);
  return done;
}

// The cabling is the network's own, and still being read.
bool set_exit_capacity(NetworkInput *network, ExitIndex exit, Quantity capacity, Error *error) {
  Topology *cabling = (Topology *)network->topology->cabling;
  if (!admit_capacity(cabling, capacity, error))
    return false;
  for (LinkIndex link = 0; link < cabling->links.count; link++)
    if (exit_of_link(cabling, link) == exit)
      cabling->capacities.items[link] = capacity.value;
  return true;
}

void set_exit_fail(NetworkInput *network, ExitIndex exit, Rational fail) {
  const Topology *cabling = network->topology->cabling;
  for (LinkIndex link = 0; link < cabling->links.count; link++)
    if (exit_of_link(cabling, link) == exit)
      cabling->links.items[link].fail = fail;
}

ExitIndex exit_named(const Topology *topology, const char *name) {
  for (ExitIndex exit = 0; exit < count_exits(topology); exit++)
    if (strcmp(exit_name(cabling_of(topology), exit), name) == 0)
      return exit;
  return NO_EXIT;
}

bool refuse_exit_name(const Topology *topology, const char *name, Error *error) {
  Suggestion suggestion = {.wanted = name};
  for (ExitIndex exit = 0; exit < count_exits(topology); exit++)
    suggestion_offer(&suggestion, exit_name(cabling_of(topology), exit));
  return unknown_name(error, "exit", &suggestion);
}
