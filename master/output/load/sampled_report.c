#include "master/output/load/sampled_report.h"

#include "master/output/load/load_phrases.h"
#include "master/output/report/table.h"

#include <inttypes.h>
#include <math.h>

static bool has_capacities(const LoadResult *result) { return result->question.capacities.count; }

static void put_ends(Writer *writer, Estimate estimate) {
  Arena arena = {0};
  put_number(writer, "estimate", keep_float(&arena, estimate.estimate));
  put_number(writer, "lower", keep_float(&arena, estimate.lower));
  if (isinf(estimate.upper))
    put_null(writer, "upper");
  else
    put_number(writer, "upper", keep_float(&arena, estimate.upper));
  arena_release(&arena);
}

static void put_estimate(Writer *json, const char *key, Estimate estimate) {
  begin_object(json, key);
  put_ends(json, estimate);
  end_object(json);
}

void put_sampled(Writer *json, const LoadResult *result) {
  const SampledLoad *sampled = &result->sampled;
  begin_object(json, "sampled");
  put_count(json, "samples", sampled->count);
  put_decimal(json, "confidence", result->sampling.confidence);
  put_text(json, "stopped_by", stop_name(sampled->stop));
  if (has_capacities(result))
    put_estimate(json, "overload", sampled->harms[HARM_OVERLOAD]);
  else
    put_null(json, "overload");
  put_estimate(json, "loss", sampled->harms[HARM_LOSS]);
  put_estimate(json, "lost", sampled->lost);
  begin_array(json, "percentiles");
  for (size_t i = 0; i < sampled->percentiles.count; i++) {
    begin_object(json, NULL);
    put_decimal(json, "percent", result->sampling.percents.items[i]);
    if (!has_capacities(result))
      put_null(json, "utilisation");
    put_estimate(json, has_capacities(result) ? "utilisation" : "load", sampled->percentiles.items[i]);
    end_object(json);
  }
  end_array(json);
  end_object(json);
}

// `percent` is 0 but for a percentile.
static void write_row(Writer *csv, const LoadResult *result, const char *figure, double percent,
                      Estimate estimate) {
  begin_object(csv, NULL);
  put_text(csv, "sampled", figure);
  if (percent > 0)
    put_decimal(csv, "percent", percent);
  else
    put_null(csv, "percent");
  put_ends(csv, estimate);
  put_count(csv, "samples", result->sampled.count);
  put_decimal(csv, "confidence", result->sampling.confidence);
  end_object(csv);
}

void write_sampled_rows(const LoadResult *result, Writer *csv) {
  const SampledLoad *sampled = &result->sampled;
  if (has_capacities(result))
    write_row(csv, result, "overload", 0, sampled->harms[HARM_OVERLOAD]);
  write_row(csv, result, "loss", 0, sampled->harms[HARM_LOSS]);
  write_row(csv, result, "lost", 0, sampled->lost);
  for (size_t i = 0; i < sampled->percentiles.count; i++)
    write_row(csv, result, has_capacities(result) ? "utilisation" : "load",
              result->sampling.percents.items[i], sampled->percentiles.items[i]);
}

typedef enum { AS_PROBABILITY, AS_VOLUME, AS_UTILISATION } EstimateForm;

static Numeral figure_text(const LoadResult *result, EstimateForm kind, long double value, int digits) {
  if (kind == AS_UTILISATION)
    return rounded_percentage((double)value);
  if (kind == AS_VOLUME && result->has_units)
    return rounded_volume(result, number_from_double((double)value));
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, "%.*Lg", kind == AS_VOLUME ? 5 : digits, value);
  return numeral;
}

static void add_estimate(Table *table, const LoadResult *result, EstimateForm kind, Estimate estimate) {
  // A probability gets digits until its interval shows, and so none is rounded to 1.
  int digits = estimate.upper > 0.99 ? 6 : 3;
  while (digits < 6 && estimate.upper - estimate.lower < powl(10, 2 - digits) * estimate.upper)
    digits++;
  Numeral lower = figure_text(result, kind, estimate.lower, digits);
  table_add(table, figure_text(result, kind, estimate.estimate, digits).text);
  if (isinf(estimate.upper))
    table_add_format(table, "%s or more; too few samples", lower.text);
  else
    table_add_format(table, "%s to %s", lower.text, figure_text(result, kind, estimate.upper, digits).text);
}

static void write_busiest(const LoadResult *result, FILE *out) {
  const SampledLoad *sampled = &result->sampled;
  uint64_t overloaded = sampled->harmed_counts[HARM_OVERLOAD];
  if (!sampled->busiest_count)
    return;
  if (overloaded)
    fprintf(out, "%" PRIu64 " sample%s a link above %s. ", overloaded, overloaded == 1 ? " takes" : "s take",
            limit_text(result).text);
  if (sampled->busiest_count == 1 && (overloaded ? overloaded : sampled->count) > 1) {
    fprintf(out, "No link is the fullest in two of %s.\n", overloaded ? "them" : "the samples");
    return;
  }
  char *name = link_text(result->question.topology, sampled->busiest, false);
  fputs("Most often the fullest is ", out);
  write_printable(name, out);
  fprintf(out, ", in %" PRIu64 " of %s.\n", sampled->busiest_count, overloaded ? "them" : "the samples");
  free(name);
}

void write_sampled_text(const LoadResult *result, FILE *out) {
  const SampledLoad *sampled = &result->sampled;
  uint32_t most = result->question.max_failures;
  if (!sampled->count && !sampled->stop) {
    fputs("\nEvery scenario is listed, so none is sampled:\n", out);
  } else {
    fprintf(out, "\nSampled from %" PRIu64 " scenario%s", sampled->count, plural(sampled->count, "s"));
    if (result->sampling.has_listed_sets)
      fprintf(out, " with more than %u failure%s, and added to those above", most, plural(most, "s"));
    fputs(":\n", out);
  }
  Table table = {.column_count = 3};
  table_add(&table, "");
  table_add(&table, "estimate");
  table_add_format(&table, "with %.12g%% confidence", 100 * result->sampling.confidence);
  for (Harm harm = has_capacities(result) ? HARM_OVERLOAD : HARM_LOSS; harm < HARM_COUNT; harm++) {
    table_add(&table, harm == HARM_OVERLOAD ? "probability of overload" : "probability of loss");
    add_estimate(&table, result, AS_PROBABILITY, sampled->harms[harm]);
  }
  table_add(&table, "mean traffic lost");
  add_estimate(&table, result, AS_VOLUME, sampled->lost);
  for (size_t i = 0; i < sampled->percentiles.count; i++) {
    table_add_format(&table, "fullest link, percentile %.12g", result->sampling.percents.items[i]);
    add_estimate(&table, result, has_capacities(result) ? AS_UTILISATION : AS_VOLUME,
                 sampled->percentiles.items[i]);
  }
  table_finish(&table, out);
  write_busiest(result, out);
}
