// The master and real worker processes, which are copies of this test, on jobs that misbehave to order.
#include "common/base/activity.h"
#include "common/base/clock.h"
#include "master/cluster/cluster_internal.h"
#include "tests/unit.h"

#include <math.h>
#include <signal.h>
#include <unistd.h>

enum { TASKS = 200, DEADLY_TASK = 77, LONG_TASK_SECONDS = 3, LARGE_RESULT = 20 << 20 };

// The input is one letter, which says what the tasks do on a worker. Each gives a mark of its worker's state.
typedef struct {
  const char *input;
  char letter; // 0 on the master
  uint8_t rounds_seen;
  uint8_t times_merged[TASKS], first_mark;
} Tasks;

static void encode_input(void *state, Bytes *out) {
  const char *input = ((Tasks *)state)->input;
  bytes_append(out, input, strlen(input));
}

static void *open_tasks(const Bytes *input, Error *error) {
  if (input->count != 1)
    return run_failed(error, "no such sweep"), NULL;
  return copy_array(&(Tasks){.letter = (char)input->items[0]}, 1, sizeof(Tasks));
}

static char *describe_place(const void *place) { return copy_string(place); }

static bool run_task(Tasks *tasks, size_t task, JobContext *context, Bytes *results, Error *error) {
  tasks->rounds_seen += task == 0;
  PUSH(*results, tasks->rounds_seen);
  switch (tasks->letter ? tasks->letter : *tasks->input == 's' ? 's' : 'n') {
  case 'k':
    if (task == DEADLY_TASK)
      raise(SIGKILL);
    break;
  case 'c':
    for (double start = clock_cpu_seconds(); !task && clock_cpu_seconds() < start + LONG_TASK_SECONDS;)
      continue;
    break;
  case 'h':
    if (!task)
      pause();
    break;
  case 'm': memory_exhausted();
  case 'f': return run_failed(error, "the disk caught fire");
  case 'b': return bad_input(error, "task %zu is silly", task);
  case 'l':
    while (!task && results->count < LARGE_RESULT)
      PUSH(*results, 1);
    break;
  case 's':
    while (!poll_budget(&context->budget))
      clock_sleep(1e-3);
    break;
  default: break;
  }
  return true;
}

static bool run_tasks(void *state, JobRange jobs, JobContext *context, Bytes *results, Error *error) {
  context->stats = (JobStats){.arms = 3 * jobs.count, .solve_seconds = 1e-9};
  for (size_t task = jobs.first; task < jobs.first + jobs.count; task++)
    if (!run_task(state, task, context, results, error))
      return false;
  return true;
}

static bool merge_tasks(void *state, JobRange jobs, const JobContext *context, const Bytes *results,
                        Error *error) {
  (void)context, (void)error;
  Tasks *tasks = state;
  assert_int_equal(results->count, *tasks->input == 'l' && !jobs.first ? LARGE_RESULT : jobs.count);
  tasks->first_mark = jobs.first ? tasks->first_mark : results->items[0];
  for (size_t i = 0; i < jobs.count; i++)
    tasks->times_merged[jobs.first + i]++;
  return true;
}

static const JobKind KIND = {"test", "task",           encode_input,        open_tasks,
                             free,   .run = run_tasks, .merge = merge_tasks};
static const JobKinds KINDS = {(const JobKind *[]){&KIND}, 1};

static Cluster *cluster_of(uint32_t ranks) {
  Error error = {0};
  Cluster *cluster = cluster_join("pnk", KINDS, &error);
  assert_true(cluster_configure(cluster, (ClusterOptions){.ranks = ranks, .quiet = true}, &error));
  return cluster;
}

