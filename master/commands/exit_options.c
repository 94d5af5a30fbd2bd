#include "master/commands/exit_options.h"

#include "common/network/targets.h"
#include "master/commands/traffic_options.h"
#include "master/input/exits/exit_table.h"
#include "master/input/network/exit_book.h"
#include "master/input/network/exit_links.h"
#include "master/input/network/network.h"

static bool read_reflections(Session *session, Bgp *bgp) {
  const char *path = flag_value(session, FLAG_SESSIONS);
  if (path && flag_value(session, FLAG_REFLECTORS))
    return bad_input(&session->error, "--reflectors and --sessions exclude each other");
  Handles reflectors = {0}, pairs = {0};
  bool done = path ? read_sessions(path, session->network, &pairs, &session->error)
                   : read_switch_set(session, FLAG_REFLECTORS, &reflectors);
  for (size_t i = 0; done && i < pairs.count; i += 2)
    PUSH(bgp->reflections, {pairs.items[i], pairs.items[i + 1]});
  for (SwitchIndex at = 0; done && at < session->network->topology->switches.count; at++)
    FOR_EACH (reflector, list_has(view_list(reflectors), at) ? (IndexList){0} : view_list(reflectors))
      PUSH(bgp->reflections, {*reflector, at});
  qsort(RESERVE(bgp->reflections, 1), bgp->reflections.count, sizeof(Reflection), order_reflections);
  RELEASE(reflectors);
  RELEASE(pairs);
  return done;
}

// A router that has no ID comes after those that have one.
static int lowest_id_first(const void *first, const void *second, void *router_ids) {
  SwitchIndex a = *(const SwitchIndex *)first, b = *(const SwitchIndex *)second;
  const Address *ids = router_ids;
  int order = ORDER(ids[a] - 1, ids[b] - 1);
  return order ? order : ORDER(a, b);
}

static Handles order_by_router_id(const Handles *router_ids) {
  Handles order = {0}, turns = {0};
  while (order.count < router_ids->count)
    PUSH(order, (SwitchIndex)order.count);
  qsort_r(RESERVE(order, 1), order.count, sizeof *order.items, lowest_id_first, router_ids->items);
  APPEND(turns, order);
  for (uint32_t turn = 0; turn < order.count; turn++)
    turns.items[order.items[turn]] = turn;
  RELEASE(order);
  return turns;
}

static void warn_of_hidden_destinations(Session *session, const ExitTable *table) {
  FOR_EACH (node, session->network->topology->switches)
    if (interner_find(&table->destinations, node->label, strlen(node->label)) != NO_HANDLE)
      session_warn(session,
                   "--exits: the destination '%s' has the name of a switch, so nothing can be sent to it; "
                   "rename it, or leave the switch out with --without",
                   node->label);
}

bool read_exits(Session *session) {
  Error *error = &session->error;
  if (!flag_value(session, FLAG_EXITS))
    return refuse_flags(&session->arguments, BGP_FLAGS | FLAG_BIT(FLAG_THROUGH) | FLAG_BIT(FLAG_BY_EXIT),
                        "needs --exits", error);
  NetworkInput *network = session->network;
  VECTOR(const char *) paths = {0};
  FOR_EACH (given, session->arguments.repeats)
    if (given->flag == FLAG_EXITS)
      PUSH(paths, given->value);
  ExitBook *book = allocate(1, sizeof *book);
  *book = (ExitBook){.keeps_names = true};
  Bgp *bgp = allocate(1, sizeof *bgp);
  *bgp = (Bgp){.uses_tunnels = flag_value(session, FLAG_TUNNELS),
               .turns = order_by_router_id(&network->prefixes.router_ids)};
  PUSH(bgp->first_route, 0);
  bool done = read_exit_table(paths.items, paths.count, flag_value(session, FLAG_FAIL_FROM), network,
                              &book->table, error) &&
              read_reflections(session, bgp);
  RELEASE(paths);
  network->exits = book;
  if (!done) {
    bgp_free(bgp);
    return false;
  }
  warn_of_hidden_destinations(session, &book->table);
  return add_exit_links(network, &book->table, bgp, error);
}

// A switch stands for all its exits.
static bool add_through(Session *session, const char *name, Handles *exits) {
  const Topology *cabling = session->network->topology->cabling;
  size_t count = exits->count;
  if (exit_named(cabling, name) != NO_EXIT) {
    PUSH(*exits, exit_named(cabling, name));
  } else if (name_kind(session->network, name) == NAME_SWITCH) {
    SwitchIndex at = find_switch(session->network, name, &session->error);
    const ExitTable *table = &session->network->exits->table;
    for (uint32_t list = 0; list < interner_count(&table->route_lists); list++)
      FOR_EACH (route, listed_routes(table, list))
        if (route->at == at)
          PUSH(*exits, route->exit);
  }
  if (exits->count > count)
    return true;
  refuse_exit_name(cabling, name, &session->error);
  return error_prefix(&session->error, "--through: ");
}

bool read_through(Session *session, Handles *exits) {
  const char *list = flag_value(session, FLAG_THROUGH);
  if (!list)
    return true;
  if (exit_named(session->network->topology, list) != NO_EXIT)
    return add_through(session, list, exits);
  Texts names = split_list(list);
  bool done = true;
  FOR_EACH (name, names)
    done = done && add_through(session, *name, exits);
  texts_release(&names);
  sort_into_set(exits);
  return done;
}

bool check_routes_to_exits(Session *session, const Scheme *scheme, bool are_fixed) {
  if (scheme->protocol)
    return !are_fixed ||
           bad_input(&session->error,
                     "--routes fixed: routes to the destinations of --exits are always recomputed");
  char *names = name_recomputed_schemes();
  bad_input(&session->error, "--scheme: BGP follows an IGP, so the destinations of --exits take %s, not `%s`",
            names, scheme->name);
  free(names);
  return false;
}
