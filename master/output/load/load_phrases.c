#include "master/output/load/load_phrases.h"

#include <string.h>

bool is_above_limit(const LoadResult *result, Rational utilisation) {
  return rational_compare(result->answer.rationals, utilisation, result->question.limit) > 0;
}

Numeral rounded_volume(const LoadResult *result, Number number) {
  static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
  if (number.fraction || !result->has_units)
    return number_for_people(number);
  size_t prefix = 0;
  for (; number.value >= 999.95 && prefix + 1 < LENGTH(prefixes); prefix++)
    number.value /= 1000;
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, "%.4g%s", number.value, prefixes[prefix]);
  return numeral;
}

Numeral volume_text(const LoadResult *result, Rational volume) {
  return rounded_volume(result, load_number(result, volume));
}

Numeral rounded_percentage(double share) {
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, share < 0.001 || share > 1e9 ? "%.2g%%" : "%.1f%%",
           100 * share);
  return numeral;
}

Numeral utilisation_text(const LoadResult *result, Rational utilisation) {
  Number number = load_number(result, utilisation);
  if (number.fraction)
    return number_for_people(number);
  Numeral numeral = rounded_percentage(number.value);
  Numeral limit = rounded_percentage(load_number(result, result->question.limit).value);
  if (strcmp(numeral.text, limit.text) == 0 && is_above_limit(result, utilisation))
    snprintf(numeral.text, sizeof numeral.text, ">%.40s", limit.text);
  return numeral;
}

Numeral limit_text(const LoadResult *result) {
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, "%.9g%%",
           100 * load_number(result, result->question.limit).value);
  return numeral;
}

char *link_text(const Topology *topology, LinkIndex link, bool is_both_ways) {
  topology = cabling_of(topology);
  if (is_both_ways)
    return risk_name(topology, &(Risk){.kind = RISK_CABLE, .subject = link});
  SwitchIndex at = topology_link_source(topology, link);
  char *from = has_parallel_link(topology, at, link)
                   ? port_label(topology, at, topology->links.items[link].from_port)
                   : copy_string(topology->switches.items[at].label);
  char *text =
      format_string("%s -> %s", from, topology->switches.items[topology->links.items[link].to].label);
  free(from);
  return text;
}
