#include "master/input/sheets/figures.h"

#include "common/base/numeral.h"
#include "master/input/sheets/names.h"
#include "master/input/sheets/rate_titles.h"

#include <string.h>

static const char REPAIR_TITLES[] =
    "mttr|mean time to repair|mean time to restore|mean time to recovery|time to repair|"
    "repair time|mean repair time|average repair time|repair duration|restoration time|avg repair time|"
    "outage duration|average outage duration|avg outage duration|repair";

static const char *const SPELLINGS[FIGURE_COUNT] = {
    [FIGURE_FAIL] = "fail",
    [FIGURE_UNAVAILABILITY] = "unavailability|link unavailability",
    [FIGURE_AVAILABILITY] = "availability|link availability",
    [FIGURE_MTBF] = "mtbf|mttf|mean time between failures|mean time to failure",
    [FIGURE_MTTR] = REPAIR_TITLES};

const char *figure_name(Figure figure) {
  static const char *const NAMES[] = {"chance of being down", "chance of being down",  "chance of being down",
                                      "chance of being up",   "time between failures", "failure rate",
                                      "repair time"};
  return NAMES[figure];
}

bool gives_figure(const char *title, Figure figure, const char *fail_from, UnitName *unit) {
  if (figure == FIGURE_NAMED) {
    if (!fail_from || !is_title_with_unit(title, fail_from, strlen(fail_from), unit))
      return false;
    UnitName own = unit_of_title(title);
    *unit = *own.text == '%' ? own : (UnitName){0};
    return true;
  }
  if (figure == FIGURE_RATE) {
    *unit = (UnitName){0};
    return is_rate_title(title, &(RateUnit){0});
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

static bool read_rate(Rationals *table, const char *title, const char *text, Quantity *rate, Error *error) {
  RateUnit unit;
  const char *rest;
  is_rate_title(title, &unit);
  if (!read_number_and_unit(table, text, &rate->value, &rest, error))
    return false;
  rate->value = rational_multiply(table, rate->value, rational_fraction(table, 1, unit.seconds));
  rate->dimension = unit.millimetres ? DIMENSION_DISTANCE : DIMENSION_TIME;
  if (unit.millimetres)
    rate->value = rational_multiply(table, rate->value, rational_fraction(table, 1000, unit.millimetres));
  return !*rest || bad_input(error, "'%.*s' should have no unit", quoted_length(text), text);
}

bool read_figure(Rationals *table, Figure figure, const char *title, const UnitName *title_unit,
                 const char *text, Quantity *value, Error *error) {
  figure = figure_as_read(title, figure);
  if (figure == FIGURE_RATE)
    return read_rate(table, title, text, value, error);
  if (figure >= FIGURE_MTBF)
    return read_titled_quantity(table, text, title_unit->text, DIMENSION_TIME, value, error);
  value->dimension = DIMENSION_NONE;
  if (!read_share(table, figure, text, *title_unit->text == '%', &value->value, error))
    return false;
  value->value = figure == FIGURE_AVAILABILITY ? rational_complement(table, value->value) : value->value;
  return true;
}

static bool fail_from_times(Rationals *table, Quantity mtbf, Quantity mttr, Rational *fail, Error *error) {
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

bool read_default_lifetime(Rationals *table, const char *cuts, const char *mttr, Lifetime *defaults,
                           Error *error) {
  *defaults = NO_LIFETIME;
  if (cuts && !read_rate(table, "cuts per 1000 km per year", cuts, &defaults->rate, error))
    return error_prefix(error, "--cuts-per-1000km: ");
  if (mttr && !read_quantity(table, mttr, DIMENSION_TIME, &defaults->mttr, error))
    return error_prefix(error, "--mttr: ");
  return !mttr || defaults->mttr.dimension || bad_input(error, "--mttr: '%s' needs a unit, as in 12h", mttr);
}

bool fail_from_lifetime(Rationals *table, Lifetime own, const Lifetime *defaults, Rational *fail,
                        Error *error) {
  Quantity mttr = own.mttr.value == NO_RATIONAL ? defaults->mttr : own.mttr;
  Quantity rate = own.rate.value == NO_RATIONAL && own.metres != NO_RATIONAL ? defaults->rate : own.rate;
  *fail = NO_RATIONAL;
  if (mttr.value == NO_RATIONAL || (own.mtbf.value == NO_RATIONAL && rate.value == NO_RATIONAL))
    return true;
  if (own.mtbf.value != NO_RATIONAL)
    return fail_from_times(table, own.mtbf, mttr, fail, error);
  if (!mttr.dimension && mttr.value != RATIONAL_ZERO)
    return bad_input(error, "the repair time has no unit; give it one, as with --rename 'MTTR=mttr (h)'");
  if (rate.dimension == DIMENSION_DISTANCE && own.metres == NO_RATIONAL)
    return bad_input(error, "the rate is one per length, but there is no length; give a column `km`, as with "
                            "--rename length=km, or coordinates");
  if (rate.dimension == DIMENSION_DISTANCE)
    rate.value = rational_multiply(table, rate.value, own.metres);
  Rational odds = rational_multiply(table, rate.value, mttr.value);
  *fail = rational_divide(table, odds, rational_add(table, RATIONAL_ONE, odds));
  return true;
}

// A figure of 1 says that the thing is out of service, on purpose.
bool looks_inverted(const Rationals *table, Rational fail, const char *title) {
  long double chance = fail == NO_RATIONAL ? 0 : fraction_to_float(rational_value(table, fail));
  if (chance <= 0.5L)
    return false;
  return contains_any(title, "reliab|uptime|sla") || (chance > 0.901L && fail != RATIONAL_ONE);
}
