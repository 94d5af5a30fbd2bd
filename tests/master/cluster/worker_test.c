// The master and real worker processes, which are copies of this test, on sweeps that misbehave to order.
#include "master/cluster/cluster_internal.h"
#include "tests/unit.h"

#include <signal.h>
#include <unistd.h>

enum { TASKS = 200, LARGE_RESULT = 20 << 20 };

// The description is one letter, which says what the tasks do. The master's own state is NULL.
static void *open_sweep(const uint8_t *description, size_t size, Error *error) {
  if (size != 1)
    return run_failed(error, "no such sweep"), NULL;
  return copy_array(description, 1, 1);
}

static char *run_task(void *state, size_t task, uint64_t *jobs, Error *error) {
  *jobs += 3;
  switch (state ? *(char *)state : 'n') {
  case 'k': raise(SIGKILL); break;
  case 'm': memory_exhausted();
  case 'f': return run_failed(error, "the disk caught fire"), NULL;
  case 'b': return bad_input(error, "task %zu is silly", task), NULL;
  case 'l': return format_string("%*zu", task ? 1 : LARGE_RESULT, task);
  default: break;
  }
  return format_string("%zu", task);
}

static const SweepKind kind = {open_sweep, run_task, free};

static Cluster *cluster_of(uint32_t ranks) {
  Error error = {0};
  Cluster *cluster = cluster_join(0, NULL, &kind, &error);
  assert_true(cluster_configure(cluster, (ClusterOptions){.ranks = ranks, .quiet = true}, &error));
  return cluster;
}

static bool sweep(Cluster *cluster, const char *description, Error *error) {
  char *results[TASKS];
  Bytes bytes = {(uint8_t *)description, strlen(description), 0};
  bool swept = cluster_sweep(cluster, &bytes, NULL, TASKS, results, error);
  for (size_t task = 0; task < TASKS; task++) {
    if (swept)
      assert_int_equal(strtoul(results[task], NULL, 10), task);
    free(results[task]);
  }
  return swept;
}

// On two ranks, the worker gets the first task.
static void assert_fault(Cluster *cluster, const char *description, const char *fault) {
  Error error = {0};
  assert_false(sweep(cluster, description, &error));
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
  for (uint32_t rank = 0; rank < 4; rank++)
    assert_true(stats.jobs_by_rank[rank] > 0 && stats.peak_bytes_by_rank[rank] > 0);
  assert_true(sweep(cluster, "n", &(Error){0}));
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
  assert_fault(cluster_of(2), "k", "task 1: it was ended by signal 9");
  assert_fault(cluster_of(2), "unknown", "task 1: got a bad message: no such sweep");
}

TEST(a_worker_reports_a_message_that_it_cannot_read) {
  Cluster *cluster = cluster_of(2);
  Channel *channel = cluster->team.channel;
  channel->send(channel, (Message){1, MESSAGE_BATCH, {copy_array("\xff\xff\xff", 3, 1), 3, 3}});
  assert_fault(cluster, "n", "got a bad message: its 3 bytes are not a pnk.Batch");
}

int main(int argc, char **argv) {
  const char *surroundings[] = {"SLURM_CPUS_ON_NODE", "SLURM_STEP_NUM_TASKS", "PMIX_RANK"};
  for (size_t i = 0; i < LENGTH(surroundings); i++)
    unsetenv(surroundings[i]);
  cluster_leave(cluster_join(argc, argv, &kind, &(Error){0}), STATUS_OK); // the workers go no further
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_rank_does_tasks_and_all_are_counted),
      cmocka_unit_test(a_result_larger_than_any_buffer_arrives),
      cmocka_unit_test(of_several_bad_inputs_the_first_is_reported_as_it_is),
      cmocka_unit_test(a_fault_names_its_rank_host_and_task),
      cmocka_unit_test(a_worker_reports_a_message_that_it_cannot_read),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
