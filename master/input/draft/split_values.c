// Joins values that a file spreads over two attributes: `mtbf=100, mtbf_unit=days` becomes "100 days",
// `Slot A=2, Port A=1` becomes the port "2/1", and `SRLG=a, SRLG 2=b` becomes "a;b".
#include "master/input/draft/assembly.h"

#include <ctype.h>
#include <string.h>

static void set_joined(DraftAttribute *attribute, uint32_t item, const char *first, const char *joint,
                       const char *second) {
  char *text = format_string("%s%s%s", first, joint, second);
  draft_set(attribute, item, text, strlen(text));
  free(text);
}

// A number that has a unit of its own keeps it.
static void append_units(DraftAttribute *numbers, const DraftAttribute *units) {
  for (uint32_t item = 0; item < numbers->values.count; item++) {
    const char *number = value_text(numbers, value_at(numbers, item));
    const char *unit = value_text(units, value_at(units, item));
    if (*number && *unit && isdigit((unsigned char)number[strlen(number) - 1]))
      set_joined(numbers, item, number, " ", spelling_of(unit, "percent|percentage|pct") ? "%" : unit);
  }
}

static bool are_all_of(const DraftAttribute *units, Dimension dimension) {
  for (DraftValue value = 0; value < interner_count(&units->texts); value++)
    if (!unit_named(value_text(units, value), dimension).dimension)
      return false;
  return true;
}

static bool suit_role(const DraftAttribute *units, Role role) {
  if (role == ROLE_CAPACITY || role == ROLE_REVERSE_CAPACITY)
    return are_all_of(units, DIMENSION_RATE);
  bool is_length = role >= ROLE_COST;
  return (is_length && are_all_of(units, DIMENSION_DISTANCE)) ||
         (role >= (Role)FIGURE_MTBF && are_all_of(units, DIMENSION_TIME));
}

static bool comes_right_after(const Draft *draft, const DraftAttribute *later,
                              const DraftAttribute *earlier) {
  const Interner *names = &draft->attribute_names[later->owner];
  return interner_find(names, later->original, strlen(later->original)) ==
         interner_find(names, earlier->original, strlen(earlier->original)) + 1;
}

// A plain `Unit` is that of the attribute before it.
static void heed_units(Draft *draft, const DraftAttribute *units, const DraftAttribute *numbers, Role role) {
  bool is_plain = spelling_of(units->name, UNIT_TITLES);
  if (is_plain
          ? suit_role(units, role) && comes_right_after(draft, units, numbers)
          : is_unit_title_of(units->name, numbers->name) || is_unit_title_of(units->name, numbers->original))
    append_units(to_edit(numbers), units);
  else if (is_plain && suit_role(units, role) && interner_count(&units->texts) > 1)
    draft_warn(draft, "'%s' is not taken for the unit of '%s'; if it is, rename it '%s unit'", units->name,
               numbers->name, numbers->name);
}

static void prepend_slots(DraftAttribute *ports, const DraftAttribute *slots) {
  for (uint32_t edge = 0; edge < ports->values.count; edge++)
    if (value_at(ports, edge) != NO_VALUE && value_at(slots, edge) != NO_VALUE)
      set_joined(ports, edge, value_text(slots, value_at(slots, edge)), "/",
                 value_text(ports, value_at(ports, edge)));
}

static void join_groups(const DraftAttribute *all, const DraftAttribute *more) {
  for (uint32_t item = 0; item < more->values.count; item++)
    if (value_at(more, item) != NO_VALUE)
      append_to_list(all, item, value_text(more, value_at(more, item)));
}

void join_split_values(Assembly *assembly) {
  Draft *draft = assembly->draft;
  FOR_EACH (part, draft->attributes)
    if ((*part)->ranks.of[ROLE_SRLG] && *part != assembly->cast[(*part)->owner][ROLE_SRLG])
      join_groups(assembly->cast[(*part)->owner][ROLE_SRLG], *part);
  // From the last, so that a shelf comes to stand before its slot.
  for (size_t i = draft->attributes.count; i-- > 1;) {
    const DraftAttribute *part = draft->attributes.items[i];
    const DraftAttribute **cast = assembly->cast[part->owner];
    for (Role role = 0; part->ranks.of[ROLE_UNIT] && role <= ROLE_DISTANCE; role++)
      if (cast[role] && cast[role] != part)
        heed_units(draft, part, cast[role], role);
    for (int side = 0; side < 2; side++)
      if (part->ranks.of[ROLE_SOURCE_SLOT + side] && cast[ROLE_SOURCE_PORT + side])
        prepend_slots(to_edit(cast[ROLE_SOURCE_PORT + side]), part);
  }
}
