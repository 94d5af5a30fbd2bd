// Rows that say more about a cable that another row has, as a circuit's row for each further duct does.
#include "master/input/draft/cables.h"

#include "common/base/memo.h"
#include "master/input/sheets/names.h"

#include <string.h>

// "0.10" is 0.1, and "10G" is 10000M.
static bool are_equal(Assembly *assembly, const DraftAttribute *attribute, DraftValue a, DraftValue b) {
  if (a == b)
    return true;
  Quantity first;
  Quantity second;
  Error error = {0};
  Rationals *table = assembly->network->rationals;
  bool is_equal = read_quantity(table, value_text(attribute, a), DIMENSION_NONE, &first, &error) &&
                  read_quantity(table, value_text(attribute, b), DIMENSION_NONE, &second, &error) &&
                  first.value == second.value && first.dimension == second.dimension;
  error_clear(&error);
  return is_equal;
}

static bool differ(Assembly *assembly, const DraftAttribute *attribute, uint32_t a, uint32_t b) {
  DraftValue first = edge_value(assembly, attribute, a);
  DraftValue second = value_at(attribute, b);
  return first != NO_VALUE && second != NO_VALUE && !are_equal(assembly, attribute, first, second);
}

static void fill_blank(Assembly *assembly, const DraftAttribute *attribute, uint32_t kept, uint32_t repeat) {
  if (attribute && edge_value(assembly, attribute, kept) == NO_VALUE)
    draft_assign(to_edit(attribute), kept, value_at(attribute, repeat));
}

const DraftAttribute *absorb_row(Assembly *assembly, uint32_t kept, uint32_t repeat) {
  const DraftAttribute *const *cast = assembly->cast[OWNER_EDGE];
  const DraftAttribute *difference = NULL;
  assembly->draft->edges.items[repeat].is_dropped = true;
  assembly->repeat_count++;
  for (Role role = 0; role <= ROLE_ABTYPE; role++) {
    difference = !difference && differ(assembly, cast[role], kept, repeat) ? cast[role] : difference;
    fill_blank(assembly, cast[role], kept, repeat);
  }
  fill_blank(assembly, cast[ROLE_BUNDLE], kept, repeat);
  add_groups_of(assembly, kept, repeat);
  return difference;
}

void absorb_repeat(Assembly *assembly, uint32_t kept, uint32_t repeat, bool *has_warned) {
  Draft *draft = assembly->draft;
  const DraftEdge *edge = &draft->edges.items[repeat];
  const DraftAttribute *attribute = absorb_row(assembly, kept, repeat);
  if (attribute && !*has_warned)
    draft_warn(draft, "line %u repeats the cable between '%s' and '%s' with another %s, which is ignored",
               edge->line, draft_id(draft, edge->ends[0]), draft_id(draft, edge->ends[1]), attribute->name);
  *has_warned |= attribute != NULL;
}

static bool refuse_difference(Assembly *assembly, const DraftAttribute *attribute, uint32_t first,
                              uint32_t edge) {
  Draft *draft = assembly->draft;
  const DraftAttribute *ids = assembly->cast[OWNER_EDGE][ROLE_CABLE_ID];
  return draft_refuse(
      draft, draft->edges.items[edge].line,
      "%s '%s' has the %s '%s' here, and '%s' on line %u; make them agree, or if these are two "
      "cables, give --ignore '%s'",
      ids->original, value_text(ids, value_at(ids, edge)), attribute->original,
      value_text(attribute, value_at(attribute, edge)),
      value_text(attribute, edge_value(assembly, attribute, first)), draft->edges.items[first].line,
      ids->original);
}

bool have_other_ports(Assembly *assembly, const DraftEdge *a, const DraftEdge *b) {
  int flip = a->ends[0] != b->ends[0];
  for (int side = 0; side < 2; side++)
    if (a->ports[side] != NO_PORT && b->ports[side ^ flip] != NO_PORT &&
        short_port(assembly, a->ports[side]) != short_port(assembly, b->ports[side ^ flip]))
      return true;
  return false;
}

static bool has_both_ports(const DraftEdge *edge) {
  return edge->ports[0] != NO_PORT && edge->ports[1] != NO_PORT;
}

