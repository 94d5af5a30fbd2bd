// Batches are sized by the recent pace of jobs: long enough to hide a round trip, and shorter toward
// the end so that all ranks finish together.
//
// Shipping a job costs the master time too, and may cost more than the job. So shipping runs on credit,
// in seconds: work done by workers earns it, and the master's overhead spends it. Out of credit, the
// master works alone, and slowly earns enough to try again.
#include "master/cluster/schedule.h"

#include "common/wire/batch.h"

#include <math.h>
#include <string.h>

#define BATCH_SECONDS 0.02
#define OWN_SECONDS 200e-6 // between two looks at the workers
#define ROUND_TRIP_SECONDS 1e-3
#define WEIGHT_OF_NEWS 0.25 // in the pace
#define FIRST_CREDIT 2e-3
#define MOST_CREDIT 20e-3
#define MOST_DEBT 1e-3
#define CREDIT_FOR_SHIPPED_WORK 0.7
#define CREDIT_FOR_OWN_WORK 0.01
#define PRICE_OF_A_MESSAGE 10e-6

enum {
  MOST_OWN_JOBS = 16,
  BATCH_GROWTH = 4,
  SHARES_FOR_EACH_RANK = BATCHES_AT_A_WORKER + 1,
  // Beside this many workers the master adds little, and one long job of its own would idle them all.
  CROWD = 16,
};

typedef struct {
  Span batches[BATCHES_AT_A_WORKER];
  size_t count;
} Queue;

struct Schedule {
  VECTOR(Span) waiting; // last job first
  size_t waiting_jobs, end;
  Queue *queues;
  uint32_t workers, untried;
  size_t batches_out, largest_batch;
  double pace;        // seconds for each job; 0 until one is done
  double longest_own; // the longest that the master has lately been deaf
  double credit;
};

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

Schedule *schedule_new(void) {
  Schedule *schedule = allocate(1, sizeof *schedule);
  *schedule = (Schedule){.end = SIZE_MAX, .largest_batch = 1, .credit = FIRST_CREDIT};
  return schedule;
}

void schedule_free(Schedule *schedule) {
  RELEASE(schedule->waiting);
  free(schedule->queues);
  free(schedule);
}

void schedule_add_jobs(Schedule *schedule, Span span) {
  if (!span.count || span.first >= schedule->end)
    return;
  span.count = smaller(span.count, schedule->end - span.first);
  schedule->waiting_jobs += span.count;
  if (schedule->waiting.count && LAST(schedule->waiting).first == span.first + span.count)
    span.count += POP(schedule->waiting).count;
  PUSH(schedule->waiting, span);
  Span *spans = schedule->waiting.items;
  for (size_t i = schedule->waiting.count - 1; i && spans[i - 1].first < span.first; i--) {
    spans[i] = spans[i - 1];
    spans[i - 1] = span;
  }
}

void schedule_add_workers(Schedule *schedule, uint32_t count) {
  schedule->queues = allocate_zeroed(count, sizeof *schedule->queues);
  schedule->workers = schedule->untried = count;
}

static Span take(Schedule *schedule, size_t most) {
  Span *next = &LAST(schedule->waiting);
  Span taken = {next->first, smaller(next->count, most ? most : 1)};
  *next = (Span){next->first + taken.count, next->count - taken.count};
  schedule->waiting.count -= !next->count;
  schedule->waiting_jobs -= taken.count;
  return taken;
}

static size_t jobs_within(const Schedule *schedule, double seconds, size_t most) {
  if (schedule->pace == 0)
    return 1;
  return seconds >= (double)most * schedule->pace ? most : (size_t)(seconds / schedule->pace);
}

static void note_pace(Schedule *schedule, size_t done, double seconds) {
  if (done)
    schedule->pace += (seconds / (double)done - schedule->pace) * (schedule->pace > 0 ? WEIGHT_OF_NEWS : 1);
}

static void earn(Schedule *schedule, double seconds) {
  double credit = schedule->credit + seconds;
  schedule->credit = credit > MOST_CREDIT ? MOST_CREDIT : credit < -MOST_DEBT ? -MOST_DEBT : credit;
}

static bool shipping_pays(const Schedule *schedule) {
  return schedule->workers && schedule->credit > 0 &&
         (schedule->pace == 0 || (double)schedule->waiting_jobs * schedule->pace >= ROUND_TRIP_SECONDS);
}

static bool master_works(const Schedule *schedule) {
  return schedule->workers < CROWD || !schedule->batches_out || !shipping_pays(schedule);
}

