#include "master/commands/within_option.h"

#include "master/input/sheets/quantity.h"
#include "master/input/sheets/titles.h"

#include <string.h>

static bool convert(Session *session, const char *unit, Rational *within) {
  const char *text = flag_value(session, FLAG_WITHIN), *own = session->network->length_unit;
  Error *error = &session->error;
  if (!flag_value(session, FLAG_LENGTH))
    return spelling_of(unit, "hop|hops") || bad_input(error,
                                                      "'%s' has a unit, but without --length a trip is "
                                                      "counted in hops; give --length km or the like",
                                                      text);
  if (!own)
    return bad_input(error, "'%s' has a unit, and the lengths in %s have none", text,
                     session->network->source);
  if (strcmp(unit, own) == 0)
    return true;
  Unit from = unit_named(unit, DIMENSION_NONE), to = unit_named(own, DIMENSION_NONE);
  Rationals *table = session->network->rationals;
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

bool read_within(Session *session, Rational *within) {
  const char *text = flag_value(session, FLAG_WITHIN), *unit;
  *within = NO_RATIONAL;
  if (!text)
    return true;
  if (!read_number_and_unit(session->network->rationals, text, within, &unit, &session->error) ||
      (*unit && !convert(session, unit, within)))
    return error_prefix(&session->error, "--within: ");
  if (!*unit && session->network->is_length_unit_chosen)
    session_warn(session, "the lengths have several units, and --within has none; it is taken as %s %s", text,
                 session->network->length_unit);
  return true;
}
