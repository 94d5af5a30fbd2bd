#include "master/output/planning/tune_report.h"

#include "master/output/planning/peak_phrases.h"
#include "master/output/report/table.h"

void tune_result_release(TuneResult *result) {
  tuning_release(&result->tuning);
  load_bound_release(&result->bound);
  RELEASE(result->question.kept);
  load_result_release(&result->before);
  free(result->advice);
}

LoadResult load_after_tuning(const TuneResult *result) {
  LoadResult after = result->before;
  after.question.topology = result->tuning.variant.joined;
  after.answer = result->tuning.answer;
  return after;
}

static mpq_srcptr peak_after(const TuneResult *result) {
  return peak_of(result->question.load, &result->tuning.answer);
}

// The bound is for routings that deliver all they can. Areas and BGP may drop more, and so fill the links
// less.
static bool is_bound_undercut(const TuneResult *result) {
  return mpq_cmp(peak_after(result), rational_value(result->bound.rationals, result->bound.value)) < 0;
}

static mpq_srcptr bound_of(const TuneResult *result) {
  return is_bound_undercut(result) ? peak_after(result)
                                   : rational_value(result->bound.rationals, result->bound.value);
}

static mpq_srcptr cost_in(const Topology *cabling, LinkIndex link) {
  return rational_value(cabling->rationals, cabling->links.items[link].cost == cabling->zero_cost
                                                ? RATIONAL_ZERO
                                                : cabling->links.items[link].cost);
}

static bool has_changed(const Variant *variant, LinkIndex link) {
  return link != NO_LINK && variant->base->links.items[link].cost != variant->cabling.links.items[link].cost;
}

// A given cost need not be whole.
static void put_metric(Writer *writer, const char *key, mpq_srcptr cost) {
  if (mpz_cmp_ui(mpq_denref(cost), 1) == 0 && mpz_fits_slong_p(mpq_numref(cost)))
    put_integer(writer, key, mpz_get_si(mpq_numref(cost)));
  else
    put_decimal(writer, key, (double)fraction_to_float(cost));
}

static void write_rows(const void *tune_result, Writer *writer) {
  const Variant *variant = &((const TuneResult *)tune_result)->tuning.variant;
  for (LinkIndex link = 0; link < variant->base->links.count; link++) {
    if (!has_changed(variant, link))
      continue;
    begin_object(writer, NULL);
    put_link_ends(writer, variant->base, link);
    put_metric(writer, "before", cost_in(variant->base, link));
    put_metric(writer, "after", cost_in(&variant->cabling, link));
    end_object(writer);
  }
}

static void write_members(const void *tune_result, Writer *json) {
  const TuneResult *result = tune_result;
  const LoadQuestion *question = result->question.load;
  Precision precision = question->is_exact ? EXACT : APPROXIMATE;
  put_number(json, "before", number_from_fraction(peak_of(question, &result->before.answer), precision));
  put_number(json, "after", number_from_fraction(peak_after(result), precision));
  put_number(json, "bound", number_from_fraction(bound_of(result), precision));
  begin_array(json, "changes");
  write_rows(result, json);
  end_array(json);
  put_text(json, "stopped_by", stop_name(result->stop));
}

static void add_metric(Table *table, mpq_srcptr cost) {
  table_add(table, number_for_people(number_from_fraction(cost, APPROXIMATE)).text);
}

// A cable whose directions are alike has one row.
static void write_changes(const Variant *variant, FILE *out) {
  const Link *before = variant->base->links.items, *after = variant->cabling.links.items;
  Table table = table_headed((const char *[]){"cable", "metric", "new metric"}, 3);
  for (LinkIndex link = 0; link < variant->base->links.count; link++) {
    LinkIndex back = has_changed(variant, link) ? reverse_of_link(variant->base, link) : NO_LINK;
    bool is_alike =
        back != NO_LINK && before[back].cost == before[link].cost && after[back].cost == after[link].cost;
    if (!has_changed(variant, link) || (is_alike && back < link))
      continue;
    char *name = link_text(variant->base, link, is_alike);
    table_add(&table, name);
    add_metric(&table, cost_in(variant->base, link));
    add_metric(&table, cost_in(&variant->cabling, link));
    free(name);
  }
  table_finish(&table, out);
}

