// pnk-replay: projects a run's time to other numbers of ranks, by playing its --job-log through the
// real scheduling policy on a simulated clock. It assumes that every rank has a core as fast as the
// measured ones, and leaves out the start of MPI.
#include "common/base/input.h"
#include "common/jobs/batch.h"
#include "master/cluster/job_log.h"
#include "master/cluster/scheduler.h"

#include <math.h>
#include <string.h>

#define USAGE "usage: pnk-replay [--latency SECONDS] [--bandwidth BYTES_PER_SECOND] LOG RANKS..."

enum { MOST_PROJECTED_RANKS = 100000 };

typedef struct {
  double latency, bandwidth;
} Network;

typedef struct {
  size_t done;
  double arrival, job_seconds, encode_seconds, decode_seconds;
} Answer;

typedef struct {
  double free_at;
  Answer answers[BATCHES_AT_A_WORKER];
  size_t count;
} Worker;

typedef struct {
  Network network;
  const LogRow *jobs;
  Scheduler *scheduler;
  VECTOR(Worker) workers;
  double now; // on the master
} Simulation;

static double transit(Network network, double bytes) { return network.latency + bytes / network.bandwidth; }

// Nothing that happens later can change when a worker answers, so that is settled here.
static void send_batch(Simulation *simulation, Worker *worker, const JobRanges *batch) {
  Answer answer = {0};
  Shipping total = {0};
  FOR_EACH (range, *batch)
    for (size_t i = 0; i < range->count; i++) {
      const LogRow *job = &simulation->jobs[range->first + i];
      answer.encode_seconds += job->shipping.encode_seconds;
      total.batch_bytes += job->shipping.batch_bytes;
      if (answer.job_seconds >= LONGEST_BATCH_SECONDS)
        continue;
      answer.done++;
      answer.job_seconds += job->seconds;
      answer.decode_seconds += job->shipping.decode_seconds;
      total.reply_bytes += job->shipping.reply_bytes;
      total.worker_coding_seconds += job->shipping.worker_coding_seconds;
    }
  simulation->now += answer.encode_seconds;
  double start = fmax(worker->free_at, simulation->now + transit(simulation->network, total.batch_bytes));
  worker->free_at = start + answer.job_seconds + total.worker_coding_seconds;
  answer.arrival = worker->free_at + transit(simulation->network, total.reply_bytes);
  worker->answers[worker->count++] = answer;
}

// NULL if no batch is out.
static Worker *next_to_answer(const Simulation *simulation) {
  Worker *next = NULL;
  FOR_EACH (worker, simulation->workers)
    if (worker->count && (!next || worker->answers[0].arrival < next->answers[0].arrival))
      next = worker;
  return next;
}

static void take_answer(Simulation *simulation, Worker *worker) {
  Answer answer = worker->answers[0];
  memmove(worker->answers, worker->answers + 1, --worker->count * sizeof answer);
  simulation->now = fmax(simulation->now, answer.arrival) + answer.decode_seconds;
  scheduler_answered(simulation->scheduler, (uint32_t)(worker - simulation->workers.items), answer.done,
                     answer.job_seconds);
}

static bool do_own(Simulation *simulation) {
  JobRange own = scheduler_next_own(simulation->scheduler);
  double seconds = 0;
  for (size_t i = 0; i < own.count; i++)
    seconds += simulation->jobs[own.first + i].seconds;
  simulation->now += seconds;
  if (own.count)
    scheduler_did_own(simulation->scheduler, seconds);
  return own.count;
}

static double replay_round(Network network, const LogRow *jobs, size_t count, uint32_t ranks) {
  Simulation simulation = {.network = network,
                           .jobs = jobs,
                           .scheduler =
                               scheduler_new(&(JobGroup){{0, count}, 1}, 1, ranks - 1, (Forecast){0})};
  while (simulation.workers.count < ranks - 1)
    PUSH(simulation.workers, (Worker){0});
  while (!scheduler_is_finished(simulation.scheduler)) {
    uint32_t worker;
    for (const JobRanges *batch; (batch = scheduler_next_batch(simulation.scheduler, &worker));)
      send_batch(&simulation, &simulation.workers.items[worker], batch);
    Worker *next = next_to_answer(&simulation);
    bool has_arrived = next && next->answers[0].arrival <= simulation.now;
    if ((has_arrived || !do_own(&simulation)) && next)
      take_answer(&simulation, next);
  }
  scheduler_free(simulation.scheduler);
  RELEASE(simulation.workers);
  return simulation.now;
}

