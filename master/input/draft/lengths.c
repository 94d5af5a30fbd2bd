// The lengths that --cost and --length name. Where all have one unit, the numbers stay as they are. Where
// units differ, they are converted to the title's unit, or else to the largest.
#include "master/input/draft/assembly.h"

#include "master/input/sheets/direction_titles.h"
#include "master/input/sheets/names.h"

#include <string.h>

typedef struct {
  Rational number;
  uint32_t unit; // the value's own, or NO_HANDLE
} Measure;

typedef struct {
  Assembly *assembly;
  const DraftAttribute *attribute;
  const char *flag;
  Measure *parsed; // by value
  Interner units; // the first is the title's, or ""; each note is the first edge with a positive length in it
  Handles *numbers, edge_units; // by edge
  const char *common_unit;      // that of the numbers in the end, or ""
  bool is_unit_chosen;
} Lengths;

static bool parse(Lengths *lengths, const char *text, Measure *measure) {
  Error *error = lengths->assembly->draft->error;
  const char *unit;
  if (!read_number_and_unit(lengths->assembly->network->rationals, text, &measure->number, &unit, error))
    return false;
  measure->unit = *unit ? intern(&lengths->units, unit, strlen(unit)) : NO_HANDLE;
  return !strpbrk(unit, "0123456789") ||
         bad_input(error, "'%.*s' is not a length such as 70 or 70 km", quoted_length(text), text);
}

static bool read_length(Lengths *lengths, uint32_t edge) {
  Assembly *assembly = lengths->assembly;
  Draft *draft = assembly->draft;
  DraftValue value = edge_value(assembly, lengths->attribute, edge);
  const DraftEdge *entry = &draft->edges.items[edge];
  if (lengths->numbers == &assembly->costs && entry->is_directed && is_lan_node(assembly, entry->ends[0]))
    return true; // the way out of a LAN costs nothing
  if (value == NO_VALUE)
    return draft_refuse(draft, entry->line, "the link from '%s' to '%s' has no %s; %s needs a length on each",
                        draft_id(draft, entry->ends[0]), draft_id(draft, entry->ends[1]),
                        lengths->attribute->name, lengths->flag);
  Measure *measure = &lengths->parsed[value];
  if (measure->number == NO_RATIONAL && !parse(lengths, value_text(lengths->attribute, value), measure))
    return locate_value(assembly, lengths->attribute, edge);
  uint32_t unit = measure->unit == NO_HANDLE ? 0 : measure->unit;
  lengths->numbers->items[edge] = measure->number;
  lengths->edge_units.items[edge] = unit;
  uint32_t *first = interned_note(&lengths->units, unit);
  *first = *first == NO_HANDLE && measure->number != RATIONAL_ZERO ? edge : *first;
  return true;
}

static bool is_in_use(const Lengths *lengths, uint32_t unit) {
  return *interned_note(&lengths->units, unit) != NO_HANDLE;
}

static Unit unit_at(const Lengths *lengths, uint32_t unit, Dimension dimension) {
  return unit_named(interned_bytes(&lengths->units, unit), dimension);
}

// The first unit in use that is not of the dimension, or NO_HANDLE.
static uint32_t first_misfit(const Lengths *lengths, Dimension dimension) {
  for (uint32_t unit = 0; unit < interner_count(&lengths->units); unit++)
    if (is_in_use(lengths, unit) && !unit_at(lengths, unit, dimension).dimension)
      return unit;
  return NO_HANDLE;
}

static bool refuse_units(Lengths *lengths, const uint32_t used[2]) {
  Dimension dimension = unit_at(lengths, used[0], DIMENSION_NONE).dimension;
  uint32_t odd = dimension ? first_misfit(lengths, dimension) : used[0];
  const char *name = interned_bytes(&lengths->units, odd);
  const char *other = interned_bytes(&lengths->units, used[odd == used[0]]);
  Error *error = lengths->assembly->draft->error;
  if (*name)
    bad_input(error, "the unit '%.*s' cannot be converted to the '%.*s' of other links", quoted_length(name),
              name, quoted_length(other), other);
  else
    bad_input(error, "it has no unit, and other links have '%.*s'", quoted_length(other), other);
  return locate_value(lengths->assembly, lengths->attribute, *interned_note(&lengths->units, odd));
}

