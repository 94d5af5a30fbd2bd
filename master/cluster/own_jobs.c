// What the master does in a round, whether or not it shares it: it encodes the input, and runs jobs itself.
#include "master/cluster/round.h"

#include "common/base/clock.h"

SharedInput *shared_input(ActiveRound *active) {
  SharedInput *input = &active->cluster->inputs[active->kind_number];
  if (input->is_current)
    return input;
  Bytes bytes = {0};
  active->round->kind->encode_input(active->round->state, &bytes);
  CacheKey key = cache_key_of(bytes.items, bytes.count);
  if (!is_same_key(key, input->key))
    input->is_at_worker.count = 0;
  input->key = key;
  input->is_current = true;
  loan_hold(&input->encoded, NULL);
  input->encoded = loan_new(bytes);
  return input;
}

bool has_stopped(const ActiveRound *active, double now) {
  return active->round->may_stop && check_stop(&active->cluster->stop, now);
}

JobContext *context_for(ActiveRound *active, JobRange jobs) {
  active->context = job_context(&active->cluster->runner, active->round, jobs);
  active->context.is_cached = active->cluster->cache != NULL;
  return &active->context;
}

double run_own_jobs(ActiveRound *active, JobRange jobs, double *now) {
  Cluster *cluster = active->cluster;
  const Round *round = active->round;
  size_t size = cluster->cache ? 1 : jobs.count;
  double total = 0;
  for (size_t done = 0; done < jobs.count && !has_failed(active) && !was_stopped(active); done += size) {
    ReplyPart part = {.jobs = {jobs.first + done, size}};
    JobContext *context = context_for(active, part.jobs);
    Error failure = {0};
    cluster->own_kind = round->kind;
    cluster->own_context = context;
    bool is_done = cluster->cache
                       ? round->kind->run(round->state, part.jobs, context, &part.results, &failure) &&
                             round->kind->merge(round->state, part.jobs, context, &part.results, &failure)
                       : run_and_merge(round, part.jobs, context, &failure);
    cluster->own_kind = NULL;
    double start = *now;
    *now = clock_seconds();
    total += part.seconds = *now - start;
    part.stats = context->stats;
    if (is_done)
      record_part(active, 0, &part, !was_stopped(active), (Shipping){0});
    else
      record_failure(active, 0, context->at_hand, &failure);
    RELEASE(part.results);
  }
  return total;
}
