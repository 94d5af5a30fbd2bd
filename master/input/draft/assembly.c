#include "master/input/draft/assembly.h"

#include <string.h>

uint32_t *fill_with_none(Handles *array, size_t count) {
  array->count = count;
  return memset(RESERVE(*array, count), 0xFF, count * sizeof *array->items);
}

bool locate_value(Assembly *assembly, const DraftAttribute *attribute, uint32_t item) {
  Draft *draft = assembly->draft;
  for (size_t i = assembly->edited.count; i--;)
    if (assembly->edited.items[i].attribute == attribute && assembly->edited.items[i].item == item)
      return error_prefix(draft->error, "%s: %s: ", assembly->edited.items[i].origin, attribute->name);
  if (attribute->owner == OWNER_NODE) {
    error_prefix(draft->error, "%s of '%s': ", attribute->name, draft_id(draft, item));
    return draft_locate(draft, draft->nodes.items[item].line);
  }
  const DraftEdge *edge = &draft->edges.items[item];
  error_prefix(draft->error, "%s of the link from '%s' to '%s': ", attribute->name,
               draft_id(draft, edge->ends[0]), draft_id(draft, edge->ends[1]));
  return draft_locate(draft, edge->line);
}

static bool ends_at_switch(const Assembly *assembly, const DraftEdge *edge, int side) {
  return !edge->is_dropped && (!edge->has_host || is_switch(assembly, edge->ends[side]));
}

// A counting sort. The counts become the ends of the ranges, and filling those backwards makes them starts.
static void group_ends_by_switch(Assembly *assembly) {
  const Draft *draft = assembly->draft;
  const uint32_t *places = assembly->places;
  size_t switches = assembly->switch_nodes.count;
  uint32_t *first = memset(RESERVE(assembly->first_end, switches + 1), 0, (switches + 1) * sizeof *first);
  FOR_EACH (edge, draft->edges)
    for (int side = 0; side < 2; side++)
      if (ends_at_switch(assembly, edge, side))
        first[places[edge->ends[side]]]++;
  for (size_t s = 0; s < switches; s++)
    first[s + 1] += first[s];
  EdgeEnd *ends = assembly->ends = reallocate(assembly->ends, first[switches] + 1, sizeof *ends);
  for (uint32_t i = (uint32_t)draft->edges.count; i--;) {
    const DraftEdge edge = draft->edges.items[i];
    bool lacks_port = edge.ports[0] == NO_PORT || edge.ports[1] == NO_PORT;
    for (uint8_t side = 0; side < 2; side++)
      if (ends_at_switch(assembly, &edge, side))
        ends[--first[places[edge.ends[side]]]] = (EdgeEnd){
            i, edge.ends[!side], edge.ports[side], side, edge.is_directed, edge.has_host, lacks_port};
  }
}

static bool wire_ports(Assembly *assembly) {
  if (!read_ports(assembly) || !pair_edges(assembly))
    return false;
  group_ends_by_switch(assembly);
  if (!assembly->draft->is_database)
    warn_of_odd_links(assembly);
  return number_ports(assembly);
}

static void turn_error_into_warning(Assembly *assembly, const char *outcome) {
  PUSH(assembly->network->warnings, format_string("%s; %s", assembly->draft->error->message, outcome));
  error_clear(assembly->draft->error);
}

// In DOT, `a:p` is an interface in a cabling plan, but in a drawing only a place on the node's shape, which
// many edges may share.
static bool wire_ports_or_drawing(Assembly *assembly) {
  const DraftAttribute **ports = &assembly->cast[OWNER_EDGE][ROLE_SOURCE_PORT];
  bool is_graphviz[2];
  for (int side = 0; side < 2; side++)
    is_graphviz[side] = ports[side] && spelling_of(ports[side]->name, "tailport|headport");
  if (!is_graphviz[0] && !is_graphviz[1])
    return wire_ports(assembly);
  Draft *draft = assembly->draft;
  size_t edge_count = draft->edges.count;
  DraftEdge *before = copy_array(draft->edges.items, edge_count, sizeof *before);
  size_t warning_count = assembly->network->warnings.count;
  bool done = wire_ports(assembly);
  if (!done) {
    draft->edges.count = edge_count;
    memcpy(draft->edges.items, before, draft->edges.count * sizeof *before);
    while (assembly->network->warnings.count > warning_count)
      free(POP(assembly->network->warnings));
    assembly->topology->port_names.count = assembly->twins.count = 0;
    assembly->more_groups.count = assembly->repeat_count = 0;
    turn_error_into_warning(assembly, "so what follows a node's ':' is not taken for a port");
    for (int side = 0; side < 2; side++)
      ports[side] = is_graphviz[side] ? NULL : ports[side];
  }
  free(before);
  return done || wire_ports(assembly);
}

