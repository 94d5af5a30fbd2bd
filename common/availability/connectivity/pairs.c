#include "common/availability/connectivity/pairs.h"

#include <string.h>

// Takes over `places`, which is nonzero for the vertices of the axis.
static Axis axis_of(uint32_t *places, uint32_t vertex_count) {
  Axis axis = {.places = places};
  for (uint32_t vertex = 0; vertex < vertex_count; vertex++)
    if (places[vertex]) {
      places[vertex] = (uint32_t)axis.vertices.count;
      PUSH(axis.vertices, vertex);
    } else
      places[vertex] = NO_HANDLE;
  return axis;
}

double *source_weights(const AvailabilityQuestion *question) {
  double *weights = allocate(question->sources.count, sizeof *weights);
  for (size_t i = 0; i < question->sources.count; i++)
    weights[i] = (double)fraction_to_float(
        rational_value(question->topology->rationals, question->sources.items[i].weight));
  return weights;
}

static double sum_weights(const AvailabilityQuestion *question, const uint32_t *pair_counts) {
  double *weights = source_weights(question);
  long double sum = 0;
  for (size_t i = 0; i < question->sources.count; i++)
    sum += (long double)weights[i] * pair_counts[i];
  free(weights);
  return (double)sum;
}

Pairs pairs_of(const AvailabilityQuestion *question, const RiskGraph *graph) {
  uint32_t count = graph->vertex_count;
  uint32_t *is_source = allocate_zeroed(count, sizeof *is_source);
  uint32_t *is_target = allocate_zeroed(count, sizeof *is_target);
  FOR_EACH (target, question->targets)
    is_target[target_vertex(graph, target)] = true;
  uint32_t *pair_counts = count_pairs_by_source(question);
  for (size_t i = 0; i < question->sources.count; i++)
    is_source[question->sources.items[i].at] |= pair_counts[i] > 0;
  Pairs pairs = {.is_symmetric = !memcmp(is_source, is_target, count * sizeof *is_source)};
  Axis sources = axis_of(is_source, count), targets = axis_of(is_target, count);
  pairs.has_sources_as_rows = sources.vertices.count < targets.vertices.count;
  pairs.rows = pairs.has_sources_as_rows ? sources : targets;
  pairs.columns = pairs.has_sources_as_rows ? targets : sources;
  pairs.total_weight = sum_weights(question, pair_counts);
  free(pair_counts);
  return pairs;
}

void pairs_release(Pairs *pairs) {
  RELEASE(pairs->rows.vertices);
  RELEASE(pairs->columns.vertices);
  free(pairs->rows.places);
  free(pairs->columns.places);
}
