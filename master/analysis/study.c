#include "master/analysis/questions.h"

size_t study_size(const Study *study) {
  return study->schemes.count * study->destinations.count * study->fails.count * study->bounds.count;
}

static uint32_t take_digit(size_t *task, Handles choices) {
  uint32_t choice = choices.items[*task % choices.count];
  *task /= choices.count;
  return choice;
}

Scenario study_scenario(const Study *study, size_t task) {
  Scenario scenario = {.only_core_fails = study->only_core_fails};
  scenario.max_failures = take_digit(&task, study->bounds);
  scenario.fail = take_digit(&task, study->fails);
  scenario.destination = take_digit(&task, study->destinations);
  scenario.scheme = &SCHEMES[take_digit(&task, study->schemes)];
  return scenario;
}

Json *study_answer(const Study *study, size_t task, Engine *engine, Error *error) {
  Scenario scenario = study_scenario(study, task);
  Json *result = json_new_object();
  json_put(result, "scheme", json_from_text(scenario.scheme->name));
  json_put(result, "to", json_from_label(study->topology, scenario.destination));
  json_put(result, "to_id", json_from_text(study->topology->switches.items[scenario.destination].id));
  json_put(result, "fail", json_from_number(study->topology->rationals, scenario.fail, study->precision));
  json_put(result, "failing_links", json_from_natural(failing_link_count(study->topology, &scenario)));
  if ((study->asks_resilience ? answer_resilience : answer_delivery)(study, &scenario, engine, result, error))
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