// Returns how many rounds the state that did the first task has seen, or 0 on error. A worker gets that task.
static uint8_t sweep(Cluster *cluster, const char *input, Error *error) {
  Tasks tasks = {.input = input};
  cluster->wasted = 0;
  if (!run_round(cluster_runner(cluster), &(Round){&KIND, &tasks, .count = TASKS}, error))
    return 0;
  for (size_t task = 0; task < TASKS; task++)
    assert_int_equal(tasks.times_merged[task], 1);
  return tasks.first_mark;
}

static void assert_fault(Cluster *cluster, const char *input, const char *fault) {
  Error error = {0};
  assert_false(sweep(cluster, input, &error));
  char host[256] = "";
  gethostname(host, sizeof host - 1);
  char *expected = format_string("rank 1 on %s: %s", host, fault);
  assert_int_equal(error.status, STATUS_RUN_FAILED);
  if (strncmp(error.message, expected, strlen(expected)) != 0)
    fail_msg("%s", error.message);
  free(expected);
  error_clear(&error);
  cluster_leave(cluster, STATUS_RUN_FAILED);
}

TEST(every_rank_does_tasks_and_all_are_counted) {
  Cluster *cluster = cluster_of(4);
  assert_true(sweep(cluster, "n", &(Error){0}));
  ClusterStats stats = cluster_stats(cluster);
  assert_int_equal(stats.ranks, 4);
  assert_int_equal(stats.jobs, 3 * TASKS);
  assert_true(stats.solve_seconds > 0);
  for (uint32_t rank = 0; rank < 4; rank++)
    assert_true(stats.jobs_by_rank[rank] > 0 && stats.peak_bytes_by_rank[rank] > 0);
  assert_true(sweep(cluster, "n", &(Error){0}));
  cluster_leave(cluster, STATUS_OK);
}

TEST(a_worker_keeps_its_state_until_the_input_changes) {
  Cluster *cluster = cluster_of(2);
  assert_int_equal(sweep(cluster, "n", &(Error){0}), 1);
  assert_int_equal(sweep(cluster, "n", &(Error){0}), 2);
  assert_int_equal(sweep(cluster, "o", &(Error){0}), 1);
  cluster_leave(cluster, STATUS_OK);
}

TEST(a_result_larger_than_any_buffer_arrives) {
  Cluster *cluster = cluster_of(2);
  assert_true(sweep(cluster, "l", &(Error){0}));
  cluster_leave(cluster, STATUS_OK);
}

TEST(of_several_bad_inputs_the_first_is_reported_as_it_is) {
  Cluster *cluster = cluster_of(5);
  Error error = {0};
  assert_false(sweep(cluster, "b", &error));
  assert_int_equal(error.status, STATUS_BAD_INPUT);
  assert_string_equal(error.message, "task 0 is silly");
  error_clear(&error);
  assert_true(sweep(cluster, "n", &error));
  cluster_leave(cluster, STATUS_OK);
}

TEST(a_fault_names_its_rank_host_and_task) {
  assert_fault(cluster_of(2), "f", "task 1: the disk caught fire");
  assert_fault(cluster_of(2), "m", "task 1: out of memory");
  Activity outer = activity_set((Activity){describe_place, "the statement at net.pnk:12"});
  assert_fault(cluster_of(2), "m", "task 1: out of memory in the statement at net.pnk:12");
  activity_set(outer);
  assert_fault(cluster_of(2), "unknown", "task 1: got a bad message: no such sweep");
}

TEST(a_task_that_kills_two_ranks_is_named) {
  for (uint32_t ranks = 2; ranks <= 5; ranks++) {
    Cluster *cluster = cluster_of(ranks);
    cluster->options.always_distributes = true;
    Error error = {0};
    assert_false(sweep(cluster, "k", &error));
    assert_int_equal(error.status, STATUS_RUN_FAILED);
    assert_non_null(strstr(error.message, "task 78: this is the second rank to die of it"));
    error_clear(&error);
    cluster_leave(cluster, STATUS_RUN_FAILED);
  }
}

