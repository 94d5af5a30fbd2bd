// The results of scenario jobs as bytes (proto/availability.proto).
#pragma once

#include "common/availability/scenarios/searcher.h"

// Appends to `out`. Results can be appended one after another.
void encode_scenario_result(const ScenarioResult *result, const Arithmetic *arithmetic, Bytes *out);

// Reads one result for each job, with amounts in `arithmetic`. The results start zeroed, and the caller
// releases them on error too.
bool decode_scenario_results(const Bytes *bytes, const ScenarioJob *jobs, size_t count, size_t risk_count,
                             Arithmetic *arithmetic, ScenarioResult *results, Error *error);
