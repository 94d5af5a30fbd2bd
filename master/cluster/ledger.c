// Everything that follows from an item being done: the cache, the counts, the progress and the log.
#include "master/cluster/round.h"

#include "common/base/clock.h"

// The most finished work that a kill can lose.
#define SECONDS_BETWEEN_FLUSHES 0.01

static uint64_t jobs_in(const Work *work, Span items) {
  if (!work->arms)
    return items.count;
  uint64_t jobs = 0;
  for (size_t i = 0; i < items.count; i++)
    jobs += work->arms[items.first + i];
  return jobs;
}

static void restore_from_cache(Pass *round) {
  Cluster *cluster = round->cluster;
  Work *work = round->work;
  Handles missing = {0};
  for (size_t item = 0; item < work->count; item++) {
    Bytes payload;
    if (cache_find(cluster->cache, work->key(work, item), &payload) &&
        work->decode_result(work, item, &payload))
      cluster->stats.jobs_cached += jobs_in(work, (Span){item, 1});
    else
      PUSH(missing, (uint32_t)item);
  }
  while (missing.count)
    schedule_add_jobs(round->schedule, (Span){POP(missing), 1});
  RELEASE(missing);
}

void ledger_open(Pass *round) {
  Work *work = round->work;
  if (round->cluster->cache)
    restore_from_cache(round);
  else
    schedule_add_jobs(round->schedule, (Span){0, work->count});
  progress_begin_count(round->cluster->progress, work->noun,
                       work->count - schedule_waiting_jobs(round->schedule), work->count);
}

void ledger_flush(Pass *round) {
  if (!round->cluster->cache)
    return;
  Error error = {0};
  if (!cache_flush(round->cluster->cache, &error))
    progress_warn(round->cluster->progress, error.message);
  error_clear(&error);
  round->last_flush = clock_seconds();
}

static void add_to_cache(Pass *round, Span items, double seconds) {
  Work *work = round->work;
  for (size_t item = items.first; item < items.first + items.count; item++) {
    round->scratch.count = 0;
    work->encode_result(work, item, &round->scratch);
    cache_add(round->cluster->cache, work->key(work, item), &round->scratch);
  }
  if (clock_seconds() + seconds >= round->last_flush + SECONDS_BETWEEN_FLUSHES)
    ledger_flush(round);
}

void ledger_record(Pass *round, Span items, uint32_t rank, double seconds) {
  Cluster *cluster = round->cluster;
  round->done += items.count;
  round->seconds += seconds;
  cluster->team.jobs[rank] += jobs_in(round->work, items);
  progress_advance(cluster->progress, items.count);
  if (cluster->cache)
    add_to_cache(round, items, seconds);
  for (size_t i = 0; round->log && i < items.count; i++)
    round->log[items.first + i] =
        (LogRow){.kind = LOGGED_JOB, .rank = rank, .seconds = seconds / (double)items.count};
}

// Bad input must read the same for any number of ranks, so earlier items still get their chance to fail.
bool ledger_record_failure(Pass *round, size_t item, uint32_t rank, Error *failure, Error *error) {
  if (failure->status != STATUS_BAD_INPUT) {
    run_failed(error, "%s %zu: %s", round->work->noun, item + 1, failure->message);
    error_clear(failure);
    return round->cluster->team.ranks > 1 && team_blame(&round->cluster->team, rank, error);
  }
  if (round->failure.message && round->failed_item < item) {
    error_clear(failure);
    return true;
  }
  error_clear(&round->failure);
  round->failure = *failure;
  round->failed_item = item;
  schedule_cut(round->schedule, item);
  return true;
}

void ledger_close(Pass *round) {
  ledger_flush(round);
  progress_begin_count(round->cluster->progress, NULL, 0, 0);
}
