// The answer of `analyze`, as text, JSON and CSV.
#include "master/output/report/study_report.h"
#include "master/output/report/table.h"

#include <inttypes.h>

static const char *label_of(const Study *study, const SwitchLoss *entry) {
  return study->topology->switches.items[entry->at].label;
}

static void add_mean_hops(Table *table, const HopCounts *hops) {
  if (hops->has_mean)
    table_add_number(table, hops->mean);
  else
    table_add(table, "none");
}

static void write_title(const Study *study, size_t task, FILE *out) {
  ModelParameters parameters = study_parameters(study, task);
  char *title = title_of_model(study, &parameters);
  write_printable(title, out);
  free(title);
}

static void write_lone_result(const Study *study, const Analysis *analysis, FILE *out) {
  const Delivery *delivery = &analysis->delivery;
  ModelParameters parameters = study_parameters(study, 0);
  size_t switches = study->topology->switches.count;
  uint64_t ingresses = total_ingress_count(study->topology, parameters.traffic);
  write_title(study, 0, out);
  fprintf(out, ": %zu switch%s, %" PRIu64 " ingress%s\n", switches, plural(switches, "es"), ingresses,
          plural(ingresses, "es"));
  Table table = {.column_count = 3};
  table_add(&table, "");
  table_add(&table, "mean");
  if (always_delivers(delivery))
    table_add(&table, "worst");
  else
    table_add_format(&table, "worst (%s)", label_of(study, &delivery->worst));
  table_add(&table, "delivery");
  table_add_number(&table, delivery->mean_delivery);
  table_add_number(&table, delivery->worst.delivery);
  table_add(&table, "loss");
  table_add_number(&table, delivery->mean_loss);
  table_add_number(&table, delivery->worst.loss);
  if (study->horizon != NO_HORIZON) {
    table_add(&table, "hops");
    add_mean_hops(&table, &delivery->losses.hops);
    table_add(&table, "");
  }
  table_finish(&table, out);
  if (always_delivers(delivery))
    fputs("Every packet is delivered.\n", out);
  if (parameters.max_failures == NO_BOUND)
    write_note_on_failures(analysis->failing_link_count, out);
}

static void write_result_table(const StudyResult *result, FILE *out) {
  static const char *const headings[] = {"scheme", "to",         "fail",     "max failures", "delivery",
                                         "loss",   "worst loss", "worst at", "mean hops"};
  const Study *study = result->study;
  const Topology *topology = study->topology;
  bool has_hops = study->horizon != NO_HORIZON;
  Table table = table_headed(headings, LENGTH(headings) - !has_hops);
  for (size_t task = 0; task < study_size(study); task++) {
    const Delivery *delivery = &result->analyses[task].delivery;
    ModelParameters parameters = study_parameters(study, task);
    char *destination = destination_text(topology, parameters.traffic.to, parameters.traffic.prefix);
    table_add(&table, parameters.scheme->name);
    table_add(&table, destination);
    free(destination);
    if (study_failure_source(study, parameters.fail) == FAILS_OWN)
      table_add(&table, "own");
    else
      table_add_number(&table, number_from_rational(topology->rationals, parameters.fail, study->precision));
    table_add(&table, parameters.max_failures == NO_BOUND ? "inf" : count_text(parameters.max_failures).text);
    table_add_number(&table, delivery->mean_delivery);
    table_add_number(&table, delivery->mean_loss);
    table_add_number(&table, delivery->worst.loss);
    table_add(&table, always_delivers(delivery) ? "-" : label_of(study, &delivery->worst));
    if (has_hops)
      add_mean_hops(&table, &delivery->losses.hops);
  }
  table_finish(&table, out);
}

static void write_hops(const HopCounts *hops, FILE *out) {
  Table table = table_headed((const char *[]){"within hops", "delivered"}, 2);
  for (size_t i = 0; i < hops->within.count; i++) {
    table_add_count(&table, i + 1);
    table_add_number(&table, hops->within.items[i]);
  }
  table_finish(&table, out);
}

static void write_switches(const Study *study, const SwitchLosses *switches, FILE *out) {
  Table table = table_headed((const char *[]){"switch", "ingresses", "delivery", "loss"}, 4);
  FOR_EACH (entry, *switches) {
    table_add(&table, label_of(study, entry));
    table_add_count(&table, entry->ingress_count);
    table_add_number(&table, entry->delivery);
    table_add_number(&table, entry->loss);
  }
  table_finish(&table, out);
}

