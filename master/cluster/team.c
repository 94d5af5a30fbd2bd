#include "master/cluster/team.h"

#include "common/base/clock.h"
#include "common/wire/notice.h"
#include "worker/worker.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

// After a failure, for workers to get to the end of the job in hand.
#define FAREWELL_SECONDS 2.0

static void set_ranks(Team *team, uint32_t ranks) {
  team->hosts = reallocate(team->hosts, ranks, sizeof *team->hosts);
  team->jobs = reallocate(team->jobs, ranks, sizeof *team->jobs);
  team->peak_bytes = reallocate(team->peak_bytes, ranks, sizeof *team->peak_bytes);
  for (; team->ranks < ranks; team->ranks++) {
    team->hosts[team->ranks] = NULL;
    team->jobs[team->ranks] = team->peak_bytes[team->ranks] = 0;
  }
}

static _Noreturn void work(Channel *channel, const SweepKind *sweep_kind) {
  serve_master(channel, sweep_kind);
  exit(STATUS_OK);
}

static bool refuse_copies(Launcher launcher, Error *error) {
  if (!launcher.is_first) {
    sleep(1); // with --kill-on-bad-exit, an early end would silence the copy that explains
    exit(STATUS_BAD_INPUT);
  }
  return bad_input(
      error,
      "srun started %u copies of pnk that cannot reach each other; add --mpi=pmix to srun, use mpirun, "
      "or run one task with `srun -n 1 -c %u`",
      launcher.copies, launcher.copies);
}

bool team_join(Team *team, const char *program, const SweepKind *sweep_kind, Error *error) {
  Channel *channel = crew_report_for_duty();
  if (channel)
    work(channel, sweep_kind);
  *team = (Team){.program = program, .launcher = detect_launcher()};
  if (team->launcher.kind == SRUN_WITHOUT_MPI)
    return refuse_copies(team->launcher, error);
  uint32_t ranks = 1;
  team->uses_mpi = team->launcher.kind != NO_LAUNCHER && team->launcher.copies != 1;
  if (team->uses_mpi) {
    double start = clock_seconds();
    uint32_t rank;
    if (!(team->channel = mpi_channel_new(&rank, &ranks, error)))
      return false;
    if (rank)
      work(team->channel, sweep_kind);
    team->start_seconds = clock_seconds() - start;
  }
  set_ranks(team, ranks);
  char host[HOST_NAME_MAX + 1] = "";
  gethostname(host, sizeof host - 1);
  team->hosts[0] = copy_string(host);
  crew_end_on_signals(&team->crew);
  return true;
}

bool team_grow(Team *team, uint32_t ranks, Error *error) {
  double start = clock_seconds();
  team->channel = crew_start(&team->crew, team->program, ranks - 1, error);
  if (team->channel)
    set_ranks(team, ranks);
  team->start_seconds += clock_seconds() - start;
  return team->channel != NULL;
}

bool team_blame(const Team *team, uint32_t rank, Error *error) {
  const char *host = team->hosts[team->uses_mpi ? rank : 0];
  return error_prefix(error, "rank %u on %s: ", rank, host ? host : "an unknown host");
}

static bool hear_notice(Team *team, const Message *message, Error *error) {
  Arena arena = {0};
  Notice notice;
  if (decode_notice(&message->bytes, &arena, &notice, error)) {
    free(team->hosts[message->peer]);
    team->hosts[message->peer] = copy_string(notice.host);
    team->peak_bytes[message->peer] = notice.peak_bytes;
    if (notice.fault)
      run_failed(error, "%s", notice.fault);
  } else {
    error_prefix(error, "sent a bad message: ");
  }
  arena_release(&arena);
  return !error->message;
}

bool team_hear(Team *team, const Message *message, const char *busy_with, Error *error) {
  if (message->kind == MESSAGE_NOTICE)
    return hear_notice(team, message, error) || team_blame(team, message->peer, error);
  char *fault = message->kind == MESSAGE_HANGUP && !team->uses_mpi
                    ? crew_fate(&team->crew, message->peer)
                    : format_string("sent an unexpected message, of kind %u", message->kind);
  run_failed(error, "%s%s%s", busy_with ? busy_with : "", busy_with ? ": " : "", fault);
  free(fault);
  return team_blame(team, message->peer, error);
}

bool team_await_greetings(Team *team, Error *error) {
  for (uint32_t rank = 1; rank < team->ranks; rank++) {
    for (Message message; !team->hosts[rank] && team->channel->receive(team->channel, INFINITY, &message);) {
      bool heard = team_hear(team, &message, NULL, error);
      RELEASE(message.bytes);
      if (!heard)
        return false;
    }
  }
  return true;
}

static bool dismiss_workers(Team *team, double seconds) {
  for (uint32_t rank = 1; rank < team->ranks; rank++)
    team->channel->send(team->channel, (Message){rank, MESSAGE_STOP, {0}});
  double deadline = clock_seconds() + seconds;
  for (uint32_t left = team->ranks - 1; left;) {
    Message message;
    if (!team->channel->receive(team->channel, deadline - clock_seconds(), &message))
      return false;
    left -= message.kind == MESSAGE_STOP;
    RELEASE(message.bytes);
  }
  return true;
}

void team_leave(Team *team, ExitStatus status) {
  crew_end(&team->crew);
  crew_end_on_signals(NULL);
  fflush(NULL);
  // mpirun adds a banner of its own to a plain exit with any status but 0.
  if (status != STATUS_OK && team->launcher.kind == MPIRUN)
    mpi_end_all_ranks(status);
  if (team->uses_mpi && !dismiss_workers(team, status == STATUS_OK ? INFINITY : FAREWELL_SECONDS))
    mpi_end_all_ranks(status);
  if (team->channel)
    team->channel->close(team->channel);
  for (uint32_t rank = 0; rank < team->ranks; rank++)
    free(team->hosts[rank]);
  free(team->hosts);
  free(team->jobs);
  free(team->peak_bytes);
}
