// The policy, driven with made-up times.
#include "master/cluster/scheduler.h"

#include "tests/support/random.h"
#include "tests/unit.h"

#include <assert.h>
#include <math.h>

static Scheduler *scheduler_of(size_t jobs, uint32_t workers) {
  return scheduler_new(&(JobGroup){{0, jobs}, 1}, 1, workers, (Forecast){0});
}

static size_t send_all(Scheduler *scheduler) {
  size_t batches = 0;
  for (uint32_t worker; scheduler_next_batch(scheduler, &worker);)
    batches++;
  return batches;
}

static size_t awaited_jobs(const Scheduler *scheduler, uint32_t worker) {
  const JobRanges *batch = scheduler_awaited(scheduler, worker);
  size_t count = 0;
  for (size_t i = 0; batch && i < batch->count; i++)
    count += batch->items[i].count;
  return count;
}

static void mark(uint8_t *times_done, const JobRange *ranges, size_t jobs) {
  for (; jobs; ranges++)
    for (size_t i = 0; i < ranges->count && jobs; i++, jobs--)
      times_done[ranges->first + i]++;
}

typedef enum { WELL, STOPPED, DEAD } Health;

static void change_health(Scheduler *scheduler, uint32_t worker, Random *random, Health *health) {
  *health = one_in(random, 4) ? DEAD : *health == WELL ? STOPPED : WELL;
  if (*health == DEAD)
    scheduler_lose(scheduler, worker);
  else
    scheduler_set_absent(scheduler, worker, *health == STOPPED);
}

static bool expects_an_answer(const Scheduler *scheduler, uint32_t workers, const Health *healths) {
  for (uint32_t worker = 0; worker < workers; worker++)
    if (healths[worker] == WELL && scheduler_awaited(scheduler, worker))
      return true;
  return false;
}

static void take_random_step(Scheduler *scheduler, uint32_t workers, Random *random, Health *healths,
                             uint8_t *times_done) {
  for (uint32_t worker; scheduler_next_batch(scheduler, &worker);)
    assert_int_equal(healths[worker], WELL);
  double seconds = one_in(random, 20) ? 0.3 : 1e-6 * random_below(random, 2000);
  uint32_t rank = random_below(random, workers + 1);
  if (!rank) {
    JobRange own = scheduler_next_own(scheduler);
    // Or else the master would wait for ever.
    assert_true(own.count || scheduler_is_finished(scheduler) ||
                expects_an_answer(scheduler, workers, healths));
    mark(times_done, &own, own.count);
    if (own.count)
      scheduler_did_own(scheduler, seconds);
    return;
  }
  size_t done = awaited_jobs(scheduler, rank - 1);
  if (!done || healths[rank - 1] != WELL)
    return;
  if (one_in(random, 4))
    done = 1 + random_below(random, (uint32_t)done);
  if (!scheduler_is_moot(scheduler, rank - 1))
    mark(times_done, scheduler_awaited(scheduler, rank - 1)->items, done);
  scheduler_answered(scheduler, rank - 1, done, seconds);
}

typedef VECTOR(JobGroup) JobGroups;

static JobGroups random_groups(Random *random, size_t jobs, bool are_alike, uint8_t *times_done) {
  JobGroups groups = {0};
  for (size_t job = 0; job < jobs; job++) {
    if ((times_done[job] = one_in(random, 30))) // as if it were cached
      continue;
    if (!job || times_done[job - 1] || one_in(random, 20))
      PUSH(groups, (JobGroup){{job, 0}, are_alike ? 1 : ldexp(1, (int)random_below(random, 80))});
    LAST(groups).jobs.count++;
  }
  return groups;
}

TEST(every_job_before_the_cut_is_done_once_whatever_the_order_of_events) {
  for (Seeds seeds = seeds_to_try(1500); seeds.first < seeds.end; seeds.first++) {
    Random random = {seeds.first};
    uint32_t workers = random_below(&random, one_in(&random, 2) ? 4 : 40);
    uint32_t jobs = 1 + random_below(&random, one_in(&random, 2) ? 10 : 3000);
    uint8_t *times_done = allocate_zeroed(jobs, 1);
    JobGroups groups = random_groups(&random, jobs, seeds.first % 2, times_done);
    Scheduler *scheduler =
        scheduler_new(groups.items, groups.count, workers,
                      (Forecast){(double)(seeds.first % 11 == 1), .favours_neighbours = seeds.first % 4 == 1,
                                 .is_for_workers = seeds.first % 5 == 1});
    size_t end = jobs;
    Health healths[40] = {WELL};
    while (!scheduler_is_finished(scheduler)) {
      uint32_t worker = random_below(&random, 3 * workers + 1);
      if (seeds.first % 3 && worker < workers && healths[worker] != DEAD &&
          one_in(&random, 1 + seeds.first % 7))
        change_health(scheduler, worker, &random, &healths[worker]);
      take_random_step(scheduler, workers, &random, healths, times_done);
      if (end == jobs && one_in(&random, 300))
        scheduler_cut(scheduler, end = random_below(&random, jobs));
    }
    for (size_t job = 0; job < jobs; job++)
      assert_in_range(times_done[job], job < end, 1);
    free(times_done);
    RELEASE(groups);
    scheduler_free(scheduler);
  }
}