static void convert(Lengths *lengths, Dimension dimension) {
  Rationals *table = lengths->assembly->network->rationals;
  uint32_t count = interner_count(&lengths->units);
  Rational *sizes = allocate_zeroed(count, sizeof *sizes);
  uint32_t common = 0;
  for (uint32_t unit = 0; unit < count; unit++) {
    Unit known = unit_at(lengths, unit, dimension);
    if (known.dimension && (!unit || is_in_use(lengths, unit)))
      sizes[unit] = unit_size(table, known);
    common = rational_compare(table, sizes[unit], sizes[common]) > 0 ? unit : common;
  }
  lengths->is_unit_chosen = sizes[0] == RATIONAL_ZERO;
  common = lengths->is_unit_chosen ? common : 0;
  lengths->common_unit = interned_bytes(&lengths->units, common);
  if (dimension == DIMENSION_TIME && spelling_of(lengths->common_unit, "m")) // by itself, that is a metre
    lengths->common_unit = "min";
  for (size_t edge = 0; edge < lengths->numbers->count; edge++) {
    Rational *number = &lengths->numbers->items[edge];
    if (*number != NO_RATIONAL)
      *number = rational_multiply(
          table, *number, rational_divide(table, sizes[lengths->edge_units.items[edge]], sizes[common]));
  }
  free(sizes);
}

static bool unify_units(Lengths *lengths) {
  uint32_t used[2];
  size_t count = 0;
  for (uint32_t unit = 0; unit < interner_count(&lengths->units) && count < 2; unit++)
    if (is_in_use(lengths, unit))
      used[count++] = unit;
  lengths->common_unit = interned_bytes(&lengths->units, count ? used[0] : 0);
  if (!count || (count == 1 && (!used[0] || !interned_size(&lengths->units, 0))))
    return true;
  for (Dimension dimension = DIMENSION_DISTANCE; dimension <= DIMENSION_RATE; dimension++)
    if (first_misfit(lengths, dimension) == NO_HANDLE) {
      convert(lengths, dimension);
      return true;
    }
  return count == 1 || refuse_units(lengths, used);
}

static bool read_column(Assembly *assembly, Role role, const char *flag, Handles *numbers) {
  const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][role];
  if (!attribute)
    return true;
  const Draft *draft = assembly->draft;
  Lengths lengths = {assembly, attribute, flag, allocate_by_value(attribute, sizeof(Measure)),
                     .numbers = numbers};
  UnitName unit = unit_of_directed_title(attribute->name);
  intern(&lengths.units, unit.text, strlen(unit.text));
  fill_with_none(numbers, draft->edges.count);
  fill_with_none(&lengths.edge_units, draft->edges.count);
  bool done = true;
  for (uint32_t edge = 0; done && edge < draft->edges.count; edge++)
    done = !is_routed(&draft->edges.items[edge]) || read_length(&lengths, edge);
  done = done && unify_units(&lengths);
  if (done && role == ROLE_LENGTH && *lengths.common_unit) {
    assembly->network->length_unit =
        arena_copy_text(&assembly->topology->names, lengths.common_unit, strlen(lengths.common_unit));
    assembly->network->is_length_unit_chosen = lengths.is_unit_chosen;
  }
  free(lengths.parsed);
  interner_release(&lengths.units);
  RELEASE(lengths.edge_units);
  return done;
}

// With D the common denominator of the costs, two sums of them are equal or differ by at least 1/D. Routing
// compares sums along at most two paths, so with Z links of length 0 on a path, 1/(D(2Z+1)) is small enough.
static void replace_zero_costs(Assembly *assembly) {
  Topology *topology = assembly->topology;
  size_t zeros = 0;
  FOR_EACH (cost, assembly->costs)
    zeros += *cost == RATIONAL_ZERO && zeros < topology->switches.count;
  if (!zeros)
    return;
  mpq_t small;
  mpq_init(small);
  mpq_set_ui(small, 1, 1);
  FOR_EACH (cost, assembly->costs)
    if (*cost != NO_RATIONAL)
      mpz_lcm(mpq_denref(small), mpq_denref(small),
              mpq_denref(rational_value(assembly->network->rationals, *cost)));
  mpz_mul_ui(mpq_denref(small), mpq_denref(small), 2 * zeros + 1);
  topology->zero_cost = rational_intern(assembly->network->rationals, small);
  mpq_clear(small);
  FOR_EACH (cost, assembly->costs)
    *cost = *cost == RATIONAL_ZERO ? topology->zero_cost : *cost;
}

bool read_lengths(Assembly *assembly) {
  if (!read_column(assembly, ROLE_COST, "--cost", &assembly->costs))
    return false;
  replace_zero_costs(assembly);
  FOR_EACH (cost, assembly->costs) // no route counts these, but each link needs one
    *cost = *cost == NO_RATIONAL ? RATIONAL_ONE : *cost;
  return read_column(assembly, ROLE_LENGTH, "--length", &assembly->lengths);
}
