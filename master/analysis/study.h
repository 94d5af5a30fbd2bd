// One question about one network, for every combination of some schemes, destinations, probabilities and
// bounds. Each combination is a task.
#pragma once

#include "master/analysis/engine.h"
#include "master/report/document.h"

#define NO_HORIZON UINT32_MAX

typedef struct {
  Topology *topology;
  bool asks_resilience, by_switch, only_core_fails;
  Precision precision;
  uint32_t horizon;
  Handles schemes; // indexes into SCHEMES
  Handles destinations, fails, bounds;
  long double *loss_by_switch; // may be NULL; a task fills it in, as draw_network() takes it
} Study;

size_t study_size(const Study *study);
ModelParameters study_parameters(const Study *study, size_t task);

// One item of "results". NULL on error.
Json *study_answer(const Study *study, size_t task, Engine *engine, Error *error);

// Frees the topology too.
void study_release(Study *study);