TEST(a_worker_gets_its_next_batch_in_advance) {
  Scheduler *scheduler = scheduler_of(1000, 3);
  assert_int_equal(send_all(scheduler), 3 * BATCHES_AT_A_WORKER);
  scheduler_answered(scheduler, 1, 1, 1e-3);
  uint32_t worker;
  assert_non_null(scheduler_next_batch(scheduler, &worker));
  assert_int_equal(worker, 1);
  assert_int_equal(send_all(scheduler), 0);
  scheduler_free(scheduler);
}

TEST(of_a_batch_and_its_repeat_the_first_answer_counts) {
  for (uint32_t first = 0; first < 2; first++) {
    Scheduler *scheduler = scheduler_new(&(JobGroup){{0, 1}, 1}, 1, 2, (Forecast){.is_for_workers = true});
    assert_int_equal(send_all(scheduler), 1);
    scheduler_set_absent(scheduler, 0, true);
    assert_int_equal(send_all(scheduler), 1);
    assert_false(scheduler_is_moot(scheduler, first));
    scheduler_answered(scheduler, first, 1, 1);
    assert_true(scheduler_is_finished(scheduler));
    assert_true(scheduler_is_moot(scheduler, 1 - first));
    scheduler_free(scheduler);
  }
}

TEST(few_jobs_go_to_a_rank_each) {
  for (uint32_t jobs = 1; jobs <= 8; jobs++) {
    Scheduler *scheduler = scheduler_of(jobs, 7);
    assert_int_equal(send_all(scheduler), jobs - 1);
    for (uint32_t worker = 0; worker < 7; worker++)
      assert_int_equal(awaited_jobs(scheduler, worker), worker < jobs - 1);
    assert_int_equal(scheduler_next_own(scheduler).count, 1);
    scheduler_free(scheduler);
  }
}

TEST(the_longest_job_goes_first_and_nothing_waits_behind_it) {
  JobGroup groups[] = {{{0, 50}, 1}, {{50, 1}, 1000}, {{51, 50}, 2}};
  Scheduler *scheduler = scheduler_new(groups, LENGTH(groups), 2, (Forecast){0});
  assert_int_equal(send_all(scheduler), 3);
  assert_int_equal(scheduler_awaited(scheduler, 0)->items->first, 50);
  assert_int_equal(scheduler_awaited(scheduler, 1)->items->first, 51);
  scheduler_answered(scheduler, 0, 1, 1);
  assert_null(scheduler_awaited(scheduler, 0));
  scheduler_free(scheduler);
}

TEST(the_master_of_a_crowd_only_serves) {
  Scheduler *scheduler = scheduler_of(10000, 64);

  assert_int_equal(send_all(scheduler), 64 * BATCHES_AT_A_WORKER);
  assert_int_equal(scheduler_next_own(scheduler).count, 0);
  scheduler_free(scheduler);
}

TEST(the_master_can_leave_every_job_to_the_workers) {
  for (size_t jobs = 1; jobs < 1000; jobs *= 9) {
    Scheduler *scheduler = scheduler_new(&(JobGroup){{0, jobs}, 1}, 1, 3, (Forecast){.is_for_workers = true});
    size_t shipped = 0;
    for (uint32_t worker = 0; send_all(scheduler), !scheduler_is_finished(scheduler);
         worker = (worker + 1) % 3) {
      assert_int_equal(scheduler_next_own(scheduler).count, 0);
      assert_true(scheduler_batches_out(scheduler) > 0);
      size_t done = awaited_jobs(scheduler, worker);
      shipped += done;
      if (done)
        scheduler_answered(scheduler, worker, done, 1e-9);
    }
    assert_int_equal(shipped, jobs);
    scheduler_free(scheduler);
  }
}

static size_t busy_workers(const Scheduler *scheduler, uint32_t workers) {
  size_t count = 0;
  for (uint32_t worker = 0; worker < workers; worker++)
    count += scheduler_batches_at(scheduler, worker) > 0;
  return count;
}

