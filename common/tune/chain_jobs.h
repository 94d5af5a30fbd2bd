// A round in which each chain runs one leg.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/tune/annealing.h"

typedef struct {
  const TuneQuestion *question;
  MetricSettings settings;
  Judge *judge; // NULL until it is needed
  Leg leg;
  MetricChain *chains; // from `first_chain` on; a worker has only those of its range
  size_t first_chain, chain_count;
} ChainJobs;

// Borrows the question. It has no chains yet.
ChainJobs chain_jobs_new(const TuneQuestion *question);
void chain_jobs_release(ChainJobs *jobs);

// Replaces the chains by so many, whose metrics are as given.
void make_chains(ChainJobs *jobs, size_t count);

// The first then goes on from where the second is.
void copy_chain(const ChainJobs *jobs, MetricChain *to, const MetricChain *from);

// The fastest that suits the question. The jobs must not move afterwards.
Judge *judge_of(ChainJobs *jobs);

extern const JobKind CHAIN_JOBS;
