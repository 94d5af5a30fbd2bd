#include "master/input/network/attribute_text.h"

#include "common/base/numeral.h"
#include "common/network/lans.h"
#include "master/input/sheets/titles.h"

char *cost_text(const Topology *cabling, SwitchIndex from, LinkIndex link) {
  Rational cost = cabling->links.items[link].cost;
  return format_fraction(rational_value(
      cabling->rationals, cost == cabling->zero_cost || is_lan(cabling, from) ? RATIONAL_ZERO : cost));
}

char *length_text(const Topology *cabling, LinkIndex link, const char *unit) {
  char *number = format_fraction(rational_value(cabling->rationals, cabling->lengths.items[link]));
  char *text = format_string("%s%s%s", number, unit ? " " : "", unit ? unit : "");
  free(number);
  return text;
}

char *capacity_text(const Topology *cabling, LinkIndex link) {
  static const char *const UNITS[] = {" bit/s", " kbit/s", " Mbit/s", " Gbit/s", " Tbit/s"};
  if (!cabling->capacities.count || cabling->capacities.items[link] == NO_RATIONAL)
    return NULL;
  bool has_unit = cabling->capacity_has_unit;
  mpq_t value;
  mpq_init(value);
  mpq_set(value, rational_value(cabling->rationals, cabling->capacities.items[link]));
  size_t unit = 0;
  for (; has_unit && unit + 1 < LENGTH(UNITS) && mpz_divisible_ui_p(mpq_numref(value), 1000); unit++)
    mpz_divexact_ui(mpq_numref(value), mpq_numref(value), 1000);
  char *number = format_fraction(value), *text = format_string("%s%s", number, has_unit ? UNITS[unit] : "");
  free(number);
  mpq_clear(value);
  return text;
}

char *groups_text(const Topology *cabling, const SrlgMembers *members, uint32_t member) {
  SrlgMembers own = srlgs_of_member(members, member);
  if (!own.count)
    return NULL;
  char *list;
  size_t size;
  FILE *names = open_memory_stream(&list, &size);
  FOR_EACH (membership, own)
    fprintf(names, "%s%s", membership > own.items ? ";" : "", cabling->srlgs.items[membership->srlg].name);
  close_memory_stream(names);
  return list;
}

WrittenLengths without_capacity(const Topology *cabling, WrittenLengths lengths) {
  UnitName unit;
  if (lengths.cost && cabling->capacities.count && title_matches(lengths.cost, "capacity", &unit))
    lengths.cost = NULL;
  return lengths;
}
