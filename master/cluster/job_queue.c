#include "master/cluster/job_queue.h"

#include <math.h>

void job_queue_push_front(JobQueue *queue, JobGroup group) {
  if (!group.jobs.count)
    return;
  PUSH(queue->groups, group);
  queue->jobs += group.jobs.count;
  queue->cost += cost_of(group);
}

JobGroup job_queue_pop_front(JobQueue *queue, size_t most_jobs, double most_cost) {
  JobGroup *front = &LAST(queue->groups);
  JobGroup taken = *front;
  double fitting = fmin(fmin(most_cost / front->cost, (double)most_jobs), (double)front->jobs.count);
  taken.jobs.count = fitting > 1 ? (size_t)fitting : 1;
  front->jobs = (JobRange){front->jobs.first + taken.jobs.count, front->jobs.count - taken.jobs.count};
  queue->groups.count -= !front->jobs.count;
  queue->jobs -= taken.jobs.count;
  queue->cost -= cost_of(taken);
  // Costs may differ so widely that the subtraction loses the small ones.
  if (queue->cost < 1e-9 * cost_of(taken))
    job_queue_cut(queue, SIZE_MAX);
  return taken;
}

static int compare_from_the_back(const void *a, const void *b) {
  const JobGroup *first = a;
  const JobGroup *second = b;
  return first->cost != second->cost ? ORDER(first->cost, second->cost)
                                     : ORDER(second->jobs.first, first->jobs.first);
}

void job_queue_sort(JobQueue *queue) {
  if (queue->groups.count)
    qsort(queue->groups.items, queue->groups.count, sizeof(JobGroup), compare_from_the_back);
}

size_t job_queue_turn_to(JobQueue *queue, size_t next, size_t share) {
  JobGroup *chosen = queue->groups.items;
  FOR_EACH (group, queue->groups)
    if (chosen->jobs.first != next && (group->jobs.first == next || group->jobs.count > chosen->jobs.count))
      chosen = group;
  JobGroup front = *chosen;
  if (front.jobs.first == next || front.jobs.count == 1) {
    *chosen = POP(queue->groups);
  } else {
    front.jobs.count = front.jobs.count / 2 < share ? front.jobs.count / 2 : share;
    chosen->jobs.count -= front.jobs.count;
    front.jobs.first += chosen->jobs.count;
  }
  PUSH(queue->groups, front);
  return front.jobs.count;
}

void job_queue_cut(JobQueue *queue, size_t end) {
  size_t count = queue->groups.count;
  queue->groups.count = queue->jobs = 0;
  queue->cost = 0;
  for (size_t i = 0; i < count; i++) {
    JobGroup group = queue->groups.items[i];
    size_t room = end > group.jobs.first ? end - group.jobs.first : 0;
    group.jobs.count = group.jobs.count < room ? group.jobs.count : room;
    job_queue_push_front(queue, group);
  }
}

Assignment job_queue_assign(JobQueue *queue, size_t most_jobs, double most_cost) {
  Assignment batch = {0};
  do {
    JobGroup group = job_queue_pop_front(queue, most_jobs, most_cost - batch.cost);
    PUSH(batch.ranges, group.jobs);
    PUSH(batch.costs, group.cost);
    batch.cost += cost_of(group);
    most_jobs -= group.jobs.count;
  } while (most_jobs && queue->jobs && batch.cost + job_queue_next_cost(queue) <= most_cost);
  return batch;
}

double job_queue_take_back(JobQueue *queue, const Assignment *batch, size_t done) {
  double cost = 0;
  size_t whole = 0;
  for (; whole < batch->ranges.count && batch->ranges.items[whole].count <= done; whole++) {
    done -= batch->ranges.items[whole].count;
    cost += cost_of((JobGroup){batch->ranges.items[whole], batch->costs.items[whole]});
  }
  for (size_t i = batch->ranges.count; i-- > whole;) {
    JobRange jobs = batch->ranges.items[i];
    size_t skipped = i == whole ? done : 0;
    cost += (double)skipped * batch->costs.items[i];
    job_queue_push_front(queue,
                         (JobGroup){{jobs.first + skipped, jobs.count - skipped}, batch->costs.items[i]});
  }
  return cost;
}

Assignment assignment_copy(const Assignment *batch) {
  Assignment copy = {.cost = batch->cost};
  APPEND_ITEMS(copy.ranges, batch->ranges.items, batch->ranges.count);
  APPEND_ITEMS(copy.costs, batch->costs.items, batch->costs.count);
  return copy;
}

void assignment_release(Assignment *batch) {
  RELEASE(batch->ranges);
  RELEASE(batch->costs);
}
