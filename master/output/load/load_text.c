// The answer of `load`, for people.
#include "master/output/load/load_report.h"
#include "master/output/report/table.h"

#include <inttypes.h>
#include <string.h>

enum { SHOWN_LINKS = 10 };

static bool is_above_limit(const LoadResult *result, Rational utilisation) {
  return rational_compare(result->answer->rationals, utilisation, result->question->limit) > 0;
}

// "12.5G" where there are units.
static Numeral volume_text(const LoadResult *result, Rational volume) {
  static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
  Number number = load_number(result, volume);
  if (number.fraction || !result->has_units)
    return number_for_people(number);
  size_t prefix = 0;
  for (; number.value >= 999.95 && prefix + 1 < LENGTH(prefixes); prefix++)
    number.value /= 1000;
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, "%.4g%s", number.value, prefixes[prefix]);
  return numeral;
}

static Numeral rounded_percentage(double share) {
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, share < 0.001 || share > 1e9 ? "%.2g%%" : "%.1f%%",
           100 * share);
  return numeral;
}

// Rounding never hides that a link is overloaded.
static Numeral utilisation_text(const LoadResult *result, Rational utilisation) {
  Number number = load_number(result, utilisation);
  if (number.fraction)
    return number_for_people(number);
  Numeral numeral = rounded_percentage(number.value);
  Numeral limit = rounded_percentage(load_number(result, result->question->limit).value);
  if (strcmp(numeral.text, limit.text) == 0 && is_above_limit(result, utilisation))
    snprintf(numeral.text, sizeof numeral.text, ">%.40s", limit.text);
  return numeral;
}

static Numeral limit_text(const LoadResult *result) {
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, "%.9g%%",
           100 * load_number(result, result->question->limit).value);
  return numeral;
}

static char *link_text(const Topology *topology, const LinkLoad *load) {
  const Link *link = &topology->links.items[load->link];
  char *from = has_parallel_link(topology, load->from, load->link)
                   ? port_label(topology, load->from, link->from_port)
                   : copy_string(topology->switches.items[load->from].label);
  char *text = format_string("%s -> %s", from, topology->switches.items[link->to].label);
  free(from);
  return text;
}

static void add_usage(Table *table, const LoadResult *result, Usage usage) {
  const LoadQuestion *question = result->question;
  if (question->is_exact)
    table_add_number(table, load_number(result, usage.load));
  else
    table_add(table, volume_text(result, usage.load).text);
  if (usage.utilisation != NO_RATIONAL && question->is_exact)
    table_add_number(table, load_number(result, usage.utilisation));
  else if (usage.utilisation != NO_RATIONAL)
    table_add(table, utilisation_text(result, usage.utilisation).text);
}

static void write_fullest_links(const LoadResult *result, FILE *out) {
  static const char *const with_capacities[] = {"link",     "capacity", "intact",          "",
                                                "at worst", "",         "when this fails", "in period"};
  static const char *const without[] = {"link", "intact", "at worst", "when this fails", "in period"};
  const LoadQuestion *question = result->question;
  size_t count = cabling_of(question->topology)->links.count;
  size_t unused = !period_name(result, 0); // the last heading
  Table table = question->capacities.count ? table_headed(with_capacities, LENGTH(with_capacities) - unused)
                                           : table_headed(without, LENGTH(without) - unused);
  for (size_t i = 0; i < count && i < SHOWN_LINKS; i++) {
    const LinkLoad *link = &result->answer->links[i];
    char *name = link_text(cabling_of(question->topology), link);
    char *cause = cause_text(question, link->cause);
    table_add(&table, name);
    if (question->capacities.count)
      table_add(&table, volume_text(result, question->capacities.items[link->link]).text);
    add_usage(&table, result, link->intact);
    add_usage(&table, result, link->worst);
    table_add(&table, *cause ? cause : "-");
    if (period_name(result, link->period))
      table_add(&table, period_name(result, link->period));
    free(name);
    free(cause);
  }
  table_finish(&table, out);
  if (count > SHOWN_LINKS)
    fprintf(out, "and %zu more; --csv lists every link\n", count - SHOWN_LINKS);
}

