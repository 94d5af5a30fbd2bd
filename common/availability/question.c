#include "common/availability/question.h"

#include "common/routing/bgp/bgp_routes.h"
#include "common/routing/igp_routes.h"

// Where the target's own switch stands among the sources, or SIZE_MAX.
static size_t own_source(const AvailabilityQuestion *question, const Target *target) {
  const PairSource *sources = question->sources.items;
  size_t own = target->first_source, end = own + target->source_count;
  BISECT(own, end, sources[probe].at < own_switch(target));
  return own < end && sources[own].at == own_switch(target) ? own : SIZE_MAX;
}

bool is_plain_connectivity(const AvailabilityQuestion *question) {
  const Topology *topology = question->topology;
  bool is_plain = question->routes == ROUTES_RECOMPUTED && question->scheme->protocol->uses_any_path &&
                  !question->via.count && question->within == NO_RATIONAL;
  for (size_t i = 0; is_plain && (topology->igp || topology->bgp) && i < question->targets.count; i++) {
    const Target *target = &question->targets.items[i];
    is_plain =
        is_external_target(topology, target->prefix)
            ? !question->through.count && leaves_by_any_path(topology)
            : !topology->igp || delivers_by_any_path(topology, view_list(target->switches), target->prefix);
  }
  return is_plain;
}

uint64_t count_pairs(const AvailabilityQuestion *question) {
  uint64_t count = 0;
  FOR_EACH (target, question->targets)
    count += target->source_count - (own_source(question, target) != SIZE_MAX);
  return count;
}

uint32_t *count_pairs_by_source(const AvailabilityQuestion *question) {
  uint32_t *counts = allocate_zeroed(question->sources.count + 1, sizeof *counts); // at first, their steps
  FOR_EACH (target, question->targets) {
    counts[target->first_source]++;
    counts[target->first_source + target->source_count]--;
    size_t own = own_source(question, target);
    if (own != SIZE_MAX) {
      counts[own]--;
      counts[own + 1]++;
    }
  }
  for (size_t i = 1; i < question->sources.count; i++)
    counts[i] += counts[i - 1];
  return counts;
}

void availability_question_release(AvailabilityQuestion *question) {
  FOR_EACH (target, question->targets)
    RELEASE(target->switches);
  RELEASE(question->targets);
  if (question->sources.capacity)
    RELEASE(question->sources);
  RELEASE(question->via);
  RELEASE(question->through);
}
