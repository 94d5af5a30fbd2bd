#include "master/commands/stats.h"

#include "common/base/clock.h"

#include <inttypes.h>
#include <math.h>

enum { PHASE_COUNT = 6 };
static const char *const PHASES[PHASE_COUNT] = {"start", "read", "compile", "merge", "solve", "total"};

// Building a model counts as reading, and all other work between reading and reporting as compiling.
static void find_seconds(const Session *session, const ClusterStats *cluster, double seconds[PHASE_COUNT]) {
  const Engine *engine = &session->engine;
  double model = engine->model_seconds + cluster->model_seconds;
  double merge = engine->times.merge + cluster->merge_seconds;
  double solve = engine->times.solve + cluster->solve_seconds;
  double work =
      session->answer_time ? session->answer_time - session->read_time - model : engine->compiler_seconds;
  const double phases[PHASE_COUNT] = {cluster->start_seconds,
                                      session->read_time - session->start_time + model,
                                      work - merge - solve,
                                      merge,
                                      solve,
                                      clock_seconds() - session->start_time};
  for (size_t i = 0; i < PHASE_COUNT; i++)
    seconds[i] = fmax(phases[i], 0);
}

static void put_counts(Writer *json, const char *key, const uint64_t *counts, size_t count) {
  begin_array(json, key);
  for (size_t i = 0; i < count; i++)
    put_count(json, NULL, counts[i]);
  end_array(json);
}

void put_stats(Session *session, Writer *json) {
  ClusterStats cluster = cluster_stats(session->cluster);
  double seconds[PHASE_COUNT];
  find_seconds(session, &cluster, seconds);
  begin_object(json, "stats");
  put_count(json, "ranks", cluster.ranks);
  put_count(json, "jobs", cluster.jobs);
  put_count(json, "jobs_cached", cluster.jobs_cached);
  put_counts(json, "jobs_by_rank", cluster.jobs_by_rank, cluster.ranks);
  put_counts(json, "peak_bytes_by_rank", cluster.peak_bytes_by_rank, cluster.ranks);
  begin_object(json, "seconds");
  for (size_t i = 0; i < PHASE_COUNT; i++)
    put_seconds(json, PHASES[i], seconds[i]);
  end_object(json);
  end_object(json);
}

void write_stats(Session *session, FILE *out) {
  ClusterStats cluster = cluster_stats(session->cluster);
  double seconds[PHASE_COUNT];
  find_seconds(session, &cluster, seconds);
  fprintf(out, "ranks %" PRIu32 "  jobs %" PRIu64 "  cached %" PRIu64 "  by rank [", cluster.ranks,
          cluster.jobs, cluster.jobs_cached);
  for (uint32_t rank = 0; rank < cluster.ranks; rank++)
    fprintf(out, "%s%" PRIu64, rank ? "," : "", cluster.jobs_by_rank[rank]);
  fputs("]\nseconds:", out);
  for (size_t i = 0; i < PHASE_COUNT; i++)
    fprintf(out, "  %s %.3f", PHASES[i], seconds[i]);
  fputc('\n', out);
}
