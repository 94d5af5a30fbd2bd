// The answer of `load`, for people.
#include "master/output/load/load_phrases.h"
#include "master/output/load/sampled_report.h"
#include "master/output/report/table.h"

#include <inttypes.h>
#include <string.h>

enum { SHOWN_LINKS = 10 };

static void add_usage(Table *table, const LoadResult *result, Usage usage) {
  const LoadQuestion *question = &result->question;
  if (question->is_exact)
    table_add_number(table, load_number(result, usage.load));
  else
    table_add(table, volume_text(result, usage.load).text);
  if (usage.utilisation != NO_RATIONAL && question->is_exact)
    table_add_number(table, load_number(result, usage.utilisation));
  else if (usage.utilisation != NO_RATIONAL)
    table_add(table, utilisation_text(result, usage.utilisation).text);
  else if (question->capacities.count)
    table_add(table, "-");
}

static bool are_alike(const LinkLoad *a, const LinkLoad *b) {
  return a->intact.load == b->intact.load && a->worst.load == b->worst.load &&
         a->worst.utilisation == b->worst.utilisation && a->period == b->period &&
         is_same_list(a->cause, b->cause);
}

// Where the link's way back stands among the answer's links, if the two are alike; else 0, which is never
// later.
static size_t find_like_reverse(const LoadResult *result, size_t place) {
  const Topology *cabling = cabling_of(result->question.topology);
  const LinkLoad *links = result->answer.links;
  LinkIndex back = topology_reverse_link(cabling, links[place].from, links[place].link);
  for (size_t later = place + 1; later < result->answer.link_count; later++)
    if (links[later].link == back)
      return are_alike(&links[place], &links[later]) ? later : 0;
  return 0;
}

static Table start_link_table(const LoadResult *result) {
  bool has_capacities = result->question.capacities.count, has_worst = lists_failures(result);
  const OptionalColumn columns[] = {{"link", true},
                                    {"capacity", has_capacities},
                                    {"intact", true},
                                    {"", has_capacities},
                                    {"at worst", has_worst},
                                    {"", has_worst && has_capacities},
                                    {"when this fails", has_worst},
                                    {"in period", period_name(result, 0)}};
  return table_of_columns(columns, LENGTH(columns));
}

static void add_link(Table *table, const LoadResult *result, const LinkLoad *link, bool is_both_ways) {
  const LoadQuestion *question = &result->question;
  char *name = link_text(question->topology, link->link, is_both_ways);
  char *cause = cause_text(question, link->cause);
  table_add(table, name);
  Rational capacity = capacity_of_link(question, link->link);
  if (question->capacities.count)
    table_add(table, capacity == NO_RATIONAL ? "-" : volume_text(result, capacity).text);
  add_usage(table, result, link->intact);
  if (lists_failures(result)) {
    add_usage(table, result, link->worst);
    table_add(table, *cause ? cause : "-");
  }
  if (period_name(result, link->period))
    table_add(table, period_name(result, link->period));
  free(name);
  free(cause);
}

static void write_fullest_links(const LoadResult *result, FILE *out) {
  size_t count = result->answer.link_count, left = count;
  bool *is_shown = allocate_zeroed(count, sizeof *is_shown);
  Table table = start_link_table(result);
  for (size_t place = 0, rows = 0; place < count && rows < SHOWN_LINKS; place++) {
    if (is_shown[place])
      continue;
    size_t back = find_like_reverse(result, place);
    is_shown[back] = true;
    add_link(&table, result, &result->answer.links[place], back);
    left -= back ? 2 : 1;
    rows++;
  }
  free(is_shown);
  table_finish(&table, out);
  if (left)
    fprintf(out, "and %zu more; %s lists every link\n", left, result->sampling.count ? "--json" : "--csv");
}

// The samples narrow these, so they are shown only without them.
static void write_probability(const LoadResult *result, Harm harm, const char *noun, FILE *out) {
  if (result->sampling.count)
    return;
  Numeral lower = number_for_people(load_number(result, result->answer.harms[harm].lower));
  Numeral upper = number_for_people(load_number(result, result->answer.harms[harm].upper));
  if (strcmp(lower.text, upper.text) == 0)
    fprintf(out, "The probability of %s is %s.\n", noun, lower.text);
  else
    fprintf(out, "The probability of %s is between %s and %s.\n", noun, lower.text, upper.text);
}

