// Every verdict comes from the compiled model. The search for a lost trip only says where to look, and
// explains.
#include "common/netkat/analysis/resilience.h"

#include "common/netkat/analysis/losses.h"

typedef struct {
  Engine *engine;
  const RoutingGraph *graph;
  ModelParameters parameters;
  Resilience *answer;
  Error *error;
} Inquiry;

// Exact in either precision. False on error too.
static bool survives(Inquiry *inquiry, uint32_t bound) {
  inquiry->parameters.max_failures = bound;
  LossQuestion question = {inquiry->graph, &inquiry->parameters, APPROXIMATE, NO_HORIZON};
  Losses losses = {0};
  Arena arena = {0};
  bool loses_nothing =
      !inquiry->error->status && find_losses(inquiry->engine, question, &losses, &arena, inquiry->error);
  FOR_EACH (entry, losses.switches)
    loses_nothing &= number_is_zero(entry->loss);
  inquiry->answer->unreachable_count = losses.unreachable_count;
  losses_release(&losses);
  arena_release(&arena);
  return loses_nothing;
}

// These two give the least bound up to `highest` at which a packet is lost, given that none is at 0; or
// NO_BOUND. Small bounds are the cheap ones, so this one doubles before it halves.
static uint32_t bisect_bounds(Inquiry *inquiry, uint32_t highest) {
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

// A table may lose a packet under one bound and none under the next: one failure sends it into a loop, and a
// second lets it out.
static uint32_t scan_bounds(Inquiry *inquiry, uint32_t highest) {
  for (uint32_t bound = 1; bound <= highest; bound++)
    if (!survives(inquiry, bound))
      return bound;
  return NO_BOUND;
}

static uint32_t least_lossy_bound(Inquiry *inquiry) {
  const Scheme *scheme = inquiry->parameters.scheme;
  inquiry->parameters.max_failures = NO_BOUND;
  LostTrip trip = (scheme->table ? find_trip_lost_under_some_bound : find_lost_trip)(inquiry->graph,
                                                                                     &inquiry->parameters);
  size_t failures = trip.down.count;
  lost_trip_release(&trip);
  uint32_t highest = failures < HIGHEST_BOUND ? (uint32_t)failures : HIGHEST_BOUND;
  uint32_t lossy = (scheme->table ? scan_bounds : bisect_bounds)(inquiry, highest);
  if (lossy == NO_BOUND && failures > HIGHEST_BOUND)
    run_failed(inquiry->error, "%s survives %d failures, which is the highest bound that can be checked",
               scheme->name, HIGHEST_BOUND);
  return lossy;
}

bool find_resilience(Engine *engine, const RoutingGraph *graph, const ModelParameters *parameters,
                     Resilience *resilience, Error *error) {
  Inquiry inquiry = {engine, graph, *parameters, resilience, error};
  uint32_t lossy = 0;
  bool survives_unbounded = false;
  if (survives(&inquiry, 0)) {
    survives_unbounded = survives(&inquiry, NO_BOUND);
    bool is_settled = error->status || (survives_unbounded && !parameters->scheme->table);
    lossy = is_settled ? NO_BOUND : least_lossy_bound(&inquiry);
  }
  if (error->status)
    return false;
  resilience->least_lossy_bound = inquiry.parameters.max_failures = lossy;
  if (lossy != NO_BOUND || !survives_unbounded)
    resilience->witness = find_lost_trip(graph, &inquiry.parameters);
  return true;
}
