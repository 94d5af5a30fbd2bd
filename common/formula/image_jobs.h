// A formula's images as jobs, one for each prime.
#pragma once

#include "common/formula/image.h"
#include "common/jobs/cache_key.h"
#include "common/jobs/job_kind.h"

typedef VECTOR(Image) Images;

// Set `system`, and zero the rest.
typedef struct {
  PolynomialSystem system;
  ImageFinder finder;
  Images images;     // on the master, by number
  size_t first;      // the number of the round's first job
  CacheKey identity; // of the system, once a cache has asked
} ImageJobs;

// Appends the next `count` images.
bool add_images(ImageJobs *jobs, size_t count, const Runner *runner, Error *error);

void image_jobs_release(ImageJobs *jobs);

extern const JobKind IMAGE_JOBS;