static void end_with_period(const LoadResult *result, uint32_t period, FILE *out) {
  if (period_name(result, period)) {
    fputs(" in period ", out);
    write_printable(period_name(result, period), out);
  }
  fputs(".\n", out);
}

static void write_fullest_intact(const LoadResult *result, FILE *out) {
  const LoadQuestion *question = &result->question;
  Usage most = result->answer.intact;
  bool has_capacities = question->capacities.count;
  const LinkLoad *link = result->answer.links;
  while (has_capacities ? link->intact.utilisation != most.utilisation : link->intact.load != most.load)
    link++;
  char *name = link_text(question->topology, link->link, false);
  fputs("With nothing failed, the fullest link is ", out);
  write_printable(name, out);
  fprintf(
      out, ", at %s",
      (has_capacities ? utilisation_text(result, most.utilisation) : volume_text(result, most.load)).text);
  end_with_period(result, link->intact_period, out);
  free(name);
}

static void write_losses(const LoadResult *result, FILE *out) {
  const LoadAnswer *answer = &result->answer;
  if (!answer->losing_count && lists_failures(result))
    fputs("No scenario loses traffic.\n", out);
  if (answer->intact_lost != RATIONAL_ZERO)
    fprintf(out, "Traffic of %s has no path even with nothing failed.\n",
            volume_text(result, answer->intact_lost).text);
  if (!answer->lost_cause.count)
    return;
  char *cause = cause_text(&result->question, answer->lost_cause);
  fprintf(out, "%" PRIu64 " scenario%s traffic. The most is %s, when ", answer->losing_count,
          answer->losing_count == 1 ? " loses" : "s lose", volume_text(result, answer->worst_lost).text);
  write_printable(cause, out);
  fputs(answer->lost_cause.count == 1 ? " fails" : " fail", out);
  end_with_period(result, answer->lost_period, out);
  free(cause);
}

static void write_overload(const LoadResult *result, FILE *out) {
  const LoadQuestion *question = &result->question;
  const LoadAnswer *answer = &result->answer;
  if (!question->capacities.count) {
    fputs("No link has a capacity; --capacity gives one, and then utilisations.\n", out);
    return;
  }
  if (!lists_failures(result))
    return;
  size_t overloaded = 0;
  while (overloaded < answer->link_count && answer->links[overloaded].worst.utilisation != NO_RATIONAL &&
         is_above_limit(result, answer->links[overloaded].worst.utilisation))
    overloaded++;
  if (overloaded)
    fprintf(out, "%" PRIu64 " scenario%s overloaded, and %zu link%s above %s.\n", answer->overloaded_count,
            answer->overloaded_count == 1 ? " is" : "s are", overloaded, overloaded == 1 ? " goes" : "s go",
            limit_text(result).text);
  else
    fprintf(out, "No scenario takes a link above %s.\n", limit_text(result).text);
  write_probability(result, HARM_OVERLOAD, "overload", out);
}

void write_load_title(const LoadResult *result, FILE *out) {
  const LoadQuestion *question = &result->question;
  char *title = lists_failures(result) ? title_of_load(question) : copy_string(question->scheme->name);
  fprintf(out, "%s: %zu demand%s, ", title, question->demands.count, plural(question->demands.count, "s"));
  free(title);
  if (period_name(result, 0))
    fprintf(out, "%zu period%s, ", result->periods.count, plural(result->periods.count, "s"));
  fprintf(out, "%zu risk%s", question->risks.count, plural(question->risks.count, "s"));
  if (question->outages.count)
    fprintf(out, " and %zu always down", question->outages.count);
  if (lists_failures(result))
    fprintf(out, ", %" PRIu64 " scenario%s", result->answer.scenario_count,
            plural(result->answer.scenario_count, "s"));
  fputc('\n', out);
}

void write_load_text(const void *load_result, FILE *out) {
  const LoadResult *result = load_result;
  write_load_title(result, out);
  if (result->answer.link_count) {
    write_fullest_links(result, out);
    fputc('\n', out);
    write_fullest_intact(result, out);
  }
  write_losses(result, out);
  if (result->answer.losing_count)
    write_probability(result, HARM_LOSS, "loss", out);
  write_overload(result, out);
  if (result->sampling.count)
    write_sampled_text(result, out);
}
