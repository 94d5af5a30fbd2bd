#include "master/input/sheets/quantity.h"

#include "common/base/numeral.h"
#include "master/input/sheets/names.h"
#include "master/input/sheets/titles.h"

#include <ctype.h>
#include <string.h>

enum { HOUR = SECONDS_PER_HOUR, DAY = 24 * HOUR, YEAR = SECONDS_PER_YEAR };

static const struct {
  const char *spellings;
  Unit unit;
} UNITS[] = {
    {"m|metre|metres|meter|meters", {DIMENSION_DISTANCE, 1, 1}},
    {"km|kms|kilometre|kilometres|kilometer|kilometers", {DIMENSION_DISTANCE, 1000, 1}},
    {"cm|centimetres|centimeters", {DIMENSION_DISTANCE, 1, 100}},
    {"mm", {DIMENSION_DISTANCE, 1, 1000}},
    {"mi|mile|miles", {DIMENSION_DISTANCE, 1609344, 1000}},
    {"yd|yard|yards", {DIMENSION_DISTANCE, 9144, 10000}},
    {"ft|foot|feet", {DIMENSION_DISTANCE, 3048, 10000}},
    {"in|inch|inches", {DIMENSION_DISTANCE, 254, 10000}},
    {"ns", {DIMENSION_TIME, 1, 1000000000}},
    {"us|\u00B5s|\u03BCs|usec", {DIMENSION_TIME, 1, 1000000}},
    {"ms|msec|milliseconds", {DIMENSION_TIME, 1, 1000}},
    {"s|sec|secs|second|seconds", {DIMENSION_TIME, 1, 1}},
    {"m|min|mins|minute|minutes", {DIMENSION_TIME, 60, 1}},
    {"h|hr|hrs|hour|hours", {DIMENSION_TIME, HOUR, 1}},
    {"d|day|days", {DIMENSION_TIME, DAY, 1}},
    {"w|wk|wks|week|weeks", {DIMENSION_TIME, 7 * (uint64_t)DAY, 1}},
    {"mo|month|months", {DIMENSION_TIME, YEAR, 12}},
    {"y|yr|yrs|year|years", {DIMENSION_TIME, YEAR, 1}},
};

// A decimal prefix, then bits or bytes a second. Links are also sold as "10G" and "10GbE". A bare "GB" is
// refused, since people write it for both.
static Unit rate_named(const char *name) {
  static const char PREFIXES[] = "kmgtp";
  const char *prefix = *name ? strchr(PREFIXES, tolower((unsigned char)*name)) : NULL;
  uint64_t size = 1;
  for (const char *step = PREFIXES; prefix && step <= prefix; step++)
    size *= 1000;
  const char *rest = name + (prefix != NULL);
  if (strcmp(rest, "B/s") == 0 || strcmp(rest, "Bps") == 0 || spelling_of(rest, "byte/s|bytes/s"))
    return (Unit){DIMENSION_RATE, 8 * size, 1};
  bool is_rate =
      spelling_of(rest, "bps|b/s|bit/s|bits/s|bit/sec|bits/sec|bitps") ||
      (prefix && (!*rest || strcmp(rest, "b") == 0 || spelling_of(rest, "bit|bits|bs|e|be|ig|ige")));
  return (Unit){is_rate ? DIMENSION_RATE : DIMENSION_NONE, size, 1};
}

Unit unit_named(const char *name, Dimension wanted) {
  for (size_t i = 0; wanted != DIMENSION_RATE && i < LENGTH(UNITS); i++)
    if ((!wanted || UNITS[i].unit.dimension == wanted) && spelling_of(name, UNITS[i].spellings))
      return UNITS[i].unit;
  return !wanted || wanted == DIMENSION_RATE ? rate_named(name) : (Unit){DIMENSION_NONE, 1, 1};
}

static const char *skip_numeral(const char *text) {
  while (isdigit((unsigned char)*text) || *text == '.' || *text == '/')
    text++;
  if (tolower((unsigned char)*text) != 'e')
    return text;
  const char *digits = text + 1 + (text[1] == '+' || text[1] == '-');
  return isdigit((unsigned char)*digits) ? digits + strspn(digits, "0123456789") : text;
}

static Rational percent_of(Rationals *table, Rational number) {
  return rational_multiply(table, number, rational_fraction(table, 1, 100));
}

bool read_number_and_unit(Rationals *table, const char *text, Rational *number, const char **unit,
                          Error *error) {
  const char *end = skip_numeral(text);
  *unit = end + (*end == ' ');
  bool is_percentage = end > text && strcmp(*unit, "%") == 0 && *unit > end;
  bool has_unit = end > text && (isalpha((unsigned char)**unit) || !isascii(**unit));
  if (!has_unit)
    *unit += strlen(*unit);
  if (!read_number(table, text, (size_t)((has_unit || is_percentage ? end : *unit) - text), number, error))
    return false;
  *number = is_percentage ? percent_of(table, *number) : *number;
  return true;
}

bool read_titled_quantity(Rationals *table, const char *text, const char *title_unit, Dimension wanted,
                          Quantity *quantity, Error *error) {
  static const char *const EXAMPLES[] = {"km, h or Gbit/s", "km, m or mi", "h, min, days or years",
                                         "G, Mbit/s or kbps"};
  const char *name;
  quantity->dimension = DIMENSION_NONE;
  if (!read_number_and_unit(table, text, &quantity->value, &name, error))
    return false;
  if (!*name && *title_unit == '%') {
    quantity->value = strchr(text, '%') ? quantity->value : percent_of(table, quantity->value);
    return true;
  }
  name = *name ? name : title_unit;
  if (!*name)
    return true;
  Unit unit = unit_named(name, wanted);
  if (!unit.dimension)
    return bad_input(error, "'%.*s' has the unit '%.*s', which is not one such as %s", quoted_length(text),
                     text, quoted_length(name), name, EXAMPLES[wanted]);
  *quantity = (Quantity){rational_multiply(table, quantity->value, unit_size(table, unit)), unit.dimension};
  return true;
}

bool read_quantity(Rationals *table, const char *text, Dimension wanted, Quantity *quantity, Error *error) {
  return read_titled_quantity(table, text, "", wanted, quantity, error);
}