// Each direction keeps its own lengths and capacity. Rows that have all their ports are paired by those.
static bool pair_directions(Assembly *assembly, uint32_t first, uint32_t edge) {
  const DraftEdge *edges = assembly->draft->edges.items;
  if (have_other_ports(assembly, &edges[first], &edges[edge]) ||
      assembly->draft->options->edges == EDGES_ONE_WAY ||
      (has_both_ports(&edges[first]) && has_both_ports(&edges[edge])))
    return true;
  for (Figure figure = 0; figure < FIGURE_COUNT; figure++)
    if (differ(assembly, assembly->cast[OWNER_EDGE][figure], first, edge))
      return refuse_difference(assembly, assembly->cast[OWNER_EDGE][figure], first, edge);
  make_twins(assembly, first, edge, true);
  return true;
}

// A "Cable name" may be that of a route, and a "Circuit" its kind, as in "MPLS".
static bool surely_identifies(const char *title, const char *value) {
  Words words = words_of(title);
  if (words.count > 1 && has_word(&words, "id|no|number|ref"))
    return true;
  return contains_any(title, "circuit|id") && strpbrk(value, "0123456789");
}

// Whether two rows with one identifier and the same ends count as two cables after all. If so, it warns.
static bool stay_apart(Assembly *assembly, uint32_t first, uint32_t edge, bool *has_warned) {
  Draft *draft = assembly->draft;
  const DraftEdge *edges = draft->edges.items;
  const DraftAttribute *ids = assembly->cast[OWNER_EDGE][ROLE_CABLE_ID];
  bool has_other_ports = have_other_ports(assembly, &edges[first], &edges[edge]);
  bool is_sure = surely_identifies(ids->name, value_text(ids, value_at(ids, edge)));
  if (is_sure && !has_other_ports)
    return false;
  if (!*has_warned && is_sure)
    draft_warn(draft,
               "lines %u and %u have the same %s but other ports, so they count as two cables; --ignore '%s' "
               "confirms that",
               edges[first].line, edges[edge].line, ids->original, ids->original);
  else if (!*has_warned && !has_both_ports(&edges[edge]) && !has_other_ports)
    draft_warn(
        draft,
        "lines %u and %u have the same ends and the same %s, but count as two cables; if they are one, "
        "give --rename '%s=cable id', and else --ignore '%s'",
        edges[first].line, edges[edge].line, ids->original, ids->original, ids->original);
  return *has_warned = true;
}

static bool merge_row(Assembly *assembly, uint32_t first, uint32_t edge, bool *has_warned) {
  DraftEdge *edges = assembly->draft->edges.items;
  if (stay_apart(assembly, first, edge, has_warned))
    return true;
  for (int side = 0; side < 2; side++)
    edges[first].ports[side] =
        edges[first].ports[side] == NO_PORT ? edges[edge].ports[side] : edges[first].ports[side];
  const DraftAttribute *difference = absorb_row(assembly, first, edge);
  return !difference || refuse_difference(assembly, difference, first, edge);
}

bool merge_by_identifier(Assembly *assembly) {
  const Draft *draft = assembly->draft;
  const DraftAttribute *ids = assembly->cast[OWNER_EDGE][ROLE_CABLE_ID];
  if (!ids || interner_count(&ids->texts) == draft->edges.count)
    return true;
  Memo firsts = {0}; // by identifier, source and target
  bool done = true;
  bool has_warned = false;
  for (uint32_t i = 0; done && i < draft->edges.count; i++) {
    const DraftEdge *edge = &draft->edges.items[i];
    MemoKey key = {value_at(ids, i), edge->ends[0], edge->ends[1]};
    if (edge->is_dropped || is_placeholder(value_text(ids, key.a)))
      continue;
    uint32_t first = memo_find(&firsts, key);
    if (first == NO_HANDLE)
      memo_store(&firsts, key, i);
    else
      done = merge_row(assembly, first, i, &has_warned);
  }
  for (uint32_t i = 0; done && i < draft->edges.count; i++) {
    const uint32_t *ends = draft->edges.items[i].ends;
    uint32_t opposite = memo_find(&firsts, (MemoKey){value_at(ids, i), ends[1], ends[0]});
    if (opposite < i && surely_identifies(ids->name, value_text(ids, value_at(ids, i))) &&
        memo_find(&firsts, (MemoKey){value_at(ids, i), ends[0], ends[1]}) == i)
      done = pair_directions(assembly, opposite, i);
  }
  memo_release(&firsts);
  return done;
}
