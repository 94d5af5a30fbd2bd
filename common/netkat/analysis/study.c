#include "common/netkat/analysis/study.h"

static size_t destination_count(const Study *study) {
  return study->is_anycast ? 1 : study->destinations.count;
}

size_t study_size(const Study *study) {
  return study->schemes.count * destination_count(study) * study->fails.count * study->bounds.count;
}

static size_t take_digit(size_t *task, size_t base) {
  size_t digit = *task % base;
  *task /= base;
  return digit;
}

ModelParameters study_parameters(const Study *study, size_t task) {
  ModelParameters parameters = {.only_core_fails = study->only_core_fails};
  parameters.max_failures = study->bounds.items[take_digit(&task, study->bounds.count)];
  parameters.fail = study->fails.items[take_digit(&task, study->fails.count)];
  const uint32_t *target = study->destinations.items + take_digit(&task, destination_count(study));
  parameters.traffic.to =
      study->is_anycast ? view_list(study->destinations) : switches_of_target(study->topology, target);
  parameters.traffic.prefix = prefix_of_target(study->topology, *target);
  parameters.traffic.from = view_list(study->sources);
  parameters.scheme = study->schemes.items[task];
  return parameters;
}

void study_release(Study *study) {
  RELEASE(study->schemes);
  RELEASE(study->destinations);
  RELEASE(study->fails);
  RELEASE(study->bounds);
  RELEASE(study->sources);
}