TEST(a_large_input_goes_only_to_as_many_workers_as_the_work_is_worth) {
  Scheduler *scheduler =
      scheduler_new(&(JobGroup){{0, 5000}, 1}, 1, 95, (Forecast){0.1, .input_seconds = 1e-3});
  send_all(scheduler);
  assert_in_range(busy_workers(scheduler, 95), 5, 15);
  scheduler_free(scheduler);
}

TEST(workers_beyond_what_the_master_can_serve_change_nothing) {
  size_t busy[2], first_batch[2];
  for (uint32_t i = 0, workers = 200; i < 2; i++, workers *= 5) {
    Scheduler *scheduler =
        scheduler_new(&(JobGroup){{0, 60000}, 1}, 1, workers, (Forecast){.work_seconds = 0.5});
    send_all(scheduler);
    busy[i] = busy_workers(scheduler, workers);
    first_batch[i] = awaited_jobs(scheduler, 0);
    scheduler_free(scheduler);
  }
  assert_in_range(busy[0], 20, 150);
  assert_in_range(first_batch[0], 100, 1000);
  assert_int_equal(busy[1], busy[0]);
  assert_int_equal(first_batch[1], first_batch[0]);
}

// One worker and the master work for equally long in turn. Returns the sizes of the batches.
static Handles play(size_t jobs, double pace) {
  Handles sizes = {0};
  Scheduler *scheduler = scheduler_of(jobs, 1);
  while (send_all(scheduler), !scheduler_is_finished(scheduler)) {
    size_t shipped = awaited_jobs(scheduler, 0);
    size_t done = 0;
    for (JobRange own; done <= shipped && (own = scheduler_next_own(scheduler)).count; done += own.count)
      scheduler_did_own(scheduler, (double)own.count * pace);
    if (shipped) {
      scheduler_answered(scheduler, 0, shipped, (double)shipped * pace);
      PUSH(sizes, (uint32_t)shipped);
    }
  }
  scheduler_free(scheduler);
  return sizes;
}

static size_t total(Handles sizes) {
  size_t sum = 0;
  FOR_EACH (size, sizes)
    sum += *size;
  return sum;
}

TEST(batches_grow_and_then_shrink_toward_the_end) {
  Handles sizes = play(20000, 1e-4);
  assert_true(total(sizes) > 9000);
  assert(sizes.items);
  assert_int_equal(sizes.items[0], 1);
  assert_in_range(sizes.items[sizes.count / 2], 100, 400);
  assert_true(LAST(sizes) <= 5);
  RELEASE(sizes);
}

TEST(each_rank_keeps_to_a_stretch_where_neighbours_are_cheaper_together) {
  enum { WORKERS = 20, JOBS = 2000 };
  Scheduler *scheduler =
      scheduler_new(&(JobGroup){{0, JOBS}, 1}, 1, WORKERS, (Forecast){20, .favours_neighbours = true});
  size_t next[WORKERS] = {0};
  size_t jumps = 0;
  for (uint32_t worker = 0; send_all(scheduler), !scheduler_is_finished(scheduler);
       worker = (worker + 1) % WORKERS) {
    const JobRanges *batch = scheduler_awaited(scheduler, worker);
    if (!batch)
      continue;
    jumps += batch->items[0].first != next[worker];
    next[worker] = LAST(*batch).first + LAST(*batch).count;
    size_t done = awaited_jobs(scheduler, worker);
    scheduler_answered(scheduler, worker, done, 0.015 * (double)done);
  }
  assert_in_range(jumps, WORKERS - 1, 5 * WORKERS);
  scheduler_free(scheduler);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_rank_keeps_to_a_stretch_where_neighbours_are_cheaper_together),
      cmocka_unit_test(every_job_before_the_cut_is_done_once_whatever_the_order_of_events),
      cmocka_unit_test(a_worker_gets_its_next_batch_in_advance),
      cmocka_unit_test(of_a_batch_and_its_repeat_the_first_answer_counts),
      cmocka_unit_test(few_jobs_go_to_a_rank_each),
      cmocka_unit_test(the_longest_job_goes_first_and_nothing_waits_behind_it),
      cmocka_unit_test(the_master_of_a_crowd_only_serves),
      cmocka_unit_test(the_master_can_leave_every_job_to_the_workers),
      cmocka_unit_test(a_large_input_goes_only_to_as_many_workers_as_the_work_is_worth),
      cmocka_unit_test(workers_beyond_what_the_master_can_serve_change_nothing),
      cmocka_unit_test(batches_grow_and_then_shrink_toward_the_end),

  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
