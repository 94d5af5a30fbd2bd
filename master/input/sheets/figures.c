#include "master/input/sheets/figures.h"

#include "common/base/numeral.h"
#include "master/input/sheets/names.h"

#include <string.h>

static const char *const SPELLINGS[FIGURE_COUNT] = {
    [FIGURE_FAIL] = "fail",
    [FIGURE_UNAVAILABILITY] = "unavailability|link unavailability",
    [FIGURE_AVAILABILITY] = "availability|link availability",
    [FIGURE_MTBF] = "mtbf|mttf|mean time between failures|mean time to failure",
    [FIGURE_MTTR] = "mttr|mean time to repair"};

bool gives_figure(const char *title, Figure figure, const char *fail_from, UnitName *unit) {
  if (figure == FIGURE_NAMED) {
    if (!fail_from || !is_title_with_unit(title, fail_from, strlen(fail_from), unit))
      return false;
    UnitName own = unit_of_title(title);
    *unit = *own.text == '%' ? own : (UnitName){0};
    return true;
  }
  if (!title_matches(title, SPELLINGS[figure], unit))
    return false;
  return figure >= FIGURE_MTBF || !*unit->text || strcmp(unit->text, "%") == 0;
}

Figure figure_as_read(const char *title, Figure figure) {
  bool is_availability =
      strcasestr(title, "avail") && !strcasestr(title, "unavail") && !strcasestr(title, "non");
  return figure == FIGURE_NAMED && is_availability ? FIGURE_AVAILABILITY : figure;
}

bool has_other_scale(const char *title) {
  return contains_any(
             title,
             "ppm|ppb|nines|mille|million|\u2030|/y|/mo|/week|/day|/hour|/h)|per year|per_year|per month") ||
         unit_named(unit_of_title(title).text, DIMENSION_TIME).dimension;
}

bool check_named_figure(const char *title, Error *error) {
  return !has_other_scale(title) ||
         bad_input(error,
                   "--fail-from: '%.*s' has a unit, and must be a probability or a percentage; convert it",
                   quoted_length(title), title);
}

bool resembles_figure(const char *title) {
  static const char *const SIGNS =
      "fail|probab|loss|reliab|avail|mtbf|mttf|mttr|uptime|downtime|outage|nines|_prob|prob_";
  static const char *const OTHER_MATTERS = "failover|zone|bandwidth|capacity|bw|db|lossless";
  UnitName unit;
  return (contains_any(title, SIGNS) && !contains_any(title, OTHER_MATTERS)) ||
         title_matches(title, "p|pf|prob|p_down|p_up|plr|sla|afr|drop rate|error rate|risk", &unit);
}

static bool is_above_one(const Rationals *table, Rational number) {
  mpq_srcptr value = rational_value(table, number);
  return mpz_cmp(mpq_numref(value), mpq_denref(value)) > 0;
}

static bool read_share(Rationals *table, Figure figure, const char *text, bool in_percent, Rational *share,
                       Error *error) {
  const char *unit;
  if (!read_number_and_unit(table, text, share, &unit, error))
    return false;
  if (*unit)
    return read_probability(table, text, strlen(text), share, error); // for its message
  if (figure == FIGURE_AVAILABILITY && !in_percent && strchr(text, '/') && is_above_one(table, *share))
    return bad_input(error, "'%.*s' is not a probability or a percentage", quoted_length(text), text);
  if ((in_percent || (figure == FIGURE_AVAILABILITY && is_above_one(table, *share))) && !strchr(text, '%'))
    *share = rational_multiply(table, *share, rational_fraction(table, 1, 100));
  return !is_above_one(table, *share) ||
         bad_input(error, "'%.*s' is not a probability: it is above %s", quoted_length(text), text,
                   in_percent || figure == FIGURE_AVAILABILITY ? "100%" : "1");
}

bool read_figure(Rationals *table, Figure figure, const char *text, const UnitName *title_unit,
                 Quantity *value, Error *error) {
  if (figure >= FIGURE_MTBF)
    return read_titled_quantity(table, text, title_unit->text, DIMENSION_TIME, value, error);
  value->dimension = DIMENSION_NONE;
  if (!read_share(table, figure, text, *title_unit->text == '%', &value->value, error))
    return false;
  value->value = figure == FIGURE_AVAILABILITY ? rational_complement(table, value->value) : value->value;
  return true;
}

bool fail_from_times(Rationals *table, Quantity mtbf, Quantity mttr, Rational *fail, Error *error) {
  if (mtbf.dimension != mttr.dimension && mttr.value != RATIONAL_ZERO)
    return bad_input(error,
                     "the %s has a unit and the %s has none; give both, as in 'MTBF (days)' and 'MTTR (h)'",
                     mtbf.dimension ? "mtbf" : "mttr", mtbf.dimension ? "mttr" : "mtbf");
  Rational cycle = rational_add(table, mtbf.value, mttr.value);
  if (cycle == RATIONAL_ZERO)
    return bad_input(error, "the mtbf and the mttr are both 0");
  *fail = rational_divide(table, mttr.value, cycle);
  return true;
}
