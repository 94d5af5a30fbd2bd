// The answer of `load`, as text, JSON, CSV and a picture.
#pragma once

#include "common/load/load.h"
#include "master/output/report/views.h"

typedef struct {
  const LoadQuestion *question;
  const LoadAnswer *answer;
  bool has_units;         // volumes and capacities are in bit/s
  const Periods *periods; // for their names
} LoadResult;

// Of a LoadResult.
extern const Views LOAD_VIEWS;
void write_load_text(const void *load_result, FILE *out);

// "ecmp, up to 1 failure". The caller frees it.
char *title_of_load(const LoadQuestion *question);

// The names of its risks, with " + " between them. The caller frees it.
char *cause_text(const LoadQuestion *question, IndexList cause);

// NULL if the demands have no times.
static inline const char *period_name(const LoadResult *result, uint32_t period) {
  return result->periods->items[period].name;
}

bool draw_load(const LoadResult *result, const char *path, Error *error);

static inline Number load_number(const LoadResult *result, Rational number) {
  return number_from_fraction(rational_value(result->answer->rationals, number),
                              result->question->is_exact ? EXACT : APPROXIMATE);
}
