// Whether a packet can be lost does not depend on the probabilities, so a search of a graph decides it. The
// baseline also compiles the model under each bound in turn, as the paper does.
#include "common/netkat/analysis/resilience.h"

#include "common/netkat/analysis/least_failures.h"
#include "common/netkat/analysis/losses.h"

// False on error too.
static bool model_survives(Engine *engine, const RoutingGraph *graph, ModelParameters parameters,
                           Error *error) {
  Losses losses = {0};
  Arena arena = {0};
  bool loses_nothing = find_losses(engine, (LossQuestion){graph, &parameters, APPROXIMATE, NO_HORIZON},
                                   &losses, &arena, error);
  FOR_EACH (entry, losses.switches)
    loses_nothing &= number_is_zero(entry->loss);
  losses_release(&losses);
  arena_release(&arena);
  return loses_nothing;
}

static bool compile_each_bound(Engine *engine, const RoutingGraph *graph, ModelParameters parameters,
                               uint32_t lossy, Error *error) {
  if (lossy != NO_BOUND && lossy > HIGHEST_BOUND)
    return run_failed(error, "%s survives %d failures, which is the highest bound that --baseline can check",
                      parameters.scheme->name, HIGHEST_BOUND);
  uint32_t last = lossy == NO_BOUND ? 0 : lossy;
  for (parameters.max_failures = 0; parameters.max_failures <= last; parameters.max_failures++)
    if (model_survives(engine, graph, parameters, error) != (parameters.max_failures < lossy) ||
        error->status)
      return run_failed(error, "the model and the search disagree under %u failures",
                        parameters.max_failures);
  return true;
}

bool find_resilience(Engine *engine, const RoutingGraph *graph, const ModelParameters *parameters,
                     Resilience *resilience, Error *error) {
  ModelParameters bounded = *parameters;
  bounded.max_failures = resilience->least_lossy_bound =
      find_least_lossy_bound(graph, parameters, &resilience->unreachable_count);
  engine->arms++;
  resilience->witness = find_lost_trip(graph, &bounded);
  return !engine->is_baseline || compile_each_bound(engine, graph, bounded, bounded.max_failures, error);
}
