#include "master/analysis/questions.h"

size_t study_size(const Study *study) {
  return study->schemes.count * study->destinations.count * study->fails.count * study->bounds.count;
}

static uint32_t take_digit(size_t *task, Handles choices) {
  uint32_t choice = choices.items[*task % choices.count];
  *task /= choices.count;
  return choice;
}

ModelParameters study_parameters(const Study *study, size_t task) {
  ModelParameters parameters = {.only_core_fails = study->only_core_fails};
  parameters.max_failures = take_digit(&task, study->bounds);
  parameters.fail = take_digit(&task, study->fails);
  parameters.traffic.to = only_switch(&study->destinations.items[task % study->destinations.count]);
  task /= study->destinations.count;
  parameters.scheme = &SCHEMES[take_digit(&task, study->schemes)];
  return parameters;
}

Json *study_answer(const Study *study, size_t task, Engine *engine, Error *error) {
  ModelParameters parameters = study_parameters(study, task);
  Json *result = json_new_object();
  json_put(result, "scheme", json_from_text(parameters.scheme->name));
  json_put(result, "to", json_from_label(study->topology, parameters.traffic.to.items[0]));
  json_put(result, "to_id",
           json_from_text(study->topology->switches.items[parameters.traffic.to.items[0]].id));
  json_put(result, "fail", json_from_number(study->topology->rationals, parameters.fail, study->precision));
  json_put(result, "failing_links", json_from_natural(failing_link_count(study->topology, &parameters)));
  if ((study->asks_resilience ? answer_resilience : answer_delivery)(study, &parameters, engine, result,
                                                                     error))
    return result;
  json_free(result);
  return NULL;
}

void study_release(Study *study) {
  if (study->topology)
    topology_free(study->topology);
  RELEASE(study->schemes);
  RELEASE(study->destinations);
  RELEASE(study->fails);
  RELEASE(study->bounds);
  free(study->loss_by_switch);
}
