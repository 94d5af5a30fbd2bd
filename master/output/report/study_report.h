// The reports of `analyze` and `resilience`, and the words for a model that other reports share.
#pragma once

#include "common/netkat/analysis/analysis.h"
#include "master/output/report/formula_report.h"
#include "master/output/report/views.h"

typedef struct {
  const Study *study;
  const Analysis *analyses; // by task
  bool shows_switches;
  const Formulas *formulas;
  bool shows_only_formulas; // to people
} StudyResult;

// Of a StudyResult.
extern const Views DELIVERY_VIEWS, RESILIENCE_VIEWS;

// The switches' labels, or their identifiers, with commas between them. The caller frees these.
char *labels_of(const Topology *topology, SwitchSet switches, uint32_t prefix);
char *identifiers_of(const Topology *topology, SwitchSet switches, uint32_t prefix);

// "Bern", or "any of Bern, Basel". The caller frees it.
char *destination_text(const Topology *topology, SwitchSet destination, uint32_t prefix);

// Whether --fail is worth showing: it is not if links have probabilities of their own, and it is 0 or applies
// to none.
typedef enum { FAILS_BY_FLAG, FAILS_OWN_OR_BY_FLAG, FAILS_OWN } FailureSource;
FailureSource study_failure_source(const Study *study, Rational fail);

// One line that says which analysis a task is: "ecmp to Bern, fail 1/1000". The caller frees it.
char *title_of_model(const Study *study, const ModelParameters *parameters);

// The members that every result of a study starts with.
void put_task(Writer *writer, const Study *study, const ModelParameters *parameters,
              const Analysis *analysis);

// NO_BOUND is null.
void put_bound(Writer *writer, const char *key, uint32_t bound);

// Says so if no link can fail, which is seldom what was meant.
void write_note_on_failures(size_t failing_link_count, FILE *out);
