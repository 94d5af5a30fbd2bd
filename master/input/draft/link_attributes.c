// The attributes that need no more than parsing: abtype, capacity and srlg.
#include "master/input/draft/assembly.h"

#include "common/base/numeral.h"
#include "master/input/sheets/direction_titles.h"
#include "master/input/sheets/names.h"

#include <string.h>

bool read_whole(Rationals *table, const char *text, uint32_t *whole, Error *error) {
  Rational number;
  if (!read_number(table, text, strlen(text), &number, error))
    return false;
  mpq_srcptr value = rational_value(table, number);
  *whole = (uint32_t)mpz_get_ui(mpq_numref(value));
  return (mpz_cmp_ui(mpq_denref(value), 1) == 0 && mpz_cmp_ui(mpq_numref(value), INT32_MAX) <= 0) ||
         bad_input(error, "'%.*s' is not a whole number from 0 to %d", quoted_length(text), text, INT32_MAX);
}

bool read_abtypes(Assembly *assembly) {
  const Draft *draft = assembly->draft;
  const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLE_ABTYPE];
  uint32_t *abtypes = fill_with_none(&assembly->abtypes, attribute ? draft->edges.count : 0);
  uint32_t *parsed = allocate_by_value(attribute, sizeof *parsed);
  bool done = true;
  for (uint32_t i = 0; done && i < assembly->abtypes.count; i++) {
    DraftValue value = draft->edges.items[i].is_dropped ? NO_VALUE : edge_value(assembly, attribute, i);
    if (value != NO_VALUE && parsed[value] == NO_HANDLE)
      done = read_whole(assembly->network->rationals, value_text(attribute, value), &parsed[value],
                        draft->error) ||
             locate_value(assembly, attribute, i);
    abtypes[i] = value == NO_VALUE ? 0 : parsed[value];
    assembly->network->has_abtypes |= value != NO_VALUE;
  }
  free(parsed);
  return done;
}

static bool read_capacity(Assembly *assembly, const char *text, const UnitName *unit, bool is_first,
                          Quantity *capacity) {
  Topology *topology = assembly->topology;
  Error *error = assembly->draft->error;
  if (!read_titled_quantity(assembly->network->rationals, text, unit->text, DIMENSION_RATE, capacity, error))
    return false;
  bool has_unit = capacity->dimension != DIMENSION_NONE;
  topology->capacity_has_unit = is_first ? has_unit : topology->capacity_has_unit;
  return has_unit == topology->capacity_has_unit ||
         bad_input(error, "'%.*s' has %s unit, unlike the capacities before it", quoted_length(text), text,
                   has_unit ? "a" : "no");
}

bool read_capacities(Assembly *assembly) {
  const Draft *draft = assembly->draft;
  const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLE_CAPACITY];
  if (!attribute)
    return true;
  UnitName unit = {0};
  DirectedTitle title = split_direction(attribute->name);
  title_matches(title.rest, "capacity", &unit);
  free(title.rest);
  Rational *capacities = fill_with_none(&assembly->capacities, draft->edges.count);
  Quantity *parsed = allocate_by_value(attribute, sizeof *parsed);
  bool done = true;
  bool has_any = false;
  for (uint32_t i = 0; done && i < draft->edges.count; i++) {
    DraftValue value = edge_value(assembly, attribute, i);
    if (value == NO_VALUE || !is_routed(&draft->edges.items[i]))
      continue;
    done = parsed[value].value != NO_RATIONAL ||
           read_capacity(assembly, value_text(attribute, value), &unit, !has_any, &parsed[value]) ||
           locate_value(assembly, attribute, i);
    capacities[i] = parsed[value].value;
    has_any = true;
  }
  assembly->capacities.count = has_any ? assembly->capacities.count : 0;
  free(parsed);
  return done;
}

typedef struct {
  Topology *topology;
  Interner names;  // a handle is an index into `srlgs`; each note is the last member, to skip a repeat
  uint32_t serial; // of the member at hand
} Srlgs;

static void add_memberships(Srlgs *srlgs, const char *list, uint32_t member, uint32_t line,
                            SrlgMembers *members) {
  Topology *topology = srlgs->topology;
  for (const char *start = list; *start; start += *start == ';') {
    size_t length = strcspn(start, ";");
    char *name = format_string("%.*s", (int)length, start);
    start += length;
    tidy_name(&name);
    uint32_t srlg = is_placeholder(name) ? NO_HANDLE : intern(&srlgs->names, name, strlen(name));
    if (srlg == topology->srlgs.count)
      PUSH(topology->srlgs, (Srlg){arena_copy_text(&topology->names, name, strlen(name)), line});
    free(name);
    if (srlg == NO_HANDLE || *interned_note(&srlgs->names, srlg) == srlgs->serial)
      continue;
    *interned_note(&srlgs->names, srlg) = srlgs->serial;
    Srlg *entry = &topology->srlgs.items[srlg];
    entry->line = line < entry->line ? line : entry->line;
    PUSH(*members, (SrlgMember){member, srlg});
  }
}

void add_groups_of(Assembly *assembly, uint32_t edge, uint32_t other) {
  DraftValue groups = value_at(assembly->cast[OWNER_EDGE][ROLE_SRLG], other);
  if (groups != NO_VALUE)
    PUSH(assembly->more_groups, (EdgeGroups){edge, groups});
}

static int order_edge_groups(const void *a, const void *b) {
  const EdgeGroups *first = a;
  const EdgeGroups *second = b;
  return first->edge != second->edge ? ORDER(first->edge, second->edge)
                                     : ORDER(first->groups, second->groups);
}

void read_srlgs(Assembly *assembly) {
  const Draft *draft = assembly->draft;
  Topology *topology = assembly->topology;
  Srlgs srlgs = {.topology = topology};
  const DraftAttribute *attribute = assembly->cast[OWNER_NODE][ROLE_SRLG];
  for (SwitchIndex s = 0; attribute && s < topology->switches.count; s++) {
    uint32_t node = assembly->switch_nodes.items[s];
    srlgs.serial++;
    add_memberships(&srlgs, value_text(attribute, value_at(attribute, node)), s,
                    draft->nodes.items[node].line, &topology->switch_srlgs);
  }
  attribute = assembly->cast[OWNER_EDGE][ROLE_SRLG];
  EdgeGroups *more = RESERVE(assembly->more_groups, 1);
  qsort(more, assembly->more_groups.count, sizeof *more, order_edge_groups);
  for (LinkIndex link = 0; attribute && link < topology->links.count; link++) {
    uint32_t edge = assembly->origins.items[link];
    srlgs.serial++;
    add_memberships(&srlgs, value_text(attribute, edge_value(assembly, attribute, edge)), link,
                    draft->edges.items[edge].line, &topology->link_srlgs);
    size_t next = 0;
    BISECT(next, assembly->more_groups.count, more[probe].edge < edge);
    for (; next < assembly->more_groups.count && more[next].edge == edge; next++)
      add_memberships(&srlgs, value_text(attribute, more[next].groups), link, draft->edges.items[edge].line,
                      &topology->link_srlgs);
  }
  interner_release(&srlgs.names);
}