static void start_details(const Study *study, size_t task, FILE *out) {
  fputc('\n', out);
  if (study_size(study) > 1) {
    write_title(study, task, out);
    fputs(":\n", out);
  }
}

static void write_text(const void *answer, FILE *out) {
  const StudyResult *result = answer;
  const Study *study = result->study;
  write_titled_formulas(result->formulas, out);
  if (result->shows_only_formulas)
    return;
  fputs(result->formulas->list.count ? "\n" : "", out);
  if (study_size(study) > 1)
    write_result_table(result, out);
  else
    write_lone_result(study, result->analyses, out);
  for (size_t task = 0; task < study_size(study); task++) {
    const Losses *losses = &result->analyses[task].delivery.losses;
    if (losses->hops.within.count) {
      start_details(study, task, out);
      write_hops(&losses->hops, out);
    }
    if (result->shows_switches) {
      start_details(study, task, out);
      write_switches(study, &losses->switches, out);
    }
  }
}

static void put_hops(Writer *writer, const HopCounts *hops) {
  begin_object(writer, "hops");
  if (hops->has_mean)
    put_number(writer, "mean", hops->mean);
  else
    put_null(writer, "mean");
  begin_array(writer, "cdf");
  FOR_EACH (share, hops->within)
    put_number(writer, NULL, *share);
  end_array(writer);
  end_object(writer);
}

static void put_summary(Writer *writer, const StudyResult *result, size_t task) {
  const Study *study = result->study;
  const Delivery *delivery = &result->analyses[task].delivery;
  ModelParameters parameters = study_parameters(study, task);
  put_task(writer, study, &parameters, &result->analyses[task]);
  put_bound(writer, "max_failures", parameters.max_failures);
  put_count(writer, "switches", study->topology->switches.count);
  put_count(writer, "ingresses", total_ingress_count(study->topology, parameters.traffic));
  put_count(writer, "unreachable", delivery->losses.unreachable_count);
  put_bool(writer, "always_delivers", always_delivers(delivery));
  put_text(writer, "worst", label_of(study, &delivery->worst));
  begin_object(writer, "delivery");
  put_number(writer, "mean", delivery->mean_delivery);
  put_number(writer, "min", delivery->worst.delivery);
  end_object(writer);
  begin_object(writer, "loss");
  put_number(writer, "mean", delivery->mean_loss);
  put_number(writer, "max", delivery->worst.loss);
  end_object(writer);
  if (study->horizon != NO_HORIZON)
    put_hops(writer, &delivery->losses.hops);
  put_formula(writer, result->formulas, task);
}

static void put_switch_numbers(Writer *writer, const SwitchLoss *entry) {
  put_count(writer, "ingresses", entry->ingress_count);
  put_number(writer, "delivery", entry->delivery);
  put_number(writer, "loss", entry->loss);
}

static void put_switches(Writer *json, const Study *study, const SwitchLosses *switches) {
  begin_array(json, "by_switch");
  FOR_EACH (entry, *switches) {
    begin_object(json, NULL);
    put_text(json, "switch", label_of(study, entry));
    put_text(json, "id", study->topology->switches.items[entry->at].id);
    put_switch_numbers(json, entry);
    end_object(json);
  }
  end_array(json);
}

static void write_members(const void *answer, Writer *json) {
  const StudyResult *result = answer;
  begin_array(json, "results");
  for (size_t task = 0; task < study_size(result->study); task++) {
    begin_object(json, NULL);
    put_summary(json, result, task);
    if (result->shows_switches)
      put_switches(json, result->study, &result->analyses[task].delivery.losses.switches);
    end_object(json);
  }
  end_array(json);
}

// Each switch's row repeats the summary.
static void write_rows(const void *answer, Writer *csv) {
  const StudyResult *result = answer;
  for (size_t task = 0; task < study_size(result->study); task++) {
    const SwitchLosses *switches = &result->analyses[task].delivery.losses.switches;
    for (size_t i = 0; i < (result->shows_switches ? switches->count : 1); i++) {
      begin_object(csv, NULL);
      put_summary(csv, result, task);
      if (result->shows_switches) {
        put_text(csv, "switch", label_of(result->study, &switches->items[i]));
        begin_object(csv, "switch");
        put_switch_numbers(csv, &switches->items[i]);
        end_object(csv);
      }
      end_object(csv);
    }
  }
}

const Views DELIVERY_VIEWS = {write_text, write_members, write_rows};