static void end_with_period(const LoadResult *result, uint32_t period, FILE *out) {
  if (period_name(result, period)) {
    fputs(" in period ", out);
    write_printable(period_name(result, period), out);
  }
  fputs(".\n", out);
}

static void write_fullest_intact(const LoadResult *result, FILE *out) {
  const LoadQuestion *question = result->question;
  Usage most = result->answer->intact;
  bool has_capacities = question->capacities.count;
  const LinkLoad *link = result->answer->links;
  while (has_capacities ? link->intact.utilisation != most.utilisation : link->intact.load != most.load)
    link++;
  char *name = link_text(cabling_of(question->topology), link);
  fputs("With nothing failed, the fullest link is ", out);
  write_printable(name, out);
  fprintf(
      out, ", at %s",
      (has_capacities ? utilisation_text(result, most.utilisation) : volume_text(result, most.load)).text);
  end_with_period(result, link->intact_period, out);
  free(name);
}

static void write_losses(const LoadResult *result, FILE *out) {
  const LoadAnswer *answer = result->answer;
  if (!answer->losing_count)
    fputs("No scenario loses traffic.\n", out);
  if (answer->intact_lost != RATIONAL_ZERO)
    fprintf(out, "Traffic of %s has no path even with nothing failed.\n",
            volume_text(result, answer->intact_lost).text);
  if (!answer->lost_cause.count)
    return;
  char *cause = cause_text(result->question, answer->lost_cause);
  fprintf(out, "%" PRIu64 " scenario%s traffic. The most is %s, when ", answer->losing_count,
          answer->losing_count == 1 ? " loses" : "s lose", volume_text(result, answer->worst_lost).text);
  write_printable(cause, out);
  fputs(answer->lost_cause.count == 1 ? " fails" : " fail", out);
  end_with_period(result, answer->lost_period, out);
  free(cause);
}

static void write_overload(const LoadResult *result, FILE *out) {
  const LoadQuestion *question = result->question;
  const LoadAnswer *answer = result->answer;
  if (!question->capacities.count) {
    fputs("No link has a capacity; --capacity gives one, and then utilisations.\n", out);
    return;
  }
  size_t overloaded = 0;
  while (overloaded < cabling_of(question->topology)->links.count &&
         is_above_limit(result, answer->links[overloaded].worst.utilisation))
    overloaded++;
  if (overloaded)
    fprintf(out, "%" PRIu64 " scenario%s overloaded, and %zu link%s above %s.\n", answer->overloaded_count,
            answer->overloaded_count == 1 ? " is" : "s are", overloaded, overloaded == 1 ? " goes" : "s go",
            limit_text(result).text);
  else
    fprintf(out, "No scenario takes a link above %s.\n", limit_text(result).text);
  Numeral lower = number_for_people(load_number(result, answer->overload_lower));
  Numeral upper = number_for_people(load_number(result, answer->overload_upper));
  if (strcmp(lower.text, upper.text) == 0)
    fprintf(out, "The probability of overload is %s.\n", lower.text);
  else
    fprintf(out, "The probability of overload is between %s and %s.\n", lower.text, upper.text);
}

void write_load_text(const void *load_result, FILE *out) {
  const LoadResult *result = load_result;
  const LoadQuestion *question = result->question;
  char *title = title_of_load(question);
  fprintf(out, "%s: %zu demand%s, ", title, question->demands.count, plural(question->demands.count, "s"));
  if (period_name(result, 0))
    fprintf(out, "%zu period%s, ", result->periods->count, plural(result->periods->count, "s"));
  fprintf(out, "%zu risk%s, %" PRIu64 " scenario%s\n", question->risks.count,
          plural(question->risks.count, "s"), result->answer->scenario_count,
          plural(result->answer->scenario_count, "s"));
  free(title);
  if (cabling_of(question->topology)->links.count) {
    write_fullest_links(result, out);
    fputc('\n', out);
    write_fullest_intact(result, out);
  }
  write_losses(result, out);
  write_overload(result, out);
}
