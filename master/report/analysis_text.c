#include "master/report/analysis_text.h"

#include "master/report/table.h"

#include <inttypes.h>
#include <string.h>

static const char *bound_text(const Json *result) {
  return json_get(result, "max_failures") ? json_text_at(result, "max_failures") : "inf";
}

static void add_number(Table *table, const Json *result, const char *group, const char *key) {
  table_add_number(table, json_get(group ? json_get(result, group) : result, key));
}

static Table table_headed(const char *const *headings, size_t count) {
  Table table = {.column_count = count};
  for (size_t i = 0; i < count; i++)
    table_add(&table, headings[i]);
  return table;
}

char *title_of_result(const Json *result) {
  char *fail = number_text(json_get(result, "fail"));
  bool is_bounded = json_get(result, "max_failures");
  char *text =
      format_string("%s to %s, fail %s%s%s", json_text_at(result, "scheme"), json_text_at(result, "to"), fail,
                    is_bounded ? ", max failures " : "", is_bounded ? bound_text(result) : "");
  free(fail);
  return text;
}

static void write_scenario(const Json *result, FILE *out) {
  char *text = title_of_result(result);
  write_printable(text, out);
  free(text);
}

static void write_lone_result(const Json *result, FILE *out) {
  uint64_t switches = json_natural_at(result, "switches");
  uint64_t ingresses = json_natural_at(result, "ingresses");
  write_scenario(result, out);
  fprintf(out, ": %" PRIu64 " switch%s, %" PRIu64 " ingress%s\n", switches, plural(switches, "es"), ingresses,
          plural(ingresses, "es"));
  bool is_perfect = json_is_true_at(result, "always_delivers");
  Table table = {.column_count = 3};
  table_add(&table, "");
  table_add(&table, "mean");
  table_take(&table,
             is_perfect ? copy_string("worst") : format_string("worst (%s)", json_text_at(result, "worst")));
  table_add(&table, "delivery");
  add_number(&table, result, "delivery", "mean");
  add_number(&table, result, "delivery", "min");
  table_add(&table, "loss");
  add_number(&table, result, "loss", "mean");
  add_number(&table, result, "loss", "max");
  if (json_has(result, "hops")) {
    table_add(&table, "hops");
    add_number(&table, result, "hops", "mean");
    table_add(&table, "");
  }
  table_finish(&table, out);
  if (is_perfect)
    fputs("Every packet is delivered.\n", out);
  if (!json_get(result, "max_failures"))
    write_note_on_failures(result, out);
}

static void write_result_table(const Json *results, FILE *out) {
  static const char *const headings[] = {"scheme", "to",         "fail",     "max failures", "delivery",
                                         "loss",   "worst loss", "worst at", "mean hops"};
  bool has_hops = json_has(json_at(results, 0), "hops");
  Table table = table_headed(headings, LENGTH(headings) - !has_hops);
  FOR_EACH_ITEM (result, results) {
    table_add(&table, json_text_at(result, "scheme"));
    table_add(&table, json_text_at(result, "to"));
    add_number(&table, result, NULL, "fail");
    table_add(&table, bound_text(result));
    add_number(&table, result, "delivery", "mean");
    add_number(&table, result, "loss", "mean");
    add_number(&table, result, "loss", "max");
    table_add(&table, json_is_true_at(result, "always_delivers") ? "-" : json_text_at(result, "worst"));
    if (has_hops)
      add_number(&table, result, "hops", "mean");
  }
  table_finish(&table, out);
}

static void write_hops(const Json *cdf, FILE *out) {
  Table table = table_headed((const char *[]){"within hops", "delivered"}, 2);
  for (size_t i = 0; i < json_length(cdf); i++) {
    table_take(&table, format_string("%zu", i + 1));
    table_add_number(&table, json_at(cdf, i));
  }
  table_finish(&table, out);
}

static void write_switches(const Json *switches, FILE *out) {
  Table table = table_headed((const char *[]){"switch", "ingresses", "delivery", "loss"}, 4);
  FOR_EACH_ITEM (row, switches) {
    table_add(&table, json_text_at(row, "switch"));
    table_add(&table, json_text_at(row, "ingresses"));
    add_number(&table, row, NULL, "delivery");
    add_number(&table, row, NULL, "loss");
  }
  table_finish(&table, out);
}

static void start_details(const Json *result, bool names_scenario, FILE *out) {
  fputc('\n', out);
  if (names_scenario) {
    write_scenario(result, out);
    fputs(":\n", out);
  }
}

