#include "master/input/risks/length_bound.h"

#include <string.h>

static bool convert(NetworkInput *network, const char *text, const char *unit, Rational *within,
                    Error *error) {
  const char *own = network->length_unit;
  if (!network->has_lengths)
    return spelling_of(unit, "hop|hops") || bad_input(error,
                                                      "'%s' has a unit, but without --length a trip is "
                                                      "counted in hops; give --length km or the like",
                                                      text);
  if (!own)
    return bad_input(error, "'%s' has a unit, and the lengths in %s have none", text, network->source);
  if (strcmp(unit, own) == 0)
    return true;
  Unit from = unit_named(unit, DIMENSION_NONE), to = unit_named(own, DIMENSION_NONE);
  Rationals *table = network->rationals;
  if (from.dimension == DIMENSION_TIME && to.dimension == DIMENSION_DISTANCE) {
    enum { METRES_A_SECOND_IN_FIBRE = 200000000 };
    *within = rational_multiply(table, *within, rational_fraction(table, METRES_A_SECOND_IN_FIBRE, 1));
  } else if (!from.dimension || from.dimension != to.dimension) {
    return bad_input(error, "'%s' cannot be converted to the '%s' of the lengths", text, own);
  }
  *within =
      rational_multiply(table, *within, rational_divide(table, unit_size(table, from), unit_size(table, to)));
  return true;
}

bool read_length_bound(NetworkInput *network, const char *text, const char *title_unit, Rational *within,
                       Error *error) {
  const char *unit;
  if (!read_number_and_unit(network->rationals, text, within, &unit, error))
    return false;
  unit = *unit || !title_unit ? unit : title_unit;
  if (!*unit && network->is_length_unit_chosen)
    intake_warn(&network->intake, "the lengths have several units, and %s has none; it is taken as %s %s",
                title_unit ? "a `within`" : "--within", text, network->length_unit);
  return !*unit || convert(network, text, unit, within, error);
}
