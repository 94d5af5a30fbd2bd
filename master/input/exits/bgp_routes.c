#include "master/input/exits/bgp_routes.h"

#include "master/input/exits/switch_cells.h"
#include "master/input/network/network.h"

// What is counted, and what there is to say of it.
static const char *const CAVEATS[CAVEAT_COUNT][2] = {
    [CAVEAT_INVALID] = {"path", "left out as not valid"},
    [CAVEAT_LOCAL] = {"path", "left out as locally originated, with an empty AS path"},
    [CAVEAT_WEIGHT] = {"path", "read without the weight, which is not 0, so the router may choose otherwise"},
    [CAVEAT_FOREIGN] = {"path", "left out, since only IPv4 unicast in the default VRF is read"},
    [CAVEAT_LEFT_OUT] = {"path", "left out, since --without names the router"},
    [CAVEAT_SUPERSEDED] = {"internal path",
                           "left out, although the next hop's own table has no route for the prefix"},
    [CAVEAT_SECOND_TABLE] = {"table", "from a router that has an earlier one; the paths of both count"},
    [CAVEAT_OTHER_DOCUMENT] = {"JSON document", "passed over, with no BGP table inside"},
};

void add_caveat(BgpRoutes *routes, Caveat caveat, size_t count, RowSource source) {
  if (!routes->caveats[caveat].count)
    routes->caveats[caveat].first = source;
  routes->caveats[caveat].count += count;
}

static const char *text_of(const BgpRoutes *routes, uint32_t text) {
  return text == NO_HANDLE ? "" : interned_bytes(&routes->texts, text);
}

// These give LEFT_OUT for a switch that --without names, and NO_SWITCH if there is no single one.
static SwitchIndex switch_named(const BgpRoutes *routes, const char *name) {
  NameKind kind = *name ? name_kind(routes->rows->network, name) : NAME_UNKNOWN;
  if (kind == NAME_SWITCH)
    return find_switch(routes->rows->network, name, routes->rows->error);
  return kind == NAME_LEFT_OUT ? LEFT_OUT : NO_SWITCH;
}

static SwitchIndex switch_at_address(const BgpRoutes *routes, const char *text) {
  SwitchIndex named = switch_named(routes, text);
  Address address;
  if (named != NO_SWITCH || !parse_address(text, strlen(text), &address))
    return named;
  return find_address_owner(&routes->rows->network->prefixes, address);
}

static SwitchIndex find_router(BgpRoutes *routes, const BgpTable *table, RowSource source,
                               const char *hostname) {
  const char *id = text_of(routes, table->router_id);
  SwitchIndex at = switch_at_address(routes, id);
  at = at == NO_SWITCH ? switch_named(routes, hostname) : at;
  if (at == NO_SWITCH && *hostname)
    bad_input(
        routes->rows->error,
        "%s:%u: neither the router ID '%.100s' nor the prompt's hostname '%.100s' names one switch of %s",
        source.file, source.line, id, hostname, routes->rows->network->source);
  else if (at == NO_SWITCH)
    bad_input(
        routes->rows->error,
        "%s:%u: the router ID '%.100s' names no switch of %s; put a prompt with the switch's name above the "
        "table, as in `r1# show ip bgp json`",
        source.file, source.line, id, routes->rows->network->source);
  else if (table->router_id != NO_HANDLE)
    *interned_note(&routes->texts, table->router_id) = at;
  return at;
}

static uint32_t add_path_route(BgpRoutes *routes, const BgpPath *path, SwitchIndex at, RowSource source) {
  RouteRows *rows = routes->rows;
  const char *label = rows->network->topology->switches.items[at].label;
  char *name = path->kind == PATH_INTERNAL ? copy_string(label)
                                           : format_string("%s:%s", label, text_of(routes, path->peer));
  uint32_t first_as = path->as_path.first_as;
  ListedRoute route = {add_exit(rows, name, source),
                       at,
                       path->local_pref,
                       path->as_path.length,
                       path->origin,
                       path->med,
                       first_as == NO_AS ? add_neighbor(rows, name) : add_neighbor_as(rows, first_as)};
  free(name);
  return add_route(rows, route);
}

static bool add_prefix_row(RouteRows *rows, Prefix prefix, uint32_t route, RowSource source) {
  uint32_t destination = add_destination(rows, prefix_text(prefix).text, source);
  if (destination != NO_HANDLE)
    PUSH(rows->list, {destination, route});
  return destination != NO_HANDLE;
}

// FRR gives a next hop the hostname of the peer that sent the path. For a reflected path that is the
// reflector's, so the name says whose the address is only if the peer is the next hop.
static uint32_t keep_internal_path(BgpRoutes *routes, BgpPath path, RowSource source) {
  uint32_t *owner = interned_note(&routes->texts, path.next_hop);
  if (*owner == NO_SWITCH && path.is_peer_next_hop)
    *owner = switch_named(routes, text_of(routes, path.hostname));
  PUSH(routes->internal_paths, {path, source});
  return (uint32_t)routes->internal_paths.count - 1;
}