static void write_load_change(const LoadResult *before, const LoadResult *after, FILE *out) {
  Table table = table_headed((const char *[]){"", "before", "after"}, 3);
  table_add(&table, "fullest link, with nothing failed");
  table_add(&table, usage_text(before, before->answer.intact).text);
  table_add(&table, usage_text(after, after->answer.intact).text);
  if (after->answer.scenario_count > 1) {
    table_add(&table, "fullest link, at worst");
    table_add(&table, usage_text(before, before->answer.worst).text);
    table_add(&table, usage_text(after, after->answer.worst).text);
  }
  if (before->answer.losing_count || after->answer.losing_count) {
    table_add(&table, "traffic lost, at worst");
    table_add(&table, volume_text(before, before->answer.worst_lost).text);
    table_add(&table, volume_text(after, after->answer.worst_lost).text);
  }
  table_finish(&table, out);
  write_fullest_link(after, out);
}

// Names the dearest links. Returns whether they are a cut, and so all that count.
static bool write_bottleneck(const TuneResult *result, FILE *out) {
  enum { MOST_NAMED = 6 };
  uint32_t highest = 0;
  FOR_EACH (price, result->bound.prices)
    highest = *price > highest ? *price : highest;
  size_t count = 0;
  for (LinkIndex link = 0; link < result->bound.prices.count; link++) {
    if (2 * result->bound.prices.items[link] <= highest || count++ >= MOST_NAMED)
      continue;
    char *name = link_text(result->question.load->topology, link, false);
    fprintf(out, "%s%s", count > 1 ? ", " : "", name);
    free(name);
  }
  if (count > MOST_NAMED)
    fprintf(out, " and %zu more", count - MOST_NAMED);
  return highest == 1;
}

static void write_bound(const TuneResult *result, const LoadResult *after, FILE *out) {
  const LoadBound *bound = &result->bound;
  if (is_bound_undercut(result)) {
    fputs("These routes drop traffic that has a path. Any that delivered it would fill some link more.\n",
          out);
    return;
  }
  if (bound->value == RATIONAL_ZERO)
    return;
  char *text, *occasion = occasion_text(after, view_list(bound->scenario), bound->period);
  size_t size;
  FILE *words = open_memory_stream(&text, &size);
  fprintf(words, "No routing can do better than %s%s.\nThe traffic must then cross ",
          peak_text(after, bound_of(result)).text, occasion);
  fputs(write_bottleneck(result, words) ? ".\n" : ", or go round by links nearly as full.\n", words);
  double gap = (double)(1 - fraction_to_float(bound_of(result)) / fraction_to_float(peak_after(result)));
  if (mpq_equal(bound_of(result), peak_after(result)))
    fputs("So these metrics are the best there are, and only more capacity helps; see `pnk plan`.\n", words);
  else
    fprintf(words, "So other routes could lower the worst by at most %s of it.\n",
            rounded_percentage(gap).text);
  close_memory_stream(words);
  write_printable_lines(text, out);
  free(text);
  free(occasion);
}

static void write_text(const void *tune_result, FILE *out) {
  const TuneResult *result = tune_result;
  LoadResult after = load_after_tuning(result);
  write_load_title(&result->before, out);
  if (result->tuning.variant.edits.count)
    write_changes(&result->tuning.variant, out);
  else
    fputs("No change of metrics was found that helps.\n", out);
  fputc('\n', out);
  write_load_change(&result->before, &after, out);
  fputc('\n', out);
  write_bound(result, &after, out);
  if (result->advice)
    write_line(out, "%s", result->advice);
}

const Views TUNE_VIEWS = {write_text, write_members, write_rows};