// The number of jobs from this row on.
static size_t round_length(const JobLog *log, size_t first) {
  size_t end = first;
  while (end < log->count && log->items[end].kind == LOGGED_JOB)
    end++;
  return end - first;
}

static double replay(const JobLog *log, Network network, uint32_t ranks) {
  double seconds = 0;
  for (size_t row = 0, count; row < log->count; row += count ? count : 1) {
    count = round_length(log, row);
    seconds += count ? replay_round(network, log->items + row, count, ranks) : log->items[row].seconds;
  }
  return seconds;
}

// A job that the master did was never shipped, so it is given the costs of the last one that was.
static bool fill_in_shipping(JobLog *log) {
  const LogRow *shipped = NULL;
  FOR_EACH (row, *log)
    shipped = !shipped && row->rank ? row : shipped;
  for (size_t i = 0; shipped && i < log->count; i++) {
    shipped = log->items[i].rank ? &log->items[i] : shipped;
    log->items[i].shipping = shipped->shipping;
  }
  return shipped != NULL;
}

static bool read_log(const char *path, JobLog *log, Error *error) {
  Bytes text = {0};
  bool parsed = read_input(path, &text, error) && parse_job_log(path, (const char *)text.items, log, error);
  RELEASE(text);
  return parsed && (fill_in_shipping(log) ||
                    bad_input(error, "%s: no job was shipped; record the log on 2 ranks or more", path));
}

static bool read_positive(const char *text, double *number, Error *error) {
  char *end;
  *number = strtod(text, &end);
  return (!*end && *number > 0) || bad_input(error, "'%s' is not a positive number\n" USAGE, text);
}

static bool print_projections(const JobLog *log, Network network, char **words, Error *error) {
  Handles counts = {0};
  for (double ranks; *words && read_positive(*words, &ranks, error); words++) {
    if (ranks != floor(ranks) || ranks > MOST_PROJECTED_RANKS)
      bad_input(error, "'%s' is not a number of ranks", *words);
    else
      PUSH(counts, (uint32_t)ranks);
  }
  double serial = 0;
  FOR_EACH (row, *log)
    serial += row->kind == LOGGED_SERIAL ? row->seconds : 0;
  double alone = replay(log, network, 1);
  if (!error->message)
    puts("ranks,seconds,speedup,serial_seconds");
  for (size_t i = 0; !error->message && i < counts.count; i++) {
    double seconds = replay(log, network, counts.items[i]);
    printf("%u,%.6g,%.4g,%.6g\n", counts.items[i], seconds, alone / seconds, serial);
  }
  RELEASE(counts);
  return !error->message;
}

static bool run(char **words, JobLog *log, Error *error) {
  Network network = {.latency = 100e-6, .bandwidth = 1.25e9};
  for (; words[0] && words[1] && strncmp(words[0], "--", 2) == 0; words += 2) {
    bool is_latency = strcmp(words[0], "--latency") == 0;
    if (!is_latency && strcmp(words[0], "--bandwidth") != 0)
      return bad_input(error, "unknown option '%s'\n" USAGE, words[0]);
    if (!read_positive(words[1], is_latency ? &network.latency : &network.bandwidth, error))
      return false;
  }
  if (!words[0] || !words[1])
    return bad_input(error, USAGE);
  return read_log(words[0], log, error) && print_projections(log, network, words + 1, error);
}

int main(int argc, char **argv) {
  JobLog log = {0};
  Error error = {0};
  if (!run(argv + (argc > 0), &log, &error))
    fprintf(stderr, "pnk-replay: %s\n", error.message);
  ExitStatus status = error.status;
  error_clear(&error);
  RELEASE(log);
  return (int)status;
}