// `made` is the path's route, or its place among the internal paths. It is NO_HANDLE before its first row.
static bool add_path(BgpRoutes *routes, Prefix prefix, BgpPath path, SwitchIndex at, RowSource source,
                     uint32_t *made) {
  if (path.kind == PATH_INVALID || path.kind == PATH_LOCAL) {
    add_caveat(routes, path.kind == PATH_LOCAL ? CAVEAT_LOCAL : CAVEAT_INVALID, 1, source);
    return true;
  }
  if (path.kind == PATH_EXTERNAL && at == LEFT_OUT) {
    add_caveat(routes, CAVEAT_LEFT_OUT, 1, source);
    return true;
  }
  add_caveat(routes, CAVEAT_WEIGHT, path.weight != 0, source);
  if (*made == NO_HANDLE)
    *made = path.kind == PATH_INTERNAL ? keep_internal_path(routes, path, source)
                                       : add_path_route(routes, &path, at, source);
  if (path.kind == PATH_EXTERNAL)
    return add_prefix_row(routes->rows, prefix, *made, source);
  PUSH(routes->internal_rows, {prefix, *made});
  return true;
}

static bool add_paths(BgpRoutes *routes, const BgpTable *table, SwitchIndex at, const char *file) {
  Handles made = {0};
  while (made.count < interner_count(&table->paths))
    PUSH(made, NO_HANDLE);
  bool done = true;
  for (size_t i = 0; done && i < table->rows.count; i++) {
    PrefixPath row = table->rows.items[i];
    BgpPath path = *(const BgpPath *)interned_bytes(&table->paths, row.path);
    path.local_pref = path.has_local_pref ? path.local_pref : table->default_local_pref;
    RowSource source = {file, *interned_note(&table->paths, row.path)};
    done = add_path(routes, row.prefix, path, at, source, &RESERVE(made, 1)[row.path]);
  }
  RELEASE(made);
  return done;
}

bool add_bgp_table(BgpRoutes *routes, const BgpTable *table, const char *file, const char *hostname) {
  RowSource source = {file, table->line};
  add_caveat(routes, CAVEAT_FOREIGN, table->foreign_count + (table->is_foreign ? table->rows.count : 0),
             source);
  if (table->is_foreign || (table->foreign_count && !table->rows.count))
    return true;
  SwitchIndex at = find_router(routes, table, source, hostname);
  if (at == NO_SWITCH)
    return false;
  if (at != LEFT_OUT) {
    add_caveat(routes, CAVEAT_SECOND_TABLE, list_has(view_list(routes->dumped), at), source);
    PUSH(routes->dumped, at);
    sort_into_set(&routes->dumped);
  }
  return add_paths(routes, table, at, file);
}

static SwitchIndex find_next_hop(const BgpRoutes *routes, const InternalPath *internal) {
  const char *address = text_of(routes, internal->path.next_hop);
  SwitchIndex at = switch_at_address(routes, address);
  at = at == NO_SWITCH ? *interned_note(&routes->texts, internal->path.next_hop) : at;
  if (at == NO_SWITCH)
    bad_input(
        routes->rows->error,
        "%s:%u: the next hop %.100s of an internal path is no switch of %s; next-hop-self is assumed, so it "
        "must be a switch's name, its loopback, or the router ID of one of the tables; "
        "for a reflected path, the reflector's table may tell",
        internal->source.file, internal->source.line, address, routes->rows->network->source);
  return at;
}

// Only a prefix that no table's own routes cover gets a warning, since the others are mere copies.
static bool add_internal_row(BgpRoutes *routes, PrefixPath row, SwitchIndex at) {
  const InternalPath *internal = &routes->internal_paths.items[row.path];
  if (at == LEFT_OUT) {
    add_caveat(routes, CAVEAT_LEFT_OUT, 1, internal->source);
    return true;
  }
  if (!list_has(view_list(routes->dumped), at))
    return add_prefix_row(routes->rows, row.prefix,
                          add_path_route(routes, &internal->path, at, internal->source), internal->source);
  PrefixText name = prefix_text(row.prefix);
  bool is_known =
      interner_find(&routes->rows->table->destinations, name.text, strlen(name.text)) != NO_HANDLE;
  add_caveat(routes, CAVEAT_SUPERSEDED, !is_known, internal->source);
  return true;
}

static void give_warnings(const BgpRoutes *routes) {
  for (Caveat caveat = 0; caveat < CAVEAT_COUNT; caveat++) {
    size_t count = routes->caveats[caveat].count;
    RowSource first = routes->caveats[caveat].first;
    if (count)
      intake_warn(&routes->rows->network->intake, "%s:%u: %zu %s%s %s", first.file, first.line, count,
                  CAVEATS[caveat][0], count == 1 ? " is" : "s are", CAVEATS[caveat][1]);
  }
}

bool finish_bgp_routes(BgpRoutes *routes) {
  SwitchIndex *next_hops = allocate(routes->internal_paths.count, sizeof *next_hops);
  bool done = true;
  for (size_t i = 0; done && i < routes->internal_paths.count; i++) {
    next_hops[i] = find_next_hop(routes, &routes->internal_paths.items[i]);
    done = next_hops[i] != NO_SWITCH;
  }
  FOR_EACH (row, routes->internal_rows)
    done = done && add_internal_row(routes, *row, next_hops[row->path]);
  free(next_hops);
  if (done)
    give_warnings(routes);
  return done;
}

void bgp_routes_release(BgpRoutes *routes) {
  interner_release(&routes->texts);
  RELEASE(routes->dumped);
  RELEASE(routes->internal_paths);
  RELEASE(routes->internal_rows);
}
