// Jobs in the order in which they are to be done, with their total cost. A zeroed queue is empty.
#pragma once

#include "master/cluster/scheduler.h"

typedef struct {
  VECTOR(JobGroup) groups; // the front is last
  size_t jobs;
  double cost;
} JobQueue;

void job_queue_push_front(JobQueue *queue, JobGroup group);

// Consecutive jobs from the front of a queue that is not empty: at least one, and else within both bounds.
JobGroup job_queue_pop_front(JobQueue *queue, size_t most_jobs, double most_cost);

// Of one job.
static inline double job_queue_next_cost(const JobQueue *queue) { return LAST(queue->groups).cost; }

static inline double cost_of(JobGroup group) { return group.cost * (double)group.jobs.count; }

// Puts the costliest jobs in front, and equal ones by their numbers.
void job_queue_sort(JobQueue *queue);

// Brings to the front of a queue that is not empty the jobs that go on from `next`. If no group starts there,
// it brings the end of the longest group: half of it, or `share` jobs if that is less. Returns their number.
size_t job_queue_turn_to(JobQueue *queue, size_t next, size_t share);

// Removes the jobs from this number on.
void job_queue_cut(JobQueue *queue, size_t end);

// Jobs that have left the queue for a worker.
typedef struct {
  JobRanges ranges;
  VECTOR(double) costs; // of each job, by range
  double cost;
} Assignment;

// Like job_queue_pop_front(), but the jobs need not be consecutive.
Assignment job_queue_assign(JobQueue *queue, size_t most_jobs, double most_cost);

// Returns all but the first `done` jobs to the front, and gives the cost of those that were done.
double job_queue_take_back(JobQueue *queue, const Assignment *batch, size_t done);

Assignment assignment_copy(const Assignment *batch);
void assignment_release(Assignment *batch);
