#include "master/cluster/ranks.h"

#include "common/base/activity.h"
#include "common/base/clock.h"
#include "common/base/platform.h"
#include "common/jobs/notice.h"
#include "master/cluster/stop.h"
#include "worker/worker.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

// After a failure, for workers to get to the end of the job in hand.
#define FAREWELL_SECONDS 2.0

static void set_count(Ranks *ranks, uint32_t count) {
  ranks->hosts = reallocate(ranks->hosts, count, sizeof *ranks->hosts);
  ranks->jobs = reallocate(ranks->jobs, count, sizeof *ranks->jobs);
  ranks->peak_bytes = reallocate(ranks->peak_bytes, count, sizeof *ranks->peak_bytes);
  for (; ranks->count < count; ranks->count++) {
    ranks->hosts[ranks->count] = NULL;
    ranks->jobs[ranks->count] = ranks->peak_bytes[ranks->count] = 0;
  }
}

static _Noreturn void work(Channel *channel, JobKinds kinds, bool is_under_mpirun) {
  stop_leave_to_master(is_under_mpirun);
  serve_master(channel, kinds);
  platform_exit(STATUS_OK);
}

static bool refuse_copies(Launcher launcher, uint32_t joined, Error *error) {
  if (launcher.is_first)
    return refuse_launcher(launcher, joined, error);
  clock_sleep(1); // a launcher may end all copies at the first bad exit, and so silence the one that explains
  platform_exit(STATUS_BAD_INPUT);
}

static bool can_start_mpi(Launcher launcher) {
  bool needs_pmi = launcher.kind == PMI_LAUNCHER || launcher.kind == SRUN_WITH_PMI;
  return launcher.kind != SRUN_WITHOUT_MPI && (!needs_pmi || mpi_speaks_pmi());
}

// Under another MPI's launcher, each copy takes itself for the only rank.
static bool join_mpi(Ranks *ranks, JobKinds kinds, uint32_t *count, Error *error) {
  if (!can_start_mpi(ranks->launcher))
    return refuse_copies(ranks->launcher, 1, error);
  double start = clock_seconds();
  uint32_t rank;
  if (!(ranks->channel = mpi_channel_new(&rank, count, error)))
    return false;
  if (ranks->launcher.copies && *count != ranks->launcher.copies) {
    ranks->channel->close(ranks->channel);
    return refuse_copies(ranks->launcher, *count, error);
  }
  if (rank)
    work(ranks->channel, kinds, is_started_by_mpirun(ranks->launcher));
  ranks->start_seconds = clock_seconds() - start;
  return true;
}

bool ranks_join(Ranks *ranks, const char *program, JobKinds kinds, Error *error) {
  Channel *channel = channel_to_local_master();
  if (channel)
    work(channel, kinds, false);
  *ranks = (Ranks){.program = program, .launcher = detect_launcher()};
  uint32_t count = 1;
  ranks->uses_mpi = ranks->launcher.copies != 1;
  if (ranks->uses_mpi && !join_mpi(ranks, kinds, &count, error))
    return false;
  set_count(ranks, count);
  char host[HOST_NAME_MAX + 1] = "";
  gethostname(host, sizeof host - 1);
  ranks->hosts[0] = copy_string(host);
  if (platform_owns_process())
    local_workers_end_on_signals(&ranks->local);
  return true;
}

bool ranks_grow(Ranks *ranks, uint32_t count, Error *error) {
  double start = clock_seconds();
  ranks->channel = local_workers_start(&ranks->local, ranks->program, count - 1, error);
  if (ranks->channel)
    set_count(ranks, count);
  ranks->start_seconds += clock_seconds() - start;
  return ranks->channel != NULL;
}

bool ranks_blame(const Ranks *ranks, uint32_t rank, Error *error) {
  const char *host = ranks->hosts[ranks->uses_mpi ? rank : 0];
  return ranks->count > 1 && error_prefix(error, "rank %u on %s: ", rank, host ? host : "an unknown host");
}

static bool hear_notice(Ranks *ranks, const Message *message, Error *error) {
  Arena arena = {0};
  Notice notice;
  if (decode_notice(&message->bytes, &arena, &notice, error)) {
    free(ranks->hosts[message->peer]);
    ranks->hosts[message->peer] = copy_string(notice.host);
    ranks->peak_bytes[message->peer] = notice.peak_bytes;
    char *exhaustion =
        notice.is_out_of_memory ? describe_exhaustion() : NULL; // only the master knows the place
    if (notice.fault)
      run_failed(error, "%s%s", notice.fault, exhaustion ? exhaustion : "");
    free(exhaustion);
  } else {
    error_prefix(error, "sent a bad message: ");
  }
  arena_release(&arena);
  return !error->message;
}

bool ranks_hear(Ranks *ranks, const Message *message, const char *busy_with, Error *error) {
  if (message->kind == MESSAGE_NOTICE)
    return hear_notice(ranks, message, error) || ranks_blame(ranks, message->peer, error);
  char *fault = message->kind == MESSAGE_HANGUP && !ranks->uses_mpi
                    ? local_workers_fate(&ranks->local, message->peer)
                    : format_string("sent an unexpected message, of kind %u", message->kind);
  run_failed(error, "%s%s%s", busy_with ? busy_with : "", busy_with ? ": " : "", fault);
  free(fault);
  return ranks_blame(ranks, message->peer, error);
}

void ranks_await_greetings(Ranks *ranks, Error *error) {
  double start = clock_seconds();
  for (uint32_t rank = 1; rank < ranks->count && !error->message;) {
    Message message;
    if (ranks->hosts[rank]) {
      rank++;
    } else if (ranks->channel->receive(ranks->channel, INFINITY, &message)) {
      ranks_hear(ranks, &message, NULL, error);
      RELEASE(message.bytes);
    }
  }
  ranks->start_seconds += clock_seconds() - start;
}

static bool dismiss_workers(Ranks *ranks, double seconds) {
  for (uint32_t rank = 1; rank < ranks->count; rank++)
    ranks->channel->send(ranks->channel, (Message){.peer = rank, .kind = MESSAGE_STOP});
  double deadline = clock_seconds() + seconds;
  for (uint32_t left = ranks->count - 1; left;) {
    Message message;
    if (!ranks->channel->receive(ranks->channel, deadline - clock_seconds(), &message))
      return false;
    left -= message.kind == MESSAGE_STOP;
    RELEASE(message.bytes);
  }
  return true;
}

void ranks_leave(Ranks *ranks, ExitStatus status) {
  local_workers_end(&ranks->local);
  local_workers_end_on_signals(NULL);
  fflush(NULL);
  // An abort spares the user mpirun's banner under an error message, but it would also kill a script that
  // called pnk. A failed check is an answer, and always ends in the ordinary way.
  bool has_failed = status > STATUS_REFUTED;
  if (has_failed && is_started_by_mpirun(ranks->launcher))
    mpi_end_all_ranks(status);
  if (ranks->uses_mpi && !dismiss_workers(ranks, has_failed ? FAREWELL_SECONDS : INFINITY))
    mpi_end_all_ranks(status);
  if (ranks->channel)
    ranks->channel->close(ranks->channel);
  for (uint32_t rank = 0; rank < ranks->count; rank++)
    free(ranks->hosts[rank]);
  free(ranks->hosts);
  free(ranks->jobs);
  free(ranks->peak_bytes);
}
