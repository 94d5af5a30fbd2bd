// Every verdict comes from the compiled model. The search for a lost trip only says where to look, and
// explains.
#include "master/analysis/lost_trip.h"
#include "master/analysis/questions.h"

typedef struct {
  const Topology *topology;
  ModelParameters parameters;
  Engine *engine;
  Error *error;
} Inquiry;

// False on error too.
static bool survives(Inquiry *inquiry, uint32_t bound) {
  bool always_delivers = false;
  inquiry->parameters.max_failures = bound;
  return !inquiry->error->status &&
         check_delivery(inquiry->topology, &inquiry->parameters, inquiry->engine, &always_delivers,
                        inquiry->error) &&
         always_delivers;
}

static Json *lost_trip(Inquiry *inquiry, uint32_t bound, uint64_t *failures) {
  inquiry->parameters.max_failures = bound;
  return find_lost_trip(inquiry->topology, &inquiry->parameters, failures);
}

// The least bound up to `highest` at which a packet is lost, given that none is at 0; or NO_BOUND.
// Small bounds are the cheap ones, so it doubles before it halves.
static uint32_t least_lossy_bound(Inquiry *inquiry, uint32_t highest) {
  uint32_t safe = 0;
  uint32_t lossy = 1;
  for (; survives(inquiry, lossy); lossy = 2 * lossy < highest ? 2 * lossy : highest) {
    if (lossy >= highest)
      return NO_BOUND;
    safe = lossy;
  }
  while (safe + 1 < lossy) {
    uint32_t middle = (safe + lossy) / 2;
    *(survives(inquiry, middle) ? &safe : &lossy) = middle;
  }
  return lossy;
}

bool answer_resilience(const Study *study, const ModelParameters *parameters, Engine *engine, Json *result,
                       Error *error) {
  Inquiry inquiry = {study->topology, *parameters, engine, error};
  uint32_t lossy = 0;
  uint64_t failures = 0;
  bool has_witness = true;
  if (survives(&inquiry, 0)) {
    lossy = NO_BOUND;
    has_witness = !survives(&inquiry, NO_BOUND);
  }
  if (lossy && has_witness) {
    json_free(lost_trip(&inquiry, NO_BOUND, &failures));
    lossy = least_lossy_bound(&inquiry, failures < HIGHEST_BOUND ? (uint32_t)failures : HIGHEST_BOUND);
    if (lossy == NO_BOUND && failures > HIGHEST_BOUND)
      run_failed(error, "%s survives %d failures, which is the highest bound that can be checked",
                 parameters->scheme->name, HIGHEST_BOUND);
  }
  if (error->status)
    return false;
  RoutingGraph *graph = routing_graph_new(study->topology);
  Distances distances = distances_to(graph, parameters->traffic.to);
  json_put(result, "unreachable", json_from_natural(distances.unreachable_count));
  distances_release(&distances);
  routing_graph_free(graph);
  json_put(result, "resilience", lossy && lossy != NO_BOUND ? json_from_natural(lossy - 1) : NULL);
  json_put(result, "unbounded", json_from_bool(lossy == NO_BOUND));
  json_put(result, "witness", has_witness ? lost_trip(&inquiry, lossy, &failures) : NULL);
  return true;
}
