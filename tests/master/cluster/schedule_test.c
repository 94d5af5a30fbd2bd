// The policy, driven with made-up times.
#include "master/cluster/schedule.h"

#include "tests/support/random.h"
#include "tests/unit.h"

static Schedule *schedule_of(size_t jobs, uint32_t workers) {
  Schedule *schedule = schedule_new();
  schedule_add_jobs(schedule, (Span){0, jobs});
  schedule_add_workers(schedule, workers);
  return schedule;
}

static size_t send_all(Schedule *schedule) {
  size_t batches = 0;
  uint32_t worker;
  for (Span batch; schedule_next_batch(schedule, &worker, &batch);)
    batches++;
  return batches;
}

static void mark(uint8_t *times_done, Span span) {
  for (size_t i = 0; i < span.count; i++)
    times_done[span.first + i]++;
}

static void take_random_step(Schedule *schedule, uint32_t workers, Random *random, uint8_t *times_done) {
  send_all(schedule);
  double seconds = one_in(random, 20) ? 0.3 : 1e-6 * random_below(random, 2000);
  uint32_t rank = random_below(random, workers + 1);
  Span span = rank ? schedule_awaited(schedule, rank - 1) : schedule_next_own(schedule);
  assert_true(span.count || rank || schedule_batches_out(schedule)); // else the master would wait for ever
  if (!span.count)
    return;
  if (rank && one_in(random, 4))
    span.count = 1 + random_below(random, (uint32_t)span.count);
  mark(times_done, span);
  if (rank)
    schedule_answered(schedule, rank - 1, span.count, seconds, 1e-6 * random_below(random, 1000));
  else
    schedule_did_own(schedule, span.count, seconds);
}

TEST(every_job_before_the_cut_is_done_once_whatever_the_order_of_events) {
  for (Seeds seeds = seeds_to_try(500); seeds.first < seeds.end; seeds.first++) {
    Random random = {seeds.first};
    uint32_t workers = random_below(&random, one_in(&random, 2) ? 4 : 40);
    uint32_t jobs = 1 + random_below(&random, one_in(&random, 2) ? 10 : 3000);
    Schedule *schedule = schedule_of(0, workers);
    uint8_t *times_done = allocate_zeroed(jobs, 1);
    for (size_t job = jobs; job--;)
      if (!(times_done[job] = one_in(&random, 30))) // as if it were cached
        schedule_add_jobs(schedule, (Span){job, 1});
    size_t end = jobs;
    while (!schedule_is_finished(schedule)) {
      take_random_step(schedule, workers, &random, times_done);
      if (end == jobs && one_in(&random, 300))
        schedule_cut(schedule, end = random_below(&random, jobs));
    }
    for (size_t job = 0; job < jobs; job++)
      assert_in_range(times_done[job], job < end, 1);
    free(times_done);
    schedule_free(schedule);
  }
}

TEST(a_worker_gets_its_next_batch_in_advance) {
  Schedule *schedule = schedule_of(1000, 3);
  assert_int_equal(send_all(schedule), 3 * BATCHES_AT_A_WORKER);
  schedule_answered(schedule, 1, 1, 1e-3, 1e-5);
  uint32_t worker;
  Span batch;
  assert_true(schedule_next_batch(schedule, &worker, &batch));
  assert_int_equal(worker, 1);
  assert_int_equal(send_all(schedule), 0);
  schedule_free(schedule);
}

TEST(few_jobs_go_to_a_rank_each) {
  for (uint32_t jobs = 1; jobs <= 8; jobs++) {
    Schedule *schedule = schedule_of(jobs, 7);
    assert_int_equal(send_all(schedule), jobs - 1);
    for (uint32_t worker = 0; worker < 7; worker++)
      assert_int_equal(schedule_awaited(schedule, worker).count, worker < jobs - 1);
    assert_int_equal(schedule_next_own(schedule).count, 1);
    schedule_free(schedule);
  }
}

TEST(the_master_of_a_crowd_only_serves) {
  Schedule *schedule = schedule_of(10000, 64);
  send_all(schedule);
  assert_int_equal(schedule_next_own(schedule).count, 0);
  schedule_free(schedule);
}

// One worker and the master work for equally long in turn. Returns the sizes of the batches.
static Handles play(size_t jobs, double pace, double overhead) {
  Handles sizes = {0};
  Schedule *schedule = schedule_of(jobs, 1);
  while (send_all(schedule), !schedule_is_finished(schedule)) {
    size_t shipped = schedule_awaited(schedule, 0).count;
    size_t done = 0;
    for (Span own; done <= shipped && (own = schedule_next_own(schedule)).count; done += own.count)
      schedule_did_own(schedule, own.count, (double)own.count * pace);
    if (shipped) {
      schedule_answered(schedule, 0, shipped, (double)shipped * pace, (double)shipped * overhead);
      PUSH(sizes, (uint32_t)shipped);
    }
  }
  schedule_free(schedule);
  return sizes;
}

static size_t total(Handles sizes) {
  size_t sum = 0;
  FOR_EACH (size, sizes)
    sum += *size;
  return sum;
}

TEST(batches_grow_and_then_shrink_toward_the_end) {
  Handles sizes = play(20000, 1e-4, 1e-6);
  assert_true(total(sizes) > 9000);
  assert_int_equal(sizes.items[0], 1);
  assert_in_range(sizes.items[sizes.count / 2], 100, 400);
  assert_true(LAST(sizes) <= 5);
  RELEASE(sizes);
}

TEST(jobs_that_cost_more_to_ship_than_to_do_stay_with_the_master) {
  Handles sizes = play(1000000, 1e-6, 3e-6);
  assert_in_range(total(sizes), 1, 20000);
  RELEASE(sizes);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_job_before_the_cut_is_done_once_whatever_the_order_of_events),
      cmocka_unit_test(a_worker_gets_its_next_batch_in_advance),
      cmocka_unit_test(few_jobs_go_to_a_rank_each),
      cmocka_unit_test(the_master_of_a_crowd_only_serves),
      cmocka_unit_test(batches_grow_and_then_shrink_toward_the_end),
      cmocka_unit_test(jobs_that_cost_more_to_ship_than_to_do_stay_with_the_master),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
