// The master's loop. Workers come first, and it does jobs itself only while none of them needs it.
#include "master/cluster/round.h"

#include "common/base/clock.h"

#include <math.h>

#define SECONDS_BETWEEN_POLLS 200e-6

// `now` is the time, before and after. The clock is read once for several items, as one may take less
// time than that does.
static bool do_own(Pass *round, Span own, double *now, Error *error) {
  Cluster *cluster = round->cluster;
  Work *work = round->work;
  Error failure = {0};
  size_t done = 0;
  cluster->own_noun = work->noun;
  while (done < own.count && work->perform(work, cluster->own_item = own.first + done, &failure))
    done++;
  cluster->own_noun = NULL;
  double start = *now;
  *now = clock_seconds();
  schedule_did_own(round->schedule, done, *now - start);
  ledger_record(round, (Span){own.first, done}, 0, *now - start);
  if (cluster->cache)
    *now = clock_seconds();
  return done == own.count || ledger_record_failure(round, own.first + done, 0, &failure, error);
}

// Takes in one message, if one comes in time.
static bool hear_worker(Pass *round, double seconds, double *now, Error *error) {
  Channel *channel = round->cluster->team.channel;
  Message message = {0};
  bool heard = channel->receive(channel, seconds, &message);
  bool sound = !heard || take_message(round, &message, error);
  RELEASE(message.bytes);
  *now = clock_seconds();
  round->next_poll = heard ? *now : *now + SECONDS_BETWEEN_POLLS;
  return sound;
}

static bool take_step(Pass *round, double *now, Error *error) {
  if (!round->workers && *now >= round->next_recruiting) {
    consider_recruiting(round, *now);
    *now = clock_seconds();
  }
  if (round->workers && !send_due_batches(round, error))
    return false;
  if (schedule_batches_out(round->schedule)) {
    *now = clock_seconds();
    if (*now >= round->next_poll)
      return hear_worker(round, 0, now, error);
  }
  Span own = schedule_next_own(round->schedule);
  if (own.count)
    return do_own(round, own, now, error);
  ledger_flush(round);
  return hear_worker(round, INFINITY, now, error);
}

static void log_serial_stretch(Pass *round) {
  Cluster *cluster = round->cluster;
  if (!cluster->options.job_log)
    return;
  PUSH(cluster->log, (LogRow){.kind = LOGGED_SERIAL, .seconds = round->start - cluster->serial_since});
  size_t count = round->work->count;
  round->log = RESERVE(cluster->log, cluster->log.count + count) + cluster->log.count;
  memset(round->log, 0, count * sizeof *round->log);
  cluster->log.count += count;
}

bool run_work(Cluster *cluster, Work *work, Error *error) {
  Pass round = {.cluster = cluster, .work = work, .schedule = schedule_new(), .start = clock_seconds()};
  double starting = cluster->team.start_seconds;
  log_serial_stretch(&round);
  ledger_open(&round);
  double now = clock_seconds();
  Error fault = {0}; // not `error`, which may be the compiler's own, and so be set by a job
  while (!schedule_is_finished(round.schedule) && take_step(&round, &now, &fault))
    continue;
  ledger_close(&round);
  if (fault.message)
    error_clear(&round.failure);
  Error outcome = fault.message ? fault : round.failure;
  bool sound = !outcome.message;
  if (!sound) {
    error_clear(error);
    *error = outcome;
  }
  cluster->out_of_step |= round.workers && !sound;
  cluster->serial_since = clock_seconds();
  note_waste(&round, cluster->serial_since);
  cluster->stats.job_seconds +=
      cluster->serial_since - round.start - (cluster->team.start_seconds - starting);
  schedule_free(round.schedule);
  free(round.workers);
  RELEASE(round.scratch);
  return sound;
}
