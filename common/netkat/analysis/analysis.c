#include "common/netkat/analysis/analysis.h"

#include "common/base/tuning.h"
#include "common/netkat/analysis/loss_formula.h"

bool analyze_task(const Study *study, size_t task, Engine *engine, Analysis *analysis, Error *error) {
  ModelParameters parameters = study_parameters(study, task);
  analysis->failing_link_count = failing_link_count(study->graph, &parameters);
  if (study->asks_resilience)
    return find_resilience(engine, study->graph, &parameters, &analysis->resilience, error);
  ModelParameters open = parameters;
  open.fail = study->open_fail;
  if (study->open_fail && !find_network_formula(engine, study->graph, &open, &analysis->formula, error))
    return false;
  engine->reuses_switches =
      study_size(study) / study->schemes.count / study->bounds.count >= FEWEST_REUSES_OF_FRACTIONS;
  LossQuestion question = {study->graph, &parameters, study->precision, study->horizon};
  return find_delivery(engine, question, study->by_switch, &analysis->delivery, &analysis->fractions, error);
}

void analysis_release(Analysis *analysis) {
  losses_release(&analysis->delivery.losses);
  lost_trip_release(&analysis->resilience.witness);
  rational_function_release(&analysis->formula);
  arena_release(&analysis->fractions);
  *analysis = (Analysis){0};
}
