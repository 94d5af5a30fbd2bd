// The answer of `load`, as text, JSON, CSV and a picture.
#pragma once

#include "common/availability/scenarios/unsettled.h"
#include "common/load/sampling/estimates.h"
#include "master/output/report/views.h"

// Zeroed, it is empty.
typedef struct {
  LoadQuestion question;
  bool has_units;        // volumes and capacities are in bit/s
  Periods periods;       // for their names
  LoadSampling sampling; // its count is 0 without --samples
  LoadAnswer answer;
  SampledLoad sampled;
  Unsettled unsettled; // with --exits
} LoadResult;

void load_result_release(LoadResult *result);

// Of a LoadResult.
extern const Views LOAD_VIEWS;
void write_load_text(const void *load_result, FILE *out);
// Its first line.
void write_load_title(const LoadResult *result, FILE *out);

// "ecmp, up to 1 failure". The caller frees it.
char *title_of_load(const LoadQuestion *question);

// The names of its risks, with " + " between them. The caller frees it.
char *cause_text(const LoadQuestion *question, IndexList cause);

// The members `from`, `port` and `to`, for a link of the cabling.
void put_link_ends(Writer *writer, const Topology *topology, LinkIndex link);

// The names of its risks, as an array.
void put_cause(Writer *json, const char *key, const LoadQuestion *question, IndexList cause);

// Whether sets of failures were tried, and not only samples.
static inline bool lists_failures(const LoadResult *result) {
  return !result->sampling.count || result->sampling.has_listed_sets;
}

// NULL if the demands have no times.
static inline const char *period_name(const LoadResult *result, uint32_t period) {
  return result->periods.items[period].name;
}

// Null for NO_RATIONAL.
void put_load_number(Writer *writer, const char *key, const LoadResult *result, Rational number);

bool draw_load(const LoadResult *result, const char *path, Error *error);

static inline Number load_number(const LoadResult *result, Rational number) {
  return number_from_fraction(rational_value(result->answer.rationals, number),
                              result->question.is_exact ? EXACT : APPROXIMATE);
}