static uint32_t least_busy(const Schedule *schedule) {
  uint32_t best = 0;
  for (uint32_t worker = 1; worker < schedule->workers && schedule->queues[best].count; worker++)
    if (schedule->queues[worker].count < schedule->queues[best].count)
      best = worker;
  return best;
}

// Every worker gets one batch on trust, since nothing is known until it has answered.
static bool choose_worker(const Schedule *schedule, uint32_t *worker) {
  if (schedule->untried) {
    *worker = schedule->workers - schedule->untried;
    return true;
  }
  if (!shipping_pays(schedule))
    return false;
  *worker = least_busy(schedule);
  size_t held = schedule->queues[*worker].count;
  // The last few jobs go to whoever is free first.
  return !held || (held < BATCHES_AT_A_WORKER && schedule->waiting_jobs > schedule->workers + 1);
}

static size_t batch_size(const Schedule *schedule) {
  double seconds = fmin(fmax(BATCH_SECONDS, schedule->longest_own), LONGEST_BATCH_SECONDS / 2);
  size_t share = schedule->waiting_jobs / (SHARES_FOR_EACH_RANK * ((size_t)schedule->workers + 1));
  return smaller(jobs_within(schedule, seconds, schedule->largest_batch), share);
}

bool schedule_next_batch(Schedule *schedule, uint32_t *worker, Span *batch) {
  size_t kept_for_master = master_works(schedule);
  if (schedule->waiting_jobs <= kept_for_master || !choose_worker(schedule, worker))
    return false;
  Queue *queue = &schedule->queues[*worker];
  *batch = queue->batches[queue->count++] = take(schedule, batch_size(schedule));
  schedule->batches_out++;
  if (schedule->untried)
    schedule->untried--;
  else
    earn(schedule, -PRICE_OF_A_MESSAGE);
  return true;
}

Span schedule_awaited(const Schedule *schedule, uint32_t worker) {
  return worker < schedule->workers && schedule->queues[worker].count ? schedule->queues[worker].batches[0]
                                                                      : (Span){0};
}

void schedule_answered(Schedule *schedule, uint32_t worker, size_t done, double seconds, double overhead) {
  Queue *queue = &schedule->queues[worker];
  Span batch = queue->batches[0];
  memmove(queue->batches, queue->batches + 1, --queue->count * sizeof batch);
  schedule->batches_out--;
  schedule_add_jobs(schedule, (Span){batch.first + done, batch.count - done});
  note_pace(schedule, done, seconds);
  earn(schedule, CREDIT_FOR_SHIPPED_WORK * seconds - overhead);
  if (schedule->credit <= 0)
    schedule->largest_batch = smaller(schedule->largest_batch, MOST_OWN_JOBS);
  else if (done * BATCH_GROWTH > schedule->largest_batch)
    schedule->largest_batch = smaller(done * BATCH_GROWTH, LARGEST_BATCH);
}

Span schedule_next_own(Schedule *schedule) {
  if (!schedule->waiting_jobs || !master_works(schedule))
    return (Span){0};
  return take(schedule, jobs_within(schedule, OWN_SECONDS, MOST_OWN_JOBS));
}

void schedule_did_own(Schedule *schedule, size_t done, double seconds) {
  note_pace(schedule, done, seconds);
  double faded = schedule->longest_own - seconds * WEIGHT_OF_NEWS;
  schedule->longest_own = seconds > faded ? seconds : faded;
  earn(schedule, CREDIT_FOR_OWN_WORK * seconds);
}

void schedule_cut(Schedule *schedule, size_t job) {
  schedule->end = smaller(schedule->end, job);
  size_t count = schedule->waiting.count;
  schedule->waiting.count = schedule->waiting_jobs = 0;
  for (size_t i = 0; i < count; i++)
    schedule_add_jobs(schedule, schedule->waiting.items[i]);
}

size_t schedule_waiting_jobs(const Schedule *schedule) { return schedule->waiting_jobs; }

size_t schedule_batches_out(const Schedule *schedule) { return schedule->batches_out; }

bool schedule_is_finished(const Schedule *schedule) {
  if (schedule->waiting_jobs)
    return false;
  for (uint32_t worker = 0; worker < schedule->workers; worker++)
    for (size_t i = 0; i < schedule->queues[worker].count; i++)
      if (schedule->queues[worker].batches[i].first < schedule->end)
        return false;
  return true;
}
