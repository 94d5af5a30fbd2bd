// A round's use of the cache. An entry holds one job: its count of arms in 8 bytes, and then its result.
#include "master/cluster/round.h"

#include "common/base/clock.h"

#include <endian.h>

// The most finished work that a kill can lose.
#define SECONDS_BETWEEN_FLUSHES 0.01

// No result is reused by another release or protocol, or as another kind of result.
static CacheKey key_of_job(ActiveRound *active, size_t job, Bytes *scratch) {
  static const char release[] = "of pnk " PNK_VERSION;
  const JobKind *kind = active->round->kind;
  scratch->count = 0;
  bytes_append(scratch, kind->name, strlen(kind->name) + 1);
  bytes_append(scratch, release, sizeof release);
  if (kind->encode_key) {
    kind->encode_key(active->round->state, job, scratch);
  } else {
    bytes_append(scratch, &shared_input(active)->key, sizeof(CacheKey));
    bytes_append(scratch, &(uint64_t){htole64(job)}, sizeof(uint64_t));
    if (kind->encode_jobs)
      kind->encode_jobs(active->round->state, (JobRange){job, 1}, scratch);
  }
  return cache_key_of(scratch->items, scratch->count);
}

static bool restore_job(ActiveRound *active, size_t job) {
  Bytes payload;
  uint64_t arms;
  if (!cache_find(active->cluster->cache, active->keys[job], &payload) || payload.count < sizeof arms)
    return false;
  memcpy(&arms, payload.items, sizeof arms);
  Bytes results = {payload.items + sizeof arms, payload.count - sizeof arms, 0};
  JobRange jobs = {job, 1};
  Error ignored = {0};
  bool merged =
      active->round->kind->merge(active->round->state, jobs, context_for(active, jobs), &results, &ignored);
  error_clear(&ignored);
  active->cluster->stats.jobs_cached += merged ? le64toh(arms) : 0;
  return merged;
}

size_t restore_from_cache(ActiveRound *active) {
  size_t count = active->round->count;
  active->keys = allocate(count, sizeof *active->keys);
  Bytes scratch = {0};
  for (size_t job = 0; job < count; job++)
    active->keys[job] = key_of_job(active, job, &scratch);
  RELEASE(scratch);
  JobRanges missing = {0};
  size_t restored = 0;
  for (size_t job = 0; job < count; job++) {
    if (restore_job(active, job))
      restored++;
    else if (missing.count && LAST(missing).first + LAST(missing).count == job)
      LAST(missing).count++;
    else
      PUSH(missing, (JobRange){job, 1});
  }
  while (missing.count)
    PUSH(active->undone, POP(missing));
  RELEASE(missing);
  return restored;
}

void flush_cache(ActiveRound *active) {
  Cluster *cluster = active->cluster;
  if (!cluster->cache)
    return;
  Error error = {0};
  if (!cache_flush(cluster->cache, &error))
    progress_warn(cluster->progress, error.message);
  error_clear(&error);
  active->last_flush = clock_seconds();
}

void store_in_cache(ActiveRound *active, const ReplyPart *part) {
  Bytes payload = {0};
  bytes_append(&payload, &(uint64_t){htole64(part->stats.arms)}, sizeof(uint64_t));
  bytes_append(&payload, part->results.items, part->results.count);
  cache_add(active->cluster->cache, active->keys[part->jobs.first], &payload);
  RELEASE(payload);
  // The next job may take as long as this one.
  if (clock_seconds() + part->seconds >= active->last_flush + SECONDS_BETWEEN_FLUSHES)
    flush_cache(active);
}