void write_delivery_text(const Json *document, FILE *out) {
  const Json *results = json_get(document, "results");
  bool are_several = json_length(results) > 1;
  if (are_several)
    write_result_table(results, out);
  else
    write_lone_result(json_at(results, 0), out);
  FOR_EACH_ITEM (result, results) {
    if (json_length(json_get(json_get(result, "hops"), "cdf"))) {
      start_details(result, are_several, out);
      write_hops(json_get(json_get(result, "hops"), "cdf"), out);
    }
    if (json_has(result, "by_switch")) {
      start_details(result, are_several, out);
      write_switches(json_get(result, "by_switch"), out);
    }
  }
}

static void write_link(const Json *link, FILE *out) {
  fprintf(out, "port %s to ", json_text_at(link, "port"));
  write_printable(json_text_at(link, "to"), out);
}

// `separator` goes between the lines.
static void write_trip(const Json *witness, const char *separator, FILE *out) {
  const Json *ingress = json_get(witness, "ingress");
  fputs("enters at ", out);
  write_printable(json_text_at(ingress, "switch"), out);
  if (json_natural_at(ingress, "port"))
    fprintf(out, ", port %s", json_text_at(ingress, "port"));
  FOR_EACH_ITEM (hop, json_get(witness, "trip")) {
    fputs(separator, out);
    write_printable(json_text_at(hop, "switch"), out);
    fputs(": ", out);
    FOR_EACH_ITEM (link, json_get(hop, "down")) {
      write_link(link, out);
      fputs(" is down; ", out);
    }
    if (json_get(hop, "takes")) {
      fputs("takes ", out);
      write_link(json_get(hop, "takes"), out);
    }
  }
  if (strcmp(json_text_at(witness, "outcome"), "dropped") == 0)
    fputs("has no port to take, and drops the packet", out);
  else
    fprintf(out, "%sand so on for ever: from here it cannot reach the destination", separator);
}

static void write_resilience(const Json *result, FILE *out) {
  uint64_t survived = json_natural_at(result, "resilience");
  fprintf(out, "%s to ", json_text_at(result, "scheme"));
  write_printable(json_text_at(result, "to"), out);
  if (json_is_true_at(result, "unbounded"))
    fputs(" survives any number of failures.\n", out);
  else if (json_get(result, "resilience"))
    fprintf(out, " survives %" PRIu64 " failure%s.\n", survived, plural(survived, "s"));
  else
    fputs(" loses packets even with no failure.\n", out);
  write_note_on_failures(result, out);
  const Json *witness = json_get(result, "witness");
  if (!witness)
    return;
  if (json_get(witness, "max_failures"))
    fprintf(out, "With %s failure%s, this packet is lost:\n  ", json_text_at(witness, "max_failures"),
            plural(json_natural_at(witness, "max_failures"), "s"));
  else
    fputs("But with no bound, links that are always down trap this packet:\n  ", out);
  write_trip(witness, "\n  ", out);
  fputc('\n', out);
}

void write_resilience_text(const Json *document, FILE *out) {
  const Json *results = json_get(document, "results");
  FOR_EACH_ITEM (result, results) {
    fputs(result == json_at(results, 0) ? "" : "\n", out);
    write_resilience(result, out);
  }
}

static void copy_member(void *row, const char *key, const Json *value) {
  if (strcmp(key, "by_switch") != 0 && strcmp(key, "witness") != 0)
    json_put(row, key, json_share(value));
}

static Json *add_row_like(Json *rows, const Json *result) {
  Json *row = json_append(rows, json_new_object());
  json_for_each_member(result, copy_member, row);
  return row;
}

Json *delivery_rows(const Json *document) {
  Json *rows = json_new_array();
  FOR_EACH_ITEM (result, json_get(document, "results")) {
    if (!json_has(result, "by_switch"))
      add_row_like(rows, result);
    FOR_EACH_ITEM (entry, json_get(result, "by_switch")) {
      Json *row = add_row_like(rows, result);
      json_put(row, "switch", json_share(json_get(entry, "switch")));
      json_put(row, "switch_ingresses", json_share(json_get(entry, "ingresses")));
      json_put(row, "switch_delivery", json_share(json_get(entry, "delivery")));
      json_put(row, "switch_loss", json_share(json_get(entry, "loss")));
    }
  }
  return rows;
}

Json *resilience_rows(const Json *document) {
  Json *rows = json_new_array();
  FOR_EACH_ITEM (result, json_get(document, "results")) {
    char *trip = NULL;
    size_t size = 0;
    FILE *out = open_memory_stream(&trip, &size);
    if (json_get(result, "witness"))
      write_trip(json_get(result, "witness"), ". ", out);
    close_memory_stream(out);
    json_put(add_row_like(rows, result), "witness", json_from_text(trip));
    free(trip);
  }
  return rows;
}
