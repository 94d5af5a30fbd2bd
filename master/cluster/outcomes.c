// What follows from jobs being done, or failing: the counts, the progress, the cache, the log and the error.
#include "master/cluster/round.h"

void record_part(ActiveRound *active, uint32_t rank, const ReplyPart *part, bool is_whole,
                 Shipping shipping) {
  Cluster *cluster = active->cluster;
  active->seconds += part->seconds;
  active->stats.model_seconds += part->stats.model_seconds;
  active->stats.merge_seconds += part->stats.merge_seconds;
  active->stats.solve_seconds += part->stats.solve_seconds;
  cluster->ranks.jobs[rank] += part->stats.arms;
  progress_advance(cluster->progress, part->jobs.count);
  if (cluster->cache && is_whole)
    store_in_cache(active, part);
  for (size_t i = 0; cluster->options.job_log && i < part->jobs.count; i++)
    PUSH(cluster->log, (LogRow){LOGGED_JOB, rank, part->seconds / (double)part->jobs.count, shipping});
}

// Bad input must read the same for any number of ranks, so it names neither job nor rank.
void record_failure(ActiveRound *active, uint32_t rank, JobRange jobs, Error *failure) {
  if (failure->status != STATUS_BAD_INPUT) {
    char *name = name_jobs(active->round->kind, jobs);
    run_failed(&active->fault, "%s: %s", name, failure->message);
    ranks_blame(&active->cluster->ranks, rank, &active->fault);
    free(name);
  } else if (!active->bad_input.message || jobs.first < active->failed_job) {
    error_clear(&active->bad_input);
    bad_input(&active->bad_input, "%s", failure->message);
    active->failed_job = jobs.first;
  }
  error_clear(failure);
}