static bool read_extra(Assembly *assembly, bool (*read)(Assembly *), Handles *result) {
  if (read(assembly))
    return true;
  if (!(assembly->draft->options->extras & ONLY_TO_SHOW))
    return false;
  turn_error_into_warning(assembly, "the attribute is left out");
  RELEASE(*result);
  return true;
}

// An edit names links as reports do, so they are laid out for it, without their values.
static bool apply_edits(Assembly *assembly, DraftEditor *edit) {
  Topology *topology = assembly->topology;
  assembly->is_editing = true;
  bool done = place_links(assembly) && edit(assembly);
  assembly->is_editing = false;
  topology->links.count = topology->first_link.count = topology->host_ports.count =
      topology->first_host_port.count = assembly->origins.count = 0;
  group_ends_by_switch(assembly);
  return done;
}

static bool check_lans(Assembly *assembly) {
  SwitchIndex odd = NO_SWITCH;
  const char *flaw = flaw_of_lans(assembly->topology, &odd);
  return !flaw ||
         draft_refuse(assembly->draft, assembly->draft->nodes.items[assembly->switch_nodes.items[odd]].line,
                      "the LAN '%s' %s", assembly->topology->switches.items[odd].label, flaw);
}

static bool assemble(Assembly *assembly, DraftEditor *edit) {
  split_joined_ports(assembly->draft);
  if (!cast_roles(assembly->draft, assembly->cast))
    return false;
  join_split_values(assembly);
  if (!apply_filters(assembly) || !place_nodes(assembly) || !select_edges(assembly) ||
      !wire_ports_or_drawing(assembly) || (edit && !apply_edits(assembly, edit)) ||
      !read_link_failures(assembly) || !read_abtypes(assembly) || !read_lengths(assembly) ||
      !read_extra(assembly, read_capacities, &assembly->capacities) ||
      !read_extra(assembly, read_switch_failures, &assembly->topology->switch_fails) ||
      !place_links(assembly) || !read_bundles(assembly))
    return false;
  read_overloads(assembly);
  read_srlgs(assembly);
  assembly->network->has_own_ports =
      assembly->cast[OWNER_EDGE][ROLE_SOURCE_PORT] && !assembly->draft->has_unnamed_ports;
  record_omitted_rows(&assembly->network->intake, assembly->draft->file, assembly->repeat_count,
                      "repeating a cable or a bundle");
  warn_of_unread_figures(assembly);
  if (!assembly->draft->is_database)
    warn_of_odd_names(assembly);
  return check_lans(assembly);
}

bool draft_assemble(Draft *draft, DraftEditor *edit) {
  Assembly assembly = {.draft = draft, .network = draft->network, .topology = draft->network->topology};
  bool done = assemble(&assembly, edit);
  account_for_attributes(&assembly); // on failure too, since `inspect` then shows how far it came
  RELEASE(assembly.more_groups);
  RELEASE(assembly.edited);
  free(assembly.places);
  free(assembly.ends);
  interner_release(&assembly.port_names);
  Handles *arrays[] = {&assembly.switch_nodes, &assembly.twins,   &assembly.first_end,
                       &assembly.fails,        &assembly.costs,   &assembly.lengths,
                       &assembly.capacities,   &assembly.abtypes, &assembly.origins};
  for (size_t i = 0; i < LENGTH(arrays); i++)
    RELEASE(*arrays[i]);
  return done;
}