TEST(a_long_task_is_not_taken_for_a_silent_worker) {
  Cluster *cluster = cluster_of(2);
  assert_true(sweep(cluster, "c", &(Error){0}));
  assert_false(cluster->ranks.each[1].was_named_silent);
  cluster_leave(cluster, STATUS_OK);
}

TEST(a_task_that_hangs_every_worker_is_done_by_the_master_in_the_end) {
  Cluster *cluster = cluster_of(3);
  cluster->ranks.patience = 0.1;
  assert_true(sweep(cluster, "h", &(Error){0}));
  assert_true(cluster->ranks.each[1].is_silent && cluster->ranks.each[2].was_named_silent);
  assert_true(sweep(cluster, "n", &(Error){0}));
  cluster_leave(cluster, STATUS_OK);
}

TEST(a_worker_reports_a_message_that_it_cannot_read) {
  Cluster *cluster = cluster_of(2);
  Channel *channel = cluster->ranks.channel;
  channel->send(channel, (Message){1, MESSAGE_BATCH, .bytes = {copy_array("\xff\xff\xff", 3, 1), 3, 3}});
  assert_fault(cluster, "n", "got a bad message: its 3 bytes are not a pnk.Batch");
}

// The tasks would never end by themselves. Afterwards the workers are fit for a round that may not stop.
static void assert_stops(Cluster *cluster, StopReason cause) {
  Round round = {&KIND, &(Tasks){.input = "s"}, TASKS, .may_stop = true};
  assert_true(run_round(cluster_runner(cluster), &round, &(Error){0}));
  assert_int_equal(poll_budget(&cluster_runner(cluster)->budget), cause);
  assert_true(sweep(cluster, "n", &(Error){0}));
  cluster_leave(cluster, STATUS_OK);
}

TEST(a_deadline_stops_the_jobs_on_every_rank) {
  for (uint32_t ranks = 1; ranks <= 3; ranks += 2) {
    Cluster *cluster = cluster_of(ranks);
    cluster_allow_stop(cluster, 0.1);
    assert_stops(cluster, STOP_TIME_LIMIT);
  }
}

TEST(an_interrupt_of_every_rank_stops_the_round_and_no_rank) {
  signal(SIGINT, SIG_DFL);
  Cluster *cluster = cluster_of(3);
  assert_true(sweep(cluster, "n", &(Error){0}));
  cluster_allow_stop(cluster, INFINITY);
  FOR_EACH (worker, cluster->ranks.local.processes)
    kill(worker->pid, SIGINT);
  raise(SIGINT);
  assert_stops(cluster, STOP_INTERRUPT);
}

int main(void) {
  const char *surroundings[] = {"SLURM_CPUS_ON_NODE", "SLURM_STEP_NUM_TASKS", "PMIX_RANK", "PMI_SIZE"};
  for (size_t i = 0; i < LENGTH(surroundings); i++)
    unsetenv(surroundings[i]);
  cluster_leave(cluster_join("pnk", KINDS, &(Error){0}), STATUS_OK); // the workers go no further
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_rank_does_tasks_and_all_are_counted),
      cmocka_unit_test(a_worker_keeps_its_state_until_the_input_changes),
      cmocka_unit_test(a_result_larger_than_any_buffer_arrives),
      cmocka_unit_test(of_several_bad_inputs_the_first_is_reported_as_it_is),
      cmocka_unit_test(a_fault_names_its_rank_host_and_task),
      cmocka_unit_test(a_task_that_kills_two_ranks_is_named),
      cmocka_unit_test(a_long_task_is_not_taken_for_a_silent_worker),
      cmocka_unit_test(a_task_that_hangs_every_worker_is_done_by_the_master_in_the_end),
      cmocka_unit_test(a_worker_reports_a_message_that_it_cannot_read),
      cmocka_unit_test(a_deadline_stops_the_jobs_on_every_rank),
      cmocka_unit_test(an_interrupt_of_every_rank_stops_the_round_and_no_rank),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
