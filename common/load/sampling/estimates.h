// Load where many things are down at once: scenarios are drawn at random, and each figure is an estimate with
// a confidence interval.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/load/load.h"

typedef struct {
  uint64_t count, seed;
  double confidence;
  VECTOR(double) percents; // each above 0 and below 100
  // Those of at most `max_failures` failures count exactly, and only the rest is sampled.
  bool has_listed_sets;
} LoadSampling;

// Each has six digits, and the ends are rounded outward. `upper` is infinite where the samples are too few.
typedef struct {
  long double estimate, lower, upper;
} Estimate;

// Zeroed, it is empty.
typedef struct {
  uint64_t count; // of the samples: fewer than were asked for after a stop, and 0 if every set is listed
  StopReason stop;
  uint64_t harmed_counts[HARM_COUNT];
  Estimate harms[HARM_COUNT], lost;
  // Of the fullest link's utilisation, or of its load if there are no capacities.
  VECTOR(Estimate) percentiles;
  // Of the cabling. It is the fullest in most samples, or in most of those that are overloaded.
  LinkIndex busiest;
  uint64_t busiest_count;
} SampledLoad;

// Hears how many samples have been routed so far.
typedef struct {
  void (*on_progress)(void *context, uint64_t count); // optional
  void *context;
} SampleObserver;

// Refuses what could not be sampled, before any work is done.
bool check_sampling(const LoadQuestion *question, const LoadSampling *sampling, Error *error);

// `listed` is the answer to the question itself, which is read only if there are listed sets. Unless a stop
// cuts it short, the result does not depend on the runner.
bool sample_load(const LoadQuestion *question, const LoadSampling *sampling, const LoadAnswer *listed,
                 const Runner *runner, SampleObserver observer, SampledLoad *result, Error *error);
