// What a study can ask. Each function adds its members to `result`.
#pragma once

#include "master/analysis/study.h"

bool answer_delivery(const Study *study, const ModelParameters *parameters, Engine *engine, Json *result,
                     Error *error);
bool answer_resilience(const Study *study, const ModelParameters *parameters, Engine *engine, Json *result,
                       Error *error);

// Only the verdict, which is exact in either precision.
bool check_delivery(const Topology *topology, const ModelParameters *parameters, Engine *engine,
                    bool *always_delivers, Error *error);

static inline Json *json_from_label(const Topology *topology, SwitchIndex index) {
  return json_from_text(topology->switches.items[index].label);
}

static inline Json *json_from_bound(uint32_t bound) {
  return bound == NO_BOUND ? NULL : json_from_natural(bound);
}
